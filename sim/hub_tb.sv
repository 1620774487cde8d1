// Each hub part on each of its interfaces: identify, unlock, program, erase, suspend and RB#.
// The chips share LAD and DQ, and only the one under test gets strobes.
`timescale 1ns / 1ps
module hub_tb;
  localparam int FlwA = 0, FlwB = 1, Lpw = 2, Amic = 3, Parts = 4;
  localparam logic [8*Parts-1:0] DeviceCodes = {8'h95, 8'h30, 8'h28, 8'h08};
  localparam int Lpc = 0, Fwh = 1, AaMux = 2, Buses = 3;
  // A block of 64 KiB on every part, a byte in it, and a byte in another.
  localparam logic [31:0] Block = 32'h2_0000, Target = 32'h2_ABCD, Elsewhere = 32'h5_4321;
  localparam logic [31:0] RegisterSpace = -32'h40_0000;
  localparam time Us = 1000, Ms = 1_000_000;

  `include "bench.svh"
  `include "lpc_clock.svh"

  int part = 0, bus = Lpc;
  logic rp_n = 1, ic = 0, done = 0;
  wire lframe_n, rc_n, g_n, w_n;
  wire [10:0] a;
  wire [Parts-1:0] rb_n;
  tri1 [3:0] lad;
  tri1 [7:0] dq;

  norsim_lpc_master u_chipset (.*);
  norsim_aamux_master u_programmer (.*);

  for (genvar i = 0; i < Parts; i++) begin : g_socket
    localparam logic [79:0] Name =
        i == FlwA ? "M50FLW040A" : i == FlwB ? "M50FLW040B" : i == Lpw ? "M50LPW116" : "A49LF004";
    // A task call needs the whole path on Verilator 5.006, and one without a genvar on Icarus.
    localparam int Socket = i;
    wire idle = part != i;

    norsim_hub #(
        .PART(Name)
    ) u_flash (
        .vcc_mv(16'd3300),
        .vpp_mv(16'd3300),
        .init_n(1'b1),
        .tbl_n(1'b1),
        .wp_n(1'b1),
        .id(4'd0),
        .gpi(5'd0),
        .lframe_n(lframe_n | idle),
        .rc_n(rc_n | idle),
        .g_n(g_n | idle),
        .w_n(w_n | idle),
        .rb_n(rb_n[i]),
        .*
    );

    initial begin
      repeat (i <= FlwB ? 2 : 1) g_socket[Socket].u_flash.expect_rule("command.locked");
      if (i == Amic) g_socket[Socket].u_flash.expect_rule("timing.tAA");
      else g_socket[Socket].u_flash.expect_rule("timing.tCHQV");
      wait (done);
      check("warnings", g_socket[Socket].u_flash.warnings(), 0);
    end
  end

  // One process runs every cycle, as Verilator copies a task into each place that calls it.
  logic [31:0] location;
  logic [7:0] data;
  bit writing, pending;

  initial begin
    logic [31:0] mapped;
    forever begin
      wait (pending);
      // The boot chip ends at the top of the address space.
      mapped = location - (part == Lpw ? 32'h20_0000 : 32'h8_0000);
      if (writing) begin
        case (bus)
          Lpc: u_chipset.write(mapped, data);
          Fwh: u_chipset.fwh_write(0, 28'(mapped), data);
          default: u_programmer.write(22'(location), data);
        endcase
      end else begin
        case (bus)
          Lpc: u_chipset.read(mapped, data);
          Fwh: u_chipset.fwh_read(0, 28'(mapped), data);
          default: u_programmer.read(22'(location), data);
        endcase
      end
      pending = 0;
    end
  end

  task automatic write(input logic [31:0] offset, input logic [7:0] value);
    {location, data, writing, pending} = {offset, value, 2'b11};
    wait (!pending);
  endtask

  task automatic read(input logic [31:0] offset);
    {location, writing, pending} = {offset, 2'b01};
    wait (!pending);
  endtask

  task automatic expect_read(input string what, input logic [31:0] offset, input logic [7:0] value);
    read(offset);
    check(what, 32'(data), 32'(value));
  endtask

  task automatic expect_rb(input logic level);
    if (bus == AaMux) check("RB#", 32'(rb_n[part]), 32'(level));
  endtask

  // A command, behind the unlock sequence where the part has one.
  task automatic command(input logic [31:0] offset, input logic [7:0] intel, jedec);
    if (part == Amic) begin
      write('h5555, 8'hAA);
      write('h2AAA, 8'h55);
    end
    write(offset, part == Amic ? jedec : intel);
  endtask

  task automatic read_array;
    write(0, part == Amic ? 8'hF0 : 8'hFF);
  endtask

  task automatic start_program;
    command('h5555, 8'h40, 8'hA0);
    write(Target, 8'h5A);
  endtask

  task automatic identify;
    command('h5555, 8'h90, 8'h90);
    expect_read("manufacturer", 0, part == Amic ? 8'h37 : 8'h20);
    expect_read("device", 1, DeviceCodes[8*part+:8]);
    if (bus != AaMux) check("wait states", u_chipset.waits, part == Amic ? 0 : 2);
    read_array();
  endtask

  task automatic unlock;
    expect_read("lock after reset", RegisterSpace + Block + 2, 8'h01);
    start_program();
    expect_read("refused program", Target, part == Amic ? 8'hFF : part == Lpw ? 8'h82 : 8'h92);
    if (part != Amic) write(0, 8'h50);
    write(RegisterSpace + Block + 2, 8'h00);
  endtask

  // The operation under way has so long to go, and leaves `result` in the target.
  task automatic expect_end(input time busy, margin, input logic [7:0] result);
    logic [1:0] first;
    sleep(busy - margin);
    expect_rb(0);
    read(Target);
    first = data[7:6];
    read(Target);
    if (part == Amic) check("polling, toggle", 32'(first), 32'({!result[7], !data[6]}));
    else check("busy status", 32'(data), 32'h00);
    sleep(2 * margin);
    expect_rb(1);
    if (part != Amic) expect_read("final status", Target, 8'h80);
    read_array();
    expect_read("result", Target, result);
  endtask

  task automatic suspend_and_resume;
    write(0, 8'hB0);
    sleep(30 * Us);
    expect_rb(1);
    expect_read("suspended status", 0, 8'hC0);
    read_array();
    sleep(5000 * Ms);
    expect_read("read in a suspend", Elsewhere, 8'hFF);
    write(0, 8'hD0);
  endtask

  task automatic read_too_early;
    u_programmer.access_ps = 115_000;
    read(Target);
    check("early data is wrong", 32'(data === 8'h5A), 0);
    u_programmer.access_ps = 160_000;
  endtask

  initial begin
    for (int i = 0; i < Parts * Buses; i++) begin
      {part, bus} = {i / Buses, i % Buses};
      sleep(Ms);
      rp_n = 0;
      #100 ic = bus == AaMux;
      #100 rp_n = 1;
      sleep(50 * Us);

      if ((part == Lpw && bus == Fwh) || (part == Amic && bus == Lpc)) begin
        read(0);
        check("answer on a bus that the part lacks", 32'(u_chipset.responded), 0);
      end else begin
        identify();
        if (bus != AaMux) unlock();
        start_program();
        expect_end(10 * Us, 3 * Us, 8'h5A);
        if (bus == AaMux) read_too_early();

        command('h5555, 8'h20, 8'h80);
        command(Block, 8'hD0, 8'h30);
        sleep(400 * Ms);
        if (part != Amic) suspend_and_resume();
        expect_end(600 * Ms, Ms, 8'hFF);
      end
    end
    done = 1;
    #100 finish_bench();
  end
endmodule
