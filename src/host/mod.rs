//! Bus masters and flash drivers that work chips at their pins.

mod aamux;
mod board;
mod cfi_driver;
mod driver_error;
mod hub_driver;
mod lpc;
#[doc(hidden)]
pub mod serprog;
mod x16;

pub use aamux::AaMuxHost;
pub use board::Board;
pub use cfi_driver::CfiDriver;
pub use driver_error::DriverError;
pub use hub_driver::HubDriver;
pub use lpc::{CycleError, LpcHost, Protocol};
pub use x16::X16Host;

/// A bus master, as a flash driver sees it. Addresses are those on the bus: 32-bit CPU addresses on
/// LPC and FWH, byte offsets on A/A Mux, and word addresses on the x16 parts.
pub trait Bus {
    /// Reads a byte or a word. Where nobody answers, the pull-ups give all ones.
    fn read(&mut self, address: u32) -> u16;

    /// Writes a byte or a word.
    fn write(&mut self, address: u32, data: u16);

    /// The board that it drives.
    fn board(&mut self) -> &mut Board;
}
