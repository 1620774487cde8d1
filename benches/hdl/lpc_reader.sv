// An RTL host that reads bytes back to back, over LPC or FWH, and sums them.
module lpc_reader #(
    // 0: LPC cycles to one chip. Otherwise FWH cycles to so many chips in turn.
    parameter int CHIPS = 0
) (
    input logic clk,
    input logic rst_n,
    input logic run,
    output logic lframe_n,
    inout wire [3:0] lad,
    output logic [31:0] reads,
    output logic [31:0] sum
);
  typedef enum logic [2:0] {
    IDLE,
    HEADER,
    FLOAT,
    SYNC,
    DATA,
    TAR
  } state_e;

  state_e state_q;
  logic [43:0] header_q;
  logic [3:0] count_q, low_q;
  logic drive_q;

  assign lad = drive_q ? header_q[43:40] : 'z;

  always @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      {state_q, drive_q, lframe_n, reads, sum} <= {IDLE, 2'b01, 64'd0};
    end else begin
      count_q <= count_q + 1;
      case (state_q)
        IDLE:
        if (run) begin
          if (CHIPS == 0) header_q <= {8'h04, 14'h3FFF, reads[17:0], 4'hF};
          else header_q <= {4'hD, 4'(reads % CHIPS), 10'h3FF, reads[17:0], 8'h0F};
          {state_q, count_q, drive_q, lframe_n} <= {HEADER, 4'd0, 1'b1, 1'b0};
        end
        HEADER: begin
          {header_q, lframe_n} <= {header_q[39:0], 4'hF, 1'b1};
          if (count_q == 10) {state_q, drive_q} <= {FLOAT, 1'b0};
        end
        FLOAT: {state_q, count_q} <= {SYNC, 4'd0};
        // An empty socket never answers, and times out in the same number of clocks.
        SYNC: if (lad == 4'h0 || count_q == 2) {state_q, count_q} <= {DATA, 4'd0};
        DATA: begin
          low_q <= lad;
          if (count_q == 1) begin
            state_q <= TAR;
            reads <= reads + 1;
            sum <= sum + 32'({lad, low_q});
          end
        end
        default: state_q <= IDLE;
      endcase
    end
  end
endmodule
