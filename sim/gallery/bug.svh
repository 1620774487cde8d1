// What both boards of the gallery share. Each has the parameter BUG, which +bug=NAME overrides.

int mismatches = 0;
// The chosen bug is one of this board's, or there is none.
bit takes_part;

function automatic bit has_bug(input string name);
  string chosen;
  if (!$value$plusargs("bug=%s", chosen)) chosen = BUG;
  if (chosen == name || chosen == "none") takes_part = 1;
  return chosen == name;
endfunction

task automatic compare(input string what, input logic [15:0] actual, expected);
  if (actual !== expected) begin
    mismatches = mismatches + 1;
    if (mismatches <= 3) $display("MISMATCH %s: %0h, expected %0h", what, actual, expected);
  end
endtask

// What the driver is to store, and what the chip holds before.
function automatic logic [15:0] new_word(input int index);
  return 16'('h1234 + 'h0B1D * index);
endfunction

function automatic logic [15:0] old_word(input int index);
  return 16'('h6C21 + 'h0305 * index);
endfunction
