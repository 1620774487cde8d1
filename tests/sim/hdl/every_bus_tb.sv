// Traffic of every shape on all three pinouts, for the waveform decoder to find again.
// The chips share A, DQ and the strobes, and take turns. +hasty makes the strobes too short.
`timescale 1ns / 1ps
module every_bus_tb;
  `include "bench.svh"

  logic clk = 0, k = 0, ic = 0, hub_rp_n = 1;
  logic hub_on = 0, m58_on = 0, m36_on = 0, sram_on = 0;
  logic g_n = 1, w_n = 1, l_n = 1, rc_n = 1, drives = 0;
  logic [1:0] lanes_n = 0;
  logic [21:0] a = 0;
  logic [15:0] written = 0;
  bit hasty;
  wire lframe_n;
  tri1 [3:0] lad;
  /* verilator lint_off UNUSEDSIGNAL */  // Only the decoder looks at them.
  tri1 rb_n, sts;
  /* verilator lint_on UNUSEDSIGNAL */
  wire [15:0] dq = drives ? written : 'z;
  wire [7:0] hub_dq = drives ? written[7:0] : 'z;

  norsim_lpc_master u_host (.*);
  norsim_hub u_hub (
      .vcc_mv(16'd3300),
      .vpp_mv(16'd3300),
      .rp_n(hub_rp_n),
      .init_n(1'b1),
      .tbl_n(1'b1),
      .wp_n(1'b1),
      .id(4'd2),
      .gpi(5'h15),
      .a(a[10:0]),
      .g_n(g_n || !hub_on),
      .w_n(w_n || !hub_on),
      .dq(hub_dq),
      .*
  );
  /* verilator lint_off PINCONNECTEMPTY */  // The bursts here count their waits.
  norsim_m58lw064c u_m58 (
      .vdd_mv(16'd3300),
      .rp_n(1'b1),
      .vpen(1'b1),
      .e_n(!m58_on),
      .r(),
      .*
  );
  norsim_m36w416 u_m36 (
      .vddf_mv(16'd3000),
      .vppf_mv(16'd3000),
      .vdds_mv(16'd3000),
      .a(a[19:0]),
      .dq,
      .ef_n(!m36_on),
      .gf_n(g_n),
      .wf_n(w_n),
      .rpf_n(1'b1),
      .wpf_n(1'b1),
      .e1s_n(!sram_on),
      .e2s(1'b1),
      .gs_n(g_n),
      .ws_n(w_n),
      .ubs_n(lanes_n[1]),
      .lbs_n(lanes_n[0])
  );

  initial repeat (2 * 250) #15 clk = !clk;

  // One loop plays a list of steps, as a task with delays is compiled anew for each call.
  typedef enum logic [3:0] {
    READ,  // `data` words from `address` up, in one pulse of G#
    WRITE,
    BURST,  // `data` clocks
    SELECT,  // `address` is {hub, M58LW064C, M36W416, SRAM}, `data` the byte enables
    SLEEP  // `data` microseconds
  } step_t;
  logic [41:0] steps[$];

  task automatic add(input step_t step, input logic [21:0] address, input int data);
    steps.push_back({step, address, 16'(data)});
    check("range of a step's data", data >> 16, 0);
  endtask

  // Programs a word, polls before and after it is done, and reads it back.
  task automatic add_program(input logic [21:0] address, input int data);
    add(WRITE, address, 'h40);
    add(WRITE, address, data);
    add(READ, address, 1);
    add(SLEEP, 0, 17);
    add(READ, address, 1);
    add(WRITE, 0, 'hFF);
    add(READ, address, 1);
  endtask

  task automatic add_burst(input logic [15:0] configuration, input logic [21:0] start);
    add(WRITE, 22'(configuration), 'h60);
    add(WRITE, 22'(configuration), 'h03);
    add(BURST, start, 20);
  endtask

  task automatic play(input logic [3:0] step, input logic [21:0] address, input logic [15:0] data);
    // Not at the end: Verilator 5.006 records late what follows a delay that ends a loop's body.
    #200;
    if (step == SELECT) {hub_on, m58_on, m36_on, sram_on, lanes_n} = {address[3:0], data[1:0]};
    else if (step == SLEEP) repeat (32'(data)) #1000;
    else begin
      a = address;
      if (hub_on) begin
        #100 rc_n = 0;
        #100 a = address >> 11;
        #100 rc_n = 1;
      end
      #100 l_n = 0;
      if (step == WRITE) begin
        {drives, written, w_n} = {1'b1, data, 1'b0};
        if (!hasty) #80;
        #40 w_n = 1;
      end else begin
        g_n = 0;
        for (int i = 1; i <= 32'(data); i++) begin
          if (step == READ) begin
            if (!hasty) #105;
            #45 if (i < 32'(data)) a = a + 1;
          end
          if (step == BURST) begin
            #20 k = 1;
            #20 k = 0;
            #1 l_n = 1;
          end
        end
        g_n = 1;
      end
      #20 {drives, l_n} = 2'b01;
    end
  endtask

  initial begin
    logic [128*8-1:0] bytes;
    logic [41:0] step;

    hasty = $test$plusargs("hasty") != 0;
    for (int i = 0; i < 64; i++) begin
      u_hub.backdoor_write(i, 8'(3 * i));
      u_m58.backdoor_write16(2 * i, 16'(16'h1111 * i));
    end
    u_host.fwh_read_bytes(2, 28'hFF8_0000, 4, bytes);
    check("a byte of an FWH read", 32'(bytes >> 8 * 15) & 'hFF, 45);
    u_host.read(32'hFFE8_0001, bytes[7:0]);
    u_host.read(32'hFFAC_0100, bytes[7:0]);
    u_host.fwh_write(2, 28'hFB8_0002, 8'h00);
    u_host.abort_at(20);
    u_host.fwh_read_bytes(2, 28'hFF8_0010, 2, bytes);
    u_host.idle(2);
    #8000 hub_rp_n = 0;
    #200 ic = 1;
    #200 hub_rp_n = 1;

    add(SLEEP, 0, 60);
    add(SELECT, 'b1000, 0);
    add_program('h12345, 'h5A);
    add(SELECT, 'b0100, 0);
    add_program('h20_0001, 'h1234);
    add(READ, 4, 6);
    add_burst('h10C1, 1);
    add_burst('h1A42, 5);
    add_burst('h15C7, 2);
    add_burst('h2087, 7);
    add(WRITE, 0, 'h70);
    add(READ, 0, 1);
    add(SELECT, 'b0010, 0);
    add(WRITE, 'h8001, 'h60);
    add(WRITE, 'h8001, 'hD0);
    add_program('h8001, 'hBEEF);
    add(READ, 'h8000, 3);
    add(WRITE, 0, 'h90);
    add(READ, 'h80, 3);
    add(SELECT, 'b0001, 'b00);
    add(WRITE, 7, 'h1234);
    add(SELECT, 'b0001, 'b01);
    add(WRITE, 7, 'h5678);
    add(READ, 7, 1);
    add(SELECT, 'b0001, 'b00);
    add(READ, 6, 3);
    while (steps.size() > 0) begin
      step = steps.pop_front();
      play(step[41:38], step[37:16], step[15:0]);
    end
    #200 finish_bench();
  end
endmodule
