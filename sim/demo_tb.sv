// The demo: a real BIOS read out of an M50FLW040A over LPC and FWH, and one block rewritten.
// +bytes=N cuts each step down to the last N bytes, where N is 4 or a multiple of 128.
`timescale 1ns / 1ps
module demo_tb;
  localparam BIOS = "/usr/share/seabios/bios-256k.bin";
  localparam int Size = 256 * 1024, BlockSize = 64 * 1024;
  localparam logic [31:0] Base = 32'hFFFC_0000, ResetVector = 32'hFFFF_FFF0;
  localparam logic [31:0] TopBlock = 32'hFFFF_0000, TopBlockLock = 32'hFFBF_0002;

  `include "bench.svh"
  `include "lpc_clock.svh"

  logic rst_n = 0;
  wire lframe_n;
  tri1 [3:0] lad;

  norsim_lpc #(
      .PART ("M50FLW040A"),
      .IMAGE(BIOS)
  ) u_flash (
      .*
  );
  norsim_lpc_master u_host (.*);

  logic [7:0] bios[Size];
  int bytes = Size;

  task automatic wait_until_ready(input time poll_ns, output logic [7:0] status);
    status = 0;
    for (int polls = 0; polls < 100 && !status[7]; polls++) begin
      sleep(poll_ns);
      u_host.read(TopBlock, status);
    end
  endtask

  task automatic program_byte(input logic [31:0] address, output logic [7:0] status);
    u_host.write(address, 8'h40);
    u_host.write(address, bios[address-Base]);
    wait_until_ready(10_000, status);
  endtask

  // Reads the last `count` bytes over LPC, and compares them with the BIOS or with erased cells.
  task automatic compare_over_lpc(input int count, input bit erased);
    logic [7:0] data;
    for (int i = Size - count; i < Size; i++) begin
      u_host.read(Base + i, data);
      check("LPC read", 32'(data), erased ? 32'hFF : 32'(bios[i]));
    end
  endtask

  task automatic compare_over_fwh(input int count);
    logic [128*8-1:0] data;
    logic [2:0] msize;
    msize = count >= 128 ? 7 : 2;
    for (int i = Size - count; i < Size; i += 1 << msize) begin
      u_host.fwh_read_bytes(0, 28'(Base + i), msize, data);
      for (int j = 0; j < 1 << msize; j++) check("FWH read", 32'(data[8*j+:8]), 32'(bios[i+j]));
    end
  endtask

  initial begin
    logic [7:0] data, status;
    logic [39:0] jump;
    int file, block_bytes;
    time began;

    file = $fopen(BIOS, "rb");
    check("size of the BIOS", $fread(bios, file), Size);
    if ($value$plusargs("bytes=%d", bytes)) $display("Each step is cut to %0d bytes.", bytes);
    block_bytes = bytes < BlockSize ? bytes : BlockSize;
    #200 rst_n = 1;
    sleep(30_000);

    for (int i = 0; i < 5; i++) begin
      u_host.read(ResetVector + i, data);
      check("reset vector", 32'(data), 32'(bios[Size-16+i]));
      jump[8*i+:8] = data;
    end
    $display("Reset vector at FFFFFFF0h: opcode %hh, a far jump to %h:%h", jump[7:0], jump[39:24],
             jump[23:8]);

    compare_over_lpc(bytes, 0);
    $display("Read %0d bytes of SeaBIOS over LPC: %0d mismatches", bytes, failures);
    compare_over_fwh(bytes);
    $display("Read %0d bytes of SeaBIOS over FWH: %0d mismatches", bytes, failures);

    u_flash.expect_rule("command.locked");
    program_byte(ResetVector, status);
    check("status of a refused program", 32'(status), 32'h92);
    $display("Block 7 is locked after reset, so a program ends with status %hh", status);
    u_host.write(TopBlock, 8'h50);

    u_host.write(TopBlockLock, 8'h00);
    u_host.write(TopBlock, 8'h20);
    u_host.write(TopBlock, 8'hD0);
    began = $time;
    wait_until_ready(250_000_000, status);
    check("status of the erase", 32'(status), 32'h80);
    $display("Unlocked and erased it in %0d ms: status %hh", ($time - began) / 1_000_000, status);
    u_host.write(TopBlock, 8'hFF);
    compare_over_lpc(block_bytes, 1);

    for (int i = Size - block_bytes; i < Size; i++) begin
      program_byte(Base + i, status);
      check("status of a program", 32'(status), 32'h80);
    end
    u_host.write(TopBlock, 8'hFF);
    compare_over_fwh(block_bytes);
    $display("Programmed and verified %0d bytes: %0d mismatches", block_bytes, failures);

    u_host.idle(2);
    finish_bench();
  end
endmodule
