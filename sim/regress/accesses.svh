// Actions that start no job. Each lists its steps, with the answers that the scoreboard expects.

// A22 low turns an address of the array into one of a register.
localparam int Registers = -'h40_0000;

task automatic read_cells;
  int count, msize, ahead;
  bit read_locked;
  count = 1 + below(12);
  msize = below(8);
  if (bus == FWH && !draft.through_design) begin
    count = (part.fwh_reads >> msize & 1) != 0 ? 1 << msize : 1;
    index = index & ~(count - 1);
  end else if (bus == AAMUX || (bus == LPC && !draft.through_design)) begin
    count = 1;
  end else if (!bursts[15] && bursts[2:0] != 3'b111) begin
    count = bursts[2:0] == 3'b001 ? 4 : 8;
  end else begin
    // In a synchronous burst the controller reads a word ahead, which must be in the window too.
    ahead = draft.through_design && !bursts[15] ? 1 : 0;
    if (index + count + ahead > WindowWords) index = WindowWords - count - ahead;
  end
  read_locked = (locks[window] & ReadLock) != 0;

  show_array();
  if (read_locked) expect_rule("lock.read_locked");
  else draft.count = 8'(count);
  read(window_at[window] + index, read_locked ? 16'h0 : cells[WindowWords*window+index], '1);
  for (int i = 1; i < count && !read_locked; i++) begin
    draft.count = 8'(i);
    plan(COMPARE, base + window_at[window] + read_order(index, i),
         32'(cells[WindowWords*window+read_order(index, i)]));
  end
endtask

// Another chip of the board, which must not mind what this one is doing.
task automatic read_neighbour;
  int own, other;
  bit x16;
  bus_e own_bus;
  bit [15:0] own_bursts;
  {own, x16, own_bursts, bursts} = {chip, part.x16, bursts, 16'h8000};
  own_bus = bus;
  other = below(Chips);
  if (bus == AAMUX) select(other, LPC);
  else select(other, bus);
  pick_window();
  if (other != own && part.x16 == x16 && !torn[window] && (locks[window] & ReadLock) == 0) begin
    read(window_at[window] + index, cells[WindowWords*window+index], '1);
  end
  select(own, own_bus);
  bursts = own_bursts;
endtask

// While busy, M58LW064C drives DQ7 alone, and a JEDEC part the inverse of what it is to become.
task automatic read_status;
  if (part.jedec) begin
    read(window_at[job_window] + job_index, job == PROGRAM ? ~job_data[0] : 16'h0, 'h80);
  end else begin
    command(window_at[window], 8'h70);
    read(window_at[window] + index, 16'(status()), busy && part.bursts ? 'h80 : 'hFF);
  end
endtask

task automatic clear_status;
  command(0, 8'h50);
  errors = 0;
endtask

task automatic read_signature;
  int word;
  word = below(OtpWords);
  if (part.jedec) jedec_command('h5555, 8'h90);
  else command(0, !part.x16 && word[0] ? 8'h98 : 8'h90);
  read(0, part.maker, '1);
  read(1, part.device, '1);
  if (part.jedec) write(0, 'hF0);
  if (part.x16) begin
    read(block_at[window] + 2, 16'(lock_status(window)), locks_in_doubt[chip] ? 16'h0 : '1);
    read('h80 + word, otp[OtpWords*chip+word], ~otp_doubts[OtpWords*chip+word]);
  end
endtask

task automatic read_query;
  command(0, 8'h98);
  read('h10, 16'("Q"), '1);
  read('h27, 16'($clog2(2 * part.size)), '1);
endtask

// FFBC0000h and FFBC0100h, on a chip at the top of memory.
task automatic read_registers;
  read(Registers + part.size - 'h4_0000, part.maker, '1);
  read(Registers + part.size - 'h3_FF00, 16'(pins.gpi), 'hFF1F);
  read(Registers + lock_at[window] + 2, 16'(locks[window]), '1);
endtask

// An instant lock has no read lock, and cannot lose its lock-down or take one without locking.
task automatic change_lock(input bit [2:0] request);
  bit [2:0] wanted;
  if (!part.x16) wanted = request;
  else if (request[1]) wanted = LockDown | WriteLock;
  else wanted = lock_status(window) & LockDown | request & WriteLock;
  if (!is_held_down(window)) note_lock(window, wanted);
  else if (wanted != lock_status(window)) expect_rule("lock.locked_down");
  if (part.x16) begin
    command(window_at[window], 8'h60);
    command(window_at[window] + index, request[1] ? 8'h2F : request[0] ? 8'h01 : 8'hD0);
  end else begin
    write(Registers + lock_at[window] + 2, 16'(request));
  end
endtask

task automatic change_pins;
  int level;
  level = below(6);
  pins.vpp_mv = level == 0 ? 0 : level == 1 ? 12_000 : 3000;
  pins.gpi = 5'(below(32));
  pins.wp_n = below(4) != 0;
  pins.tbl_n = below(4) != 0;
  plan_pins();
endtask

// Suspend and Resume with nothing to act on.
task automatic idle_command;
  bit resumes;
  resumes = below(2) == 0;
  command(0, resumes && !program_suspended && !erase_suspended ? 8'hD0 : 8'hB0);
endtask

task automatic botch_command;
  expect_rule("command.sequence");
  command(window_at[window], 8'h20);
  command(window_at[window], 8'hFF);
  errors = errors | EraseError | ProgramError;
  read(0, 16'(status()), 'hFF);
endtask

// A write counts once its data is in, with clock 12.
task automatic abort_cycle;
  bit [4:0] clock;
  bit writes;
  clock  = 5'(2 + below(14));
  writes = below(2) == 0;
  show_array();
  draft.abort_at = clock;
  if (writes) write(0, part.jedec ? 'hF0 : 'h90);
  else read(window_at[window] + index, 0, 0);
  if (writes && clock > 12 && !part.jedec) begin
    read(0, part.maker, '1);
    in_array = 0;
  end
endtask

// No chip has ID 15, or lies at the bottom of memory. The host must give up.
task automatic read_nobody;
  draft.chip = 15;
  plan(READ, index, 'hFFFF);
  draft.chip = 4'(chip);
endtask

task automatic configure_bursts(input bit [15:0] register);
  write(int'(register), 'h60);
  write(int'(register), 'h03);
  {bursts, in_array} = {register, 1'b1};
endtask

// The controller takes continuous bursts only, and at 50 MHz needs an X latency of 7 or 8.
function automatic bit [15:0] some_bursts;
  bit [2:0] latency, length;
  bit [4:0] switches;
  latency  = 3'(2 + below(5));
  switches = 5'(below(32));
  length   = 3'(below(3));
  if (draft.through_design) return latency[0] ? 16'h28C7 : 16'h30C7;
  if (latency == 2) switches[3] = 0;
  if (length == 0) {switches[1], length} = 4'b1_111;
  return {2'b00, latency, switches, 3'b000, length};
endfunction

task automatic configure_sts;
  command(0, 8'hB8);
  command(0, 8'(index % 4));
endtask

// A19 and A18 do not reach the SRAM.
task automatic use_sram;
  int word, address, lanes;
  bit [15:0] data, mask;
  bit through_design;
  word = SramWords * chip + below(SramWords);
  address = (word * 'h4321 & 'h3_FFFF) + 'h4_0000 * below(4);
  data = 16'(below('h1_0000));
  lanes = 1 + below(3);
  mask = lanes == 1 ? 'h00FF : lanes == 2 ? 'hFF00 : 'hFFFF;
  {through_design, draft.through_design, draft.mask} = {draft.through_design, 1'b0, mask};
  if (index % 2 == 0 && (mask & ~sram_written[word]) == 0) begin
    plan(SRAM_READ, address, 32'(sram[word]));
  end else begin
    plan(SRAM_WRITE, address, 32'(data));
    sram[word] = sram[word] & ~mask | data & mask;
    sram_written[word] = sram_written[word] | mask;
  end
  draft.through_design = through_design;
endtask
