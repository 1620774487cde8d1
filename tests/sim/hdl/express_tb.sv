// norsim_lpc takes short cuts on Verilator, and norsim_hub none. Here they share a host whose timing
// is mostly good and now and then bad in some way, and must drive and report the very same.
`timescale 1ps / 1ps
module express_tb;
  `include "bench.svh"

  logic clk = 0, rst_n = 0, lframe_n = 1, host_drives = 0;
  logic [3:0] host_lad = 0;
  wire [3:0] lad_o[4], lad_oe[4];
  // Each pair of chips answers to its own ID, and whichever drives wins the wire.
  wire [3:0] lad_i = host_drives ? host_lad : lad_oe[0][0] ? lad_o[0] : lad_oe[2][0] ? lad_o[2] : 4'hF;

  for (genvar id = 0; id < 2; id++) begin : g_pair
    norsim_lpc_split #(
        .ID(4'(id))
    ) u_lpc (
        .lad_o (lad_o[2*id]),
        .lad_oe(lad_oe[2*id]),
        .*
    );
    /* verilator lint_off PINCONNECTEMPTY */  // The A/A Mux side is idle.
    norsim_hub_split u_hub (
        .vcc_mv(16'd3300),
        .vpp_mv(16'd3300),
        .rp_n(rst_n),
        .ic(1'b0),
        .init_n(1'b1),
        .tbl_n(1'b1),
        .wp_n(1'b1),
        .id(4'(id)),
        .gpi(5'd0),
        .lad_o(lad_o[2*id+1]),
        .lad_oe(lad_oe[2*id+1]),
        .a(11'd0),
        .rc_n(1'b1),
        .g_n(1'b1),
        .w_n(1'b1),
        .dq_i(8'd0),
        .dq_o(),
        .dq_oe(),
        .rb_n(),
        .*
    );
  end

  bit [31:0] state = 1;
  function automatic int draw(input int below);
    state = state * 1664525 + 1013904223;
    return int'((state >> 8) % below);
  endfunction

  // {LFRAME#, drive LAD, LAD} for each clock of a cycle, the first in the top bits.
  bit [19*6-1:0] script;

  task automatic next_cycle;
    bit [47:0] nibbles;
    bit [31:0] address;
    bit [7:0] data;
    bit is_write;
    is_write = draw(2) == 1;
    address = 32'hFFFF_0002 ^ (draw(2) << 19) ^ (draw(4) == 0 ? 32'h40_0000 : 0);
    data = draw(2) == 1 ? 8'h40 : draw(2) == 1 ? 8'hFF : 8'h00;
    nibbles = {4'h0, is_write ? 4'h6 : 4'h4, address, is_write ? {data[3:0], data[7:4]} : 8'hFF};
    for (int i = 0; i < 19; i++) begin
      script[6*(18-i)+:6] = {i != 0, i < (is_write ? 13 : 11), i < 12 ? nibbles[4*(11-i)+:4] : 4'hF};
    end
  endtask

  /* verilator lint_off ZERODLY */  // Every delay is at least a picosecond.
  initial begin
    int high, low, change, left, spent;
    bit [5:0] pins;
    left = 0;
    change = 0;
    spent = 0;
    #200_000 rst_n = 1;
    repeat (30_000) begin
      if (left == 0) begin
        next_cycle();
        left = draw(20) == 0 ? 1 + draw(18) : 19;
      end
      pins = script[19*6-1-:6] ^ (draw(200) == 0 ? 6'(draw(64)) : 6'd0);
      script = script << 6;
      left = left - 1;
      high = draw(100) == 0 ? 9_000 + 1000 * draw(12) : 15_000;
      low = draw(100) == 0 ? 9_000 + 1000 * draw(12) : 15_000;
      if (draw(30) == 0) change = draw(2) == 1 ? 0 : 6_000;
      if (draw(100) == 0) change = 500 * draw(60);
      low = low > spent + 500 ? low - spent : 500;
      spent = change > high ? change - high : 0;
      if (draw(3000) == 0 || !rst_n && draw(3) == 0) rst_n = !rst_n;
      #(low / 2);
      check("ID 0", 32'({lad_oe[0], lad_o[0]}), 32'({lad_oe[1], lad_o[1]}));
      check("ID 1", 32'({lad_oe[2], lad_o[2]}), 32'({lad_oe[3], lad_o[3]}));
      #(low - low / 2) clk = 1;
      if (change > 0 && change < high) #(change);
      if (change < high) {lframe_n, host_drives, host_lad} = pins;
      #(change < high ? high - change : high) clk = 0;
      if (spent > 0) #(spent);
      if (change >= high) {lframe_n, host_drives, host_lad} = pins;
      if (change > 6_000) change = 0;
      #1;
    end
    #100_000 clk = 1;
    #15_000 finish_bench();
  end
endmodule
