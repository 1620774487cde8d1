// A Wishbone bridge and a blank chip. instance.cpp loads the chip.
module board (
    input  wire        clk,
    input  wire        rst,
    input  wire        wb_cyc,
    input  wire        wb_stb,
    input  wire [31:0] wb_adr,
    output wire [ 7:0] wb_dat_r,
    output wire        wb_ack,
    output wire        wb_err
);
  wire lreset_n, lframe_n, lad_oe;
  wire [3:0] lad_o;
  tri1 [3:0] lad;

  assign lad = lad_oe ? lad_o : 4'bz;

  wb_lpc_bridge u_bridge (
      .fwh(1'b0),
      .idsel(4'h0),
      .wb_we(1'b0),
      .wb_dat_w(8'h00),
      .lad_i(lad),
      .*
  );

  norsim_lpc #(.PART("M50FLW040A")) u_flash (.rst_n(lreset_n), .*);
endmodule
