// Wires a chip straight to the ports of a Verilated top. The design knows nothing of norsim.
#include <norsim.hpp>

#include "Vwb_lpc_bridge.h"
#include "wishbone.hpp"

int main() try {
  VerilatedContext context;
  Vwb_lpc_bridge top(&context);
  top.eval();

  norsim::Chip chip("M50FLW040A", "image=/usr/share/seabios/bios-256k.bin");
  auto pins = chip.idle_pins<norsim::LpcPins>();
  pins.rst_n = top.lreset_n;
  uint64_t now_ps = 0;
  chip.step(now_ps, pins);

  const auto half_clock = [&] {
    now_ps += 15'000;
    // Both sides see the edge with the levels from before it.
    top.clk = pins.clk = !pins.clk;
    const norsim::LpcOutputs outputs = chip.step(now_ps, pins);
    top.eval();

    // Then the wires follow. LAD has pull-ups, so a driver of 0 wins.
    const uint8_t lad = (top.lad_oe ? top.lad_o : 0xF) & (outputs.lad_oe ? outputs.lad_o : 0xF);
    top.lad_i = pins.lad_i = lad;
    pins.lframe_n = top.lframe_n;
    pins.rst_n = top.lreset_n;
    chip.step(now_ps, pins);
  };

  reset_and_fetch(top, [&] { half_clock(), half_clock(); });

  top.final();
  chip.finish();
  return chip.has_failed();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
