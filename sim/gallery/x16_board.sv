// A driver updates an M58LW064C through wb_nor_controller, at 50 MHz. As on the LPC board, each
// hardware bug is a setting of the controller or logic around it.
`timescale 1ns / 1ps
module x16_board #(
    parameter BUG = "none"
);
  `include "bug.svh"

  bit wait_state_short, page_wait_short, short_write_pulse, stuck_drive, steady_g, byte_address;
  bit low_latency, unequal_latency, ignored_ready, buffer_across_page, buffer_count;
  bit suspended_read, early_vpen;

  task automatic choose_bug;
    wait_state_short = has_bug("wait_state_short");
    page_wait_short = has_bug("page_wait_short");
    short_write_pulse = has_bug("short_write_pulse");
    stuck_drive = has_bug("stuck_drive");
    steady_g = has_bug("steady_g");
    byte_address = has_bug("byte_address");
    low_latency = has_bug("low_latency");
    unequal_latency = has_bug("unequal_latency");
    ignored_ready = has_bug("ignored_ready");
    buffer_across_page = has_bug("buffer_across_page");
    buffer_count = has_bug("buffer_count");
    suspended_read = has_bug("suspended_read");
    early_vpen = has_bug("early_vpen");
  endtask

  // Hardware.

  bit clk, rst = 1, running, synchronous, vpen = 1;
  wire wb_cyc, wb_stb, wb_we, wb_ack, rp_n, e_n, g_n, w_n, l_n, k, dq_oe;
  wire [2:0] wb_cti;
  wire [21:0] wb_adr, a;
  wire [15:0] wb_dat_w, wb_dat_r, dq_o, dq;
  tri1 r;

  initial begin
    wait (running);
    while (running) #10 clk = !clk;
  end

  // The chip's 108 ns to the first word take six clocks after the latching one.
  wire [3:0] chip_latency = low_latency ? 6 : 7;

  // To save time, the read strobes stay low for as long as the CPU goes on polling.
  bit polling;
  wire parked = steady_g && polling;

  assign dq = dq_oe || (stuck_drive && !e_n) ? dq_o : 16'bz;

  wb_master #(
      .ADDRESS_BITS(22),
      .DATA_BITS(16)
  ) u_cpu (
      .wb_err(1'b0),
      .*
  );

  wb_nor_controller #(
      .RECOVERY_CLOCKS(8)
  ) u_controller (
      .read_waits(wait_state_short ? 4'd4 : 4'd5),
      .page_waits(page_wait_short ? 4'd0 : 4'd1),
      .write_waits(short_write_pulse ? 4'd2 : 4'd3),
      .idle_waits(4'd1),
      .x_latency(unequal_latency ? 4'd6 : chip_latency),
      .r(r || ignored_ready),
      .dq_i(dq),
      .*
  );

  /* verilator lint_off PINCONNECTEMPTY */  // The driver polls the status register instead.
  norsim_m58lw064c #(
      .OPTIONS("speedup=50000")
  ) u_flash (
      .vdd_mv(16'd3300),
      .e_n(e_n && !parked),
      .g_n(g_n && !parked),
      .a(byte_address ? a << 1 : a),
      .sts(),
      .*
  );
  /* verilator lint_on PINCONNECTEMPTY */

  // Software.

  // The words begin in the middle of one 16-word page of the write buffer, and end in the next.
  localparam logic [21:0] Data = 22'h03_000A, Code = 22'h00_0100;
  localparam int Words = 12;

  task automatic wait_until_ready(input string what, input logic [7:0] expected);
    for (int polls = 0; polls == 0 || (polls < 200 && u_cpu.words[0][7] !== 1); polls++) begin
      u_cpu.read(Data, 1);
      polling = 1;
    end
    polling = 0;
    compare(what, u_cpu.words[0], 16'(expected));
  endtask

  task automatic verify(input string what, input logic [21:0] address, input bit updated);
    u_cpu.read(address, Words);
    for (int i = 0; i < Words; i++) begin
      compare(what, u_cpu.words[i], updated ? new_word(i) : old_word(i));
    end
  endtask

  task automatic erase;
    u_cpu.write(Data, 16'h20);
    u_cpu.write(Data, 16'hD0);

    // An interrupt handler needs its code from the flash.
    u_cpu.write(Data, 16'hB0);
    wait_until_ready("status of the suspend", 8'hC0);
    u_cpu.write(Data, 16'hFF);
    verify("code", suspended_read ? Data : Code, 0);
    u_cpu.write(Data, 16'hD0);

    if (early_vpen) vpen = 0;
    wait_until_ready("status of the erase", 8'h80);
    vpen = 1;
  endtask

  task automatic program_words;
    int count;
    for (int first = 0; first < Words; first += count) begin
      count = buffer_across_page ? 16 : 16 - (int'(Data) + first) % 16;
      if (count > Words - first) count = Words - first;
      u_cpu.write(Data, 16'hE8);
      u_cpu.write(Data, 16'(buffer_count ? count : count - 1));
      for (int i = first; i < first + count; i++) u_cpu.write(Data + 22'(i), new_word(i));
      u_cpu.write(Data, 16'hD0);
      wait_until_ready("status of a buffer", 8'h80);
    end
  endtask

  task automatic update;
    u_cpu.write(Data, 16'hFF);
    verify("old data", Data, 0);
    erase();
    program_words();
    // The configuration goes on the address pins: continuous, sequential, on the rising edge.
    u_cpu.write(0, 16'h60);
    u_cpu.write({8'h00, 3'(chip_latency - 4'd2), 11'h0C7}, 16'h03);
    synchronous = 1;
    verify("burst data", Data, 1);
  endtask

  task automatic run;
    choose_bug();
    if (takes_part) begin
      for (int i = 0; i < Words; i++) begin
        u_flash.backdoor_write16(2 * (int'(Data) + i), old_word(i));
        u_flash.backdoor_write16(2 * (int'(Code) + i), old_word(i));
      end
      running = 1;
      repeat (2) @(negedge clk);
      rst = 0;
      update();
      repeat (2) @(negedge clk);
      running = 0;
    end
  endtask
endmodule
