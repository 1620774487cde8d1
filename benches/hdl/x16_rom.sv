// The baseline: the simplest ROM with the access, hold and float times of M58LW064C.
`timescale 1ns / 1ps
module x16_rom #(
    // Continuous 7-1-1-1 bursts from an aligned address, in place of asynchronous reads.
    parameter bit BURST = 0
) (
    /* verilator lint_off UNUSEDSIGNAL */  // Asynchronous reads need neither K nor L#.
    input logic k,
    input logic l_n,
    /* verilator lint_on UNUSEDSIGNAL */
    input logic e_n,
    input logic g_n,
    input logic [16:0] a,
    inout wire [15:0] dq
);
  logic [15:0] cells[1<<17];
  logic [15:0] data;
  logic driving;
  wire reading = !e_n && !g_n;

  initial $readmemh("image16.mem", cells);
  initial driving = 0;
  assign dq = driving ? data : 'z;

  /* verilator lint_off BLKSEQ */  // These blocks are waveforms, not registers.
  always @(reading) begin
    if (!reading) #20;
    driving = reading;
  end

  if (BURST) begin : g_burst
    logic [16:0] address;
    int latency;
    always @(posedge k) begin
      if (!e_n && !l_n) begin
        address = a;
        latency = 4;
      end else if (latency > 0) begin
        latency--;
      end else if (!e_n) begin
        #3 data = ~cells[address];
        #12 data = cells[address++];
      end
    end
  end else begin : g_asynchronous
    always @(a, e_n) begin
      data = ~cells[a];
      if (!e_n) #110 data = cells[a];
    end
  end
endmodule
