// Finds the chip of an instance inside the design, and loads it through the backdoor.
#include <norsim.hpp>

#include "Vboard.h"
#include "wishbone.hpp"

int main(int argc, char** argv) try {
  VerilatedContext context;
  context.commandArgs(argc, argv);
  Vboard top(&context);

  top.eval();  // makes the instances
  norsim::Chip chip = norsim::Chip::find("board.u_flash");
  chip.load("/usr/share/seabios/bios-256k.bin");

  const auto half_clock = [&] {
    context.timeInc(15'000);  // in the time precision, which the shims make 1 ps
    top.clk = !top.clk;
    top.eval();
  };

  reset_and_fetch(top, [&] { half_clock(), half_clock(); });

  top.final();
  return chip.has_failed();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
