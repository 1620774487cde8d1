// Ends the run at once with status 1. On Verilator, $fatal would dump core.
task automatic give_up(input string why);
`ifdef VERILATOR
  $display("FAIL: %0s", why);
  $c("Verilated::runFlushCallbacks(); Verilated::runExitCallbacks(); std::exit(1);");
`else
  $fatal(1, "FAIL: %0s", why);
`endif
endtask
