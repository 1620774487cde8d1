// Fetches the reset vector of a BIOS over LPC.
`timescale 1ns / 1ps
module bios_tb;
  logic clk = 0;
  wire lframe_n;
  tri1 [3:0] lad;  // LAD needs pull-ups

  initial forever #15 clk = !clk;

  norsim_lpc #(
      .PART ("M50FLW040A"),
      .IMAGE("/usr/share/seabios/bios-256k.bin")
  ) u_flash (
      .clk,
      .rst_n(1'b1),
      .lframe_n,
      .lad
  );

  // Your design goes here, in place of this bus master.
  norsim_lpc_master u_host (.*);

  initial begin
    logic [39:0] vector;
    for (int i = 0; i < 5; i++) u_host.read(32'hFFFF_FFF0 + i, vector[39-8*i-:8]);
    $display("reset vector: %h", vector);
    $finish;
  end
endmodule
