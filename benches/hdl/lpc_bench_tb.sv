// What `clock_loop.cpp` does, for Icarus and for Verilator with --timing.
`timescale 1ps / 1ps
module lpc_bench_tb #(
    parameter int SOCKET = 2
);
  logic clk = 0, rst_n = 0, run = 1;
  wire [31:0] reads, sum;

  lpc_bench #(.SOCKET(SOCKET)) u_bench (.*);

  initial begin
    int clocks;
    if (!$value$plusargs("clocks=%d", clocks)) $fatal(1, "give +clocks=N");
    repeat (2) #15_000 clk = !clk;
    rst_n = 1;
    #30_000_000;
    repeat (2 * clocks) #15_000 clk = !clk;
    $display("reads=%0d sum=%0d", reads, sum);
    $finish;
  end
endmodule
