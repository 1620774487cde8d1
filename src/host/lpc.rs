//! A chipset's side of the LPC and FWH bus.

use super::{Board, Bus};
use crate::Pin;
use crate::bus::lpc::layout::{self, ALL_ONES, Field};
use crate::part::Pinout;
use crate::report::CycleKind;

/// 33 MHz.
const PERIOD_PS: u64 = 30_000;
/// The LPC specification's limits: clocks without a SYNC, and waits in one.
const SILENT_CLOCKS: u32 = 3;
const WAIT_CLOCKS: u32 = 8;
const ABORT_CLOCKS: u32 = 4;
/// Long enough for every hub part, even if the reset interrupts an erase.
const RESET_CLOCKS: u32 = 4;
const RECOVERY_PS: u64 = 30_000_000;

/// The kind of cycle that an [`LpcHost`] runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Protocol {
    /// LPC memory cycles, which select a chip by address.
    Lpc,
    /// Firmware hub cycles.
    Fwh {
        /// The ID straps of the chip to select.
        idsel: u8,
    },
}

/// Why a transfer did not complete. The host has aborted it, and the bus is idle again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CycleError {
    /// No chip gave a ready SYNC in time.
    #[error("no chip answered; check the address, the protocol and the ID straps")]
    NoResponse,
    /// [`LpcHost::abort_after`] asked for it.
    #[error("the cycle was aborted on request")]
    Aborted,
}

/// An LPC and FWH bus master at 33 MHz. Its pins change as the clock falls, and the clock runs only
/// while it is asked to do something.
///
/// ```
/// use norsim::Chip;
/// use norsim::host::{Board, LpcHost, Protocol};
///
/// let mut chip = Chip::new("M50FLW040A", "")?;
/// chip.write(0x7_FFF0, &[0xEA, 0x5B])?;
///
/// let mut host = LpcHost::new(Board::new(chip));
/// host.set_protocol(Protocol::Fwh { idsel: 0 });
/// let mut vector = [0; 2];
/// host.read_bytes(0xFFFF_FFF0, &mut vector)?;
/// assert_eq!(vector, [0xEA, 0x5B]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct LpcHost {
    board: Board,
    protocol: Protocol,
    start_clocks: u32,
    clocks_to_abort: Option<u32>,
}

impl LpcHost {
    /// A host that runs LPC memory cycles, or FWH cycles if the first chip takes only those.
    pub fn new(mut board: Board) -> LpcHost {
        let protocol = match board.chip().part().pinout {
            Pinout::Hub(hub) if hub.lpc.is_none() => {
                Protocol::Fwh { idsel: board.pins().get(Pin::ID) as u8 }
            }
            _ => Protocol::Lpc,
        };
        LpcHost { board, protocol, start_clocks: 1, clocks_to_abort: None }
    }

    /// Chooses the cycles from here on.
    pub fn set_protocol(&mut self, protocol: Protocol) {
        self.protocol = protocol;
    }

    /// Holds LFRAME# low for so many clocks, at least one, at the start of every cycle.
    pub fn set_start_clocks(&mut self, clocks: u32) {
        self.start_clocks = clocks.max(1);
    }

    /// Aborts the next cycle once it has run for so many clocks, START included.
    pub fn abort_after(&mut self, clocks: u32) {
        self.clocks_to_abort = Some(clocks);
    }

    /// Reads in one FWH cycle if MSIZE can name the length, and otherwise a byte at a time.
    pub fn read_bytes(&mut self, address: u32, buffer: &mut [u8]) -> Result<(), CycleError> {
        self.transfer(false, address, buffer)
    }

    /// Writes in one FWH cycle if MSIZE can name the length, and otherwise a byte at a time.
    pub fn write_bytes(&mut self, address: u32, bytes: &[u8]) -> Result<(), CycleError> {
        self.transfer(true, address, &mut bytes.to_vec())
    }

    /// Runs one clock, with LFRAME# at this level and LAD driven or let go. Returns the level of
    /// LAD at the rising edge.
    pub fn clock(&mut self, lframe_n: bool, lad: Option<u8>) -> u8 {
        if !(lframe_n && self.board.pins().high(Pin::LFRAME_N)) {
            self.board.set(Pin::LFRAME_N, lframe_n);
        }
        self.board.drive_lad(lad);
        self.board.wait_for_change(PERIOD_PS / 2);
        let sampled = self.board.lad();
        self.board.set(Pin::CLK, true);
        self.board.wait_for_change(PERIOD_PS / 2);
        self.board.set(Pin::CLK, false);
        sampled
    }

    /// Runs the clock on an idle bus.
    pub fn idle(&mut self, clocks: u32) {
        for _ in 0..clocks {
            self.clock(true, None);
        }
    }

    /// Pulses RP# and waits until the chips take cycles again.
    pub fn reset(&mut self) {
        self.board.set(Pin::RP_N, false);
        self.idle(RESET_CLOCKS);
        self.board.set(Pin::RP_N, true);
        self.board.wait(RECOVERY_PS);
    }

    fn transfer(&mut self, write: bool, address: u32, data: &mut [u8]) -> Result<(), CycleError> {
        let named = data.len().is_power_of_two() && data.len().ilog2() <= u32::from(ALL_ONES);
        let bytes = if named && self.protocol != Protocol::Lpc { data.len() } else { 1 };
        for (index, chunk) in data.chunks_mut(bytes).enumerate() {
            let result = self.cycle(write, address.wrapping_add(index as u32), chunk);
            self.clocks_to_abort = None;
            result.inspect_err(|_| self.abort())?;
        }
        Ok(())
    }

    fn cycle(&mut self, write: bool, address: u32, data: &mut [u8]) -> Result<(), CycleError> {
        let (start, selector, kind) = match (self.protocol, write) {
            (Protocol::Lpc, false) => {
                (layout::START_LPC, layout::CYCTYPE_MEMORY, CycleKind::MemRead)
            }
            (Protocol::Lpc, true) => {
                let cycle_type = layout::CYCTYPE_MEMORY | layout::CYCTYPE_WRITE;
                (layout::START_LPC, cycle_type, CycleKind::MemWrite)
            }
            (Protocol::Fwh { idsel }, false) => (layout::START_FWH_READ, idsel, CycleKind::FwhRead),
            (Protocol::Fwh { idsel }, true) => {
                (layout::START_FWH_WRITE, idsel, CycleKind::FwhWrite)
            }
        };
        for _ in 0..self.start_clocks {
            self.cycle_clock(false, Some(start))?;
        }
        for &field in layout::fields(kind) {
            let clocks = field.clocks(data.len() as u32, 0);
            for clock in 0..clocks {
                let (byte, shift) = (clock as usize / 2, 4 * (clock % 2));
                let nibble = match field {
                    Field::CycleType | Field::IdSel => Some(selector),
                    Field::Address(_) => Some((address >> (4 * (clocks - 1 - clock))) as u8),
                    Field::MSize => Some(data.len().ilog2() as u8),
                    Field::HostData => Some(data[byte] >> shift),
                    Field::HostTurnaround => Some(ALL_ONES),
                    Field::Float | Field::Sync | Field::TargetData | Field::TargetTurnaround => {
                        None
                    }
                };
                let sampled = self.cycle_clock(true, nibble)?;
                match field {
                    Field::Sync => self.await_ready(sampled)?,
                    Field::TargetData => {
                        data[byte] = data[byte] & !(ALL_ONES << shift) | sampled << shift;
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    fn await_ready(&mut self, mut sync: u8) -> Result<(), CycleError> {
        let mut clocks = 1;
        while sync != layout::SYNC_READY {
            let waiting = matches!(sync, layout::SYNC_SHORT_WAIT | layout::SYNC_LONG_WAIT);
            if clocks >= if waiting { WAIT_CLOCKS + 1 } else { SILENT_CLOCKS } {
                return Err(CycleError::NoResponse);
            }
            (sync, clocks) = (self.cycle_clock(true, None)?, clocks + 1);
        }
        Ok(())
    }

    fn cycle_clock(&mut self, lframe_n: bool, lad: Option<u8>) -> Result<u8, CycleError> {
        if let Some(clocks) = &mut self.clocks_to_abort {
            *clocks = clocks.checked_sub(1).ok_or(CycleError::Aborted)?;
        }
        Ok(self.clock(lframe_n, lad))
    }

    /// LAD is left alone until the last clock, since a chip may still be driving it.
    fn abort(&mut self) {
        for clock in 1..=ABORT_CLOCKS {
            self.clock(false, (clock == ABORT_CLOCKS).then_some(layout::START_ABORT));
        }
        self.idle(1);
    }
}

impl Bus for LpcHost {
    fn read(&mut self, address: u32) -> u16 {
        let mut byte = [0];
        self.read_bytes(address, &mut byte).map_or(0xFF, |()| byte[0].into())
    }

    fn write(&mut self, address: u32, data: u16) {
        // As on a PC, a write that nobody claims is lost.
        let _ = self.write_bytes(address, &[data as u8]);
    }

    fn board(&mut self) -> &mut Board {
        &mut self.board
    }
}
