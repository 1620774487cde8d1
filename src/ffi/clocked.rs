//! The DPI functions of `hdl/norsim_clocked_core.sv`, which every LPC clock on Verilator runs.
//!
//! Between two rising edges the pins are only noted, and the edge then takes one of three ways:
//! - it is exactly like the last, so its timing is known to be good;
//! - it is within the [`Margins`], and takes the model's express way like the first;
//! - what was noted is replayed as the steps that any other shim would have made, so the checks and
//!   their messages are the same.

use super::socket::{Socket, guarded};
use crate::bus::lpc::Margins;
use crate::time::{NEVER, Ps};
use crate::{Pin, Pins};

/// The shim passes LAD and LFRAME# as its `bus`.
const TRAFFIC: Pin = Pin::LAD.slice(0, 5);

/// What has happened since the model's last step. The shim reaches the first three fields.
#[repr(C)]
#[derive(Default)]
pub(super) struct Watch {
    /// The shim clears the first and sets the second when it sees the clock low.
    clock_is_high: u64,
    fell_at: Ps,
    /// The latest levels.
    bus: u32,
    /// The levels in the time step of the last edge, and when they changed if they have since.
    settled: u32,
    changed_at: Option<Ps>,
    rose_at: Ps,
    /// The period and the low time of the last clock. A period of [`NEVER`] matches no next one.
    period: Ps,
    low: Ps,
    /// With these the model's own time and pins lag, until [`Socket::catch_up`].
    margins: Option<Margins>,
    /// False for the other cores, which note nothing.
    pub is_clocked: bool,
}

/// Gives the chip the pins that `norsim_lpc` ties off.
#[unsafe(no_mangle)]
extern "C" fn norsim_dpi_tie(socket: &mut Socket, id: u8) -> u8 {
    let pins = *socket.chip.idle_pins().set(Pin::ID, id);
    socket.watch =
        Watch { bus: pins.get(TRAFFIC), period: NEVER, is_clocked: true, ..Watch::default() };
    guarded(|| socket.step(0, pins));
    1
}

/// LAD or LFRAME# has changed.
#[unsafe(no_mangle)]
extern "C" fn norsim_dpi_watch(socket: &mut Socket, now: Ps, bus: u32) {
    let watch = &mut socket.watch;
    if watch.margins.is_none() || watch.changed_at.is_some() {
        return step_pin(socket, now, TRAFFIC.mask(), TRAFFIC.place(bus));
    }
    if now != watch.rose_at {
        (watch.settled, watch.changed_at, watch.period) = (watch.bus, Some(now), NEVER);
    }
    watch.bus = bus;
}

/// CLK has risen, outside reset.
#[unsafe(no_mangle)]
extern "C" fn norsim_dpi_clock(socket: &mut Socket, now: Ps) -> u64 {
    let watch = &mut socket.watch;
    if now - watch.rose_at != watch.period || now - watch.fell_at != watch.low {
        return new_rhythm(socket, now);
    }
    (watch.rose_at, watch.clock_is_high) = (now, 1);
    match socket.chip.model.coast(socket.watch.bus as u8) {
        Some(outputs) => outputs.0,
        None => express_clock(socket, now, now - socket.watch.period),
    }
}

/// RST# has fallen, or CLK has risen while it is low.
#[unsafe(no_mangle)]
extern "C" fn norsim_dpi_clock_in_reset(socket: &mut Socket, now: Ps, clock_is_high: u8) -> u64 {
    // A reset that the very first clock edge finds never fell: it has been low from the start.
    let first_edge = clock_is_high != 0 && socket.watch.rose_at == 0;
    step_pin(socket, if first_edge { 0 } else { now }, Pin::RP_N.mask(), 0);
    step_clock(socket, now, clock_is_high != 0)
}

/// CLK has fallen.
#[unsafe(no_mangle)]
extern "C" fn norsim_dpi_fall(socket: &mut Socket, now: Ps) {
    (socket.watch.clock_is_high, socket.watch.fell_at) = (0, now);
}

/// RST# has risen. If it was not seen to fall, it has been low from the start.
#[unsafe(no_mangle)]
extern "C" fn norsim_dpi_release(socket: &mut Socket, now: Ps) {
    step_pin(socket, 0, Pin::RP_N.mask(), 0);
    step_pin(socket, now, Pin::RP_N.mask(), Pin::RP_N.mask());
}

// These are `extern "C"`, and so cannot unwind, which lets those above end in a plain jump.

#[inline(never)]
extern "C" fn new_rhythm(socket: &mut Socket, now: Ps) -> u64 {
    let watch = &mut socket.watch;
    let (rose_at, changed_at) = (watch.rose_at, watch.changed_at.unwrap_or(watch.rose_at));
    let allowed = |margins: &Margins| margins.allow(rose_at, changed_at, watch.fell_at, now);
    if !watch.margins.as_ref().is_some_and(allowed) || now >= socket.chip.model.die.flash.deadline()
    {
        return step_clock(socket, now, true);
    }
    (watch.period, watch.low) = (now - rose_at, now - watch.fell_at);
    (watch.rose_at, watch.clock_is_high, watch.changed_at) = (now, 1, None);
    match socket.chip.model.coast(socket.watch.bus as u8) {
        Some(outputs) => socket.mind_deadline(outputs.0),
        None => express_clock(socket, now, changed_at),
    }
}

#[inline(never)]
extern "C" fn express_clock(socket: &mut Socket, now: Ps, changed_at: Ps) -> u64 {
    guarded(|| {
        let pins = *socket.chip.model.pins().set(TRAFFIC, socket.watch.bus);
        let mut word = socket.chip.model.express_clock(now, pins, changed_at).0;
        if socket.chip.model.die.events.any_ready() {
            socket.chip.dispatch();
            word |= socket.stop_flag();
        }
        socket.mind_deadline(word)
    })
}

#[cold]
extern "C" fn step_pin(socket: &mut Socket, now: Ps, mask: u64, levels: u64) {
    guarded(|| {
        socket.catch_up();
        let pins = socket.chip.model.pins().merged(&Pins { levels, ..Pins::default() }, mask);
        socket.watch.bus = pins.get(TRAFFIC);
        socket.chip.step(now as u64, pins);
    });
}

#[cold]
extern "C" fn step_clock(socket: &mut Socket, now: Ps, is_high: bool) -> u64 {
    guarded(|| {
        socket.catch_up();
        let word = socket.step(now as u64, *socket.chip.model.pins().set(Pin::CLK, is_high));
        let watch = &mut socket.watch;
        (watch.clock_is_high, watch.rose_at) = (is_high.into(), now);
        watch.margins = socket.chip.model.margins();
        word
    })
}

impl Socket {
    /// While an operation runs, every edge must look at the time.
    #[inline]
    fn mind_deadline(&mut self, word: u64) -> u64 {
        if self.chip.model.die.flash.deadline() != NEVER {
            self.watch.period = NEVER;
        }
        word
    }

    /// Gives the model all that has only been noted.
    pub(super) fn replay_watch(&mut self) {
        let watch = &mut self.watch;
        let (mut pins, changed_at) = (self.chip.model.pins(), watch.changed_at.take());
        if watch.margins.take().is_some() {
            pins.set(TRAFFIC, if changed_at.is_some() { watch.settled } else { watch.bus });
            self.chip.model.resume(watch.rose_at, pins);
        }
        watch.period = NEVER;
        let fell_at = (watch.clock_is_high == 0 && pins.high(Pin::CLK)).then_some(watch.fell_at);
        let mut noted = [(changed_at, false), (fell_at, true)];
        noted.sort();
        for (time, is_clock) in noted {
            let Some(time) = time else { continue };
            let (pin, level) = if is_clock { (Pin::CLK, 0) } else { (TRAFFIC, watch.bus) };
            self.chip.step(time as u64, *pins.set(pin, level));
        }
    }
}
