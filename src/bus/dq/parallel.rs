//! The x16 flash bus: asynchronous, latch-controlled and page reads, and writes by W# or E#.

use super::burst::Burst;
use super::edges::{Edges, value};
use super::read::Reader;
use super::write;
use crate::bus::{BusView, Die, Power};
use crate::command::{BurstConfiguration, Mode, Wrote};
use crate::part::{Access, Mark, Parallel};
use crate::pins::{Pin, Pins};
use crate::report::{rule, violate};
use crate::time::{LONG_AGO, NEVER, Ps};

const STROBES: u64 = Pin::E_N.mask() | Pin::G_N.mask() | Pin::W_N.mask();

#[derive(Clone, Copy, Debug)]
pub(super) struct ParallelPort {
    bus: &'static Parallel,
    address_pins: Pin,
    /// The address behind the latch; none if some of it is X or Z.
    address: Option<u32>,
    /// K has closed the latch, though L# is still low.
    clocked_in: bool,
    /// W# and E# are low, and G# has been high all the while.
    writing: bool,
    /// No valid data has been asked for since reset.
    fresh_from_reset: bool,
    busy_from: Ps,
    burst: Option<Burst>,
    pub reader: Reader,
}

impl ParallelPort {
    pub(super) fn new(bus: &'static Parallel, die: &Die, burst_origin: u32) -> ParallelPort {
        let part = die.flash.part;
        ParallelPort {
            bus,
            address_pins: Pin::A.slice(0, (part.size() / part.word_bytes).ilog2()),
            address: Some(0),
            clocked_in: false,
            writing: false,
            fresh_from_reset: false,
            busy_from: LONG_AGO,
            burst: bus.burst.as_ref().map(|figures| Burst::new(figures, burst_origin, die)),
            reader: Reader::OFF,
        }
    }

    /// The pins that it looks at.
    pub(super) fn pins(&self) -> u64 {
        let optional = |present: bool, pin: Pin| if present { pin.mask() } else { 0 };
        self.address_pins.mask()
            | Pin::DQ.mask()
            | STROBES
            | optional(self.bus.address_latch, Pin::L_N)
            | optional(self.burst.is_some(), Pin::CLK)
    }

    #[inline]
    pub(super) fn take(&mut self, edges: &Edges, die: &mut Die) {
        if die.power != Power::On {
            if edges.any_changed(STROBES) && edges.after.low(Pin::E_N) {
                die.miss_cycle();
            }
            return;
        }
        let strobed = edges.any_changed(STROBES | Pin::L_N.mask());
        let synchronous = die.flash.burst_configuration();
        // Edges that sample come first, so that what changes with them counts as after them.
        if let Some(configuration) = synchronous {
            self.clock(configuration, edges, die);
        }
        if strobed {
            self.check_known(edges, die);
            self.closing_edges(edges, die);
        }
        let next_read = edges.changed(self.address_pins) && self.address_changed(die);
        if edges.changed(Pin::DQ) {
            die.mark(Mark::Data);
        }
        if strobed {
            self.opening_edges(edges, die);
        }
        let moved = self.follow_address(&edges.after, next_read, die);
        self.serve_read(edges, moved, die);
    }

    fn check_known(&self, edges: &Edges, die: &mut Die) {
        let after = &edges.after;
        let strobing = after.low(Pin::G_N) || after.low(Pin::W_N);
        edges.check_known(&[(Pin::E_N, "E#")], strobing, &mut die.events);
        if after.low(Pin::E_N) {
            let pins = [(Pin::G_N, "G#"), (Pin::W_N, "W#"), (Pin::L_N, "L#")];
            edges.check_known(
                &pins[..2 + usize::from(self.bus.address_latch)],
                true,
                &mut die.events,
            );
        }
    }

    #[inline]
    fn clock(&mut self, configuration: BurstConfiguration, edges: &Edges, die: &mut Die) {
        let Some(burst) = &mut self.burst else { return };
        let active =
            if configuration.rising_edge() { edges.rose(Pin::CLK) } else { edges.fell(Pin::CLK) };
        let before = &edges.before;
        if !before.low(Pin::E_N) || before.low(Pin::W_N) {
            return;
        }
        edges.check_known(&[(Pin::CLK, "K")], false, &mut die.events);
        if active && burst.clock(configuration, self.address, &mut self.reader, die) {
            // A host that holds L# low reads the registers asynchronously, address after address.
            self.clocked_in = die.timing.at(Mark::LLow) > die.timing.at(Mark::EHigh);
        }
    }

    fn closing_edges(&mut self, edges: &Edges, die: &mut Die) {
        let (before, after) = (&edges.before, &edges.after);
        let (e_rose, w_rose) = (edges.rose(Pin::E_N), edges.rose(Pin::W_N));
        if (e_rose || w_rose) && std::mem::take(&mut self.writing) {
            self.end_write(edges, die);
        }
        if edges.rose(Pin::L_N) && before.low(Pin::E_N) && after.low(Pin::E_N) {
            self.close_latch(die);
        }
        for (rose, mark) in [(w_rose, Mark::WHigh), (e_rose, Mark::EHigh)] {
            if rose {
                die.mark(mark);
            }
        }
        if edges.rose(Pin::G_N) {
            die.mark(Mark::GHigh);
            if die.timing.at(Mark::ReadEnd) > die.timing.at(Mark::GLow) {
                die.mark(Mark::ReadEnd);
            }
        }
        if e_rose {
            die.timing.new_cycle();
            self.clocked_in = false;
            if let Some(burst) = &mut self.burst {
                burst.stop();
            }
        }
    }

    fn end_write(&mut self, edges: &Edges, die: &mut Die) {
        use Mark::*;
        let (e_fell, w_fell) = (die.timing.at(ELow), die.timing.at(WLow));
        // If both strobes rise together, the one that fell last controls the write.
        let by_w = edges.rose(Pin::W_N) && (!edges.rose(Pin::E_N) || w_fell >= e_fell);
        let (end, launch, latch) = match by_w {
            true => (WriteEndByW, LaunchByW, WriteLatchByW),
            false => (WriteEndByE, LaunchByE, WriteLatchByE),
        };
        die.mark(end);
        check_nesting(by_w, e_fell, w_fell, die);
        die.mark(WriteEnd);
        let valid = die.timing.at(Latched);
        if valid != die.timing.at(WriteAddress) {
            die.timing.mark_at(WriteAddress, valid, &mut die.events);
        }
        if die.timing.at(LHigh) > e_fell {
            die.timing.stamp(latch, die.timing.at(LHigh));
            let early = w_fell - die.timing.at(LLow);
            if !by_w && early > 0 && die.timing.at(LLow) > die.timing.at(EHigh) {
                die.timing.misordered((WLow, LLow), Some(early), &mut die.events);
            }
        }

        let was_busy = die.flash.is_busy();
        if write::commit(self.address, &edges.before, die) == Wrote::Launch {
            die.mark(launch);
        }
        if !was_busy {
            self.busy_from = die.timing.due(BusyShown).0;
        }
        die.timing.new_cycle();
        if let Some(burst) = &mut self.burst {
            burst.arm(edges.after.low(Pin::L_N));
        }
    }

    fn close_latch(&mut self, die: &mut Die) {
        use Mark::*;
        self.clocked_in = false;
        if let (Some(burst), Some(_), false) =
            (&mut self.burst, die.flash.burst_configuration(), self.writing)
        {
            die.mark(BurstLHigh);
            return burst.latch_unclocked(self.address);
        }
        die.mark(LHigh);
        die.mark(Latch);
        // L# that was held low from earlier on is not a latch pulse, and may do as it likes.
        let (e_fell, l_fell) = (die.timing.at(ELow), die.timing.at(LLow));
        if l_fell <= die.timing.at(EHigh) || die.now() - l_fell >= die.timing.time(LLow, Valid) {
            return;
        }
        if l_fell < e_fell && !(self.writing && die.timing.at(WLow) < e_fell) {
            die.timing.misordered((ELow, LLow), Some(e_fell - l_fell), &mut die.events);
        }
        let late = die.timing.at(Address) - l_fell;
        if late > 0 {
            die.timing.misordered((Address, LLow), Some(late), &mut die.events);
        }
    }

    /// Returns whether this ends one whole read cycle and begins the next.
    #[inline]
    fn address_changed(&mut self, die: &mut Die) -> bool {
        die.mark(Mark::Address);
        self.reader
            .read
            .is_some_and(|read| read.spans_cycle(die.timing.at(Mark::NewPage), die.now()))
    }

    fn opening_edges(&mut self, edges: &Edges, die: &mut Die) {
        use Mark::*;
        let after = &edges.after;
        let (e_fell, w_fell) = (edges.fell(Pin::E_N), edges.fell(Pin::W_N));
        if e_fell {
            die.mark(ELow);
        }
        if edges.fell(Pin::L_N) {
            self.open_latch(after, die);
        }
        if let Some(burst) = &mut self.burst
            && (e_fell || edges.fell(Pin::L_N))
        {
            burst.arm(after.low(Pin::L_N));
        }
        if w_fell {
            die.mark(WLow);
        }
        if edges.fell(Pin::G_N) {
            die.mark(GLow);
        }
        if after.low(Pin::E_N) && after.low(Pin::W_N) && (e_fell || w_fell) {
            self.begin_write(w_fell, die);
        }
        if after.low(Pin::G_N) && std::mem::take(&mut self.writing) {
            write::inhibit(false, die);
        }
    }

    fn open_latch(&mut self, pins: &Pins, die: &mut Die) {
        self.clocked_in = false;
        let now = die.now();
        if !pins.low(Pin::E_N) {
            die.timing.stamp(Mark::BurstLLow, now);
            return die.timing.stamp(Mark::LLow, now);
        }
        if !self.writing {
            die.timing.new_cycle();
        }
        if die.flash.burst_configuration().is_some() {
            die.mark(Mark::BurstLLow);
            die.timing.stamp(Mark::LLow, now);
        } else {
            die.mark(Mark::LLow);
            die.mark(Mark::Latch);
        }
    }

    fn begin_write(&mut self, by_w: bool, die: &mut Die) {
        use Mark::*;
        self.stop_reading(die);
        die.timing.confirm(Access::Write, &mut die.events);
        let latched = die.timing.at(LHigh);
        if by_w
            && latched
                > die.timing.at(ELow).max(die.timing.at(WriteEnd)).max(die.timing.at(ReadEnd))
        {
            die.timing.misordered(
                (WriteStartByW, LHigh),
                Some(die.now() - latched),
                &mut die.events,
            );
        }
        die.mark(if by_w { WriteStartByW } else { WriteStartByE });
        die.mark(WriteStart);
        (self.writing, self.clocked_in) = (true, false);
        if let Some(burst) = &mut self.burst {
            burst.stop();
        }
    }

    /// Lets the address through the latch if that is open. Returns whether it moved.
    #[inline]
    fn follow_address(&mut self, pins: &Pins, next_read: bool, die: &mut Die) -> bool {
        let open = !self.bus.address_latch || (pins.low(Pin::L_N) && !self.clocked_in);
        let address = value(pins, self.address_pins);
        if !(open && pins.low(Pin::E_N)) || address == self.address {
            return false;
        }
        let page = |address: Option<u32>| address.map(|address| address / self.bus.page_words);
        let same_page = page(address) == page(self.address) && die.flash.mode() == Mode::Array;
        let changed = die.timing.at(Mark::Address);
        if !same_page && next_read && pins.low(Pin::G_N) && !die.flash.is_polled() {
            die.mark(Mark::NextRead);
        }
        die.timing.stamp(if same_page { Mark::SamePage } else { Mark::NewPage }, changed);
        die.timing.stamp(Mark::Latched, changed);
        self.address = address;
        true
    }

    #[inline]
    fn serve_read(&mut self, edges: &Edges, moved: bool, die: &mut Die) {
        let after = &edges.after;
        let asked_anew =
            moved || edges.fell(Pin::E_N) || (edges.fell(Pin::L_N) && self.bus.address_latch);
        let wanted = after.low(Pin::E_N) && after.low(Pin::G_N) && !after.low(Pin::W_N);
        if !wanted {
            self.fresh_from_reset &= !asked_anew;
            return self.stop_reading(die);
        }
        let begins = !self.reader.output.is_enabled();
        if begins {
            die.mark(Mark::ReadStart);
        }
        die.timing.confirm(Access::Read, &mut die.events);
        match &mut self.burst {
            Some(burst) if Burst::applies(die) && begins => burst.show(&mut self.reader, die),
            Some(_) if Burst::applies(die) => {}
            _ if begins || asked_anew => {
                self.fresh_from_reset &= !asked_anew;
                self.reader.begin(self.address, die);
                if self.fresh_from_reset {
                    self.reader.spoil();
                }
            }
            _ => {}
        }
    }

    #[inline]
    fn stop_reading(&mut self, die: &mut Die) {
        if !self.reader.output.is_enabled() {
            return;
        }
        if self.fresh_from_reset {
            let message = "its data is invalid until E# falls or the address changes";
            violate!(die.events, rule::READ_AFTER_RESET, "E# was low through reset; {message}");
        }
        die.mark(Mark::ReadEnd);
        self.reader.release(die);
    }

    pub(super) fn sleep(&mut self) {
        (self.writing, self.clocked_in, self.reader) = (false, false, Reader::OFF);
        if let Some(burst) = &mut self.burst {
            burst.stop();
        }
    }

    pub(super) fn wake(&mut self, pins: &Pins, die: &mut Die) {
        self.follow_address(pins, false, die);
        self.fresh_from_reset = self.bus.needs_edge_after_reset && die.now() > 0;
        self.serve_read(&Edges::new(*pins, *pins), false, die);
    }

    #[inline]
    pub(super) fn busy_from(&self) -> Option<Ps> {
        self.bus.sts_pulse.map(|_| self.busy_from)
    }

    #[inline]
    pub(super) fn wait(&self, now: Ps, delays: bool) -> (bool, Ps) {
        self.burst.as_ref().map_or((false, NEVER), |burst| burst.wait(now, delays))
    }

    pub(super) fn view(&self, pins: &Pins, now: Ps) -> BusView {
        let burst = self.burst.as_ref().and_then(Burst::view);
        let (field, address) = match burst {
            _ if self.writing => ("WRITE", self.address),
            Some((field, address)) => (field, Some(address)),
            None if pins.low(Pin::E_N) => {
                (self.reader.field(now).unwrap_or("SELECT"), self.address)
            }
            None => ("IDLE", self.address),
        };
        let data = if self.writing { pins.get(Pin::DQ) as u16 } else { self.reader.data() };
        BusView { field, address: address.unwrap_or(0), data }
    }
}

/// The tables want the controlling strobe's pulse inside the other's. A write whose strobes merely
/// overlap misses one limit of each table, and either may be the one that was meant.
fn check_nesting(by_w: bool, e_fell: Ps, w_fell: Ps, die: &mut Die) {
    use Mark::*;
    let (late, at_start, at_end) = match by_w {
        true => (e_fell - w_fell, (ELow, WLow), (EHigh, WHigh)),
        false => (w_fell - e_fell, (WLow, ELow), (WHigh, EHigh)),
    };
    // A strobe that was low through an earlier write, or for ever, is tied low for the purpose.
    let first_fell = e_fell.min(w_fell);
    if late > 0 && first_fell > die.timing.at(WriteEnd) {
        die.timing.misordered(at_start, Some(late), &mut die.events);
        die.timing.misordered(at_end, None, &mut die.events);
    }
}
