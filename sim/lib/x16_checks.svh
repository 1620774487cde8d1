// Steps for a bench that has a norsim_x16_master `u_host`, and the statuses `Busy` and `Ready`.

logic [15:0] data;

task automatic command(input logic [21:0] address, input logic [15:0] first, second);
  u_host.write(address, first);
  u_host.write(address, second);
endtask

task automatic expect_read(input string what, input logic [21:0] address, input logic [15:0] value);
  u_host.read(address, data);
  check(what, 32'(data), 32'(value));
endtask

// The operation under way has so long to go, and succeeds.
task automatic expect_end(input time busy, margin);
  /* verilator lint_off ZERODLY */  // No caller waits for no time.
  #(busy - margin) expect_read("busy status", 0, Busy);
  #(2 * margin) expect_read("final status", 0, Ready);
  /* verilator lint_on ZERODLY */
endtask
