//! Notices another driver on DQ, by comparing the wire with what the chip drives.

use super::output::Output;
use super::sram::Sram;
use crate::bus::Die;
use crate::pins::{Drive, Pin, Pins};
use crate::report::{rule, violate};
use crate::time::Ps;

#[derive(Debug, Default)]
pub(super) struct Contention {
    time: Ps,
    wire: Pins,
    drive: Drive,
    /// What the chip drove before, which a harness that resolves the wire a tick late still shows.
    previous: Drive,
    /// The wire has moved since the chip began to drive, so someone is resolving it.
    live: bool,
    reported: bool,
}

impl Contention {
    #[inline]
    pub(super) fn driven(&self) -> u16 {
        self.drive.enable
    }

    #[inline]
    pub(super) fn record(&mut self, wire: &Pins, drive: Drive, now: Ps) {
        if self.drive.enable == 0 {
            (self.live, self.reported) = (false, false);
        } else {
            self.live |= wire.changes(&self.wire) & Pin::DQ.mask() != 0;
        }
        if drive != self.drive {
            self.previous = std::mem::replace(&mut self.drive, drive);
        }
        (self.wire, self.time) = (*wire, now);
    }

    /// Judges the last time step, once it is over and the wire has had its chance to follow.
    /// Returns the bits that something else drove.
    #[inline]
    pub(super) fn clash(&self, now: Ps) -> u16 {
        if now == self.time || !self.live || self.reported {
            return 0;
        }
        let level = self.wire.get(Pin::DQ) as u16;
        let unknown = Pin::DQ.extract(self.wire.unknown) as u16;
        let differs = |drive: Drive| {
            ((level ^ drive.value) & !unknown | level & unknown & !drive.invalid) & drive.enable
        };
        let lags = self.previous.enable != 0 && differs(self.previous) == 0;
        if lags { 0 } else { differs(self.drive) }
    }

    /// A clash with valid data is contention. One with outputs that are turning off misses their
    /// float time.
    #[cold]
    pub(super) fn report(
        &mut self,
        clash: u16,
        flash: &Output,
        sram: Option<&Sram>,
        die: &mut Die,
    ) {
        let now = std::mem::replace(&mut die.events.now, self.time);
        let releasing = flash.releasing(self.time).map(|(since, row)| (since, row, &die.timing));
        let releasing = releasing.or_else(|| sram?.releasing(clash, self.time));
        if clash & !self.drive.invalid != 0 {
            self.reported = true;
            violate!(
                die.events,
                rule::BUS_CONTENTION,
                "something else drives DQ (bits {clash:04X}h) while the chip drives {:04X}h",
                self.drive.value
            );
        } else if let Some((since, limit, timing)) = releasing {
            self.reported = true;
            timing.too_soon(limit, since, "DQ was driven", &mut die.events);
        }
        die.events.now = now;
    }
}
