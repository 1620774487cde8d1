//! The shims and testbenches, on real simulators. `scripts/simulate` builds and runs them.

mod benches;
mod decode;
mod flashrom;
mod power_cut;
mod serprog;
mod server;
mod simulate;
