// An M36W416 on x16_board.
`timescale 1ns / 1ps
`include "step_pkg.svh"
module m36w416_socket
  import step_pkg::*;
#(
    parameter PART = "M36W416TG",
    parameter bit [3:0] CHIP = 0
) (
    /* verilator lint_off UNUSEDSIGNAL */  // Some fields, and two address bits, are for others.
    input step_t step,
    input pins_t pins,
    input wire [21:0] a,
    /* verilator lint_on UNUSEDSIGNAL */
    input text_t text,
    input wire knock,
    input wire [15:0] vdd_mv,
    inout wire [15:0] dq,
    input wire rp_n,
    input wire e_n,
    input wire g_n,
    input wire w_n,
    input wire e1s_n,
    input wire e2s,
    input wire gs_n,
    input wire ws_n,
    input wire ubs_n,
    input wire lbs_n
);
  localparam int WordBytes = 2;

  // The SRAM has a battery, and so keeps its words through a power cycle.
  norsim_m36w416 #(.PART(PART)) u_flash (
      .vddf_mv(vdd_mv),
      .vppf_mv(pins.vpp_mv),
      .vdds_mv(16'd3000),
      .a(a[19:0]),
      .ef_n(e_n || step.chip != CHIP),
      .gf_n(g_n),
      .wf_n(w_n),
      .rpf_n(rp_n),
      .wpf_n(pins.wp_n),
      .e1s_n(e1s_n || step.chip != CHIP),
      .*
  );

  `include "backdoor.svh"
endmodule
