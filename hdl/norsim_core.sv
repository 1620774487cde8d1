// The bridge between any shim and its chip: packed pins in, packed outputs back.
// src/pins.rs has the layout of both. Instantiate the shims, not this.
`timescale 1ps / 1ps
/* verilator lint_off VARHIDDEN */  // The names around an instance are the user's to choose.
module norsim_core #(
    parameter MODULE  = "",
    parameter PART    = "",
    parameter IMAGE   = "",
    parameter OPTIONS = ""
) (
    // Apart from the other pins, as packing those takes Icarus longer than a clock takes the chip.
    input  wire        clk,
    /* verilator lint_off UNUSEDSIGNAL */  // The clock's own place among them.
    input  wire [63:0] pins,
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire [63:0] supplies,
    output wire [63:0] outputs
);
  /*verilator tracing_off*/
  // Inlined, its delays would be scaled by the time unit of its parent (Verilator 5.006).
  /*verilator no_inline_module*/

`ifdef NORSIM_TIMING_OFF
  localparam bit IsTimed = 0;
`else
  localparam bit IsTimed = 1;
`endif

`ifdef __ICARUS__
  reg [63:0] outputs_d = 0, outputs_q = 0;
  reg [63:0] shown_field;
  reg [127:0] shown_state;
  reg [159:0] shown_operation;
  reg [191:0] shown_rule;
  reg [31:0] shown_address;
  reg [15:0] shown_data;
  reg [7:0] shown_status;
  reg shown_violation;
  integer chip = -1;

  // Whoever comes first makes the chip, so that any `initial` may use the backdoor.
  function automatic integer open_chip;
    if (chip < 0) begin
      // A text that `?:` has padded with zeros is empty as a string, but whole as a vector.
      chip = $norsim_open($sformatf("%m"), MODULE, PART | 1'b0, IMAGE | 1'b0, OPTIONS | 1'b0,
                          IsTimed, clk, pins, supplies, outputs_d, outputs_q, shown_field,
                          shown_state, shown_operation, shown_rule, shown_address, shown_data,
                          shown_status, shown_violation);
    end
    open_chip = chip;
  endfunction

  function automatic int call(input string verb, input string text, input int x, y, z);
    call = $norsim_call(open_chip(), verb, text, x, y, z);
  endfunction

  task automatic poll;
  endtask

  initial chip = open_chip();
  always @(outputs_d) outputs_q <= outputs_d;
  assign outputs = outputs_q;
`else
  `include "norsim_dpi.svh"
  import "DPI-C" function longint norsim_dpi_step(
    input chandle chip, input longint now, levels, unknown, millivolts, input bit is_relative
  );

  /* verilator lint_off MULTIDRIVEN */  // Any block of the testbench may poll.
  /* verilator lint_off BLKSEQ */  // Nothing samples it.
  bit [7:0] polls;
  wire [63:0] all_pins = {pins[63:43], clk, pins[41:0]};

  task automatic poll;
    polls = polls + 1;
  endtask

`ifdef VERILATOR
  // DQ goes in relative to the chip's own drive, so that a wire that only follows it wakes nothing.
  wire [63:0] levels = all_pins ^ 64'(outputs_q[15:0]), unknown = 0;
  localparam bit IsRelative = 1;
  assign outputs = outputs_q;
`else
  localparam bit IsRelative = 0;
  // As in VPI: where `unknown` is set, level 0 is Z and level 1 is X.
  bit [63:0] levels, unknown;
  always_comb begin
    for (int i = 0; i < 64; i++) begin
      unknown[i] = $isunknown(all_pins[i]);
      levels[i]  = all_pins[i] === 1'b1 || all_pins[i] === 1'bx;
    end
  end
  assign outputs = outputs_q ^ ({12'b0, {4{outputs_q[56]}}, 32'b0, outputs_q[47:32]} & 'x);
  initial #0 poll();
`endif

  task automatic show_signals;
    if (`NORSIM_SHOWS_SIGNALS) read_signals(0);
  endtask

  // Each signal in a trigger is compared at every pass of the scheduler, so the rare ones share one.
  wire [63:0] rare = {polls, supplies[55:0]};

  always @(levels, unknown, rare) begin
    take(norsim_dpi_step(chip, $time, levels, unknown, supplies, IsRelative));
    show_signals();
  end
`endif
endmodule
