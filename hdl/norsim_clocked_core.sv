// norsim_core for norsim_lpc on Verilator, where each extra trigger costs more than the chip does.
// It wakes only at rising clock edges, and has the times of other changes noted in passing.
`timescale 1ps / 1ps
/* verilator lint_off VARHIDDEN */  // The names around an instance are the user's to choose.
module norsim_clocked_core #(
    parameter PART = "",
    parameter IMAGE = "",
    parameter OPTIONS = "",
    parameter [3:0] ID = 4'h0
) (
    input  wire        clk,
    input  wire        rst_n,
    input  wire        lframe_n,
    input  wire [ 3:0] lad,
    output wire [63:0] outputs
);
  /*verilator tracing_off*/
`ifdef VERILATOR_TIMING
  // Inlined, its delays would be scaled by the time unit of its parent (Verilator 5.006).
  /*verilator no_inline_module*/
`endif

  localparam MODULE = "norsim_hub";

  `include "norsim_dpi.svh"
  import "DPI-C" function bit norsim_dpi_tie(input chandle chip, input byte id);
  import "DPI-C" function void norsim_dpi_watch(input chandle chip, input longint now, int bus);
  import "DPI-C" function longint norsim_dpi_clock(input chandle chip, input longint now, int bus);

  /* verilator lint_off UNUSEDSIGNAL */  // Only the call matters.
  bit tied = norsim_dpi_tie(chip, 8'(ID));
  /* verilator lint_on UNUSEDSIGNAL */
  bit [607:0] signals;

  assign outputs = outputs_q;

  task automatic poll;
  endtask

  task automatic show_signals;
  endtask

  /* verilator lint_off SYNCASYNCNET */  // The chip takes reset both ways.
  always_comb begin
    norsim_dpi_watch(chip, $time, 32'({rst_n, lframe_n, lad}));
    signals = 0;
    if (shows_signals) norsim_dpi_signals(chip, outputs_q, signals);
  end

  // The expression is `clk`. Verilator evaluates it at every chance, which notes the falling edge
  // (in the ClockWatch of src/ffi/socket.rs) without a pass through the scheduler.
  always @(posedge $c1(
      "(", clk, " || (((QData*)", chip, ")[0] && (((QData*)", chip, ")[0] = 0, ((QData*)", chip,
      ")[1] = ", $time, ", 0)))"
  ) or negedge rst_n) begin
    take(norsim_dpi_clock(chip, $time, 32'({clk, rst_n, lframe_n, lad})));
  end
endmodule
