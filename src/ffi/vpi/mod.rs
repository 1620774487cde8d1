//! The VPI module for Icarus Verilog. After `$norsim_open` the simulator calls the chip directly
//! whenever its pins change, so no interpreted code runs for it in a quiet clock.

mod sys;

use std::cell::RefCell;
use std::ffi::{c_char, c_int, c_void};
use std::ptr::{NonNull, null_mut};

use super::socket::{Shim, Socket, WANTS_ALARM, WANTS_STOP, guarded};
use super::{process, serprog, words};
use crate::chip::Probe;
use crate::{Outputs, Pins};
use sys::{Bits, Callback, CallbackData, Handle, Reason, Vpi};

/// What a simulator runs when it loads the library.
#[unsafe(no_mangle)]
static vlog_startup_routines: [Option<extern "C" fn()>; 2] = [Some(start_up), None];

thread_local! {
    /// Indexed by the number that `$norsim_open` returns.
    static CORES: RefCell<Vec<NonNull<Core>>> = const { RefCell::new(Vec::new()) };
}

/// An instance of `norsim_core`.
struct Core {
    vpi: &'static Vpi,
    socket: NonNull<Socket>,
    ticks_per_ps: u64,
    pins: Handle,
    supplies: Handle,
    /// The shim copies this to its outputs with a non-blocking assignment.
    outputs_d: Handle,
    outputs_q: Handle,
    signals: Handle,
    /// None if they have changed since they were read.
    supplies_mv: Option<u64>,
    shown: (u64, Probe),
}

extern "C" fn start_up() {
    // `iverilog` loads modules too, only to learn their functions' types, and may lack some of VPI.
    if let Ok(vpi) = Vpi::get() {
        vpi.define(c"$norsim_open", open);
        vpi.define(c"$norsim_call", call);
        vpi.define(c"$norsim_serprog_open", serprog_open);
        vpi.define(c"$norsim_serprog_ask", serprog_ask);
    }
}

fn serve<const N: usize>(body: impl FnOnce(&'static Vpi, [Handle; N]) -> u32) -> c_int {
    guarded(|| {
        if Vpi::get().ok().and_then(|vpi| vpi.serve(|arguments| body(vpi, arguments))).is_none() {
            process::refuse(
                "norsim ERROR: the HDL files and the library are of different releases",
            );
        }
    });
    0
}

extern "C" fn open(_: *mut c_char) -> c_int {
    serve(|vpi, [scope, module, part, image, options, pins, supplies, outputs_d, outputs_q, signals]| {
        let socket = Socket::open(Shim {
            scope: vpi.text(scope),
            module: vpi.text(module),
            part: vpi.text(part),
            image: vpi.text(image),
            options: vpi.text(options),
            plusargs: Vec::new(),
            has_delays: true,
            is_traced: true,
        });
        let core = NonNull::from(Box::leak(Box::new(Core {
            vpi,
            socket,
            ticks_per_ps: vpi.ticks_per_ps(),
            pins,
            supplies,
            outputs_d,
            outputs_q,
            signals,
            supplies_mv: None,
            shown: (u64::MAX, Probe::default()),
        })));
        let on = |reason, object, routine: Callback| vpi.call_back(reason, object, 0, routine, core.as_ptr().cast());
        on(Reason::ValueChange, pins, pins_changed);
        on(Reason::ValueChange, supplies, supplies_changed);
        on(Reason::EndOfSimulation, null_mut(), ended);
        Core::take_pins(core);
        CORES.with_borrow_mut(|cores| {
            cores.push(core);
            cores.len() as u32 - 1
        })
    })
}

extern "C" fn call(_: *mut c_char) -> c_int {
    serve(|vpi, [core, verb, text, a, b, c]| {
        let core = CORES.with_borrow(|cores| cores[vpi.integer(core) as usize]);
        let (verb, text, numbers) =
            (vpi.text(verb), vpi.text(text), [a, b, c].map(|n| vpi.integer(n)));
        let result =
            Core::with(core, |core, socket| socket.call(core.now(), &verb, &text, numbers));
        Core::step(core, false, |_, socket, now| socket.wake(now));
        result
    })
}

extern "C" fn serprog_open(_: *mut c_char) -> c_int {
    serve(|vpi, [scope, listen]| serprog::open(&vpi.text(scope), &vpi.text(listen)))
}

extern "C" fn serprog_ask(_: *mut c_char) -> c_int {
    serve(|vpi, [server, question, data]| {
        serprog::ask(vpi.integer(server), vpi.integer(question), vpi.integer(data))
    })
}

fn callback(data: &CallbackData, body: impl FnOnce(NonNull<Core>)) -> c_int {
    guarded(|| NonNull::new(data.user_data.cast()).map(body));
    0
}

extern "C" fn pins_changed(data: &CallbackData) -> c_int {
    callback(data, Core::take_pins)
}

/// Rails that are tied together change one after the other here, and the chip must not see VPP go
/// before VCC does. So they are read once the events in hand have run.
extern "C" fn supplies_changed(data: &CallbackData) -> c_int {
    callback(data, |core| {
        Core::with(core, |core, _| {
            core.supplies_mv = None;
            core.vpi.call_back(Reason::AfterDelay, null_mut(), 0, pins_changed, data.user_data);
        });
    })
}

extern "C" fn alarm_rang(data: &CallbackData) -> c_int {
    callback(data, |core| Core::step(core, true, |_, socket, now| socket.wake(now)))
}

extern "C" fn ended(data: &CallbackData) -> c_int {
    callback(data, |core| {
        Core::with(core, |core, socket| {
            socket.chip.advance(core.now());
            process::close(socket);
        });
    })
}

impl Core {
    /// Writing a variable can call back into this core, so `body` must not do that.
    #[inline]
    fn with<T>(mut core: NonNull<Core>, body: impl FnOnce(&mut Core, &mut Socket) -> T) -> T {
        // SAFETY: both are leaked, the simulator has one thread, and `body` does not come back here.
        let (core, socket) = unsafe { (core.as_mut(), core.as_mut().socket.as_mut()) };
        body(core, socket)
    }

    #[inline]
    fn now(&self) -> u64 {
        self.vpi.ticks() / self.ticks_per_ps
    }

    fn take_pins(core: NonNull<Core>) {
        Core::step(core, false, |core, socket, now| {
            let supplies = *core.supplies_mv.get_or_insert_with(|| {
                // A supply at X or Z gives no power.
                let (levels, unknown) = core.vpi.vector(core.supplies);
                levels & !unknown
            });
            let (levels, unknown) = core.vpi.vector(core.pins);
            socket.step(now, Pins { levels, unknown, supplies })
        });
    }

    /// What an alarm changes is written `at_once`, as it follows no clock edge.
    #[inline]
    fn step(
        core: NonNull<Core>,
        at_once: bool,
        step: impl FnOnce(&mut Core, &mut Socket, u64) -> u64,
    ) {
        let user_data: *mut c_void = core.as_ptr().cast();
        let (vpi, outputs, signals) = Core::with(core, |core, socket| {
            let (vpi, now) = (core.vpi, core.now());
            let word = step(core, socket, now);
            if word & WANTS_ALARM != 0 {
                let ticks = socket.alarm().saturating_mul(core.ticks_per_ps);
                vpi.call_back(Reason::AtStartOfSimTime, null_mut(), ticks, alarm_rang, user_data);
            }
            if word & WANTS_STOP != 0 {
                vpi.finish();
            }
            let word = word & !(WANTS_ALARM | WANTS_STOP);
            let probe = if socket.shows_signals { socket.chip.model.probe() } else { core.shown.1 };
            let (old_word, old_probe) = std::mem::replace(&mut core.shown, (word, probe));
            let outputs = (word != old_word).then_some((core.outputs_d, core.outputs_q, word));
            (vpi, outputs, (probe != old_probe).then_some((core.signals, probe)))
        });
        if let Some((signals, probe)) = signals {
            vpi.put(signals, &words::pack(&probe).map(|levels| Bits { levels, unknown: 0 }));
        }
        if let Some((outputs_d, outputs_q, word)) = outputs {
            let unknown = Outputs(word).invalid_levels();
            let half = |shift: u32| Bits {
                levels: ((word | unknown) >> shift) as u32,
                unknown: (unknown >> shift) as u32,
            };
            vpi.put(outputs_d, &[half(0), half(32)]);
            if at_once {
                vpi.put(outputs_q, &[half(0), half(32)]);
            }
        }
    }
}
