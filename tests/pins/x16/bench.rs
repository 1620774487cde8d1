//! A chip on a board, with a host for whole cycles and a way to draw waveforms by hand.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex};

use norsim::host::{Board, Bus, X16Host};
use norsim::{Chip, Drive, Pin, Pins, Supply};

pub const M58: &str = "M58LW064C";
pub const TG: &str = "M36W416TG";
pub const BG: &str = "M36W416BG";
pub const PARTS: [&str; 3] = [M58, TG, BG];

pub const NS: u64 = 1_000;
pub const US: u64 = 1_000 * NS;
pub const MS: u64 = 1_000 * US;
pub const S: u64 = 1_000 * MS;

/// The data of a command's writes.
pub type Words = &'static [u16];

pub const ERASE: Words = &[0x20, 0xD0];
pub const PROGRAM: Words = &[0x40, 0x1234];

/// What [`Bench::filled`] puts at a word address. Neighbours differ in both bytes.
pub fn pattern(address: u32) -> u16 {
    0xA05A ^ (address as u16).wrapping_mul(0x0101)
}

pub struct Bench {
    host: X16Host,
    lines: Arc<Mutex<Vec<String>>>,
}

impl Bench {
    /// A blank chip, a microsecond after time zero.
    pub fn new(part: &str, options: &str) -> Bench {
        Bench::tied(part, options, "")
    }

    /// The same, with pins that have been so for ever, written as for [`Bench::play`].
    pub fn tied(part: &str, options: &str, pins: &str) -> Bench {
        let mut chip = Chip::new(part, &format!("messages=1000,{options}")).unwrap();
        let lines = Arc::new(Mutex::new(Vec::new()));
        let sink = Arc::clone(&lines);
        chip.set_printer(move |line| sink.lock().unwrap().push(line.to_owned()));
        let mut first = chip.idle_pins();
        pins.split_whitespace().for_each(|change| apply(change, &mut first));
        let mut bench = Bench { host: X16Host::new(Board::with_pins(chip, first)), lines };
        bench.wait(US);
        bench
    }

    /// Puts the [`pattern`] into the first 64 words.
    pub fn filled(mut self) -> Bench {
        self.poke(0, &(0..64).map(pattern).collect::<Vec<_>>());
        self
    }

    pub fn chip(&mut self) -> &mut Chip {
        self.board().chip()
    }

    pub fn wait(&mut self, ps: u64) {
        self.board().wait(ps);
    }

    pub fn poke(&mut self, address: u32, words: &[u16]) {
        let bytes: Vec<_> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
        self.chip().write(2 * address, &bytes).unwrap();
    }

    pub fn peek(&mut self, address: u32, words: usize) -> Vec<u16> {
        let mut bytes = vec![0; 2 * words];
        self.chip().read(2 * address, &mut bytes).unwrap();
        bytes.chunks(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]])).collect()
    }

    pub fn dq(&mut self) -> Drive {
        self.board().outputs().dq()
    }

    /// The word on DQ, if all of it is driven and valid.
    pub fn valid(&mut self) -> Option<u16> {
        let dq = self.dq();
        (dq.enable == 0xFFFF && dq.invalid == 0).then_some(dq.value)
    }

    /// Plays a waveform, such as `A=1F E=0 G=0 +70 ? E=1 G=1`, and returns what each `?` sampled.
    ///
    /// `+70` waits 70 ns. Levels are hexadecimal, `x` or `z`, and supplies are in millivolts. The
    /// chip sees each change by itself, as it would in a simulator.
    pub fn play(&mut self, waveform: &str) -> Vec<Option<u16>> {
        let mut samples = Vec::new();
        for item in waveform.split_whitespace() {
            if item == "?" {
                samples.push(self.valid());
            } else if let Some(ns) = item.strip_prefix('+') {
                self.wait((ns.parse::<f64>().unwrap() * 1000.0).round() as u64);
            } else if let Some(data) = item.strip_prefix("D=") {
                self.board().drive_dq((data != "z").then(|| hex(data) as u16));
            } else {
                self.board().change(|pins| {
                    apply(item, pins);
                    pins
                });
            }
        }
        samples
    }

    /// Writes these words to one address.
    pub fn command(&mut self, address: u32, words: &[u16]) {
        words.iter().for_each(|&word| self.write(address, word));
    }

    /// Waits longer than anything takes, and reads the status, which must be on show.
    pub fn outcome(&mut self) -> u16 {
        self.wait(11 * S);
        self.read(0)
    }

    /// A command that runs to its end, and its status.
    pub fn run(&mut self, address: u32, words: &[u16]) -> u16 {
        self.command(address, words);
        self.outcome()
    }

    /// Unlocks the block at an address, and goes back to the array.
    pub fn unlock(&mut self, address: u32) {
        assert_eq!(self.run(address, &[0x60, 0xD0]) & 0x80, 0x80);
        self.write(0, 0xFF);
    }

    /// Starts an operation, and suspends it at once.
    pub fn suspended(&mut self, address: u32, words: &[u16]) {
        self.command(address, words);
        self.write(0, 0xB0);
        self.wait(30 * US);
    }

    pub fn read_array(&mut self, address: u32) -> u16 {
        self.write(0, 0xFF);
        self.read(address)
    }

    pub fn signature(&mut self, address: u32) -> u16 {
        self.write(0, 0x90);
        self.read(address)
    }

    pub fn reset(&mut self) {
        self.play("RP=0 +100 RP=1 +50000");
    }

    pub fn power_cycle(&mut self) {
        self.play("VDD=0 RP=0 +1000 VDD=3000 +50000 RP=1 +50000");
    }

    /// The messages since the last look, without their time and instance.
    pub fn messages(&mut self) -> Vec<String> {
        self.chip().errors();
        let lines = std::mem::take(&mut *self.lines.lock().unwrap());
        lines.iter().map(|line| line.splitn(4, ' ').last().unwrap().to_owned()).collect()
    }

    /// The same, as far as the rule: `ERROR timing.tWLWH`.
    pub fn reports(&mut self) -> Vec<String> {
        self.messages().iter().map(|line| line.split(':').next().unwrap().to_owned()).collect()
    }

    #[track_caller]
    pub fn assert_reports(&mut self, expected: &[&str]) {
        assert_eq!(self.reports(), expected);
    }

    #[track_caller]
    pub fn assert_quiet(&mut self) {
        assert_eq!(self.messages(), [""; 0]);
    }
}

impl Deref for Bench {
    type Target = X16Host;

    fn deref(&self) -> &X16Host {
        &self.host
    }
}

impl DerefMut for Bench {
    fn deref_mut(&mut self) -> &mut X16Host {
        &mut self.host
    }
}

fn hex(digits: &str) -> u32 {
    u32::from_str_radix(digits, 16).unwrap()
}

fn apply(change: &str, pins: &mut Pins) {
    let (name, level) = change.split_once('=').unwrap();
    let supplies = [("VDD", Supply::Vcc), ("VPP", Supply::Vpp), ("VDDS", Supply::Sram)];
    if let Some((_, supply)) = supplies.iter().find(|(known, _)| *known == name) {
        pins.set_supply(*supply, level.parse().unwrap());
        return;
    }
    let pin = match name {
        "A" => Pin::A,
        "E" => Pin::E_N,
        "G" => Pin::G_N,
        "W" => Pin::W_N,
        "L" => Pin::L_N,
        "K" => Pin::CLK,
        "RP" => Pin::RP_N,
        "WP" => Pin::WP_N,
        "VPEN" => Pin::VPEN,
        "E1" => Pin::E1S_N,
        "E2" => Pin::E2S,
        "GS" => Pin::GS_N,
        "WS" => Pin::WS_N,
        "UB" => Pin::UBS_N,
        "LB" => Pin::LBS_N,
        _ => panic!("no pin is named {name}"),
    };
    match level {
        "x" => pins.set_unknown(pin),
        "z" => pins.float(pin),
        _ => pins.set(pin, hex(level)),
    };
}
