// A chip that is borrowed from an instance is the instance's own, and outlives the handle.
#include "Vborrow_tb.h"
#include "check.h"

namespace {

struct Model {
  Model() {
    const char* arguments[] = {"borrow_tb"};
    context.commandArgs(1, arguments);
    top.rst_n = 1;
    top.eval();
  }
  ~Model() { top.final(); }

  void set(uint8_t& pin, uint8_t level) {
    context.timeInc(15'000);
    pin = level;
    top.eval();
  }

  void reset_too_briefly() {
    set(top.rst_n, 0);
    set(top.rst_n, 1);
  }

  VerilatedContext context;
  Vborrow_tb top{&context};
};

}  // namespace

int main() {
  auto model = std::make_unique<Model>();
  THROWS(norsim::Chip::find("u_flash"), "several instances");
  THROWS(norsim::Chip::find("u_rom"), "borrow_tb.g_socket[0].u_flash");
  norsim::Chip first = norsim::Chip::find("g_socket[0].u_flash");
  CHECK(first.name() == "borrow_tb.g_socket[0].u_flash");
  THROWS(first.step(0, first.idle_pins<norsim::LpcPins>()), "is an HDL instance");
  THROWS(first.finish(), "is an HDL instance");
  CHECK(norsim_chip_set_pin(first.handle(), NORSIM_PIN_CLK, 1) == NORSIM_ERROR_STATE);

  int lines = 0;
  {
    norsim::Chip second = norsim::Chip::find("g_socket[1].u_flash");
    second.set_printer([&](const std::string&) { lines++; });
    second.write(0, {0x42});
    model->set(model->top.clk, 1);
    CHECK(model->top.first_byte == 0x42 && first.read(0, 1)[0] == 0xFF);

    // The module only notes a falling edge, and must tell the chip before time moves on.
    for (int clocks = 0; clocks < 4; clocks++) {
      model->set(model->top.clk, 0);
      first.advance(model->context.time() + 14'000);
      model->set(model->top.clk, 1);
    }
    CHECK(first.errors() == 0);

    first.expect_rule("timing.tPLPH");
    second.expect_rule("timing.tPLPH");
    model->reset_too_briefly();
    CHECK(second.count("timing.tPLPH") == 1 && second.errors() == 0 && lines == 1);
  }

  first.write(0, {0x24});
  model.reset();
  CHECK(lines == 1 && first.read(0, 1)[0] == 0x24 && !first.has_failed());

  model = std::make_unique<Model>();
  CHECK(first.read(0, 1)[0] == 0xFF);
  puts("PASS");
}
