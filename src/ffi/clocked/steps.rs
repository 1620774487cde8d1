//! A watch's plain way: each change is a step of each chip.

use super::watch::{Alert, NO_TICKS, Watch};
use crate::Pin;
use crate::bus::lpc::{BUS, Margins};
use crate::ffi::socket::WANTS_STOP;
use crate::time::{NEVER, Ps};

impl Watch {
    /// Gives the chips all that has only been noted. Do this before anything else looks at one.
    pub(in crate::ffi) fn replay(&mut self) {
        if self.margins.take().is_none() {
            return;
        }
        self.take_score_back();
        self.ticks = &NO_TICKS;
        for (_, socket) in self.seats.sockets() {
            let pins = *socket.chip.model.pins().set(BUS, self.bus_at_edge);
            socket.chip.model.resume(self.rose_at, pins);
        }
        let change = self.change.take();
        self.step(self.rose_at, BUS, change.map_or(self.bus, |(_, settled)| settled));
        let fell_at = (self.alert == Alert::ClockLow).then(|| self.rose_at + self.high);
        let mut noted = [(change.map(|(at, _)| at), BUS, self.bus), (fell_at, Pin::CLK, 0)];
        noted.sort_by_key(|(time, ..)| *time);
        for (time, pin, level) in noted {
            time.inspect(|&time| self.step(time, pin, level));
        }
        (self.high, self.period) = (NEVER, NEVER);
    }

    #[cold]
    pub(super) fn step_bus(&mut self, now: Ps, bus: u32) {
        self.replay();
        self.bus = bus;
        self.step(now, BUS, bus);
    }

    /// A rising clock is left to [`Watch::step_edge`].
    #[cold]
    pub(super) fn step_levels(&mut self, now: Ps, clock: bool, released: bool) {
        self.replay();
        // The first levels have been so from the start.
        let now = if *self.began_at.get_or_insert(now) == now { 0 } else { now };
        self.step(now, Pin::RP_N, released.into());
        if !clock {
            self.step(now, Pin::CLK, 0);
        }
        self.set_alert(released);
    }

    /// Steps an edge, and finds the margins within which the next ones need no step.
    #[cold]
    pub(super) fn step_edge(&mut self, now: Ps, clock: bool, released: bool, id: u8) -> u64 {
        self.replay();
        self.step(now, Pin::RP_N, released.into());
        let (mut margins, mut awake) = (Some(Margins::default()), 0);
        self.deadline = NEVER;
        for (id, socket) in self.seats.sockets() {
            // Under NORSIM_TIMING_OFF the shim has not told of the bus as it changed.
            socket.chip.model.assume_bus(self.bus);
            let word = socket.step(now as u64, *socket.chip.model.pins().set(Pin::CLK, clock));
            self.outputs[id] = word & !WANTS_STOP;
            self.wants_stop |= word & WANTS_STOP != 0;
            let model = &mut socket.chip.model;
            margins = margins.zip(model.margins()).map(|(all, own)| all.and(own));
            self.deadline = self.deadline.min(model.die.flash.deadline());
            awake |= u16::from(model.express().is_some_and(|(target, ..)| !target.is_idle())) << id;
        }
        (self.rose_at, self.bus_at_edge) = (now, self.bus);
        (self.margins, self.is_stepped_high) = (margins, clock);
        // The bus is no guide to what was sampled, as it may have changed in this time step.
        self.set_awake(awake, awake);
        self.set_alert(released);
        if margins.is_some() {
            self.lend_score();
            // SAFETY: the context outlives its model, which is being evaluated.
            if unsafe { *self.clocks.ticks } == now {
                self.ticks = self.clocks.ticks;
            }
        }
        self.answer(id)
    }

    /// Steps each chip that does not have the pin at this level yet.
    fn step(&mut self, now: Ps, pin: Pin, level: u32) {
        for (_, socket) in self.seats.sockets() {
            let mut pins = socket.chip.model.pins();
            if pins.get(pin) != level {
                socket.chip.step(now as u64, *pins.set(pin, level));
            }
        }
        self.is_stepped_high &= pin != Pin::CLK;
    }

    fn set_alert(&mut self, released: bool) {
        self.alert = match (released, self.is_stepped_high) {
            (false, _) => Alert::Reset,
            (true, true) => Alert::ClockHigh,
            (true, false) => Alert::ClockLow,
        };
    }
}
