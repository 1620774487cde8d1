// Three chips on the same nets.
`timescale 1ps / 1ps
module express_tb;
  express_board u_board ();
endmodule
