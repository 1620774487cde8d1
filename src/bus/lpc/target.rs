//! The chip's side of LPC and FWH cycles, one clock at a time.

use super::decode::{self, Space};
use super::layout::{self, ALL_ONES, Field, MAX_BYTES};
use super::registers::Register;
use super::sampler::Sample;
use crate::bus::{BusView, Die, Power};
use crate::part::{Hub, Mark, Part};
use crate::pins::{Drive, Outputs, Pin, Pins};
use crate::report::{Cycle, CycleEnd, CycleKind, What, rule, violate};
use crate::time::Ps;

/// The bits of CYCTYPE + DIR that are decoded.
const CYCLE_TYPE: Pin = Pin::LAD.slice(1, 3);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// No cycle, or someone else's.
    Idle,
    /// LFRAME# was low at the last edge, with this on LAD if it was known.
    Start(Option<u8>),
    /// The next edge samples this field.
    In(Field),
}

#[derive(Debug)]
pub(super) struct Target {
    hub: &'static Hub,
    offset_mask: u32,
    phase: Phase,
    /// Clocks left in the present field.
    left: u32,
    /// The fields after it.
    later: &'static [Field],
    outputs: Outputs,

    kind: CycleKind,
    started: Ps,
    address: u32,
    /// The address bits that were X or Z.
    doubt: u32,
    bytes: u32,
    space: Space,
    /// The cycle is this chip's, and has yet to be told.
    claimed: bool,
    poll: bool,
    gpi_changed: bool,
    idsel: Option<u8>,
    /// The byte on its way out.
    byte: Drive,
    data: [u16; MAX_BYTES],
    nibbles: usize,
}

impl Target {
    pub(super) fn new(hub: &'static Hub, part: &Part) -> Target {
        Target {
            hub,
            offset_mask: part.size() - 1,
            phase: Phase::Idle,
            left: 0,
            later: &[],
            outputs: Outputs::RELEASED,
            kind: CycleKind::MemRead,
            started: 0,
            address: 0,
            doubt: 0,
            bytes: 1,
            space: Space::Array,
            claimed: false,
            poll: false,
            gpi_changed: false,
            idsel: None,
            byte: Drive::FLOAT,
            data: [0; MAX_BYTES],
            nibbles: 0,
        }
    }

    #[inline]
    pub(super) fn outputs(&self) -> Outputs {
        self.outputs
    }

    #[inline]
    pub(super) fn clock(&mut self, sample: &Sample, die: &mut Die) {
        if sample.pins.low(Pin::LFRAME_N) {
            return self.frame(sample, die);
        }
        let field = match self.phase {
            Phase::Idle => return,
            Phase::Start(start) => match self.classify(start, sample, die) {
                Some(field) => field,
                None => return self.phase = Phase::Idle,
            },
            Phase::In(field) => field,
        };
        self.left -= 1;
        if !self.take(field, sample, die) {
            return self.drop_cycle(CycleEnd::NoResponse, die);
        }
        let field = if self.left == 0 { self.next_field() } else { Some(field) };
        self.outputs = match field {
            Some(Field::Sync) if self.left > 1 => Outputs::driving_lad(layout::SYNC_SHORT_WAIT),
            Some(Field::Sync) => Outputs::driving_lad(layout::SYNC_READY),
            Some(Field::TargetData) => self.next_nibble(&sample.pins, die),
            Some(Field::TargetTurnaround) => Outputs::driving_lad(ALL_ONES),
            _ => Outputs::RELEASED,
        };
    }

    /// LFRAME# is low: whatever went on is over, and LAD may be a START.
    #[inline]
    fn frame(&mut self, sample: &Sample, die: &mut Die) {
        // A host cannot be blamed for LAD while the chip itself is still letting go of it.
        let contested = self.outputs != Outputs::RELEASED;
        let first = !matches!(self.phase, Phase::Start(_));
        self.abort(die);
        if die.power != Power::On {
            return die.miss_cycle();
        }
        if first {
            die.timing.mark_at(Mark::FrameLow, sample.frame_changed(die.now()), &mut die.events);
        }
        let nibble = sample.pins.get(Pin::LAD) as u8;
        if !contested && nibble != layout::START_ABORT {
            sample.take(Mark::DataSample, die);
        }
        self.phase = Phase::Start(sample.pins.known(Pin::LAD).then_some(nibble));
        (self.started, self.gpi_changed) = (die.now(), false);
    }

    /// The clock after the last START. Returns its field, if the cycle may be this chip's.
    #[inline]
    fn classify(&mut self, start: Option<u8>, sample: &Sample, die: &mut Die) -> Option<Field> {
        let Some(start) = start else {
            violate!(die.events, rule::PIN_UNKNOWN, "LAD was X or Z in the START field");
            return None;
        };
        let nibble = sample.pins.get(Pin::LAD) as u8;
        let kind = layout::classify(start, nibble);
        let supported = match kind {
            _ if start == layout::START_LPC && !sample.pins.known(CYCLE_TYPE) => {
                return self.unknown(Field::CycleType, die).then_some(Field::CycleType);
            }
            Some(CycleKind::MemRead | CycleKind::MemWrite) => self.hub.lpc.is_some(),
            Some(CycleKind::FwhRead | CycleKind::FwhWrite) => self.hub.fwh.is_some(),
            None if start == layout::START_LPC && self.hub.lpc.is_some() => {
                violate!(
                    die.events,
                    rule::LPC_CYCLE_TYPE,
                    "{nibble:04b}b is a reserved cycle type"
                );
                false
            }
            _ => false,
        };
        self.kind = kind.filter(|_| supported)?;
        (self.address, self.doubt, self.bytes, self.nibbles, self.idsel) = (0, 0, 1, 0, None);
        self.later = layout::fields(self.kind);
        self.next_field()
    }

    #[inline]
    fn next_field(&mut self) -> Option<Field> {
        let Some((&field, later)) = self.later.split_first() else {
            self.phase = Phase::Idle;
            return None;
        };
        let waits = if self.kind.is_write() { 0 } else { self.hub.read_waits };
        (self.phase, self.later, self.left) =
            (Phase::In(field), later, field.clocks(self.bytes, waits));
        Some(field)
    }

    /// Takes one clock of a field. Returns whether the chip stays in the cycle.
    #[inline]
    fn take(&mut self, field: Field, sample: &Sample, die: &mut Die) -> bool {
        let pins = &sample.pins;
        match field {
            Field::Address(_) => {
                self.address = self.address << 4 | u32::from(sample.take(Mark::AddressSample, die));
                self.doubt = self.doubt << 4 | Pin::LAD.extract(pins.unknown);
                self.left > 0 || self.idsel.is_some() || self.selects_by_address(pins, die)
            }
            Field::Float => true,
            Field::Sync | Field::TargetData | Field::TargetTurnaround => {
                self.check_contention(field, pins, die);
                self.nibbles += usize::from(field == Field::TargetData);
                if field == Field::TargetTurnaround {
                    self.tell(CycleEnd::Ok, die);
                }
                true
            }
            Field::CycleType => {
                let nibble = sample.take(Mark::DataSample, die);
                let strict = self.hub.lpc.as_ref().is_some_and(|lpc| lpc.strict_read_type);
                if strict && nibble == layout::CYCTYPE_MEMORY | 1 {
                    violate!(
                        die.events,
                        rule::LPC_CYCLE_TYPE,
                        "bit 0 of a read's CYCTYPE must be 0"
                    );
                }
                true
            }
            _ if !pins.known(Pin::LAD) => self.unknown(field, die),
            Field::IdSel => {
                let idsel = sample.take(Mark::DataSample, die);
                self.idsel = Some(idsel);
                straps(pins, die) == u32::from(idsel)
            }
            Field::MSize => self.accepts_size(sample.take(Mark::DataSample, die), die),
            Field::HostData => {
                let nibble = u16::from(sample.take(Mark::DataSample, die));
                let byte = &mut self.data[self.nibbles / 2];
                *byte = if self.nibbles.is_multiple_of(2) { nibble } else { *byte | nibble << 4 };
                self.nibbles += 1;
                self.left > 0 || self.write(die)
            }
            Field::HostTurnaround => {
                let nibble = sample.take(Mark::DataSample, die);
                if nibble != ALL_ONES {
                    let message = "in the first clock of the turnaround; the host must drive 1111b";
                    violate!(die.events, rule::LPC_TURNAROUND, "LAD was {nibble:04b}b {message}");
                }
                true
            }
        }
    }

    /// Reports X or Z from the host. Only a turnaround can go on without its value.
    #[cold]
    fn unknown(&self, field: Field, die: &mut Die) -> bool {
        violate!(die.events, rule::PIN_UNKNOWN, "LAD was X or Z in the {} field", field.name());
        field == Field::HostTurnaround
    }

    #[inline]
    fn selects_by_address(&mut self, pins: &Pins, die: &mut Die) -> bool {
        let Some(lpc) = &self.hub.lpc else { return false };
        let (mask, levels) = lpc.selection(straps(pins, die));
        (self.address ^ levels) & mask & !self.doubt == 0 && self.claim(die)
    }

    fn accepts_size(&mut self, msize: u8, die: &mut Die) -> bool {
        let Some(fwh) = &self.hub.fwh else { return false };
        let sizes = if self.kind.is_write() { fwh.write_bytes } else { fwh.read_bytes };
        if !sizes.contains(&(1 << msize)) {
            violate!(
                die.events,
                rule::LPC_MSIZE,
                "{} with MSIZE {msize:04b}b got no response; {} takes {sizes:?} bytes",
                self.kind.name(),
                die.flash.part.name
            );
            self.claimed = true;
            return false;
        }
        self.bytes = 1 << msize;
        self.claim(die)
    }

    /// The header is in, and selects this chip. Returns whether it goes on.
    #[inline]
    fn claim(&mut self, die: &mut Die) -> bool {
        self.space = decode::space(self.hub, self.address, self.idsel.is_some());
        if self.doubt != 0 && self.doubt & self.decoded_bits() != 0 {
            return self.unknown(Field::Address(0), die);
        }
        self.claimed = true;
        self.poll = false;
        if self.kind.is_write() {
            die.timing.mark_at(Mark::WriteStart, self.started, &mut die.events);
            return true;
        }
        die.timing.mark_at(Mark::ReadStart, self.started, &mut die.events);
        self.space == Space::Array || self.answering_register(die).is_some()
    }

    /// The address bits whose level matters in this cycle.
    #[cold]
    fn decoded_bits(&self) -> u32 {
        let selecting = match &self.hub.fwh {
            _ if self.idsel.is_none() => !self.offset_mask,
            Some(fwh) if self.space != Space::Array => fwh.register_ones,
            _ => 0,
        };
        selecting | decode::ARRAY_SELECT | self.offset_mask & !(self.bytes - 1)
    }

    /// Where in the chip a byte of the transfer lies. Longer transfers are aligned.
    #[inline]
    fn offset(&self, byte: usize) -> u32 {
        (self.address & self.offset_mask & !(self.bytes - 1)) + byte as u32
    }

    fn register(&self, byte: usize, die: &Die) -> Option<Register> {
        let mapped = Register::at(self.hub, die.flash.part, self.offset(byte));
        let mapped = mapped.filter(|_| self.space == Space::Registers);
        mapped.or(self.hub.unmapped_register.map(Register::Unmapped))
    }

    /// The register that the cycle addresses, or else the reason why it gets no response.
    fn answering_register(&self, die: &mut Die) -> Option<Register> {
        let address = self.address;
        if self.hub.registers_deaf_while_busy && die.flash.is_busy() {
            violate!(die.events, rule::REGISTER_BUSY, "{address:08X}h does not answer while busy");
            return None;
        }
        let register = (0..self.bytes as usize).find_map(|byte| self.register(byte, die));
        if register.is_none() {
            violate!(die.events, rule::REGISTER_UNMAPPED, "no register answers at {address:08X}h");
        }
        register
    }

    /// A write takes effect as soon as its data is in. Returns whether the chip answers.
    fn write(&mut self, die: &mut Die) -> bool {
        let data = &self.data[..self.bytes as usize];
        if self.space == Space::Array {
            die.write(self.offset(0), data);
            return true;
        }
        self.answering_register(die).map(|register| register.write(data, die)).is_some()
    }

    #[inline]
    fn next_nibble(&mut self, pins: &Pins, die: &mut Die) -> Outputs {
        let shift = 4 * (self.nibbles % 2);
        if shift == 0 {
            self.byte = self.read(self.nibbles / 2, pins, die);
            self.data[self.nibbles / 2] = self.byte.value;
        }
        let outputs = Outputs::driving_lad((self.byte.value >> shift) as u8);
        if self.byte.invalid == 0 { outputs } else { outputs.lad_invalid() }
    }

    #[inline]
    fn read(&mut self, byte: usize, pins: &Pins, die: &mut Die) -> Drive {
        if self.space != Space::Array {
            return Drive::valid(
                self.register(byte, die).map_or(0, |r| r.read(pins, die)).into(),
                0xFF,
            );
        }
        let offset = self.offset(byte);
        let data = die.flash.peek(offset, die.now());
        self.poll = die.flash.is_polled();
        die.flash.note_read(offset, &mut die.events);
        data
    }

    /// A floating wire means that the caller does not loop the chip's own drive back.
    #[inline]
    fn check_contention(&self, field: Field, pins: &Pins, die: &mut Die) {
        let (driven, wire) = (self.outputs.lad(), pins.get(Pin::LAD));
        if wire == u32::from(driven.value) && pins.known(Pin::LAD) {
            return;
        }
        let unknown = pins.has_x(Pin::LAD) && driven.invalid == 0;
        if unknown || pins.known(Pin::LAD) {
            let wire = if unknown { "X".to_owned() } else { format!("{wire:04b}b") };
            violate!(
                die.events,
                rule::BUS_CONTENTION,
                "LAD was {wire} while the chip drove {:04b}b in the {} field; the host must let go \
                 after the first clock of its turnaround",
                driven.value,
                field.name()
            );
        }
    }

    #[inline]
    pub(super) fn abort(&mut self, die: &mut Die) {
        self.drop_cycle(CycleEnd::Abort, die);
    }

    #[inline]
    fn drop_cycle(&mut self, end: CycleEnd, die: &mut Die) {
        (self.phase, self.outputs) = (Phase::Idle, Outputs::RELEASED);
        if self.claimed {
            self.tell(end, die);
        }
    }

    #[inline]
    fn tell(&mut self, end: CycleEnd, die: &mut Die) {
        self.claimed = false;
        let (tally, is_write) = (&mut die.events.tally, self.kind.is_write());
        *(if is_write { &mut tally.writes } else { &mut tally.reads }) += 1;
        if self.gpi_changed && !is_write && self.space == Space::Registers {
            if let Some(Register::Inputs) = self.register(0, die) {
                violate!(
                    die.events,
                    rule::PIN_GPI,
                    "GPI must be steady while its register is read"
                );
            }
        }
        die.events.tell(|| {
            let Target { started: t_ps, kind, address: addr, idsel, poll, .. } = *self;
            let data = self.data[..self.nibbles / 2].to_vec();
            What::Cycle { cycle: Cycle { t_ps, kind, addr, data, end, idsel }, poll }
        });
    }

    pub(super) fn gpi_changed(&mut self) {
        self.gpi_changed = true;
    }

    /// The field is that of the nibble now on LAD, which the next edge will sample.
    pub(super) fn view(&self, pins: &Pins) -> BusView {
        let field = match self.phase {
            _ if pins.low(Pin::LFRAME_N) && pins.get(Pin::LAD) == u32::from(ALL_ONES) => "ABORT",
            _ if pins.low(Pin::LFRAME_N) => "START",
            Phase::Start(Some(layout::START_LPC)) => Field::CycleType.name(),
            Phase::Start(Some(layout::START_FWH_READ | layout::START_FWH_WRITE)) => {
                Field::IdSel.name()
            }
            Phase::In(field) => field.name(),
            _ => "IDLE",
        };
        // An address still on its way in shows its nibbles in their final places.
        let missing = if let Phase::In(Field::Address(_)) = self.phase { self.left } else { 0 };
        let latest_byte = self.nibbles.saturating_sub(1) / 2;
        let data = if self.kind.is_write() { self.data[latest_byte] } else { self.byte.value };
        BusView { field, address: self.address.unbounded_shl(4 * missing), data }
    }
}

/// The ID straps. They have pull-downs, so only X is a fault.
#[inline]
fn straps(pins: &Pins, die: &mut Die) -> u32 {
    if pins.has_x(Pin::ID) {
        violate!(die.events, rule::PIN_UNKNOWN, "an ID strap is X; drive it, or let it float low");
    }
    pins.get(Pin::ID)
}
