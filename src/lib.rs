//! Pin-accurate NOR flash chips for RTL simulation.

mod bus;
mod image;
mod pins;
mod report;
mod time;

pub use pins::{Drive, Outputs, Pin, Pins, Supply};
