// The C++ API, on each pinout. Expected values are the datasheets'.
#include <norsim.hpp>

#include "check.h"

namespace {

using Bytes = std::vector<uint8_t>;
constexpr uint64_t kNs = 1000, kUs = 1000 * kNs;

// A chip, whose pins are each held for 200 ns.
template <typename Pins>
struct Board {
  explicit Board(const char* part) : chip(part), pins(chip.idle_pins<Pins>()) {}

  auto hold() {
    chip.step(now, pins);
    return chip.step(now += 200 * kNs, pins);
  }

  // Returns the outputs at the end of the pulse.
  auto pulse(uint8_t& pin) {
    hold();
    pin = 0;
    const auto outputs = hold();
    pin = 1;
    hold();
    return outputs;
  }

  norsim::Chip chip;
  Pins pins;
  uint64_t now = 0;
};

// A read in which the wire follows the chip.
template <typename Pins>
auto read(Board<Pins>& board, uint8_t& g_n) {
  board.hold();
  g_n = 0;
  auto outputs = board.chip.step(board.now, board.pins);
  const auto follow = [&] {
    for (const uint64_t end = board.now + 200 * kNs; board.now < end;) {
      board.pins.dq_i = outputs.dq_o;
      board.chip.step(board.now, board.pins);
      board.now = std::min(end, board.chip.next_wake());
      outputs = board.chip.step(board.now, board.pins);
    }
    return outputs;
  };
  const auto data = follow();
  g_n = 1;
  outputs = board.chip.step(board.now, board.pins);
  CHECK(follow().dq_oe == 0);
  return data;
}

void a_hub_programs_over_aamux() {
  Board<norsim::HubPins> board("M50FLW040A");
  auto& pins = board.pins;
  CHECK(pins.vcc_mv == 3300 && pins.rp_n && pins.lframe_n && !pins.ic && !pins.clk);
  pins.ic = 1;
  for (const uint8_t byte : {0x40, 0x5A}) {
    pins.a = 0x123;
    board.hold();
    pins.rc_n = 0;
    board.hold();
    pins.a = 0x45;
    board.hold();
    pins.rc_n = 1;
    pins.dq_i = byte;
    board.pulse(pins.w_n);
  }
  CHECK(board.chip.is_busy() && board.hold().rb_n == 0);
  board.now += 10 * kUs;
  CHECK(board.hold().rb_n == 1 && !board.chip.is_busy());
  const norsim::HubOutputs status = read(board, pins.g_n);
  CHECK(status.dq_o == 0x80 && status.dq_oe == 0xFF && status.lad_oe == 0);
  CHECK(board.chip.read(0x45 << 11 | 0x123, 1) == Bytes{0x5A} && board.chip.errors() == 0);
}

void an_m58lw064c_erases() {
  Board<norsim::M58lw064cPins> board("M58LW064C");
  auto& pins = board.pins;
  const auto erase = [&] {
    for (const uint16_t word : {0x20, 0xD0}) {
      pins.dq_i = word;
      board.pulse(pins.w_n);
    }
  };
  board.chip.write(0x20000, {0x34, 0x12});
  pins.a = 0x10000;
  pins.e_n = pins.l_n = 0;
  CHECK(read(board, pins.g_n).dq_o == 0x1234);

  erase();
  board.now += kUs;
  CHECK(board.hold().sts == 0 && board.hold().r == 1);
  board.chip.advance(board.now += 5'000'000 * kUs);
  CHECK(!board.chip.is_busy() && board.chip.erase_count(0x20000) == 1);

  board.chip.inject("erase");
  erase();
  board.now += 5'000'000 * kUs;
  CHECK(read(board, pins.g_n).dq_o == 0xA0 && !board.chip.has_failed());

  pins.vpen = 0;
  erase();
  CHECK(board.chip.count("command.vpp") == 1 && board.chip.warnings() >= 1);
}

void an_m36w416_has_flash_and_sram() {
  Board<norsim::M36w416Pins> board("M36W416BG");
  auto& pins = board.pins;
  pins.ef_n = 0;
  pins.a = 1;
  pins.dq_i = 0x90;
  board.pulse(pins.wf_n);
  CHECK(read(board, pins.gf_n).dq_o == 0x88CF);

  pins.ef_n = 1;
  board.hold();
  pins.e1s_n = pins.ubs_n = pins.lbs_n = 0;
  pins.e2s = 1;
  pins.dq_i = 0xBEEF;
  board.pulse(pins.ws_n);
  pins.lbs_n = 1;
  const norsim::M36w416Outputs upper = read(board, pins.gs_n);
  CHECK(upper.dq_oe == 0xFF00 && upper.dq_o >> 8 == 0xBE && board.chip.errors() == 0);
}

void the_backdoor_reaches_files() {
  norsim::Chip chip("m50lpw116", "", "u_bios");
  CHECK(chip.name() == "u_bios" && chip.part() == "M50LPW116" && chip.size() == 2 << 20);
  chip.fill(1, 2, 0xA5);
  chip.save("saved.bin");
  chip.write(0, {0, 0, 0, 0});
  chip.write(0, {});
  chip.load("saved.bin");
  CHECK(chip.read(0, 4) == (Bytes{0xFF, 0xA5, 0xA5, 0xFF}) && chip.read(0, 0).empty());
  THROWS(chip.load("saved.bin", 1), "saved.bin");
}

void failures_are_exceptions() {
  THROWS(norsim::Chip("M29W"), "M50FLW040A");
  THROWS(norsim::Chip("A49LF004", "sped=2"), "speedup");
  THROWS(norsim::Chip("\xFF"), "utf-8");
  THROWS(norsim::Chip::find("u_flash"), "before the first eval()");
  norsim::Chip chip("A49LF004");
  THROWS(chip.read(1, SIZE_MAX), "0 to 7FFFFh");
  THROWS(chip.count("nothing"), "nothing");
  THROWS(chip.idle_pins<norsim::M36w416Pins>(), "M36w416Pins does not fit A49LF004");
  THROWS(chip.step(0, norsim::M58lw064cPins{}), "use the pin struct of norsim_hub");
  const norsim::Chip moved = std::move(chip);
  THROWS(chip.errors(), "moved from");
}

void a_printer_lasts_as_long_as_its_chip() {
  std::vector<std::string> lines;
  norsim::Chip chip("A49LF004", "on_error=stop");
  chip.set_printer([&](const std::string& line) { lines.push_back(line); });
  chip.expect_rule("command.locked");
  CHECK(!chip.wants_stop() && !chip.check_expected() && chip.wants_stop() && chip.has_failed());
  CHECK(norsim_chip_float_pin(chip.handle(), NORSIM_PIN_ID) == NORSIM_OK);
  chip = norsim::Chip("M50LPW116", "", "u_second");
  CHECK(lines.size() == 2 && lines[1].find("1 error") != std::string::npos);

  chip.set_printer([&](const std::string& line) { lines.push_back(line); });
  chip.set_printer(nullptr);
  chip.finish();
  CHECK(lines.size() == 2);
}

}  // namespace

int main() {
  a_hub_programs_over_aamux();
  an_m58lw064c_erases();
  an_m36w416_has_flash_and_sram();
  the_backdoor_reaches_files();
  failures_are_exceptions();
  a_printer_lasts_as_long_as_its_chip();
  puts("PASS");
}
