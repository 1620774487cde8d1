// The baseline: the simplest ROM that answers LPC or FWH reads with two wait states.
module lpc_rom #(
    parameter bit FWH = 0,
    parameter logic [3:0] ID = 0
) (
    input logic clk,
    input logic rst_n,
    input logic lframe_n,
    inout wire [3:0] lad
);
  logic [7:0] cells[0:(1<<18)-1];
  logic [27:0] address_q;
  logic [4:0] clock_q;
  logic [3:0] lad_q;
  logic drive_q;

  assign lad = drive_q ? lad_q : 'z;

  initial $readmemh("image8.mem", cells);

  always @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      {clock_q, drive_q} <= 0;
    end else if (!lframe_n) begin
      {clock_q, drive_q} <= {lad == (FWH ? 4'hD : 4'h0) ? 5'd2 : 5'd0, 1'b0};
    end else if (clock_q != 0) begin
      clock_q <= clock_q + 1;
      case (clock_q)
        2: if (lad != (FWH ? ID : 4'h4)) clock_q <= 0;
        10: if (!FWH) address_q <= {address_q[23:0], lad};
        11: if (address_q[27:18] != '1) clock_q <= 0;
        13: ;
        12: {lad_q, drive_q} <= {4'h5, 1'b1};
        14: lad_q <= 4'h0;
        15: lad_q <= cells[address_q[17:0]][3:0];
        16: lad_q <= cells[address_q[17:0]][7:4];
        17: lad_q <= 4'hF;
        18: {clock_q, drive_q} <= 0;
        default: address_q <= {address_q[23:0], lad};
      endcase
    end
  end
endmodule
