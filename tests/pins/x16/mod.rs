//! M58LW064C, and M36W416 with its SRAM.

mod bench;
mod hosts;
