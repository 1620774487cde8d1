//! The VPI module for Icarus Verilog. After `$norsim_open` the simulator calls the chip directly
//! whenever its pins change, so no interpreted code runs for it in a quiet clock.

mod core;
mod sys;

use std::cell::RefCell;
use std::ffi::{c_char, c_int};
use std::ptr::NonNull;

use self::core::{Core, Wires};
use super::socket::{Shim, Socket, guarded};
use super::{process, serprog};
use sys::{Handle, Vpi};

/// What a simulator runs when it loads the library.
#[unsafe(no_mangle)]
static vlog_startup_routines: [Option<extern "C" fn()>; 2] = [Some(start_up), None];

thread_local! {
    /// Indexed by the number that `$norsim_open` returns.
    static CORES: RefCell<Vec<NonNull<Core>>> = const { RefCell::new(Vec::new()) };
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
    serve(|vpi, arguments: [Handle; 19]| {
        let [scope, module, part, image, options, is_timed, wires @ ..] = arguments;
        let [clock, pins, supplies, outputs_d, outputs_q, signals @ ..] = wires;
        let socket = Socket::open(Shim {
            scope: vpi.text(scope),
            module: vpi.text(module),
            part: vpi.text(part),
            image: vpi.text(image),
            options: vpi.text(options),
            plusargs: Vec::new(),
            has_delays: true,
            is_timed: vpi.integer(is_timed) != 0,
        });
        let core = Core::attach(
            vpi,
            socket,
            Wires { clock, pins, supplies, outputs_d, outputs_q, signals },
        );
        CORES.with_borrow_mut(|cores| {
            cores.push(core);
            cores.len() as u32 - 1
        })
    })
}

extern "C" fn call(_: *mut c_char) -> c_int {
    serve(|vpi, [core, verb, text, a, b, c]| {
        let core = CORES.with_borrow(|cores| cores[vpi.integer(core) as usize]);
        Core::call(core, &vpi.text(verb), &vpi.text(text), [a, b, c].map(|n| vpi.integer(n)))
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
