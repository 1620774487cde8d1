//! The SRAM that shares a package, and the address and data pins, with a flash.
//!
//! Each byte lane has its own enable, and so its own cycles and its own timing.

use super::edges::{Edges, value};
use super::output::Output;
use super::read::{Read, tell};
use crate::bus::{BusView, Die, Power, Timing};
use crate::part::{self, Mark};
use crate::pins::{Drive, Pin, Pins};
use crate::random::{Random, Stream};
use crate::report::{CycleEnd, CycleKind, Events, rule, violate};
use crate::time::Ps;

const ENABLES: [(Pin, &str); 2] = [(Pin::E1S_N, "E1S#"), (Pin::E2S, "E2S")];
const STROBES: [(Pin, &str); 4] =
    [(Pin::GS_N, "GS#"), (Pin::WS_N, "WS#"), (Pin::UBS_N, "UBS#"), (Pin::LBS_N, "LBS#")];
pub(super) const PINS: u64 = Pin::E1S_N.mask()
    | Pin::E2S.mask()
    | Pin::GS_N.mask()
    | Pin::WS_N.mask()
    | Pin::UBS_N.mask()
    | Pin::LBS_N.mask();

#[derive(Debug)]
pub(super) struct Sram {
    figures: &'static part::Sram,
    address_pins: Pin,
    supply_mv: u16,
    cells: Cells,
    lanes: [Lane; 2],
    saved: [Lane; 2],
    timings: [Timing; 2],
}

#[derive(Debug)]
struct Cells {
    /// Each word relative to its power-up value, so that untouched ones take no memory.
    changes: Vec<u16>,
    seed: u64,
    /// What to put back to return to the checkpoint.
    journal: Vec<(u32, u16)>,
}

impl Cells {
    fn read(&self, address: u32) -> u16 {
        let power_up = Random::new(self.seed.wrapping_add(address.into()), Stream::Sram).next();
        self.changes[address as usize] ^ power_up as u16
    }

    fn write(&mut self, address: u32, word: u16, bits: u16) {
        self.journal.push((address, self.changes[address as usize]));
        self.changes[address as usize] ^= (self.read(address) ^ word) & bits;
    }

    fn forget(&mut self) {
        self.changes = vec![0; self.changes.len()];
        self.seed = Random::new(self.seed, Stream::Sram).next();
    }
}

#[derive(Clone, Copy, Debug)]
struct Lane {
    enable: Pin,
    data: Pin,
    output: Output,
    read: Option<Read>,
    /// The edge that began the write under way.
    write: Option<Mark>,
}

/// What a lane finished in one transition: its address and its bits of the word.
type Finished = Option<(CycleKind, u32, u16, CycleEnd)>;

fn selected(pins: &Pins) -> bool {
    let a_lane = pins.low(Pin::LBS_N) || pins.low(Pin::UBS_N);
    pins.low(Pin::E1S_N) && pins.high(Pin::E2S) && a_lane
}

impl Sram {
    pub(super) fn new(figures: &'static part::Sram, die: &Die, seed: u64) -> Sram {
        let lane = |enable, first| Lane {
            enable,
            data: Pin::DQ.slice(first, 8),
            output: Output::OFF,
            read: None,
            write: None,
        };
        let lanes = [lane(Pin::LBS_N, 0), lane(Pin::UBS_N, 8)];
        let timing = |_| {
            let rows = figures.limits.iter().filter(|_| die.timing.is_on()).collect();
            Timing::new(format!("the SRAM of {}", die.flash.part.name), rows)
        };
        let seed = Random::new(seed, Stream::Sram).next();
        Sram {
            figures,
            address_pins: Pin::A.slice(0, figures.words.ilog2()),
            supply_mv: 0,
            cells: Cells { changes: vec![0; figures.words as usize], seed, journal: Vec::new() },
            lanes,
            saved: lanes,
            timings: std::array::from_fn(timing),
        }
    }

    fn is_powered(&self) -> bool {
        self.figures.operating.contains(&self.supply_mv)
    }

    pub(super) fn take(&mut self, edges: &Edges, die: &mut Die) {
        let (after, events) = (&edges.after, &mut die.events);
        let together = |pins: &Pins| selected(pins) && pins.low(Pin::E_N);
        if together(after) && !together(&edges.before) && die.power == Power::On {
            let message = "EF# must be high while E1S#, E2S and a byte enable select the SRAM";
            violate!(events, rule::BUS_SELECTED_TOGETHER, "{message}");
        }
        if edges.any_changed(PINS) {
            self.check_pins(edges, events);
        }
        let powered = self.is_powered();
        let finished = [0, 1].map(|index| {
            let mut lane = LaneAtWork {
                lane: &mut self.lanes[index],
                timing: &mut self.timings[index],
                cells: &mut self.cells,
                address_pins: self.address_pins,
                events,
            };
            lane.take(edges, powered)
        });
        let merged = match finished {
            [Some((kind, address, low, end)), Some((other, _, high, _))] if kind == other => {
                [Some((kind, address, low | high, end)), None]
            }
            apart => apart,
        };
        for (kind, address, word, end) in merged.into_iter().flatten() {
            tell(kind, address, word, end, false, events);
        }
    }

    fn check_pins(&self, edges: &Edges, events: &mut Events) {
        let after = &edges.after;
        if !after.high(Pin::E1S_N) && !after.low(Pin::E2S) {
            let strobing = after.low(Pin::GS_N) || after.low(Pin::WS_N);
            edges.check_known(&ENABLES, strobing, events);
        }
        if after.low(Pin::E1S_N) && after.high(Pin::E2S) {
            edges.check_known(&STROBES, true, events);
        }
        if selected(after) && !selected(&edges.before) && !self.is_powered() {
            let (supply, range) = (self.supply_mv, &self.figures.operating);
            let (low, high) = (range.start(), range.end());
            let message = "the SRAM was selected, and does not answer";
            violate!(
                events,
                rule::SUPPLY_RANGE,
                "{message}; VDDS is {supply} mV, not {low} to {high} mV"
            );
        }
    }

    pub(super) fn set_supply(&mut self, supply_mv: u16, pins: &Pins, events: &mut Events) {
        let was_powered = self.is_powered();
        let retention = self.figures.retention;
        if supply_mv < retention && self.supply_mv >= retention && events.now > 0 {
            self.cells.forget();
        }
        self.supply_mv = supply_mv;
        if self.is_powered() == was_powered {
            return;
        }
        let order = if was_powered {
            (Mark::Deselected, Mark::PowerDown)
        } else {
            (Mark::PowerUp, Mark::Selected)
        };
        for (lane, timing) in self.lanes.iter_mut().zip(&mut self.timings) {
            *lane = Lane { output: Output::OFF, read: None, write: None, ..*lane };
            timing.mark(if was_powered { Mark::PowerDown } else { Mark::PowerUp }, events);
            if selected(pins) {
                timing.misordered(order, None, events);
            }
        }
    }

    pub(super) fn dq(&self, now: Ps, delays: bool) -> (Drive, Ps) {
        let [(low, low_wake), (high, high_wake)] =
            self.lanes.each_ref().map(|lane| lane.output.at(now, delays));
        (low.beside(high), low_wake.min(high_wake))
    }

    pub(super) fn turn_timing_off(&mut self) {
        self.timings.iter_mut().for_each(Timing::turn_off);
    }

    pub(super) fn checkpoint(&mut self) {
        self.saved = self.lanes;
        self.cells.journal.clear();
        self.timings.iter_mut().for_each(Timing::checkpoint);
    }

    pub(super) fn rewind(&mut self) {
        self.lanes = self.saved;
        while let Some((address, change)) = self.cells.journal.pop() {
            self.cells.changes[address as usize] = change;
        }
        self.timings.iter_mut().for_each(Timing::rewind);
    }

    pub(super) fn view(&self, pins: &Pins, now: Ps) -> Option<BusView> {
        let (field, data) = if self.lanes.iter().any(|lane| lane.write.is_some()) {
            ("SRAM_WR", pins.get(Pin::DQ) as u16)
        } else if self.lanes.iter().any(|lane| lane.read.is_some()) {
            ("SRAM_RD", self.dq(now, false).0.value)
        } else {
            return None;
        };
        Some(BusView { field, address: pins.get(self.address_pins), data })
    }
}

/// A lane, with all that it works on.
struct LaneAtWork<'a> {
    lane: &'a mut Lane,
    timing: &'a mut Timing,
    cells: &'a mut Cells,
    address_pins: Pin,
    events: &'a mut Events,
}

impl LaneAtWork<'_> {
    fn take(&mut self, edges: &Edges, powered: bool) -> Finished {
        use Mark::*;
        let (before, after, enable) = (&edges.before, &edges.after, self.lane.enable);
        let is_selected =
            |pins: &Pins| pins.low(Pin::E1S_N) && pins.high(Pin::E2S) && pins.low(enable);
        let active = powered && is_selected(after);
        let (e2_was, e2_is) = (before.high(Pin::E2S), after.high(Pin::E2S));
        // Each way to end or begin a write, in the order in which simultaneous ones are blamed.
        let closing = [
            (edges.rose(Pin::WS_N), WHigh, WriteEndByW),
            (edges.rose(Pin::E1S_N), EHigh, WriteEndByE),
            (e2_was && !e2_is, E2Low, WriteEndByE2),
            (edges.rose(enable), ByteHigh, WriteEndByByte),
        ];
        let opening = [
            (edges.fell(Pin::WS_N), WLow, WriteStartByW),
            (edges.fell(Pin::E1S_N), ELow, WriteStartByE),
            (e2_is && !e2_was, E2High, WriteStartByE2),
            (edges.fell(enable), ByteLow, WriteStartByByte),
        ];

        let end = self.mark_edges(closing);
        let mut finished = end.and_then(|end| self.end_write(end, before));
        self.mark_if(edges.rose(Pin::GS_N), GHigh);
        let reading = active && after.low(Pin::GS_N) && !after.low(Pin::WS_N);
        let moved = edges.changed(self.address_pins);
        if moved {
            self.leave_address(before, reading);
        }
        self.mark_if(edges.changed(self.lane.data), Data);
        let start = self.mark_edges(opening);
        self.mark_if(edges.fell(Pin::GS_N), GLow);
        self.mark_if(active && !is_selected(before), Selected);
        if let Some(start) = start.filter(|_| active && after.low(Pin::WS_N)) {
            self.timing.mark(start, self.events);
            self.lane.write = Some(start);
        }

        if moved || !reading {
            finished = finished.or(self.end_read());
        }
        if !reading {
            self.lane.output.release(self.timing, self.events.now);
        } else if self.lane.read.is_none() {
            self.begin_read(after);
        }
        finished
    }

    fn mark_if(&mut self, happened: bool, mark: Mark) {
        if happened {
            self.timing.mark(mark, self.events);
        }
    }

    /// Marks the edges that happened, and returns what the first of them would mean to a write.
    fn mark_edges(&mut self, edges: [(bool, Mark, Mark); 4]) -> Option<Mark> {
        edges.iter().for_each(|&(happened, mark, _)| self.mark_if(happened, mark));
        edges.iter().find(|(happened, ..)| *happened).map(|&(_, _, meaning)| meaning)
    }

    fn bits(&self) -> u16 {
        self.lane.data.mask() as u16
    }

    fn leave_address(&mut self, before: &Pins, reading: bool) {
        let now = self.events.now;
        let cycle = |read: Read| read.spans_cycle(self.timing.at(Mark::Address), now);
        self.mark_if(reading && self.lane.read.is_some_and(cycle), Mark::NextRead);
        if let Some(start) = self.lane.write {
            let late = Some(now - self.timing.at(start)).filter(|late| *late <= now);
            self.timing.misordered((Mark::Address, start), late, self.events);
            // The write was open on the old address too.
            if let Some(address) = value(before, self.address_pins) {
                self.cells.write(address, before.get(Pin::DQ) as u16, self.bits());
            }
        }
        self.timing.mark(Mark::Address, self.events);
    }

    fn end_write(&mut self, end: Mark, before: &Pins) -> Finished {
        self.lane.write.take()?;
        self.timing.mark(end, self.events);
        let valid = self.timing.at(Mark::Address);
        if valid != self.timing.at(Mark::WriteAddress) {
            self.timing.mark_at(Mark::WriteAddress, valid, self.events);
        }
        let Some(address) =
            value(before, self.address_pins).filter(|_| before.known(self.lane.data))
        else {
            violate!(
                self.events,
                rule::PIN_UNKNOWN,
                "an SRAM write had X or Z in its address or data"
            );
            return None;
        };
        let word = before.get(Pin::DQ) as u16 & self.bits();
        self.cells.write(address, word, self.bits());
        Some((CycleKind::SramWrite, address, word, CycleEnd::Ok))
    }

    fn begin_read(&mut self, pins: &Pins) {
        let address = value(pins, self.address_pins);
        let data = Drive::valid(self.cells.read(address.unwrap_or(0)), self.bits());
        let data = data.spoiled(if address.is_some() { 0 } else { u16::MAX });
        self.lane.read =
            Some(Read::begin(address, data, &mut self.lane.output, self.timing, self.events.now));
    }

    fn end_read(&mut self) -> Finished {
        let read = self.lane.read.take()?;
        let end = read.end(self.timing, self.events)?;
        if read.address.is_none() {
            violate!(self.events, rule::PIN_UNKNOWN, "the address of an SRAM read was X or Z");
        }
        Some((CycleKind::SramRead, read.address?, read.data.value, end))
    }
}
