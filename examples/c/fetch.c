// Fetches the reset vector of a BIOS over LPC, clock by clock.
#include <norsim.h>
#include <stdio.h>
#include <stdlib.h>

enum { HALF_PERIOD_PS = 15000, RELEASE = -1 };

static norsim_chip* chip;
static uint64_t now_ps;

static void check(norsim_result result) {
  if (result == NORSIM_OK) return;
  fprintf(stderr, "%s\n", norsim_result_message());
  exit(EXIT_FAILURE);
}

// One clock. Returns what the chip drove on LAD as it rose, or the 1111b of the pull-ups.
static unsigned tick(unsigned lframe_n, int lad) {
  uint16_t value, enable;
  check(norsim_chip_set_pin(chip, NORSIM_PIN_CLK, 0));
  check(norsim_chip_set_pin(chip, NORSIM_PIN_LFRAME_N, lframe_n));
  check(lad == RELEASE ? norsim_chip_float_pin(chip, NORSIM_PIN_LAD)
                       : norsim_chip_set_pin(chip, NORSIM_PIN_LAD, (uint32_t)lad));
  check(norsim_chip_step(chip, now_ps += HALF_PERIOD_PS));
  check(norsim_chip_get_output(chip, NORSIM_OUTPUT_LAD, &value, &enable, NULL));

  check(norsim_chip_set_pin(chip, NORSIM_PIN_CLK, 1));
  check(norsim_chip_step(chip, now_ps += HALF_PERIOD_PS));
  return enable ? value : 0xF;
}

static unsigned read_byte(uint32_t address) {
  tick(0, 0x0);  // START
  tick(1, 0x4);  // a memory read
  for (int shift = 28; shift >= 0; shift -= 4) tick(1, address >> shift & 0xF);
  tick(1, 0xF);  // the turnaround
  tick(1, RELEASE);
  while (tick(1, RELEASE) == 0x5) continue;  // short waits, then the ready SYNC
  const unsigned low = tick(1, RELEASE);
  const unsigned high = tick(1, RELEASE);
  tick(1, RELEASE);  // the chip's turnaround
  tick(1, RELEASE);
  return high << 4 | low;
}

int main(void) {
  check(norsim_chip_new("M50FLW040A", "image=/usr/share/seabios/bios-256k.bin", "bios", &chip));

  printf("reset vector: ");
  for (uint32_t i = 0; i < 5; i++) printf("%02x", read_byte(0xFFFFFFF0 + i));
  printf("\n");

  bool failed;
  check(norsim_chip_finish(chip));
  check(norsim_chip_has_failed(chip, &failed));
  norsim_chip_free(chip);
  return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
