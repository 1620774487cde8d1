//! The chips on one set of nets, and what has happened on those since their last step.

use super::seats::{Seat, Seats};
use crate::bus::lpc::{BUS, Beat, Cursor, FRAME_HIGH, Margins};
use crate::ffi::socket::WANTS_STOP;
use crate::time::{NEVER, Ps};

/// A time that fits no edge.
pub(super) static NO_TICKS: Ps = -1;

/// Every edge asks for a decision at its second beat.
pub(super) static NO_SCORE: [Beat; 2] = [Beat::DECISION; 2];

/// A model's two ways to tell the time.
pub(super) struct Clocks {
    /// `$time`.
    pub time: extern "C" fn() -> Ps,
    /// Where its context keeps the time. That is quicker, but may be in other units or unused.
    pub ticks: *const Ps,
}

/// The shim looks closer when CLK is below this.
#[repr(u32)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Alert {
    ClockLow = 0,
    /// The last rising edge has been taken.
    ClockHigh = 1,
    Reset = 2,
}

#[repr(C)]
pub(in crate::ffi) struct Watch {
    // `hdl/norsim_clocked.hpp` declares the fields down to `outputs` too.
    pub(super) alert: Alert,
    /// The latest levels of LFRAME# and LAD.
    pub(super) bus: u32,
    /// Those that the last rising edge found.
    pub(super) bus_at_edge: u32,
    /// The time, while there are margins and the context counts picoseconds; else [`NO_TICKS`].
    pub(super) ticks: *const Ps,
    pub(super) rose_at: Ps,
    /// The clock may fall and rise so long after it rose with no further look. A period of
    /// [`NEVER`] asks for one.
    pub(super) high: Ps,
    pub(super) period: Ps,
    /// While there are margins and all other chips wait for a cycle, the shim plays the score of
    /// the chip whose ID is `lead`. Otherwise it has [`NO_SCORE`].
    pub(super) beats: *const Beat,
    pub(super) cursor: Cursor,
    pub(super) lead: u32,
    /// The chips whose shim must look at the next edge. That of a boot chip always does.
    pub(super) due: u32,
    pub(super) outputs: [u64; 16],

    pub(super) seats: Seats,
    /// The chip whose score the shim has.
    pub(super) lender: Option<Seat>,
    /// The chips that were in a cycle when last asked, and those that may be past its START.
    pub(super) awake: u16,
    pub(super) engaged: u16,

    /// When the bus changed, if that was after the time step of the last edge, and from what.
    pub(super) change: Option<(Ps, u32)>,
    /// With these the chips' own time and pins lag, until [`Watch::replay`].
    pub(super) margins: Option<Margins>,
    /// No chip's operation ends sooner.
    pub(super) deadline: Ps,
    /// The level of CLK at the chips' last step.
    pub(super) is_stepped_high: bool,
    /// When the shim first told of the levels.
    pub(super) began_at: Option<Ps>,
    pub(super) wants_stop: bool,
    pub(super) is_timed: bool,
    pub(super) clocks: Clocks,
}

impl Watch {
    pub(super) fn new(clocks: Clocks, is_timed: bool) -> Watch {
        Watch {
            // So that the shim tells of the first levels.
            alert: Alert::Reset,
            bus: BUS.extract(u64::MAX),
            bus_at_edge: BUS.extract(u64::MAX),
            ticks: &NO_TICKS,
            rose_at: 0,
            high: NEVER,
            period: NEVER,
            beats: NO_SCORE.as_ptr(),
            cursor: Cursor::STARTED,
            lead: 0,
            due: u32::MAX,
            outputs: [0; 16],
            seats: Seats::default(),
            awake: 0,
            engaged: 0,
            lender: None,
            change: None,
            margins: None,
            deadline: NEVER,
            is_stepped_high: false,
            began_at: None,
            wants_stop: false,
            is_timed,
            clocks,
        }
    }

    #[inline]
    pub(super) fn now(&self) -> Ps {
        (self.clocks.time)()
    }

    #[inline]
    pub(super) fn has_boot_chip(&self) -> bool {
        self.seats.get(0).is_some()
    }

    /// The word that a chip's shim takes.
    #[inline]
    pub(super) fn answer(&mut self, id: u8) -> u64 {
        let stops = std::mem::take(&mut self.wants_stop);
        self.outputs[usize::from(id % 16)] | if stops { WANTS_STOP } else { 0 }
    }

    /// After an edge. A chip drives only once it is engaged, and lets go as that ends.
    #[inline]
    pub(super) fn set_awake(&mut self, awake: u16, engaged: u16) {
        self.due = if self.has_boot_chip() { (self.engaged | engaged).into() } else { u32::MAX };
        (self.awake, self.engaged) = (awake, engaged);
    }

    /// Whether LFRAME# is low.
    #[inline]
    pub(super) fn frames(&self) -> bool {
        self.bus as u8 & FRAME_HIGH == 0
    }
}
