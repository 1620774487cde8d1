// norsim_core for norsim_lpc on Verilator, where each pass of the scheduler costs more than the
// chip does. It wakes only at rising clock edges, and has the times of other changes noted in
// passing. docs/architecture.md has the design, and src/ffi/clocked the other half.
`timescale 1ps / 1ps
/* verilator lint_off VARHIDDEN */  // The names around an instance are the user's to choose.
/*verilator tracing_off*/

// The watches of the whole model, and whether any of them has no boot chip to follow its clock.
/* verilator lint_off UNUSEDSIGNAL */  // A model of boot chips alone only writes them.
chandle norsim_watches;
bit norsim_has_orphans;
/* verilator lint_on UNUSEDSIGNAL */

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
`ifdef VERILATOR_TIMING
  // Inlined, its delays would be scaled by the time unit of its parent (Verilator 5.006).
  /*verilator no_inline_module*/
`endif

`systemc_header
`include "norsim_clocked.hpp"
`verilog

  localparam MODULE = "norsim_hub";
`ifdef NORSIM_TIMING_OFF
  localparam bit IsTimed = 0;
`else
  localparam bit IsTimed = 1;
`endif

  `include "norsim_dpi.svh"
  import "DPI-C" function chandle norsim_dpi_join(
    input chandle chip, input byte id, input longint time_function, time_place, net_places[4],
    inout chandle watches, output bit has_orphans
  );

  function automatic chandle join_watch;
    longint time_function = $c64("reinterpret_cast<QData>(+[] { return QData{", $time, "}; })");
    longint time_place = $c64("norsim_clocked::place_of_time(vlSymsp->_vm_contextp__)");
    longint nets[4] = '{default: 0};
    // Outside a branch, the nets would be replaced by their initial values.
    if (IsTimed && chip != null) begin
      nets[0] = $c64("norsim_clocked::place_of_net(vlSymsp, ", clk, ")");
      nets[1] = $c64("norsim_clocked::place_of_net(vlSymsp, ", rst_n, ")");
      nets[2] = $c64("norsim_clocked::place_of_net(vlSymsp, ", lframe_n, ")");
      nets[3] = $c64("norsim_clocked::place_of_net(vlSymsp, ", lad, ")");
    end
    return norsim_dpi_join(
        chip, 8'(ID), time_function, time_place, nets, norsim_watches, norsim_has_orphans
    );
  endfunction

  // Chips on the same four nets share one.
  chandle watch = join_watch();

  assign outputs = outputs_q;

  task automatic poll;
  endtask

  task automatic show_signals;
  endtask

  // No $c with an effect is the condition of an `if`, as Verilator may copy those.
  `define NORSIM_WATCH "norsim_clocked::of(", watch, ")"
  `define NORSIM_LEVELS "norsim_clocked::levels(", `NORSIM_WATCH, ", ", clk, ", ", rst_n, ")"
  `define NORSIM_BUS 32'({lframe_n, lad})

  /* verilator lint_off SYNCASYNCNET */  // The chip takes reset both ways.
  always @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      take($c64("norsim_clocked::norsim_clocked_reset(", `NORSIM_WATCH, ", ", ID, ", ", clk, ")"));
    end else if (!IsTimed) begin
      take($c64("norsim_clocked::sample(", `NORSIM_WATCH, ", ", ID, ", ", `NORSIM_BUS, ")"));
    end else if (ID == 0 ? 1 : $c1("(", `NORSIM_WATCH, "->due >> ", ID, " & 1)")) begin
      take($c64("norsim_clocked::edge(", `NORSIM_WATCH, ", ", ID, ")"));
    end
  end

  /* verilator lint_off LATCH */  // Signals that nobody looks at stay as they are.
  always_comb begin
    if (`NORSIM_SHOWS_SIGNALS) begin
      $c("norsim_clocked::bus(", `NORSIM_WATCH, ", ", `NORSIM_BUS, ");");
      read_signals(outputs_q);
    end else if (IsTimed && (ID == 0 || norsim_has_orphans)) begin
      $c("norsim_clocked::bus(", `NORSIM_WATCH, ", ", `NORSIM_BUS, ");");
    end
  end

  if (IsTimed && ID == 0) begin : g_boot_chip
    // This trigger never fires. Computing it sees the clock fall and the reset end, without the
    // pass through the scheduler that `negedge clk` would cost.
    always @(posedge $c8("(", `NORSIM_LEVELS, ", 0)") != 0) $c(";");
  end else if (IsTimed) begin : g_further_chip
    // Each chip would pay for a trigger like the above, whereas they all share this one.
    always @($c8("(", norsim_has_orphans, " ? 2 * ", rst_n, " + ", clk, " : 0)")) begin
      $c(`NORSIM_LEVELS, ";");
    end
  end

  `undef NORSIM_WATCH
  `undef NORSIM_LEVELS
  `undef NORSIM_BUS
endmodule
