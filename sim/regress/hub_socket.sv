// One hub part on hub_board. Its number is its ID too.
`timescale 1ns / 1ps
`include "step_pkg.svh"
module hub_socket
  import step_pkg::*;
#(
    parameter PART = "M50FLW040A",
    parameter bit [3:0] CHIP = 0
) (
    /* verilator lint_off UNUSEDSIGNAL */  // The other fields are for the board.
    input step_t step,
    /* verilator lint_on UNUSEDSIGNAL */
    input text_t text,
    input wire knock,
    input pins_t pins,
    input wire [15:0] vcc_mv,
    input wire [15:0] in_programmer,
    input wire rp_n,
    input wire clk,
    input wire lframe_n,
    inout wire [3:0] lad,
    input wire [10:0] a,
    input wire rc_n,
    input wire g_n,
    input wire w_n,
    inout wire [7:0] dq
);
  localparam int WordBytes = 1;

  /* verilator lint_off PINCONNECTEMPTY */  // The bench polls instead.
  norsim_hub #(.PART(PART)) u_flash (
      .vpp_mv(pins.vpp_mv),
      .ic(in_programmer[CHIP]),
      .init_n(1'b1),
      .tbl_n(pins.tbl_n),
      .wp_n(pins.wp_n),
      .id(CHIP),
      .gpi(pins.gpi),
      .rb_n(),
      .*
  );
  /* verilator lint_on PINCONNECTEMPTY */

  `include "backdoor.svh"
endmodule
