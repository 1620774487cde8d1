// One RTL host, and sockets that are empty or hold a ROM or norsim. `clock_loop.cpp` clocks it.
`timescale 1ps / 1ps
module lpc_bench #(
    // 0: empty. 1: the ROM. 2: norsim.
    parameter int SOCKET = 2,
    // 0: one chip, read over LPC. Otherwise so many, read in turn over FWH.
    parameter int CHIPS  = 0
) (
    input logic clk,
    input logic rst_n,
    input logic run,
    output logic [31:0] reads,
    output logic [31:0] sum
);
  tri1 [3:0] lad;
  /* verilator lint_off UNUSEDSIGNAL */  // An empty socket ignores it.
  wire lframe_n;
  /* verilator lint_on UNUSEDSIGNAL */

  lpc_reader #(.CHIPS(CHIPS)) u_host (.*);

  for (genvar id = 0; id < (CHIPS == 0 ? 1 : CHIPS); id++) begin : g_socket
    if (SOCKET == 1) begin : g_rom
      lpc_rom #(
          .FWH(CHIPS != 0),
          .ID (4'(id))
      ) u_rom (
          .*
      );
    end else if (SOCKET == 2) begin : g_norsim
      norsim_lpc #(
          .IMAGE("image.bin"),
          .ID(4'(id))
      ) u_flash (
          .*
      );
    end
  end
endmodule
