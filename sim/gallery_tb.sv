// Two boards update their flash, with one bug switched on by BUG or by +bug=NAME.
// docs/gallery.md lists the bugs. With none, the run is clean.
`timescale 1ns / 1ps
module gallery_tb #(
    parameter BUG = "none"
);
  `include "bench.svh"

  lpc_board #(.BUG(BUG)) u_lpc ();
  x16_board #(.BUG(BUG)) u_x16 ();

  initial begin
    u_lpc.run();
    u_x16.run();
    if (!u_lpc.takes_part && !u_x16.takes_part) give_up("no such bug");
    failures = u_lpc.mismatches + u_x16.mismatches;
    check("messages of the chips", u_lpc.u_flash.errors() + u_lpc.u_flash.warnings() +
          u_x16.u_flash.errors() + u_x16.u_flash.warnings(), 0);
    finish_bench();
  end
endmodule
