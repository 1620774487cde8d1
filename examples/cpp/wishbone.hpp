// What the two harnesses share: a CPU's fetch, on the Wishbone port of wb_lpc_bridge.
#pragma once

#include <cstdint>
#include <cstdio>
#include <stdexcept>

// `tick` runs one clock.
template <typename Top, typename Tick>
uint8_t wishbone_read(Top& top, Tick tick, uint32_t address) {
  top.wb_adr = address;
  top.wb_cyc = top.wb_stb = 1;
  do {
    tick();
    if (top.wb_err) throw std::runtime_error("nothing answered on the LPC bus");
  } while (!top.wb_ack);
  top.wb_cyc = top.wb_stb = 0;
  tick();
  return top.wb_dat_r;
}

template <typename Top, typename Tick>
void reset_and_fetch(Top& top, Tick tick) {
  top.rst = 1;
  tick();
  top.rst = 0;
  uint64_t vector = 0;
  for (uint32_t i = 0; i < 5; i++) vector = vector << 8 | wishbone_read(top, tick, 0xFFFFFFF0 + i);
  std::printf("reset vector: %010llx\n", static_cast<unsigned long long>(vector));
}
