// A step is what the generator asks of a board: one bus access, or one thing behind the bus.
`ifndef STEP_PKG_SVH
`define STEP_PKG_SVH
package step_pkg;
  typedef enum bit [3:0] {
    SLEEP,       // for `data` nanoseconds
    WRITE,       // `count` bytes or one word of `data`
    READ,        // `count` words into the board's `words`
    SRAM_WRITE,  // `data`, on the byte lanes that `mask` covers
    SRAM_READ,
    SET_PINS,    // to `data`, a pins_t
    RESET,       // every chip of the board
    POWER_CYCLE,

    // These go to a chip's backdoor.
    FILL,        // the window at `address`, with first_word(data, ...)
    EXPECT,      // the rule that a text names
    INJECT,      // the fault that a text names
    AUDIT,       // that the chip has reported what was expected, and nothing else

    // These are the bench's own.
    COMPARE,     // word `count` of the last read
    POLL,        // read until the status is ready, and compare it
    POLL_TOGGLE  // read until DQ6 stands still
  } kind_e;

  typedef enum bit [1:0] {
    LPC,
    FWH,
    AAMUX,
    X16
  } bus_e;

  typedef struct packed {
    kind_e kind;
    bit [3:0] chip;
    bus_e bus;
    bit through_design;  // rather than through a bus master
    bit [4:0] abort_at;  // the clock of an LPC or FWH cycle, if not 0
    bit [15:0] bursts;  // the chip's burst configuration register
    bit [7:0] count;
    bit [31:0] address;
    bit [31:0] data;  // to write, or to expect under `mask`
    bit [15:0] mask;
  } step_t;

  typedef bit [24*8-1:0] text_t;

  typedef struct packed {
    bit [4:0] gpi;
    bit wp_n;
    bit tbl_n;
    bit [15:0] vpp_mv;
  } pins_t;

  localparam int WindowWords = 128;

  function automatic bit [15:0] first_word(input bit [31:0] salt, input int index);
    return 16'((salt * (2 * index + 1) * 32'h9E37_79B1) >> 16);
  endfunction
endpackage
`endif
