// A chip that must follow its clock alone.
`timescale 1ps / 1ps
module express_orphan_tb;
  express_board #(.HAS_ORPHAN(1)) u_board ();
endmodule
