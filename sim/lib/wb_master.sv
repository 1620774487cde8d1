// A Wishbone B4 master for testbenches. As in norsim_lpc_master, its tasks only post a request.
`timescale 1ns / 1ps
/* verilator lint_off VARHIDDEN */  // The names around an instance are the bench's to choose.
module wb_master #(
    parameter int ADDRESS_BITS = 32,
    parameter int DATA_BITS = 8
) (
    input  wire                     clk,
    output bit                      wb_cyc,
    output bit                      wb_stb,
    output bit                      wb_we,
    output wire  [             2:0] wb_cti,
    output bit   [ADDRESS_BITS-1:0] wb_adr,
    output bit   [   DATA_BITS-1:0] wb_dat_w,
    input  wire  [   DATA_BITS-1:0] wb_dat_r,
    input  wire                     wb_ack,
    input  wire                     wb_err
);
  localparam logic [2:0] Classic = 3'b000, IncrementingBurst = 3'b010, EndOfBurst = 3'b111;

  // For the next access, unless 0: give up after so many clocks; pause after so many words.
  int give_up_after = 0, pause_after = 0;

  /* verilator lint_off UNUSEDSIGNAL */  // A testbench may or may not look at these.
  // About the last access: the words that it read, and whether it ended with wb_ack.
  logic [DATA_BITS-1:0] words[128];
  bit acknowledged;
  /* verilator lint_on UNUSEDSIGNAL */

  bit [ADDRESS_BITS+DATA_BITS:0] request;
  int length, beat_q, clock_q;
  bit posted, served_q;

  assign wb_cti = length == 1 ? Classic : beat_q == length - 1 ? EndOfBurst : IncrementingBurst;

  always @(posedge clk) begin
    clock_q <= clock_q + 1;
    if (!wb_cyc) begin
      if (posted != served_q) begin
        {wb_cyc, wb_stb, wb_we, wb_adr, wb_dat_w} <= {2'b11, request};
        {beat_q, clock_q} <= {32'd0, 32'd1};
      end
    end else begin
      wb_stb <= !(wb_ack && beat_q + 1 == pause_after);
      if (wb_ack || wb_err) begin
        words[beat_q] <= wb_dat_r;
        wb_adr <= wb_adr + 1;
        beat_q <= beat_q + 1;
      end
      if ((wb_ack && beat_q == length - 1) || wb_err || clock_q == give_up_after) begin
        {wb_cyc, wb_stb, acknowledged, served_q} <= {2'b00, wb_ack, posted};
      end
    end
  end

  task automatic transfer(input bit writes, input bit [ADDRESS_BITS-1:0] address,
                          input bit [DATA_BITS-1:0] data, input int count);
    @(negedge clk);
    {request, length, posted} = {writes, address, data, count, !posted};
    wait (served_q == posted);
    @(negedge clk);
    {give_up_after, pause_after} = 0;
  endtask

  task automatic write(input bit [ADDRESS_BITS-1:0] address, input bit [DATA_BITS-1:0] data);
    transfer(1, address, data, 1);
  endtask

  // Reads into `words`.
  task automatic read(input bit [ADDRESS_BITS-1:0] address, input int count);
    transfer(0, address, 0, count);
  endtask
endmodule
