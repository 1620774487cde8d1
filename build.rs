//! Compiles the C++ half of the `cxx` bridge into the library.

const BRIDGE: &str = "src/ffi/cpp/bridge.rs";

fn main() {
    cxx_build::bridge(BRIDGE).std("c++14").debug(false).compile("norsim_bridge");
    println!("cargo::rerun-if-changed={BRIDGE}");
}
