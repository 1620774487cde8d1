// M58LW064C: 4M x16 flash with asynchronous, page and synchronous burst reads.
`timescale 1ps / 1ps
/* verilator lint_off VARHIDDEN */  // The names around an instance are the user's to choose.
module norsim_m58lw064c #(
    parameter IMAGE = "",
    parameter OPTIONS = ""
) (
    input wire [15:0] vdd_mv,
    input wire rp_n,
    input wire vpen,
    input wire e_n,
    input wire g_n,
    input wire w_n,
    input wire l_n,
    input wire k,
    input wire [22:1] a,
    inout wire [15:0] dq,
    output wire r,  // open drain
    output wire sts  // open drain
);
  /* verilator lint_off UNUSEDSIGNAL */  // One bit of an enable speaks for its group.
  wire [15:0] dq_o, dq_oe;
  wire r_released;
  wire sts_released;
  /* verilator lint_on UNUSEDSIGNAL */

  // A busy chip drives DQ7 alone.
  assign dq[6:0] = dq_oe[0] ? dq_o[6:0] : 7'bz;
  assign dq[7] = dq_oe[7] ? dq_o[7] : 1'bz;
  assign dq[15:8] = dq_oe[8] ? dq_o[15:8] : 8'bz;
  assign r = r_released ? 1'bz : 1'b0;
  assign sts = sts_released ? 1'bz : 1'b0;

  norsim_m58lw064c_split #(
      .IMAGE(IMAGE),
      .OPTIONS(OPTIONS)
  ) u_norsim_split (
      .dq_i(dq),
      .r(r_released),
      .sts(sts_released),
      .*
  );

  `define NORSIM_CORE u_norsim_split.u_norsim_core
  `include "norsim_api.svh"
endmodule
