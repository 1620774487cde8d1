//! A chip with no host, clocked from rows of nibbles as the field tables print them.

use norsim::{Chip, Pin, Pins};

use super::rig::{Log, NS};

/// A read of FFFF1234h and a write of 90h there, as the host drives them.
pub const LPC_READ: &str = "_0 4 F F F F 1 2 3 4 F - - - - - - - -";
pub const LPC_WRITE: &str = "_0 6 F F F F 1 2 3 4 0 9 F - - - -";
pub const FWH_READ: &str = "_D 0 F F F 1 2 3 4 0 F - - - - - - - -";

pub struct Bare {
    pub chip: Chip,
    pub pins: Pins,
    /// How far time moves in half a clock.
    pub half_period: u64,
    now: u64,
    log: Log,
}

impl Bare {
    /// The chip holds A5h at FFFF1234h.
    pub fn new(part: &str, options: &str) -> Bare {
        let (mut chip, log) = Log::chip(part, options);
        chip.write(0xFFFF_1234 & (chip.part().size() - 1), &[0xA5]).unwrap();
        Bare { pins: chip.idle_pins(), chip, half_period: 15 * NS, now: 0, log }
    }

    /// Runs a clock for each word of `host`, and returns what the chip drove at each rising edge.
    ///
    /// A word is a hex digit, `X`, `Z`, or `-` to let go; with `_` before it, LFRAME# is low.
    pub fn run(&mut self, host: &str) -> String {
        host.split_whitespace().map(|word| self.clock(word)).collect::<Vec<_>>().join(" ")
    }

    /// What the chip drove, without the clocks in which it did not.
    pub fn answer(&mut self, host: &str) -> String {
        self.run(host).replace(['-', ' '], "")
    }

    fn clock(&mut self, word: &str) -> String {
        self.pins.set(Pin::CLK, false);
        let driven = self.chip.step(self.now, self.pins).lad();
        let pulled_up = driven.value | !driven.enable;
        match word.trim_start_matches('_') {
            "X" => self.pins.set_unknown(Pin::LAD),
            "Z" => self.pins.float(Pin::LAD),
            "-" => self.pins.set(Pin::LAD, pulled_up),
            digit => self.pins.set(Pin::LAD, u8::from_str_radix(digit, 16).unwrap()),
        };
        self.pins.set(Pin::LFRAME_N, !word.starts_with('_'));
        self.half_clock();
        self.pins.set(Pin::CLK, true);
        self.half_clock();
        if driven.enable == 0 { "-".to_owned() } else { format!("{:X}", driven.value) }
    }

    fn half_clock(&mut self) {
        self.chip.step(self.now, self.pins);
        self.now += self.half_period;
    }

    #[track_caller]
    pub fn reported(&mut self, rules: &[&str]) {
        assert_eq!(self.log.rules(&mut self.chip), rules);
    }

    pub fn lines(&mut self) -> Vec<String> {
        self.log.lines(&mut self.chip)
    }
}

impl Drop for Bare {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.reported(&[]);
        }
    }
}
