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
  import "DPI-C" function void norsim_dpi_watch(input chandle chip, longint now, int bus);
  import "DPI-C" function void norsim_dpi_release(input chandle chip, longint now);
  import "DPI-C" function longint norsim_dpi_clock(input chandle chip, longint now);
  import "DPI-C" function longint norsim_dpi_clock_in_reset(input chandle chip, longint now, bit clk);

  /* verilator lint_off UNUSEDSIGNAL */  // Only the call matters.
  bit tied = norsim_dpi_tie(chip, 8'(ID));
  /* verilator lint_on UNUSEDSIGNAL */

  assign outputs = outputs_q;

  task automatic poll;
  endtask

  task automatic show_signals;
  endtask

  /* verilator lint_off SYNCASYNCNET */  // The chip takes reset both ways.
  always @(posedge clk or negedge rst_n) begin
    if (rst_n) take(norsim_dpi_clock(chip, $time));
    else take(norsim_dpi_clock_in_reset(chip, $time, clk));
  end

  // The two pieces of C++ below reach the Watch of src/ffi/clocked.rs. Its first 64-bit word is
  // whether the clock is high, its second when the clock fell, and its third begins with the bus.
  always_comb begin
    if ($c32("((IData*)", chip, ")[4]") != 32'({lframe_n, lad})) begin
      norsim_dpi_watch(chip, $time, 32'({lframe_n, lad}));
    end
    signals = 0;
    if (`NORSIM_SHOWS_SIGNALS) norsim_dpi_signals(chip, outputs_q, signals);
  end

  if (ID == 0) begin : g_boot_chip
    // The value of this expression is `rst_n`. It is evaluated at every chance, and so notes the
    // falling clock edge without the pass through the scheduler that `negedge clk` would cost.
    always @(posedge $c1(
        "(", clk, " || (((QData*)", chip, ")[0] && (((QData*)", chip, ")[0] = 0, ((QData*)", chip,
        ")[1] = ", $time, ")), ", rst_n, ")"
    )) begin
      norsim_dpi_release(chip, $time);
    end
  end else begin : g_further_chip
    // Several chips share these triggers, whereas each would have one of its own like the above.
    import "DPI-C" function void norsim_dpi_fall(input chandle chip, longint now);
    always @(negedge clk) norsim_dpi_fall(chip, $time);
    always @(posedge rst_n) norsim_dpi_release(chip, $time);
  end
endmodule
