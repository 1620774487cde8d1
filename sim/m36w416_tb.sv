// M36W416TG and M36W416BG on one bus: identify, lock, program, erase, suspend, and the SRAM.
`timescale 1ns / 1ps
module m36w416_tb;
  localparam int Top = 0, Bottom = 1;
  localparam logic [21:0] Main = 22'h4_8000;
  localparam time Us = 1000, Ms = 1_000_000;
  localparam logic [15:0] Busy = 16'h0000, Ready = 16'h0080;

  `include "bench.svh"

  int part = Top;
  logic wpf_n = 1, done = 0;
  logic [15:0] vppf_mv = 3000;
  wire e_n, g_n, w_n, e1s_n, e2s, gs_n, ws_n, ubs_n, lbs_n;
  tri1 [15:0] dq;
  /* verilator lint_off UNUSEDSIGNAL */  // These parts have 20 address pins, and no L# or K.
  wire [21:0] a;
  wire l_n, k;
  /* verilator lint_on UNUSEDSIGNAL */

  norsim_x16_master u_host (
      .r(1'b1),
      .*
  );

  for (genvar i = Top; i <= Bottom; i++) begin : g_socket
    // A task call needs the whole path on Verilator 5.006, and one without a genvar on Icarus.
    localparam int Socket = i;
    wire idle = part != i;

    norsim_m36w416 #(
        .PART(i == Top ? "M36W416TG" : "M36W416BG")
    ) u_flash (
        .vddf_mv(16'd3000),
        .vdds_mv(16'd3000),
        .a(a[19:0]),
        .ef_n(e_n | idle),
        .gf_n(g_n),
        .wf_n(w_n),
        .rpf_n(1'b1),
        .e1s_n(e1s_n | idle),
        .*
    );

    initial begin
      g_socket[Socket].u_flash.expect_rule("command.locked");
      g_socket[Socket].u_flash.expect_rule("lock.locked_down");
      repeat (2) g_socket[Socket].u_flash.expect_rule("timing.tAVQV");
      wait (done);
      check("warnings", g_socket[Socket].u_flash.warnings(), 0);
    end
  end

  `include "x16_checks.svh"

  // Parameter block 1, of 4 Kwords.
  logic [21:0] boot;

  task automatic expect_lock(input logic [21:0] block, input logic [15:0] state);
    u_host.write(0, 16'h90);
    expect_read("lock", block + 2, state);
  endtask

  task automatic identify;
    u_host.write(0, 16'h90);
    expect_read("manufacturer", 0, 16'h0020);
    expect_read("device", 1, part == Top ? 16'h88CE : 16'h88CF);
    u_host.write_by_e(0, 16'h98);
    expect_read("blocks in the first CFI region", 'h2D, part == Top ? 30 : 7);
  endtask

  task automatic unlock;
    expect_lock(Main, 1);
    u_host.write(0, 16'hFF);
    command(Main, 16'h40, 16'h1234);
    expect_read("refused program", Main, 16'h0082);
    u_host.write(0, 16'h50);
    command(Main, 16'h60, 16'h2F);
    wpf_n = 0;
    command(Main, 16'h60, 16'hD0);
    expect_lock(Main, 3);
    wpf_n = 1;
    command(Main, 16'h60, 16'hD0);
    expect_lock(Main, 2);
    command(boot, 16'h60, 16'hD0);
  endtask

  task automatic program_words;
    command(boot, 16'h40, 16'h1234);
    expect_end(10 * Us, Us);
    vppf_mv = 12000;
    command(Main, 16'h30, 16'hF00D);
    u_host.write_by_e(Main + 1, 16'hCAFE);
    expect_end(10 * Us, Us);
    vppf_mv = 3000;
    u_host.write(0, 16'hFF);
    expect_read("word program", boot, 16'h1234);
    u_host.read_sequence(Main, 2);
    check("double word program", {u_host.words[1], u_host.words[0]}, 32'hCAFE_F00D);
  endtask

  task automatic use_sram;
    u_host.write_sram('h3_FFFF, 2'b11, 16'h1122);
    u_host.write_sram('h3_FFFF, 2'b01, 16'hEE33);
    u_host.read_sram('hF_FFFF, 2'b11, data);
    check("SRAM, which A18 and A19 do not reach", 32'(data), 32'h1133);
    u_host.write_sram('h3_FFFF, 2'b10, 16'h44EE);
    u_host.read_sram('h3_FFFF, 2'b10, data);
    check("SRAM's high byte alone", 32'(data), 32'h44FF);
  endtask

  task automatic erase_with_a_suspend;
    command(boot, 16'h20, 16'hD0);
    use_sram();
    #(300 * Ms) u_host.write(0, 16'hB0);
    #(30 * Us) expect_read("suspended status", 0, 16'h00C0);
    u_host.write(0, 16'hFF);
    expect_read("read in a suspend", Main, 16'hF00D);
    u_host.write(0, 16'hD0);
    expect_end(500 * Ms, Ms);
    u_host.write(0, 16'hFF);
    expect_read("erased", boot, 16'hFFFF);
  endtask

  task automatic read_with_too_few_waits;
    u_host.access_ps = 60_000;
    u_host.read(Main, data);
    check("early flash data is wrong", 32'(data === 16'hF00D), 0);
    u_host.read_sram('h3_FFFF, 2'b11, data);
    check("early SRAM data is wrong", 32'(data === 16'h4433), 0);
    u_host.access_ps = 71_000;
    expect_read("flash at its speed grade", Main, 16'hF00D);
  endtask

  initial begin
    #100;
    // Not a counted loop, which Verilator would unroll.
    while (!done) begin
      boot = part == Top ? 22'hF_E000 : 22'h0_1000;
      identify();
      unlock();
      program_words();
      erase_with_a_suspend();
      read_with_too_few_waits();
      done = part == Bottom;
      part = Bottom;
    end
    #100 finish_bench();
  end
endmodule
