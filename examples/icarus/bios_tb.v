// Fetches the reset vector of a BIOS over LPC, in plain Verilog-2005.
`begin_keywords "1364-2005"
`timescale 1ns / 1ps
module bios_tb;
  reg clk = 0;
  wire lframe_n;
  tri1 [3:0] lad;  // LAD needs pull-ups

  initial forever #15 clk = !clk;

  norsim_lpc #(
      .PART ("M50FLW040A"),
      .IMAGE("/usr/share/seabios/bios-256k.bin")
  ) u_flash (
      .clk(clk),
      .rst_n(1'b1),
      .lframe_n(lframe_n),
      .lad(lad)
  );

  // Your design goes here, in place of this bus master.
  norsim_lpc_master u_host (
      .clk(clk),
      .lframe_n(lframe_n),
      .lad(lad)
  );

  integer i;
  reg [7:0] byte;
  reg [39:0] vector;
  initial begin
    for (i = 0; i < 5; i = i + 1) begin
      u_host.read(32'hFFFF_FFF0 + i, byte);
      vector[39-8*i-:8] = byte;
    end
    $display("reset vector: %h", vector);
    $finish;
  end
endmodule
`end_keywords
