// norsim_lpc takes short cuts on Verilator, and norsim_hub none. Here they share a host whose timing
// is mostly good and now and then bad in some way, and must drive and report the very same.
`timescale 1ps / 1ps
module express_board #(
    // The last chip has a clock net of its own, and so cannot lean on the boot chip.
    parameter bit HAS_ORPHAN = 0,
    // The soonest that the host's pins follow a clock edge.
    parameter int DELAY = 0
);
  `include "bench.svh"

  localparam int Pairs = 3;

  logic clk = 0, own_clk = 0, rst_n = 0, lframe_n = 1, host_drives = 0;
  logic [3:0] host_lad = 0, lad_i;
  wire [3:0] lad_o[2*Pairs], lad_oe[2*Pairs];

  // Each pair of chips answers to its own ID, and whichever drives wins the wire.
  always_comb begin
    lad_i = 4'hF;
    for (int id = 0; id < Pairs; id++) if (lad_oe[2*id][0]) lad_i = lad_o[2*id];
    if (host_drives) lad_i = host_lad;
  end

  for (genvar id = 0; id < Pairs; id++) begin : g_pair
    // One part has no LPC, and other limits.
    localparam PART = id == 1 ? "A49LF004" : "M50FLW040A";
    norsim_lpc_split #(
        .PART(PART),
        .ID  (4'(id))
    ) u_lpc (
        .clk(HAS_ORPHAN && id == Pairs - 1 ? own_clk : clk),
        .lad_o(lad_o[2*id]),
        .lad_oe(lad_oe[2*id]),
        .*
    );
    /* verilator lint_off PINCONNECTEMPTY */  // The A/A Mux side is idle.
    norsim_hub_split #(
        .PART(PART)
    ) u_hub (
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
    bit [3:0] id;
    bit is_write;
    is_write = draw(2) == 1;
    id = 4'(draw(Pairs + 1));
    address = 32'hFFFF_0002 ^ (draw(4) == 0 ? 32'h40_0000 : 0);
    data = draw(2) == 1 ? 8'h40 : draw(2) == 1 ? 8'hFF : 8'h00;
    nibbles[7:0] = is_write ? {data[3:0], data[7:4]} : 8'hFF;
    if (draw(2) == 1) nibbles[47:8] = {is_write ? 4'hE : 4'hD, id, address[27:0], 4'h0};
    else nibbles[47:8] = {4'h0, is_write ? 4'h6 : 4'h4, address ^ (32'(id) << 19)};
    for (int i = 0; i < 19; i++) begin
      script[6*(18-i)+:6] = {i != 0, i < (is_write ? 13 : 11), i < 12 ? nibbles[4*(11-i)+:4] : 4'hF};
    end
  endtask

  // A look from behind must find all that the shim has only noted.
  task automatic look;
    check("busy", 32'(g_pair[2].u_lpc.is_busy()), 32'(g_pair[2].u_hub.is_busy()));
  endtask

  /* verilator lint_off ZERODLY */  // Every delay is at least a picosecond.
  initial begin
    int high, low, change, left, spent;
    bit [5:0] pins;
    left = 0;
    change = 0;
    spent = 0;
    #200_000 rst_n = 1;
    repeat (60_000) begin
      if (left == 0) begin
        next_cycle();
        left = draw(20) == 0 ? 1 + draw(25) : 19;
      end
      pins = script[19*6-1-:6] ^ (draw(200) == 0 ? 6'(draw(64)) : 6'd0);
      script = {script[18*6-1:0], 6'b10_1111};
      left = left - 1;
      high = draw(100) == 0 ? 9_000 + 1000 * draw(12) : 15_000;
      low = draw(100) == 0 ? 9_000 + 1000 * draw(12) : 15_000;
      // So short a clock breaks the set-up time of pins that changed at its first edge.
      if (draw(300) == 0) {high, low} = {32'd2_000, 32'd2_000};
      if (draw(30) == 0) change = draw(4) != 0 ? 0 : 6_000;
      if (draw(100) == 0) change = 500 * draw(60);
      if (change < DELAY) change = DELAY;
      low = low > spent + 500 ? low - spent : 500;
      spent = change > high ? change - high : 0;
      if (draw(10_000) == 0 || !rst_n && draw(3) == 0) rst_n = !rst_n;
      #(low / 2);
      for (int i = 0; i < 2 * Pairs; i += 2) begin
        check("LAD", 32'({lad_oe[i], lad_o[i]}), 32'({lad_oe[i+1], lad_o[i+1]}));
      end
      if (draw(500) == 0) look();
      #(low - low / 2) {clk, own_clk} = '1;
      if (draw(500) == 0) look();
      if (draw(10) == 0 && DELAY == 0) lframe_n = pins[5];
      if (change > 0 && change < high) #(change);
      if (change < high) {lframe_n, host_drives, host_lad} = pins;
      #(change < high ? high - change : high) {clk, own_clk} = '0;
      if (spent > 0) #(spent);
      if (change >= high) {lframe_n, host_drives, host_lad} = pins;
      if (change > 6_000) change = 0;
    end
    // Each look moves the chips' time on before their pins can.
    repeat (40) begin
      #15_000 {clk, own_clk} = ~{clk, own_clk};
      look();
    end
    #100_000 {clk, own_clk} = '1;
    #15_000 finish_bench();
  end
endmodule
