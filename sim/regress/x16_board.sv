// Every x16 part on one bus, with wb_nor_controller at 50 MHz and a bus master as its two hosts.
`timescale 1ns / 1ps
`include "step_pkg.svh"
module x16_board;
  import step_pkg::*;

  // Each word of the last read.
  /* verilator lint_off UNUSEDSIGNAL */  // The bench looks at them.
  logic [15:0] words[WindowWords];
  /* verilator lint_on UNUSEDSIGNAL */

  step_t step;
  text_t text;
  pins_t pins;
  // Random bits, with which the board varies what is its own to choose.
  bit [3:0] style;
  bit knock, clk, clocked, rst = 1;
  bit [15:0] vdd_mv = 3000;

  initial begin
    forever begin
      wait (clocked);
      #10 clk = 1;
      #10 clk = 0;
    end
  end

  wire wb_cyc, wb_stb, wb_we, wb_ack, rp_n, dq_oe, e1s_n, e2s, gs_n, ws_n, ubs_n, lbs_n;
  wire [2:0] wb_cti;
  wire [21:0] wb_adr;
  wire [15:0] wb_dat_w, wb_dat_r, dq_o, dq;
  tri1 r;
  // The pins that both hosts have. The bus takes those of the one in use.
  wire [21:0] a, design_a, master_a;
  wire e_n, g_n, w_n, l_n, k;
  wire [4:0] design_pins, master_pins;

  assign {a, e_n, g_n, w_n, l_n, k} =
      step.through_design ? {design_a, design_pins} : {master_a, master_pins};
  assign dq = dq_oe ? dq_o : 16'bz;

  localparam bit [3:0] CHIP = 0;
  localparam int WordBytes = 2;
  wire is_m58lw064c = step.chip == CHIP;

  /* verilator lint_off PINCONNECTEMPTY */  // The bench polls instead.
  norsim_m58lw064c u_flash (.vpen(pins.vpp_mv != 0), .e_n(e_n || !is_m58lw064c), .sts(), .*);
  /* verilator lint_on PINCONNECTEMPTY */
  `include "backdoor.svh"

  m36w416_socket #(.CHIP(1), .PART("M36W416TG")) u_m36w416tg (.*);
  m36w416_socket #(.CHIP(2), .PART("M36W416BG")) u_m36w416bg (.*);

  wb_master #(.ADDRESS_BITS(22), .DATA_BITS(16)) u_cpu (.wb_err(1'b0), .*);

  // The fewest wait states that each part allows, or one more.
  wire [3:0] spare = 4'(style[0]);
  wb_nor_controller #(.RECOVERY_CLOCKS(1)) u_controller (
      .read_waits((is_m58lw064c ? 4'd5 : 4'd3) + spare),
      .page_waits((is_m58lw064c ? 4'd1 : 4'd3) + spare),
      .write_waits((is_m58lw064c ? 4'd3 : 4'd2) + spare),
      .idle_waits(4'd1 + spare),
      .synchronous(!step.bursts[15]),
      .x_latency(4'(step.bursts[13:11]) + 4'd2),
      .a(design_a),
      .e_n(design_pins[4]),
      .g_n(design_pins[3]),
      .w_n(design_pins[2]),
      .l_n(design_pins[1]),
      .k(design_pins[0]),
      .dq_i(dq),
      .*
  );

  norsim_x16_master u_master (
      .a(master_a),
      .e_n(master_pins[4]),
      .g_n(master_pins[3]),
      .w_n(master_pins[2]),
      .l_n(master_pins[1]),
      .k(master_pins[0]),
      .*
  );

  task automatic through_controller;
    u_cpu.pause_after = int'(style[3:1]);
    u_cpu.transfer(step.kind == WRITE, step.address[21:0], step.data[15:0], int'(step.count));
    for (int i = 0; i < step.count; i++) words[i] = u_cpu.words[i];
    // The other host must not find the bus still in use.
    repeat (2) @(negedge clk);
  endtask

  // The first word needs 108 ns from the latching edge, and each later one 20 ns.
  function automatic time shortest_k_period_ps;
    int clocks;
    clocks = (int'(step.bursts[13:11]) + 2) * (step.bursts[10] ? 2 : 1) - 1;
    return 108_000 / clocks < 20_000 ? 64'd20_000 : 64'(32'(108_000 / clocks));
  endfunction

  task automatic through_master;
    bit [21:0] address;
    bit [1:0] lanes, way;
    /* verilator lint_off UNUSEDSIGNAL */  // The master keeps it in `words` too.
    logic [15:0] word;
    /* verilator lint_on UNUSEDSIGNAL */
    {address, lanes} = {step.address[21:0], step.mask[8], step.mask[0]};
    // Ways 2 and 3 need the latch and the pages of M58LW064C.
    way = {style[1] && step.chip == CHIP, style[0]};
    u_master.burst_configuration = step.bursts;
    u_master.k_period_ps = shortest_k_period_ps() + 1000 * 64'(style[3:2]);
    case (step.kind)
      SRAM_WRITE: u_master.write_sram(address, lanes, step.data[15:0]);
      SRAM_READ: u_master.read_sram(address, lanes, word);
      WRITE:
      if (way == 2) u_master.write_latched(address, step.data[15:0]);
      else if (way == 1) u_master.write_by_e(address, step.data[15:0]);
      else u_master.write(address, step.data[15:0]);
      default:
      if (!step.bursts[15]) u_master.read_burst(address, int'(step.count));
      else if (way == 2 && step.count == 1) u_master.read_latched(address, word);
      else if (way >= 2) u_master.read_page(address, int'(step.count));
      else u_master.read_sequence(address, int'(step.count));
    endcase
    for (int i = 0; i < step.count; i++) words[i] = u_master.words[i];
  endtask

  task automatic reset;
    if (step.kind == POWER_CYCLE) #1 vdd_mv = 0;
    @(negedge clk) rst = 1;
    @(negedge clk) vdd_mv = 3000;
    // M36W416 wants 50 us of reset after power-up, and as long again after an interrupted job.
    clocked = 0;
    #50_000 {clocked, rst} = 2'b10;
    @(posedge rp_n) clocked = 0;
    #50_000;
  endtask

  task automatic run(input step_t next, input text_t its_text, input bit [3:0] its_style);
    {step, text, style} = {next, its_text, its_style};
    case (step.kind)
      WRITE, READ, SRAM_WRITE, SRAM_READ: begin
        clocked = step.through_design;
        if (step.through_design) through_controller();
        else through_master();
      end
      RESET, POWER_CYCLE: begin
        clocked = 1;
        reset();
      end
      default: begin
        clocked = 0;
        #20 knock = 1;
        if (step.kind == SET_PINS) pins = step.data[$bits(pins)-1:0];
        #20 knock = 0;
      end
    endcase
  endtask
endmodule
