// A driver updates an M50FLW040A through wb_lpc_bridge. The bridge itself stays as it should be:
// each hardware bug is logic around it that gives its pins the behaviour of a faulty one.
`timescale 1ns / 1ps
module lpc_board #(
    parameter BUG = "none"
);
  `include "bug.svh"

  bit swapped_nibbles, no_turnaround, stale_turnaround, assumed_waits, early_access, fast_clock;
  bit short_address, forgotten_unlock, uncleared_status, missing_sectors, fixed_delay;
  bit forgotten_erase, early_protect, forgotten_read_array;

  task automatic choose_bug;
    swapped_nibbles = has_bug("swapped_nibbles");
    no_turnaround = has_bug("no_turnaround");
    stale_turnaround = has_bug("stale_turnaround");
    assumed_waits = has_bug("assumed_waits");
    early_access = has_bug("early_access");
    fast_clock = has_bug("fast_clock");
    short_address = has_bug("short_address");
    forgotten_unlock = has_bug("forgotten_unlock");
    uncleared_status = has_bug("uncleared_status");
    missing_sectors = has_bug("missing_sectors");
    fixed_delay = has_bug("fixed_delay");
    forgotten_erase = has_bug("forgotten_erase");
    early_protect = has_bug("early_protect");
    forgotten_read_array = has_bug("forgotten_read_array");
  endtask

  // Hardware.

  bit clk, rst = 1, running, wp_n = 1;
  wire wb_cyc, wb_stb, wb_we, wb_ack, wb_err, lreset_n, lframe_n, lad_oe;
  wire [31:0] wb_adr;
  wire [7:0] wb_dat_w, wb_dat_r;
  wire [3:0] lad_o;
  tri1 [3:0] lad;

  initial begin
    wait (running);
    while (running) begin
      if (fast_clock) #12.5 clk = !clk;
      else #15 clk = !clk;
    end
  end

  // Clocks since START, and since the bridge let go of LAD and of LRESET#.
  int in_cycle_q, released_q, out_of_reset_q;
  always @(posedge clk) begin
    in_cycle_q <= lframe_n ? in_cycle_q + 1 : 1;
    released_q <= lad_oe ? 0 : released_q + 1;
    out_of_reset_q <= lreset_n ? out_of_reset_q + 1 : 0;
  end
  wire in_turnaround = lframe_n && in_cycle_q == (wb_we ? 12 : 10);
  wire sync_is_due = released_q == 1;

  function automatic logic [7:0] on_the_bus(input logic [7:0] data);
    return swapped_nibbles ? {data[3:0], data[7:4]} : data;
  endfunction

  assign lad = !(lad_oe || no_turnaround) ? 4'bz : stale_turnaround && in_turnaround ? 4'h0 : lad_o;
  // A supervisor holds the flash in reset for 20 us longer than the bridge knows.
  wire rp_n = early_access ? out_of_reset_q > 666 : lreset_n;

  /* verilator lint_off PINCONNECTEMPTY */  // This board has no use for those outputs.
  wb_master u_cpu (
      .wb_cti(),
      .wb_dat_r(on_the_bus(wb_dat_r)),
      .*
  );

  wb_lpc_bridge u_bridge (
      .fwh(1'b0),
      .idsel(4'h0),
      .wb_adr(short_address ? wb_adr & 32'h00FF_FFFF : wb_adr),
      .wb_dat_w(on_the_bus(wb_dat_w)),
      .lad_i(assumed_waits && sync_is_due ? 4'b0000 : lad),
      .*
  );

  norsim_hub #(
      .PART("M50FLW040A"),
      .OPTIONS("speedup=50000")
  ) u_flash (
      .vcc_mv(16'd3300),
      .vpp_mv(16'd3300),
      .ic(1'b0),
      .init_n(1'b1),
      .tbl_n(1'b1),
      .id(4'h0),
      .gpi(5'h00),
      .a(11'h000),
      .rc_n(1'b1),
      .g_n(1'b1),
      .w_n(1'b1),
      .dq(),
      .rb_n(),
      .*
  );
  /* verilator lint_on PINCONNECTEMPTY */

  // Software.

  localparam int Offset = 'h3_0000, Bytes = 4;
  localparam logic [31:0] Block = 32'hFFF8_0000 + Offset, LockRegister = 32'hFFB8_0002 + Offset;

  task automatic wait_until_ready(input string what, input logic [7:0] expected);
    for (int polls = 0; polls == 0 || (polls < 100 && !u_cpu.words[0][7]); polls++) begin
      u_cpu.read(Block, 1);
    end
    compare(what, 16'(u_cpu.words[0]), 16'(expected));
  endtask

  task automatic verify(input bit updated);
    for (int i = 0; i < Bytes; i++) begin
      u_cpu.read(Block + i, 1);
      compare(updated ? "new data" : "old data", 16'(u_cpu.words[0]),
              (updated ? new_word(i) : old_word(i)) & 16'hFF);
    end
  endtask

  task automatic update;
    verify(0);

    // Programming FFh changes nothing, and so shows safely that the block is locked.
    u_flash.expect_rule("command.locked");
    u_cpu.write(Block, 8'h40);
    u_cpu.write(Block, 8'hFF);
    wait_until_ready("status of the probe", 8'h92);
    if (!uncleared_status) u_cpu.write(Block, 8'h50);
    if (!forgotten_unlock) u_cpu.write(LockRegister, 8'h00);

    if (!forgotten_erase) begin
      u_cpu.write(Block, missing_sectors ? 8'h32 : 8'h20);
      u_cpu.write(Block, 8'hD0);
      if (early_protect) wp_n = 0;
      if (fixed_delay) #5000;
      else wait_until_ready("status of the erase", 8'h80);
      wp_n = 1;
    end

    for (int i = 0; i < Bytes; i++) begin
      u_cpu.write(Block + i, 8'h40);
      u_cpu.write(Block + i, 8'(new_word(i)));
      wait_until_ready("status of a program", 8'h80);
    end
    if (!forgotten_read_array) u_cpu.write(Block, 8'hFF);
    verify(1);
  endtask

  task automatic run;
    choose_bug();
    if (takes_part) begin
      for (int i = 0; i < Bytes; i++) u_flash.backdoor_write(Offset + i, 8'(old_word(i)));
      running = 1;
      repeat (2) @(negedge clk);
      rst = 0;
      update();
      running = 0;
    end
  endtask
endmodule
