// What the two cores share on a simulator with DPI: the imports, and the life of a chip.
// The including module has the parameters MODULE, PART, IMAGE, OPTIONS and IsTimed, and
// `show_signals`.
/* verilator lint_off VARHIDDEN */  // The names around an instance are the user's to choose.

`ifndef VERILATOR
`define NORSIM_HAS_DELAYS
`elsif VERILATOR_TIMING
`define NORSIM_HAS_DELAYS
`endif

import "DPI-C" function chandle norsim_dpi_open(
  input string scope, module_name, part, image, options, plusargs,
  input bit has_delays, is_timed
);
import "DPI-C" function void norsim_dpi_close(input chandle chip, input longint now);
import "DPI-C" function chandle norsim_dpi_closer();
import "DPI-C" function bit norsim_dpi_shows_signals(input chandle chip, input bit is_traced);
import "DPI-C" function int norsim_dpi_probe(input chandle chip, input longint after);
import "DPI-C" function int norsim_dpi_signal_word(input chandle chip, input int index);
import "DPI-C" function int norsim_dpi_call(
  input chandle chip, input longint now, input string verb, text, input int x, y, z
);

// A flag beside the packed outputs.
localparam int WantsStop = 63;

// The plusargs for this instance, for a simulator that has them from a file or from its harness.
function automatic string plusargs(input string path);
  string found = "", key = "norsim", value;
  for (int start = -1; start < path.len(); start++) begin
    if (start >= 0) key = {"norsim.", path.substr(start, path.len() - 1)};
    if ((start <= 0 || path[start-1] == ".") && $value$plusargs({key, "=%s"}, value)) begin
      found = {found, "+", key, "=", value, "\n"};
    end
  end
  return found;
endfunction

function automatic chandle open_chip(input string scope);
  bit has_delays = 1;
  string path = scope;
  chandle closer;
  for (int at = scope.len() - 1; at >= 0; at--) begin
    if (scope.substr(at, at + 9) == ".u_norsim_") path = scope.substr(0, at - 1);
  end
`ifndef NORSIM_HAS_DELAYS
  has_delays = 0;
`endif
`ifdef VERILATOR
  // $value$plusargs aborts in a harness that has never passed its arguments on.
  $c("Verilated::threadContextp()->commandArgsAdd(0, nullptr);");
  // $fatal and $stop abort without a `final`, and the chip's files must still be written.
  closer = norsim_dpi_closer();
  $c("Verilated::addExitCb(reinterpret_cast<void (*)(void*)>(", closer, "), nullptr);");
`endif
  return norsim_dpi_open(
      scope, MODULE, $sformatf("%0s", PART), $sformatf("%0s", IMAGE), $sformatf("%0s", OPTIONS),
      plusargs(path), has_delays, IsTimed
  );
endfunction

// Made before any `initial` runs, so that one may use the backdoor.
chandle chip = open_chip($sformatf("%m"));

// The signals are kept while a waveform file is open, unless the `signals` option says otherwise.
bit shows_if_traced = norsim_dpi_shows_signals(chip, 1);
`ifdef VERILATOR
bit shows_anyway = norsim_dpi_shows_signals(chip, 0);
`define NORSIM_SHOWS_SIGNALS shows_anyway || shows_if_traced && \
  $c1("\n#if VM_TRACE\nvlSymsp->__Vm_baseCode != 0\n#else\n0\n#endif\n")
`else
`define NORSIM_SHOWS_SIGNALS shows_if_traced
`endif

// src/ffi/words.rs packs them.
/* verilator lint_off UNUSEDSIGNAL */  // The shim reads them from above.
/* verilator lint_off MULTIDRIVEN */  // Steps and alarms both bring them up to date.
bit [607:0] signals;
/* verilator lint_on MULTIDRIVEN */
wire [63:0] shown_field = signals[544+:64];
wire [127:0] shown_state = signals[416+:128];
wire [159:0] shown_operation = signals[256+:160];
wire [191:0] shown_rule = signals[64+:192];
wire [31:0] shown_address = signals[32+:32];
wire [15:0] shown_data = signals[0+:16];
wire [7:0] shown_status = signals[16+:8];
wire shown_violation = signals[24];
/* verilator lint_on UNUSEDSIGNAL */

// A word at a time, as a wide argument would be cleared at every step, wanted or not.
/* verilator lint_off BLKSEQ */  // Nothing samples them.
task automatic read_signals(input longint after);
  int words = norsim_dpi_probe(chip, after);
  for (int i = 0; i < words; i++) signals[32*i+:32] = norsim_dpi_signal_word(chip, i);
endtask

final norsim_dpi_close(chip, $time);

function automatic int call(input string verb, text, input int x, y, z);
  return norsim_dpi_call(chip, $time, verb, text, x, y, z);
endfunction

/* verilator lint_off BLKANDNBLK */  // `ring` says why.
/* verilator lint_off MULTIDRIVEN */  // The same.
/* verilator lint_off BLKSEQ */  // The same.
bit [63:0] outputs_q;

`ifdef NORSIM_HAS_DELAYS
import "DPI-C" function longint norsim_dpi_wake(input chandle chip, input longint now);
import "DPI-C" function longint norsim_dpi_alarm(input chandle chip);
localparam int WantsAlarm = 62;

// Wakes the chip for as long as it asks. What that changes is there at once, for a flip-flop that
// samples at the very limit of an access time.
task automatic ring;
  do begin
    /* verilator lint_off ZERODLY */  // An alarm is always in the future.
    #(norsim_dpi_alarm(chip) - $time);
    outputs_q = norsim_dpi_wake(chip, $time);
    show_signals();
    if (outputs_q[WantsStop]) $finish;
  end while (outputs_q[WantsAlarm]);
endtask
`endif

// Takes the result of a step. A flip-flop on the same edge must still see the old outputs.
task automatic take(input bit [63:0] outputs_d);
  outputs_q <= outputs_d;
  if (outputs_d[WantsStop]) $finish;
`ifdef NORSIM_HAS_DELAYS
  if (outputs_d[WantsAlarm]) begin
    // Without the block, Verilator 5.006 makes a branch of each statement of the task.
    fork
      begin
        ring();
      end
    join_none
  end
`endif
endtask
