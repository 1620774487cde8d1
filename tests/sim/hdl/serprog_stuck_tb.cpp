// A harness whose time never advances.
#include "Vserprog_stuck_tb.h"

int main(int argc, char** argv) {
  VerilatedContext context;
  context.commandArgs(argc, argv);
  Vserprog_stuck_tb top{&context};
  while (!context.gotFinish()) {
    top.clk = !top.clk;
    top.eval();
  }
  top.final();
}
