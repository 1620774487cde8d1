//! Waveforms whose every edge a test can place. Times are picoseconds from the wave's own origin.

use super::rig::{Rig, Socket, Via};
use norsim::{Pin, Supply};

pub const NS: i64 = 1_000;
pub const US: i64 = 1_000 * NS;

#[derive(Clone, Copy, Debug)]
pub enum Change {
    Low(Pin),
    High(Pin),
    Address(u32),
    Lad(Option<u8>),
    Dq(Option<u8>),
    Volts(Supply, u16),
}

use Change::*;

#[derive(Clone, Debug, Default)]
pub struct Wave(pub Vec<(i64, Change)>);

impl Wave {
    pub fn and(mut self, time: i64, change: Change) -> Wave {
        self.0.push((time, change));
        self
    }

    pub fn pulse(self, pin: Pin, falls: i64, rises: i64) -> Wave {
        self.and(falls, Low(pin)).and(rises, High(pin))
    }

    pub fn power_up(self, time: i64) -> Wave {
        self.and(time - US, Volts(Supply::Vcc, 0)).and(time, Volts(Supply::Vcc, 3300))
    }

    /// Changes at one time keep their order.
    pub fn play(mut self, rig: &mut Rig) {
        self.0.sort_by_key(|(time, _)| *time);
        let origin = rig.now() as i64 + US - self.0[0].0;
        for (time, change) in self.0 {
            rig.wait_until((origin + time) as u64);
            change.make(rig);
        }
        rig.wait(US as u64);
    }
}

impl Change {
    pub fn make(self, rig: &mut Rig) {
        match self {
            Low(pin) => rig.set(pin, false),
            High(pin) => rig.set(pin, true),
            Address(address) => rig.set(Pin::A, address),
            Lad(nibble) => rig.board().drive_lad(nibble),
            Dq(byte) => rig.board().drive_dq(byte.map(u16::from)),
            Volts(supply, millivolts) => rig.supply(supply, millivolts),
        }
    }
}

/// An LPC or FWH cycle at the GPI register, whose START edge is at time zero.
#[derive(Clone, Copy)]
pub struct Clocked {
    pub write: bool,
    pub period: i64,
    pub high: i64,
    /// When LFRAME# falls before the START edge, and rises after it.
    pub frame: (i64, i64),
    /// The set-up time of LAD, and a clock that has another.
    pub setup: i64,
    pub odd_setup: Option<(i64, i64)>,
}

pub const CLOCKED: Clocked = Clocked {
    write: true,
    period: 60 * NS,
    high: 15 * NS,
    frame: (15 * NS, 15 * NS),
    setup: 15 * NS,
    odd_setup: None,
};

/// Clocks of a [`Clocked`] write whose nibble differs from the one before, as does the next.
pub const ADDRESS_CLOCK: i64 = 4;
pub const DATA_CLOCK: i64 = 10;

impl Clocked {
    pub fn wave(self, socket: Socket) -> Wave {
        let header = match (socket.1, self.write) {
            (Via::Lpc, false) => [0x0, 0x4, 0xF, 0xF, 0xB, 0xC, 0, 1, 0, 0],
            (Via::Lpc, true) => [0x0, 0x6, 0xF, 0xF, 0xB, 0xC, 0, 1, 0, 0],
            (_, false) => [0xD, 0x0, 0xF, 0xB, 0xC, 0, 1, 0, 0, 0],
            (_, true) => [0xE, 0x0, 0xF, 0xB, 0xC, 0, 1, 0, 0, 0],
        };
        let rest: &[u8] = if self.write { &[0x1, 0x2, 0xF] } else { &[0xF] };
        let mut nibbles = header.iter().chain(rest).copied();
        let mut wave = Wave::default().pulse(Pin::LFRAME_N, -self.frame.0, self.frame.1);
        for clock in 0..19 {
            let edge = clock * self.period;
            let odd = self.odd_setup.filter(|(odd, _)| *odd == clock);
            let setup = odd.map_or(self.setup, |(_, setup)| setup);
            wave = wave.and(edge - setup, Lad(nibbles.next()));
            wave = wave.pulse(Pin::CLK, edge + self.high, edge);
        }
        wave
    }
}

/// An A/A Mux cycle, in which RC# rises at time zero.
#[derive(Clone, Copy)]
pub struct Muxed {
    pub address: u32,
    pub row_setup: i64,
    pub row_hold: i64,
    pub column_setup: i64,
    pub column_hold: i64,
    /// When G# or W# falls and rises.
    pub strobe: (i64, i64),
    pub data_setup: i64,
    pub data_hold: i64,
}

/// When the strobe of [`MUXED`] rises.
pub const END: i64 = 500 * NS;

pub const MUXED: Muxed = Muxed {
    address: 0x5555,
    row_setup: 200 * NS,
    row_hold: 200 * NS,
    column_setup: 200 * NS,
    column_hold: 900 * NS,
    strobe: (200 * NS, END),
    data_setup: 200 * NS,
    data_hold: 10 * NS,
};

impl Muxed {
    pub fn latch(self) -> Wave {
        let row = -self.column_setup - self.row_hold;
        Wave::default()
            .and(row - self.row_setup, Address(self.address & 0x7FF))
            .and(-self.column_setup, Address(self.address >> 11))
            .and(self.column_hold, Address(0))
            .pulse(Pin::RC_N, row, 0)
    }

    pub fn read(self) -> Wave {
        self.latch().pulse(Pin::G_N, self.strobe.0, self.strobe.1)
    }

    pub fn write(self, byte: u8) -> Wave {
        self.latch()
            .pulse(Pin::W_N, self.strobe.0, self.strobe.1)
            .and(self.strobe.1 - self.data_setup, Dq(Some(byte)))
            .and(self.strobe.1 + self.data_hold, Dq(None))
    }
}
