// Shims built without timing checks. They sample as flip-flops do, so the host must not race them.
`define NORSIM_TIMING_OFF
`timescale 1ps / 1ps
module express_untimed_tb;
  express_board #(.DELAY(1)) u_board ();
endmodule
