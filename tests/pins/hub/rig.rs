//! A chip behind a host, with its messages. A message that no test claims fails that test.

use std::sync::mpsc::{Receiver, channel};

use norsim::host::{AaMuxHost, Board, Bus, HubDriver, LpcHost, Protocol};
use norsim::{Chip, Part, Pin, Supply};

pub const NS: u64 = 1_000;
pub const US: u64 = 1_000 * NS;
pub const MS: u64 = 1_000 * US;
pub const S: u64 = 1_000 * MS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Via {
    Lpc,
    Fwh,
    AaMux,
}

/// A part, and the interface that it is reached through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Socket(pub &'static str, pub Via);

pub const FLW_LPC: Socket = Socket("M50FLW040A", Via::Lpc);
pub const FLW_FWH: Socket = Socket("M50FLW040A", Via::Fwh);
pub const FLW_MUX: Socket = Socket("M50FLW040A", Via::AaMux);
pub const FLWB_LPC: Socket = Socket("M50FLW040B", Via::Lpc);
pub const FLWB_FWH: Socket = Socket("M50FLW040B", Via::Fwh);
pub const FLWB_MUX: Socket = Socket("M50FLW040B", Via::AaMux);
pub const LPW_LPC: Socket = Socket("M50LPW116", Via::Lpc);
pub const LPW_MUX: Socket = Socket("M50LPW116", Via::AaMux);
pub const A49_FWH: Socket = Socket("A49LF004", Via::Fwh);
pub const A49_MUX: Socket = Socket("A49LF004", Via::AaMux);

pub const ST_CLOCKED: &[Socket] = &[FLW_LPC, FLW_FWH, FLWB_LPC, FLWB_FWH, LPW_LPC];
pub const ST_MUX: &[Socket] = &[FLW_MUX, FLWB_MUX, LPW_MUX];
pub const CLOCKED: &[Socket] = &[FLW_LPC, FLW_FWH, FLWB_LPC, FLWB_FWH, LPW_LPC, A49_FWH];
pub const MUX: &[Socket] = &[FLW_MUX, FLWB_MUX, LPW_MUX, A49_MUX];
pub const A49: &[Socket] = &[A49_FWH, A49_MUX];
pub const ST: &[Socket] =
    &[FLW_LPC, FLW_FWH, FLW_MUX, FLWB_LPC, FLWB_FWH, FLWB_MUX, LPW_LPC, LPW_MUX];
pub const ALL: &[Socket] =
    &[FLW_LPC, FLW_FWH, FLW_MUX, FLWB_LPC, FLWB_FWH, FLWB_MUX, LPW_LPC, LPW_MUX, A49_FWH, A49_MUX];

/// A byte in a 64 KiB block that has no sectors on any part, and one in another such block.
pub const HERE: u32 = 0x2_1234;
pub const THERE: u32 = 0x3_4321;

impl Socket {
    pub fn part(self) -> &'static Part {
        Part::find(self.0).unwrap()
    }

    pub fn is_jedec(self) -> bool {
        A49.contains(&self)
    }

    /// The bus address of the boot chip's first byte.
    pub fn base(self) -> u32 {
        if self.1 == Via::AaMux { 0 } else { self.part().size().wrapping_neg() }
    }

    /// The one-write command that selects the array.
    pub fn read_array(self) -> u8 {
        if self.is_jedec() { 0xF0 } else { 0xFF }
    }
}

/// What a chip has printed.
pub struct Log(Receiver<String>);

impl Log {
    pub fn chip(part: &str, options: &str) -> (Chip, Log) {
        let mut chip = Chip::new(part, &format!("messages=1000000,{options}")).unwrap();
        let (sender, receiver) = channel();
        chip.set_printer(move |line| drop(sender.send(line.to_owned())));
        (chip, Log(receiver))
    }

    pub fn lines(&self, chip: &mut Chip) -> Vec<String> {
        chip.advance(0);
        self.0.try_iter().collect()
    }

    /// The rules that have been broken since the last call, each once and in order of name.
    pub fn rules(&self, chip: &mut Chip) -> Vec<String> {
        let rule = |line: &String| line.split([' ', ':']).nth(4).unwrap().to_owned();
        let lines = self.lines(chip);
        lines.iter().for_each(|line| println!("{line}"));
        let mut rules: Vec<_> = lines.iter().map(rule).collect();
        rules.sort();
        rules.dedup();
        rules
    }
}

enum Host {
    Clocked(LpcHost),
    Mux(AaMuxHost),
}

pub struct Rig {
    pub socket: Socket,
    host: Host,
    log: Log,
}

/// Runs a test on a fresh chip in each socket.
pub fn each(sockets: &[Socket], options: &str, test: impl Fn(&mut Rig)) {
    for &socket in sockets {
        test(&mut Rig::new(socket, options));
    }
}

impl Rig {
    pub fn new(socket: Socket, options: &str) -> Rig {
        Rig::strapped(socket, options, 0)
    }

    pub fn strapped(socket: Socket, options: &str, id: u8) -> Rig {
        println!("{socket:?} {options}");
        let (chip, log) = Log::chip(socket.0, options);
        let host = if socket.1 == Via::AaMux {
            Host::Mux(AaMuxHost::new(chip))
        } else {
            let pins = *chip.idle_pins().set(Pin::ID, id);
            let mut host = LpcHost::new(Board::with_pins(chip, pins));
            if socket.1 == Via::Fwh {
                host.set_protocol(Protocol::Fwh { idsel: id });
            }
            Host::Clocked(host)
        };
        let mut rig = Rig { socket, host, log };
        // Nothing is reported at time zero.
        rig.wait(US);
        rig
    }

    pub fn bus(&mut self) -> &mut dyn Bus {
        match &mut self.host {
            Host::Clocked(host) => host,
            Host::Mux(host) => host,
        }
    }

    pub fn lpc(&mut self) -> &mut LpcHost {
        let Host::Clocked(host) = &mut self.host else { panic!("A/A Mux has no clock") };
        host
    }

    pub fn driver(&mut self) -> HubDriver<'_, dyn Bus + '_> {
        let socket = self.socket;
        HubDriver::new(self.bus(), socket.part(), socket.base())
    }

    pub fn board(&mut self) -> &mut Board {
        self.bus().board()
    }

    pub fn chip(&mut self) -> &mut Chip {
        self.board().chip()
    }

    pub fn now(&mut self) -> u64 {
        self.board().now()
    }

    pub fn wait(&mut self, ps: u64) {
        self.board().wait(ps);
    }

    pub fn wait_until(&mut self, time: u64) {
        let ps = time.checked_sub(self.now()).expect("that moment has passed");
        self.wait(ps);
    }

    pub fn set(&mut self, pin: Pin, value: impl Into<u32>) {
        self.board().set(pin, value);
    }

    pub fn supply(&mut self, supply: Supply, millivolts: u16) {
        self.board().set_supply(supply, millivolts);
    }

    pub fn reset(&mut self) {
        match &mut self.host {
            Host::Clocked(host) => host.reset(),
            Host::Mux(host) => host.reset(),
        }
    }

    pub fn power_cycle(&mut self) {
        for millivolts in [0, 3300] {
            self.supply(Supply::Vcc, millivolts);
            self.wait(MS);
        }
    }

    pub fn read(&mut self, offset: u32) -> u8 {
        let address = self.socket.base() | offset;
        self.bus().read(address) as u8
    }

    /// Returns the moment at which the chip took the data.
    pub fn write(&mut self, offset: u32, byte: u8) -> u64 {
        let address = self.socket.base() | offset;
        self.bus().write(address, byte.into());
        self.now() - if self.socket.1 == Via::AaMux { 50 * NS } else { 165 * NS }
    }

    /// A read at a bus address, which may get no response.
    pub fn probe(&mut self, address: u32) -> Option<u8> {
        let mut byte = [0];
        self.lpc().read_bytes(address, &mut byte).ok().map(|()| byte[0])
    }

    pub fn status(&mut self) -> u8 {
        self.write(0, 0x70);
        self.read(0)
    }

    /// Writes AAh, 55h and a JEDEC command byte.
    pub fn sequence(&mut self, offset: u32, code: u8) -> u64 {
        self.write(0x5555, 0xAA);
        self.write(0x2AAA, 0x55);
        self.write(offset, code)
    }

    pub fn unlock(&mut self, offset: u32) {
        self.driver().unlock(offset).unwrap();
    }

    /// Starts a program, and returns when it did.
    pub fn program(&mut self, offset: u32, byte: u8) -> u64 {
        if self.socket.is_jedec() {
            self.sequence(0x5555, 0xA0)
        } else {
            self.write(0, 0x40)
        };
        self.write(offset, byte)
    }

    /// Starts a block erase, and returns when it did.
    pub fn erase(&mut self, offset: u32) -> u64 {
        if self.socket.is_jedec() {
            self.sequence(0x5555, 0x80);
            return self.sequence(offset, 0x30);
        }
        self.write(0, 0x20);
        self.write(offset, 0xD0)
    }

    /// Unlocks the block, starts its erase, and suspends that at once.
    pub fn suspend_an_erase(&mut self, offset: u32) {
        self.unlock(offset);
        self.erase(offset);
        self.write(0, 0xB0);
        self.wait(30 * US);
    }

    /// What a driver would make of the pins: SR7, or the toggle bit.
    pub fn polls_busy(&mut self) -> bool {
        match self.socket.is_jedec() {
            true => (self.read(0) ^ self.read(0)) & 0x40 != 0,
            false => self.read(0) & 0x80 == 0,
        }
    }

    /// Checks at the pins that the chip is busy before this moment and not after, and behind them
    /// that it is this very picosecond.
    #[track_caller]
    pub fn assert_busy_until(&mut self, end: u64) {
        self.wait_until(end - 1_500 * NS);
        assert!(self.polls_busy());
        self.wait_until(end - 1);
        assert!(self.chip().is_busy());
        self.wait(1);
        assert!(!self.chip().is_busy());
        self.wait(US);
        assert!(!self.polls_busy());
    }

    pub fn poke(&mut self, offset: u32, bytes: &[u8]) {
        self.chip().write(offset, bytes).unwrap();
    }

    pub fn cells(&mut self, offset: u32, length: u32) -> Vec<u8> {
        let mut bytes = vec![0; length as usize];
        self.chip().read(offset, &mut bytes).unwrap();
        bytes
    }

    pub fn cell(&mut self, offset: u32) -> u8 {
        self.cells(offset, 1)[0]
    }

    pub fn lines(&mut self) -> Vec<String> {
        let (chip, log) = self.chip_and_log();
        log.lines(chip)
    }

    pub fn rules(&mut self) -> Vec<String> {
        let (chip, log) = self.chip_and_log();
        log.rules(chip)
    }

    /// Claims the messages so far, which must be of exactly these rules.
    #[track_caller]
    pub fn reported(&mut self, rules: &[&str]) {
        assert_eq!(self.rules(), rules);
    }

    fn chip_and_log(&mut self) -> (&mut Chip, &Log) {
        let board = match &mut self.host {
            Host::Clocked(host) => host.board(),
            Host::Mux(host) => host.board(),
        };
        (board.chip(), &self.log)
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.reported(&[]);
        }
    }
}
