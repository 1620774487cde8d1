// Two chips for borrow_tb.cpp to find.
module borrow_tb (
    input  wire       clk,
    input  wire       rst_n,
    output wire [7:0] first_byte
);
  tri1 [3:0] lad;

  for (genvar i = 0; i < 2; i++) begin : g_socket
    norsim_lpc #(.ID(i)) u_flash (.lframe_n(1'b1), .*);
  end

  logic [7:0] first_byte_q;
  always @(posedge clk) first_byte_q <= g_socket[1].u_flash.backdoor_read(0);
  assign first_byte = first_byte_q;
endmodule
