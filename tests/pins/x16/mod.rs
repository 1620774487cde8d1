//! M58LW064C, and M36W416 with its SRAM.

mod bench;
mod bursts;
mod controllers;
mod failures;
mod hosts;
mod identity;
mod limits;
mod m36w416;
mod m58lw064c;
mod outputs;
mod pin_faults;
mod properties;
mod sram;
mod state_machine;
mod time;
