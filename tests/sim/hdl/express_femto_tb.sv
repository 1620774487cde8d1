// A simulator that counts in other units than the shims.
`timescale 1ps / 1fs
module express_femto_tb;
  express_board u_board ();
endmodule
