//! LPC clock edges for a caller that has checked their timing itself, against [`Margins`].
//!
//! The result is that of [`Model::step`], at a fraction of its cost.

use super::{Bus, Model};
use crate::bus::Power;
use crate::bus::lpc::Margins;
use crate::pins::{Outputs, Pins};
use crate::time::Ps;

impl Model {
    /// Just after a rising edge: the limits within which the next ones may come this way, until the
    /// deadline of an operation.
    pub(crate) fn margins(&self) -> Option<Margins> {
        match &self.bus {
            Bus::Lpc(lpc) if self.die.power == Power::On => lpc.margins(self.die.now()),
            _ => None,
        }
    }

    /// An edge, if it asks for no decision; otherwise nothing is done. `bus` is LFRAME# and LAD.
    #[inline]
    pub(crate) fn coast(&mut self, bus: u8) -> Option<Outputs> {
        match &mut self.bus {
            Bus::Lpc(lpc) => lpc.coast(bus),
            Bus::Dq(_) => None,
        }
    }

    /// Any edge. `changed` is when LAD or LFRAME# took their levels.
    #[inline]
    pub(crate) fn express_clock(&mut self, now: Ps, pins: Pins, changed: Ps) -> Outputs {
        self.die.events.now = now;
        match &mut self.bus {
            Bus::Lpc(lpc) => lpc.clock(pins, changed, &mut self.die),
            Bus::Dq(_) => Outputs::RELEASED,
        }
    }

    /// Steps are about to come again, after an edge at this time with these pins.
    pub(crate) fn resume(&mut self, rose: Ps, pins: Pins) {
        if let Bus::Lpc(lpc) = &mut self.bus {
            lpc.resume(rose);
        }
        (self.die.events.now, self.pins) = (rose, pins);
    }
}
