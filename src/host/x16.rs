//! A master for the x16 bus, with every kind of cycle that its parts have.

use super::{Board, Bus};
use crate::Pin;
use crate::part::{BurstConfiguration, Pinout};

// Times in picoseconds, long enough for the slowest part.
const ACCESS: u64 = 120_000;
const PAGE_ACCESS: u64 = 30_000;
const WRITE_PULSE: u64 = 80_000;
const LATCH_PULSE: u64 = 20_000;
/// Around a strobe's edges.
const MARGIN: u64 = 10_000;
/// Between cycles, while the outputs turn off.
const RECOVERY: u64 = 30_000;

const FLASH_STROBES: [Pin; 4] = [Pin::E_N, Pin::L_N, Pin::G_N, Pin::W_N];
const SRAM_STROBES: [Pin; 5] = [Pin::E1S_N, Pin::GS_N, Pin::WS_N, Pin::LBS_N, Pin::UBS_N];

/// Drives M58LW064C or M36W416 within their AC limits. Addresses count words.
///
/// As a [`Bus`] it writes by W# and reads asynchronously, or by one-word bursts once
/// [`X16Host::configure_bursts`] has selected them.
///
/// ```
/// use norsim::Chip;
/// use norsim::host::{Board, Bus, X16Host};
///
/// let mut host = X16Host::new(Board::new(Chip::new("M58LW064C", "")?));
/// host.write(0, 0x90);
/// assert_eq!(host.read(1), 0x8820);
/// # Ok::<(), norsim::Error>(())
/// ```
#[derive(Debug)]
pub struct X16Host {
    board: Board,
    /// The register and the period of K, while reads are synchronous.
    bursts: Option<(BurstConfiguration, u64)>,
}

impl X16Host {
    /// Takes over an idle bus.
    pub fn new(board: Board) -> X16Host {
        X16Host { board, bursts: None }
    }

    /// Reads with a pulse on L#, after which the address pins carry something else.
    pub fn read_latched(&mut self, address: u32) -> u16 {
        self.begin(address, None, &[]);
        self.latch(address);
        self.board.set(Pin::G_N, false);
        self.board.wait(ACCESS - LATCH_PULSE);
        self.sample_and_end(&FLASH_STROBES)
    }

    /// Reads consecutive words of the array with E# and G# held low, at page speed where it can.
    pub fn read_page(&mut self, address: u32, words: u32) -> Vec<u16> {
        let page_words = match self.board.chip().part().pinout {
            Pinout::Parallel(bus) => bus.page_words,
            Pinout::Hub(_) => 1,
        };
        self.begin(address, None, &[]);
        self.board.set(Pin::G_N, false);
        let read = |count| {
            let address = address.wrapping_add(count);
            let opens_page = count == 0 || address.is_multiple_of(page_words);
            self.board.set(Pin::A, address);
            self.board.wait(if opens_page { ACCESS } else { PAGE_ACCESS });
            self.sample()
        };
        let data = (0..words).map(read).collect();
        self.end(&FLASH_STROBES);
        data
    }

    /// Writes the burst configuration register, and sets the period of K for the bursts to come.
    /// A reset clears the chip's register, but not the host's copy.
    pub fn configure_bursts(&mut self, register: u16, period_ps: u64) {
        self.write(register.into(), 0x60);
        self.write(register.into(), 0x03);
        self.bursts = BurstConfiguration::of(register).map(|set| (set, period_ps));
    }

    /// Reads one burst of at most `words`, in the order in which they come, and heeds R. While
    /// reads are asynchronous this is [`X16Host::read_page`].
    pub fn read_burst(&mut self, address: u32, words: u32) -> Vec<u16> {
        let Some((set, period)) = self.bursts else { return self.read_page(address, words) };
        let words = set.length().map_or(words, |length| length.min(words)) as usize;
        let (x, y) = (set.x_latency() * set.divider(), set.y_latency() * set.divider());
        let active = set.rising_edge();

        self.board.set(Pin::CLK, !active);
        self.begin(address, None, &[Pin::G_N]);
        let (mut data, mut was_ready) = (Vec::new(), true);
        let mut edge = self.board.chip().model.burst_origin();
        while data.len() < words {
            self.board.wait(period - period / 2);
            let is_ready = self.board.outputs().data_ready();
            let ready = if set.early_ready() { was_ready } else { is_ready };
            if ready && edge >= x && (edge - x).is_multiple_of(y) {
                data.push(self.sample());
            }
            self.board.change(|pins| pins.set(Pin::CLK, active).set(Pin::L_N, true));
            (edge, was_ready) = (edge + 1, is_ready);
            if data.len() < words {
                self.board.wait(period / 2);
                self.board.set(Pin::CLK, !active);
            }
        }
        self.end(&FLASH_STROBES);
        data
    }

    /// Writes with a pulse on E#, inside one on W#.
    pub fn write_by_e(&mut self, address: u32, data: u16) {
        self.board.change(|pins| pins.set(Pin::A, address).set(Pin::W_N, false));
        self.board.drive_dq(Some(data));
        self.board.wait(MARGIN);
        self.pulse(&[Pin::E_N, Pin::L_N]);
        self.end(&FLASH_STROBES);
    }

    /// Writes with a pulse on L#, after which the address pins carry something else.
    pub fn write_latched(&mut self, address: u32, data: u16) {
        self.begin(address, Some(data), &[Pin::W_N]);
        self.latch(address);
        self.board.wait(WRITE_PULSE - LATCH_PULSE);
        self.end(&FLASH_STROBES);
        self.board.wait(MARGIN);
    }

    /// Reads a word of the SRAM.
    pub fn read_sram(&mut self, address: u32) -> u16 {
        self.select_sram(address, [true; 2]);
        self.board.set(Pin::GS_N, false);
        self.board.wait(ACCESS);
        self.sample_and_end(&SRAM_STROBES)
    }

    /// Writes the SRAM. `lanes` enables the low byte and the high byte.
    pub fn write_sram(&mut self, address: u32, data: u16, lanes: [bool; 2]) {
        self.select_sram(address, lanes);
        self.board.drive_dq(Some(data));
        self.pulse(&[Pin::WS_N]);
        self.end(&SRAM_STROBES);
    }

    fn select_sram(&mut self, address: u32, [low, high]: [bool; 2]) {
        self.board.change(|pins| {
            pins.set(Pin::A, address).set(Pin::LBS_N, !low).set(Pin::UBS_N, !high);
            pins.set(Pin::E1S_N, false).set(Pin::E2S, true)
        });
    }

    /// Selects the flash, with its latch open and these strobes low.
    fn begin(&mut self, address: u32, data: Option<u16>, strobes: &[Pin]) {
        self.board.change(|pins| {
            let pins = pins.set(Pin::A, address).set(Pin::E_N, false).set(Pin::L_N, false);
            strobes.iter().fold(pins, |pins, &pin| pins.set(pin, false))
        });
        self.board.drive_dq(data);
        self.board.wait(MARGIN);
    }

    fn latch(&mut self, address: u32) {
        self.board.wait(LATCH_PULSE - MARGIN);
        self.board.set(Pin::L_N, true);
        self.board.wait(MARGIN);
        self.board.set(Pin::A, !address);
    }

    fn pulse(&mut self, strobes: &[Pin]) {
        self.set_all(strobes, false);
        self.board.wait(WRITE_PULSE);
        self.set_all(strobes, true);
        self.board.wait(MARGIN);
    }

    fn end(&mut self, strobes: &[Pin]) {
        self.set_all(strobes, true);
        self.board.drive_dq(None);
        self.board.wait(RECOVERY);
    }

    fn set_all(&mut self, strobes: &[Pin], level: bool) {
        self.board.change(|pins| strobes.iter().fold(pins, |pins, &pin| pins.set(pin, level)));
    }

    fn sample(&self) -> u16 {
        let dq = self.board.outputs().dq();
        dq.value | !dq.enable
    }

    fn sample_and_end(&mut self, strobes: &[Pin]) -> u16 {
        let data = self.sample();
        self.end(strobes);
        data
    }
}

impl Bus for X16Host {
    fn read(&mut self, address: u32) -> u16 {
        self.read_burst(address, 1)[0]
    }

    fn write(&mut self, address: u32, data: u16) {
        self.begin(address, Some(data), &[]);
        self.pulse(&[Pin::W_N]);
        self.end(&FLASH_STROBES);
    }

    fn board(&mut self) -> &mut Board {
        &mut self.board
    }
}
