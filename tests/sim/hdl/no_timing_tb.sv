// The split twins under --no-timing, for the harness beside this file.
module no_timing_tb (
    input logic clk,
    input logic lframe_n,
    input logic [3:0] host_lad,
    output logic [3:0] lad,

    input logic poll_clk,
    input logic e_n,
    input logic g_n,
    input logic w_n,
    input logic [15:0] host_dq,
    output logic [15:0] dq,
    output logic sts
);
  wire [3:0] lad_o, lad_oe;
  wire [15:0] dq_o, dq_oe;

  assign lad = lad_o & lad_oe | host_lad & ~lad_oe;
  assign dq  = dq_o & dq_oe | host_dq & ~dq_oe;

  norsim_lpc_split u_bios (
      .rst_n(1'b1),
      .lad_i(lad),
      .*
  );

  /* verilator lint_off PINCONNECTEMPTY */  // No bursts here.
  norsim_m58lw064c_split u_flash (
      .vdd_mv(16'd3300),
      .rp_n(1'b1),
      .vpen(1'b1),
      .l_n(1'b0),
      .k(1'b0),
      .a(22'd0),
      .dq_i(dq),
      .r(),
      .*
  );

  always @(posedge poll_clk) u_flash.poll();
endmodule
