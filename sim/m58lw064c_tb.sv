// M58LW064C in every kind of cycle: identify, protect, program, erase, suspend, STS and bursts.
`timescale 1ns / 1ps
module m58lw064c_tb;
  localparam logic [21:0] Block = 22'h12_0000, Elsewhere = 22'h3F_FFFF;
  localparam time Us = 1000, Ms = 1_000_000;
  // A busy chip drives DQ7 alone, and the pull-ups give the rest.
  localparam logic [15:0] Busy = 16'hFF7F, Ready = 16'h0080;

  `include "bench.svh"

  wire [21:0] a;
  wire e_n, g_n, w_n, l_n, k;
  tri1 [15:0] dq;
  tri1 r, sts;
  /* verilator lint_off UNUSEDSIGNAL */  // This part has no SRAM.
  wire e1s_n, e2s, gs_n, ws_n, ubs_n, lbs_n;
  /* verilator lint_on UNUSEDSIGNAL */

  norsim_x16_master u_host (.*);
  norsim_m58lw064c u_flash (
      .vdd_mv(16'd3300),
      .rp_n  (1'b1),
      .vpen  (1'b1),
      .*
  );

  `include "x16_checks.svh"

  time sts_fell;
  int  sts_low;
  always @(negedge sts) sts_fell <= $time;
  always @(posedge sts) sts_low <= int'($time - sts_fell);

  // The buffer is filled so that the last digit of a word is that of its address.
  function automatic logic [15:0] word_at(input logic [3:0] index);
    return {12'hC0D, index};
  endfunction

  task automatic expect_words(input string what, input int count, input logic [31:0] order);
    for (int i = 0; i < count; i++) begin
      check(what, 32'(u_host.words[i]), 32'(word_at(order[4*(count-1-i)+:4])));
    end
  endtask

  task automatic identify;
    u_host.write(0, 16'h90);
    expect_read("manufacturer", 0, 16'h0020);
    expect_read("device", 1, 16'h8820);
    u_host.write_by_e(0, 16'h98);
    u_host.read_sequence('h10, 3);
    check("CFI", {8'd0, u_host.words[0][7:0], u_host.words[1][7:0], u_host.words[2][7:0]}, "QRY");
  endtask

  task automatic protect_and_unprotect;
    command(Block, 16'h60, 16'h01);
    expect_end(18 * Us, Us);
    u_flash.expect_rule("command.locked");
    command(Block, 16'h40, 16'h1234);
    expect_read("refused program", Block, 16'h0092);
    u_host.write(0, 16'h50);
    command(0, 16'h60, 16'hD0);
    expect_end(750 * Ms, Ms);
  endtask

  task automatic erase_with_a_program_inside;
    u_flash.backdoor_write16(2 * int'(Block), 0);
    command(Block, 16'h20, 16'hD0);
    #(200 * Ms) check("STS in an erase", 32'(sts), 0);
    u_host.write(0, 16'hB0);
    #(2 * Us) check("STS in a suspend", 32'(sts), 1);
    expect_read("suspended status", 0, 16'h00C0);
    u_host.write_latched(Elsewhere, 16'h40);
    u_host.write_latched(Elsewhere, 16'hBEEF);
    #(17 * Us) u_host.write(0, 16'hFF);
    u_host.read_latched(Elsewhere, data);
    check("programmed in a suspend", 32'(data), 32'hBEEF);
    u_host.write(0, 16'hD0);
    expect_end(1000 * Ms, Ms);
    u_host.write(0, 16'hFF);
    expect_read("erased", Block, 16'hFFFF);
  endtask

  task automatic program_a_buffer;
    command(0, 16'hB8, 16'h02);  // STS pulses when a program ends.
    u_host.write(Block, 16'hE8);
    expect_read("buffer free", Block, Ready);
    u_host.write(Block, 15);
    for (int i = 0; i < 16; i++) u_host.write_by_e(Block + 22'(i), word_at(4'(i)));
    u_host.write(Block, 16'hD0);
    expect_end(192 * Us, Us);
    check("STS pulse", sts_low, 250);
    u_host.write(0, 16'hFF);
  endtask

  task automatic read_with_too_few_waits;
    u_flash.expect_rule("timing.tAVQV1");
    u_host.page_access_ps = 20_000;
    u_host.read_page(Block, 2);
    check("first word of a page", 32'(u_host.words[0]), 32'(word_at(0)));
    check("early page data is wrong", 32'(u_host.words[1] === word_at(1)), 0);

    u_flash.expect_rule("burst.latency");
    u_host.configure_bursts(16'h10C1);
    u_host.k_period_ps = 30_000;
    u_host.read(Block, data);
    check("early burst data is wrong", 32'(data === word_at(0)), 0);
  endtask

  // The register, the period of K, the first address, the words in their order, and R's waits.
  task automatic burst(input logic [15:0] register, input time period_ns, input logic [3:0] start,
                       input int count, input logic [31:0] order, input int waits);
    u_host.configure_bursts(register);
    u_host.k_period_ps = 1000 * period_ns;
    u_host.read_burst(Block + 22'(start), count);
    expect_words("burst", count, order);
    check("waits", u_host.waits, waits);
  endtask

  initial begin
    #100 identify();
    protect_and_unprotect();
    erase_with_a_program_inside();
    program_a_buffer();
    u_host.read_page(Block + 2, 8);
    expect_words("page read", 8, 'h2345_6789);
    read_with_too_few_waits();

    burst(16'h10C1, 40, 1, 4, 'h1230, 0);  // X = 4, sequential
    burst(16'h1041, 40, 1, 4, 'h1032, 0);  // interleaved
    burst(16'h2A82, 25, 5, 8, 'h5670_1234, 0);  // X = 7, Y = 2, falling edge
    burst(16'h3042, 20, 5, 8, 'h5476_1032, 0);  // X = 8
    burst(16'h1CC7, 20, 4, 8, 'h4567_89AB, 0);  // X = 5, K divided, continuous
    burst(16'h30C7, 20, 3, 8, 'h3456_789A, 3);  // R low in the waits
    burst(16'h31C7, 20, 2, 8, 'h2345_6789, 2);  // R low a clock before them
    u_host.write(0, 16'h70);
    expect_read("status by a single burst", 0, Ready);

    check("warnings", u_flash.warnings(), 0);
    finish_bench();
  end
endmodule
