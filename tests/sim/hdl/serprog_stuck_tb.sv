// norsim_serprog before a controller that reads back the low address byte, and hangs on a write.
module serprog_stuck_tb (
    input wire clk
);
  /* verilator lint_off UNUSEDSIGNAL */  // Such a controller needs little.
  wire valid, write;
  wire [31:0] address;
  wire [7:0] write_data;
  wire [63:0] pause_ps;
  /* verilator lint_on UNUSEDSIGNAL */

  norsim_serprog #(
      .LISTEN("0")
  ) u_serprog (
      .ready(!write),
      .read_data(address[7:0]),
      .*
  );

  always @(posedge write) begin
    $display("stuck");
    $fflush;
  end
endmodule
