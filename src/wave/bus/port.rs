//! Reads and writes by strobes, as all the buses with DQ pins have them.

use super::Step;
use crate::bus::dq::SKEW;
use crate::pins::Pin;
use crate::report::{Cycle, CycleEnd, CycleKind};
use crate::time::Ps;
use crate::wave::finding::{Finding, Seen};

/// What the strobes ask for, and at which address.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Access {
    Read(u32),
    Write(u32),
}

/// Some DQ pins, and the access that is open on them.
pub(super) struct Port {
    kinds: [CycleKind; 2],
    data: Pin,
    word_bytes: u32,
    open: Option<(Access, Ps)>,
    is_inhibited: bool,
}

impl Port {
    /// `kinds` are those of a read and of a write.
    pub(super) fn new(kinds: [CycleKind; 2], data: Pin, word_bytes: u32) -> Port {
        Port { kinds, data, word_bytes, open: None, is_inhibited: false }
    }

    /// Returns the cycle that ends in this step. A read ends when its address moves; a write takes
    /// the address that it has at its end.
    #[inline]
    pub(super) fn follow(&mut self, step: &Step, wanted: Option<Access>) -> Option<Seen> {
        match (&mut self.open, wanted) {
            (None, None) => None,
            (Some((open @ Access::Write(_), _)), Some(moved @ Access::Write(_))) => {
                *open = moved;
                None
            }
            (Some((open, _)), Some(same)) if *open == same => None,
            _ => {
                let opened = wanted.map(|access| (access, step.now));
                let (access, since) = std::mem::replace(&mut self.open, opened)?;
                // Anything shorter is skew between pins, or a glitch.
                (step.now - since >= SKEW).then(|| self.sample(step, access, since))
            }
        }
    }

    /// Forgets the open access, as the chip does in reset.
    pub(super) fn cancel(&mut self) {
        self.open = None;
    }

    /// The recording ends. Returns whether that cuts a cycle short.
    pub(super) fn cut(&mut self, step: &Step, found: &mut Vec<Finding>) -> bool {
        let Some((access, since)) = self.open.take() else { return false };
        let mut seen = self.sample(step, access, since);
        seen.cycle.end = CycleEnd::Truncated;
        found.push(Finding::Cycle(seen));
        true
    }

    /// The cycle that takes what DQ held before this step.
    pub(super) fn sample(&self, step: &Step, access: Access, since: Ps) -> Seen {
        let (kind, addr) = match access {
            Access::Read(address) => (self.kinds[0], address),
            Access::Write(address) => (self.kinds[1], address),
        };
        let lanes = self.data.mask() as u16;
        let unknown = step.before.unknown as u16 & lanes;
        let word = step.before.levels as u16 & lanes & !unknown;
        // A busy chip may drive DQ7 alone.
        let (data, end) = match unknown {
            _ if step.before.has_x(self.data) => (vec![word], CycleEnd::Error),
            _ if unknown != lanes => (vec![word], CycleEnd::Ok),
            _ if kind.is_write() => (Vec::new(), CycleEnd::Error),
            _ => (Vec::new(), CycleEnd::NoResponse),
        };
        let cycle = Cycle { t_ps: step.now, kind, addr, data, end, idsel: None };
        Seen { lanes, unknown, word_bytes: self.word_bytes, ..Seen::new(cycle, since) }
    }

    /// What G# and W# ask of a flash that is `selected`. G# low spoils a write.
    #[inline]
    pub(super) fn strobed(
        &mut self,
        step: &Step,
        selected: bool,
        address: u32,
        found: &mut Vec<Finding>,
    ) -> Option<Access> {
        let [reads, writes] = [Pin::G_N, Pin::W_N].map(|pin| selected && step.pins.low(pin));
        let was_inhibited = self.is_inhibited;
        self.is_inhibited = writes && (reads || was_inhibited);
        if self.is_inhibited && !was_inhibited {
            self.open.take_if(|(access, _)| matches!(access, Access::Write(_)));
            // At time zero a two-state simulator has every pin low.
            let text = "G# and W# are low together, which is no write";
            found.extend((step.now > 0).then(|| Finding::Note(step.now, text.into())));
        }
        match (reads, writes) {
            (true, false) => Some(Access::Read(address)),
            (false, true) if !self.is_inhibited => Some(Access::Write(address)),
            _ => None,
        }
    }
}
