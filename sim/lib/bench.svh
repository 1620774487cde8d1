// What every testbench shares. Include it in the top module, and end with `finish_bench`.

`include "give_up.svh"

int failures = 0;

// +waves=FILE records the whole run.
initial begin
  string waves;
  if ($value$plusargs("waves=%s", waves)) begin
    $dumpfile(waves);
    $dumpvars;
  end
end

task automatic check(input string what, input logic [31:0] actual, input logic [31:0] expected);
  if (actual !== expected) begin
    failures = failures + 1;
    if (failures <= 10) $display("MISMATCH %s: %0h, expected %0h", what, actual, expected);
  end
endtask

task automatic finish_bench;
  if (failures != 0) give_up($sformatf("%0d mismatches", failures));
  $display("PASS");
  $finish;
endtask
