//! Follows the address/address multiplexed bus of a firmware hub.

use super::Step;
use super::port::{Access, Port};
use crate::bus::dq::ROW_BITS;
use crate::pins::Pin;
use crate::report::CycleKind;
use crate::wave::finding::Finding;

pub(in crate::wave) struct AaMux {
    pub(super) port: Port,
    row: u32,
    column: u32,
}

impl AaMux {
    pub(super) fn new() -> AaMux {
        let port = Port::new([CycleKind::Read, CycleKind::Write], Pin::DQ.slice(0, 8), 1);
        AaMux { port, row: 0, column: 0 }
    }

    pub(super) fn step(&mut self, step: &Step, found: &mut Vec<Finding>) {
        if step.pins.low(Pin::RP_N) || !step.pins.high(Pin::IC) {
            return self.port.cancel();
        }
        let half = step.before.get(Pin::A.slice(0, ROW_BITS));
        if step.rose(Pin::RC_N) {
            self.column = half;
        } else if step.fell(Pin::RC_N) {
            self.row = half;
        }
        let access = self.port.strobed(step, true, self.column << ROW_BITS | self.row, found);
        // While RC# is low there is only half an address to read.
        let access = access.filter(|a| matches!(a, Access::Write(_)) || !step.pins.low(Pin::RC_N));
        found.extend(self.port.follow(step, access).map(Finding::Cycle));
    }
}
