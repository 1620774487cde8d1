// A random walk over the actions that the datasheets allow. It stays with one chip, one bus and one
// host for a visit, and leaves that chip idle.

typedef enum bit [4:0] {
  BEGIN_VISIT,
  END_VISIT,
  READ_CELLS,
  READ_NEIGHBOUR,
  READ_NOBODY,
  READ_STATUS,
  READ_SIGNATURE,
  READ_QUERY,
  READ_REGISTERS,
  USE_SRAM,
  CLEAR_STATUS,
  CHANGE_LOCK,
  CHANGE_PINS,
  IDLE_COMMAND,
  BOTCH_COMMAND,
  ABORT_CYCLE,
  CONFIGURE_BURSTS,
  CONFIGURE_STS,
  START_JOB,
  FINISH_JOB,
  SUSPEND,
  RESUME,
  RESET_BOARD
} action_e;

action_e action;
bit visiting, reset_is_due;
int actions_left_in_visit;

function automatic bit is_idle;
  return !busy && !program_suspended && !erase_suspended;
endfunction

function automatic bit can_clear_status;
  return !busy && !part.jedec && (is_idle() || part.x16);
endfunction

function automatic bit can_change_lock;
  return !busy && bus != AAMUX && part.locks != LASTING_LOCKS && !(part.x16 && program_suspended);
endfunction

// The constraints: how likely an action is in the present state. 0 rules it out.
function automatic int weight(input action_e candidate);
  bit on_lad, has_time, usable;
  on_lad   = bus == LPC || bus == FWH;
  has_time = !busy || errands > 0;
  usable   = is_usable(window);
  case (candidate)
    END_VISIT: return is_idle() && actions_left_in_visit <= 0 ? 100 : 0;
    READ_CELLS: return busy || !usable ? 0 : action == FINISH_JOB ? 100 : 10;
    READ_NEIGHBOUR: return has_time ? 2 : 0;
    READ_NOBODY: return !busy && on_lad ? 1 : 0;
    READ_STATUS: return has_time && (busy || !part.jedec) ? 3 : 0;
    READ_SIGNATURE: return busy ? 0 : 3;
    READ_QUERY: return !busy && part.x16 ? 2 : 0;
    READ_REGISTERS: return !busy && on_lad ? 2 : 0;
    USE_SRAM: return has_time && part.sram ? 4 : 0;
    CLEAR_STATUS: return can_clear_status() ? 2 : 0;
    CHANGE_LOCK: return !can_change_lock() ? 0 : action == CHANGE_LOCK ? 40 : 4;
    CHANGE_PINS: return is_idle() ? 4 : 0;
    IDLE_COMMAND: return !busy && !part.jedec ? 2 : 0;
    BOTCH_COMMAND: return is_idle() && !part.jedec ? 1 : 0;
    ABORT_CYCLE: return !busy && on_lad && is_readable(window) ? 3 : 0;
    CONFIGURE_BURSTS: return is_idle() && part.bursts ? 4 : 0;
    CONFIGURE_STS: return is_idle() && part.bursts ? 1 : 0;
    START_JOB: return is_idle() ? 25 : !busy && !program_suspended && usable ? 8 : 0;
    FINISH_JOB: return busy ? 10 : 0;
    SUSPEND: return busy && may_suspend ? 5 : 0;
    RESUME: return !busy && !is_idle() ? 8 : 0;
    RESET_BOARD: return !may_be_spoiled() ? 0 : busy ? 4 : 1;
    default: return 0;
  endcase
endfunction

// Keeps each candidate in turn with the chance of its share of the weight so far.
task automatic choose_action;
  action_e candidate, chosen;
  int total, share;
  total = 0;
  candidate = candidate.first();
  repeat (candidate.num()) begin
    share = weight(candidate);
    total = total + share;
    if (share != 0) if (below(total) < share) chosen = candidate;
    candidate = candidate.next();
  end
  action = chosen;
endtask

// Only a reset moves a chip to the A/A Mux bus, or back.
task automatic begin_visit;
  int number, dice;
  number = below(Chips);
  dice = below(7);
  if (dice <= 1) select(number, AAMUX);
  else if (dice <= 3) select(number, LPC);
  else select(number, FWH);
  draft.through_design = below(2) == 0;
  {visiting, reset_is_due, actions_left_in_visit} = {1'b1, bus == AAMUX, 32'd30};
  plan_pins();
endtask

task automatic end_visit;
  if (errors != 0) clear_status();
  if (!bursts[15]) configure_bursts(16'h8000);
  show_array();
  plan(AUDIT, 0, 0);
  {visiting, reset_is_due} = {1'b0, bus == AAMUX};
  select(chip, FWH);
endtask

task automatic plan_action;
  // What has just changed is the most worth another look.
  if (action != FINISH_JOB && action != CHANGE_LOCK) pick_window();
  else if (action == CHANGE_LOCK) index = below(WindowWords);
  if (reset_is_due) action = RESET_BOARD;
  else if (!visiting) action = BEGIN_VISIT;
  else choose_action();
  reset_is_due = 0;
  actions_left_in_visit = actions_left_in_visit - 1;
  errands = errands - 1;
  case (action)
    BEGIN_VISIT: begin_visit();
    END_VISIT: end_visit();
    READ_CELLS: read_cells();
    READ_NEIGHBOUR: read_neighbour();
    READ_NOBODY: read_nobody();
    READ_STATUS: read_status();
    READ_SIGNATURE: read_signature();
    READ_QUERY: read_query();
    READ_REGISTERS: read_registers();
    USE_SRAM: use_sram();
    CLEAR_STATUS: clear_status();
    CHANGE_LOCK: change_lock(index % 3 == 0 ? 3'(index / 3) : 3'(index % 2));
    CHANGE_PINS: change_pins();
    IDLE_COMMAND: idle_command();
    BOTCH_COMMAND: botch_command();
    ABORT_CYCLE: abort_cycle();
    CONFIGURE_BURSTS: configure_bursts(some_bursts());
    CONFIGURE_STS: configure_sts();
    START_JOB: start_job();
    FINISH_JOB: finish_job();
    SUSPEND: suspend();
    RESUME: resume();
    default: reset_board();
  endcase
endtask

// Places a chip's windows: around address 0, around a multiple of 4 K in the bottom 64 K and one in
// the top 64 K, and around a multiple of 64 K. Fills them, and has the board reset.
task automatic plan_socket(input int number);
  int boundary, salt, size;
  parts[number] = datasheet(number);
  select(number, FWH);
  size = part.size;
  {pins.vpp_mv, pins.wp_n, pins.tbl_n} = {16'd3000, 2'b11};
  for (int w = Windows * chip; w < Windows * (chip + 1); w++) begin
    case (w % Windows)
      0: boundary = 0;
      2: boundary = 'h1000 * (1 + below(15));
      4: boundary = size - 'h1000 * (1 + below(15));
      6: boundary = 'h1_0000 * (1 + below(size / 'h1_0000 - 1));
      default: ;
    endcase
    window_at[w] = (boundary - w % 2 * WindowWords) & (size - 1);
    block_words[w] = block_size(part.layout, window_at[w]);
    block_at[w] = window_at[w] & ~(block_words[w] - 1);
    // The sixteen lowest boot blocks share a lock.
    lock_at[w] = part.layout == BOOT_BLOCKS && window_at[w] < 'h1_0000 ? 0 : block_at[w];
    salt = below('h7FFF_FFFF);
    for (int i = 0; i < WindowWords; i++) begin
      cells[WindowWords*w+i] = first_word(salt, i) & (part.x16 ? 'hFFFF : 'hFF);
    end
    plan(FILL, window_at[w], salt);
  end
  // The four words after the lock word are the chip's own number.
  for (int i = 0; i < OtpWords; i++) begin
    otp[OtpWords*chip+i] = i == 0 ? part.otp_lock_word : 16'hFFFF;
    otp_doubts[OtpWords*chip+i] = i >= 1 && i <= 4 ? 16'hFFFF : 16'h0000;
  end
  plan(RESET, 0, 0);
  note_reset();
endtask
