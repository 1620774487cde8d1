// What each chip should hold and answer. It never asks the model, but follows what the bench did.
//
// All traffic stays within a few windows of each chip, in pairs on both sides of a boundary, so
// that accesses keep meeting each other and an erase that goes too far is seen.

localparam int Windows = 8, SramWords = 16, OtpWords = 9;
localparam bit [2:0] WriteLock = 3'b001, LockDown = 3'b010, ReadLock = 3'b100;
localparam bit [7:0] EraseError = 8'h20, ProgramError = 8'h10, VppError = 8'h08, Protected = 8'h02;

typedef enum bit [2:0] {
  PROGRAM,
  SECTOR_ERASE,
  BLOCK_ERASE,
  CHIP_ERASE,
  PROTECT,
  UNPROTECT,
  OTP_PROGRAM
} job_e;

// Of each window, from `Windows * chip` on: its address, and the start and size of its block.
int window_at[Chips*Windows], block_at[Chips*Windows], block_words[Chips*Windows];
// The first address that its lock guards.
int lock_at[Chips*Windows];
bit [2:0] locks[Chips*Windows];
// A job failed or was cut short there, so the cells are unknown until they are erased.
bit [0:0] torn[Chips*Windows];
bit [15:0] cells[Chips*Windows*WindowWords];

// Of each chip. A doubt is a bit whose level is unknown.
part_t parts[Chips];
bit [0:0] locks_in_doubt[Chips];
bit [15:0] otp[Chips*OtpWords], otp_doubts[Chips*OtpWords];
bit [15:0] sram[Chips*SramWords], sram_written[Chips*SramWords];

// The chip in use. All the others are idle, with a clear status, and show their arrays.
int chip;
part_t part;
bus_e bus;
pins_t pins;
bit in_array, busy, program_suspended, erase_suspended;
bit [7:0] errors;
bit [15:0] bursts;

// The latest job, and what it is to change: words of one window, or an extent to erase.
job_e job, erase_job;
int job_window, job_index, job_words, erase_from, erase_to;
bit [15:0] job_data[16];

function automatic bit [7:0] status;
  return errors | {!busy, erase_suspended, 3'b000, program_suspended, 2'b00};
endfunction

function automatic bit [7:0] error_bit;
  return job == PROGRAM || job == PROTECT || job == OTP_PROGRAM ? ProgramError : EraseError;
endfunction

function automatic bit is_being_erased(input int w);
  return window_at[w] >= erase_from && window_at[w] < erase_to;
endfunction

// Whether the datasheet says what a read or a program there gives.
function automatic bit is_usable(input int w);
  if (erase_suspended && is_being_erased(w)) return 0;
  return !torn[w] && !(program_suspended && w == job_window);
endfunction

function automatic bit is_readable(input int w);
  return is_usable(w) && (locks[w] & ReadLock) == 0;
endfunction

function automatic bit is_held_down(input int w);
  return (locks[w] & LockDown) != 0 && (part.locks == LOCK_REGISTERS || !pins.wp_n);
endfunction

function automatic bit [2:0] lock_status(input int w);
  return part.locks == INSTANT_LOCKS && is_held_down(w) ? LockDown | WriteLock : locks[w];
endfunction

function automatic bit is_protected(input int w);
  bit is_top, is_secured;
  is_secured = (part.otp_lock_word & ~otp[OtpWords*chip] & 'b100) != 0;
  is_top = block_at[w] + block_words[w] == part.size;
  if (bus == AAMUX) return 0;
  if (!part.x16 && !(is_top ? pins.tbl_n : pins.wp_n)) return 1;
  if (is_secured && block_at[w] == part.security_block) return 1;
  return (lock_status(w) & WriteLock) != 0;
endfunction

// The status bit of what keeps the job from starting, or 0.
function automatic bit [7:0] refusal;
  if (pins.vpp_mv == 0 && !part.jedec) return VppError;
  case (job)
    PROGRAM, SECTOR_ERASE, BLOCK_ERASE: return is_protected(job_window) ? Protected : 8'h00;
    OTP_PROGRAM:
    return (job_index >= 1 && job_index <= 4) || (otp[OtpWords*chip] & 2) == 0 ? Protected : 8'h00;
    default: return 0;
  endcase
endfunction

// Where word `number` of a read from `index` comes from, in a window.
function automatic int read_order(input int index, input int number);
  int wrap;
  if (bursts[15] || bursts[2:0] == 3'b111) return index + number;
  wrap = bursts[2:0] == 3'b001 ? 3 : 7;
  return index & ~wrap | (bursts[7] ? index + number : index ^ number) & wrap;
endfunction

task automatic note_lock(input int changed, input bit [2:0] value);
  for (int w = Windows * chip; w < Windows * (chip + 1); w++) begin
    if (lock_at[w] == lock_at[changed]) locks[w] = value;
  end
endtask

task automatic note_erase_end(input bit whole);
  for (int w = Windows * chip; w < Windows * (chip + 1); w++) begin
    if (is_being_erased(w)) begin
      torn[w] = !whole;
      for (int i = 0; i < WindowWords; i++) cells[WindowWords*w+i] = part.x16 ? 'hFFFF : 'hFF;
    end
  end
endtask

// The latest job is over: `whole` unless it failed or was cut short.
task automatic note_job_end(input bit whole);
  int first;
  case (job)
    PROGRAM: begin
      first = WindowWords * job_window + job_index;
      for (int i = 0; i < job_words; i++) cells[first+i] = cells[first+i] & job_data[i];
      torn[job_window] = !whole;
    end
    PROTECT, UNPROTECT: begin
      if (job == PROTECT) note_lock(job_window, WriteLock);
      else for (int w = Windows * chip; w < Windows * (chip + 1); w++) locks[w] = 0;
      locks_in_doubt[chip] = !whole;
    end
    OTP_PROGRAM: begin
      first = OtpWords * chip + job_index;
      if (whole) otp_doubts[first] = otp_doubts[first] & job_data[0];
      else otp_doubts[first] = otp_doubts[first] | otp[first] & ~job_data[0];
      otp[first] = otp[first] & job_data[0];
    end
    default: note_erase_end(whole);
  endcase
endtask

// A reset reaches every chip of the board.
task automatic note_reset;
  part_t other;
  if (busy || program_suspended) note_job_end(0);
  if (erase_suspended) note_erase_end(0);
  {in_array, busy, program_suspended, erase_suspended, errors, bursts} = {4'b1000, 8'h00, 16'h8000};
  for (int w = 0; w < Chips * Windows; w++) begin
    other = parts[w/Windows];
    if (other.x16 == part.x16 && other.locks != LASTING_LOCKS) locks[w] = WriteLock;
  end
endtask
