// A 33 MHz `clk` for a bench whose time unit is 1 ns, and a way to wait without it.

logic clk = 0, clock_runs = 1;

initial begin
  forever begin
    wait (clock_runs);
    #15 clk = 1;
    #15 clk = 0;
  end
end

// The bus allows its clock to stop, and a stopped clock makes a long wait free.
task automatic sleep(input time ns);
  clock_runs = 0;
  /* verilator lint_off ZERODLY */  // No caller sleeps for no time.
  #(ns) clock_runs = 1;
  /* verilator lint_on ZERODLY */
endtask
