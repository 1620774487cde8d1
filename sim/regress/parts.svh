// What the scoreboard knows of each part, from its datasheet. Its number is that of its socket.

localparam int Chips = 7;

typedef enum bit [1:0] {
  LOCK_REGISTERS,
  LASTING_LOCKS,
  INSTANT_LOCKS
} locks_e;

typedef enum bit [1:0] {
  UNIFORM,
  BOOT_BLOCKS,
  TOP_PARAMETERS,
  BOTTOM_PARAMETERS
} layout_e;

// Sizes and addresses count bytes on the hub parts, and words on the x16 ones.
typedef struct packed {
  bit [10*8-1:0] name;
  bit [31:0] size;
  layout_e layout;
  bit [15:0] sectored_blocks;  // one bit for each block of 64 K
  bit [15:0] maker;
  bit [15:0] device;
  locks_e locks;

  bit [31:0] lpc_base;  // with the socket's ID straps; 0 without LPC
  bit [7:0] fwh_reads;  // one bit for each MSIZE; 0 without FWH
  bit fwh_group_writes;
  bit x16;
  bit bursts;  // and with them STS and the write buffer
  bit sram;

  bit jedec;  // and so no status register, no suspend and no VPP
  bit refusal_is_error;  // A refused job sets its own error bit, beside that of the cause.
  bit [2:0] group_words;  // of command 30h
  bit [15:0] otp_lock_word;
  bit [31:0] security_block;
} part_t;

function automatic part_t datasheet(input int number);
  part_t p;
  p = 0;
  p.maker = 'h20;
  case (number)
    0: begin
      p.name = "M58LW064C";
      {p.size, p.device, p.locks} = {32'h40_0000, 16'h8820, LASTING_LOCKS};
      {p.x16, p.bursts, p.refusal_is_error, p.otp_lock_word} = {3'b111, 16'h0002};
    end
    1, 2: begin
      p.name = number == 1 ? "M36W416TG" : "M36W416BG";
      {p.size, p.device, p.locks} = {32'h10_0000, number == 1 ? 16'h88CE : 16'h88CF, INSTANT_LOCKS};
      {p.x16, p.sram, p.group_words, p.otp_lock_word} = {2'b11, 3'd2, 16'h0006};
      if (number == 1) {p.layout, p.security_block} = {TOP_PARAMETERS, 32'hF_F000};
      else {p.layout, p.security_block} = {BOTTOM_PARAMETERS, 32'h0_0000};
    end
    3, 4: begin
      p.name = number == 3 ? "M50FLW040A" : "M50FLW040B";
      {p.size, p.group_words, p.refusal_is_error} = {32'h8_0000, 3'd4, 1'b1};
      {p.fwh_reads, p.fwh_group_writes} = {8'b1001_0111, 1'b1};
      if (number == 3) {p.device, p.sectored_blocks, p.lpc_base} = {16'h08, 16'hC1, 32'hFFE0_0000};
      else {p.device, p.sectored_blocks, p.lpc_base} = {16'h28, 16'h83, 32'hFFD8_0000};
    end
    5: begin
      p.name = "M50LPW116";
      {p.size, p.device, p.group_words} = {32'h20_0000, 16'h30, 3'd4};
      {p.layout, p.lpc_base} = {BOOT_BLOCKS, 32'hFEC0_0000};
    end
    6: begin
      p.name = "A49LF004";
      {p.size, p.maker, p.device, p.fwh_reads, p.jedec} = {32'h8_0000, 16'h37, 16'h95, 8'b1, 1'b1};
    end
    default: $fatal(1, "there is no datasheet for chip %0d", number);
  endcase
  return p;
endfunction

// Every block is aligned to its own size.
function automatic int block_size(input layout_e layout, input int address);
  case (layout)
    BOOT_BLOCKS:
    if (address < 'h1_0000) return 'h1000;
    else if (address < 'h1F_0000) return 'h1_0000;
    else if (address < 'h1F_8000) return 'h8000;
    else if (address < 'h1F_C000) return 'h2000;
    else return 'h4000;
    TOP_PARAMETERS: return address >= 'hF_8000 ? 'h1000 : 'h8000;
    BOTTOM_PARAMETERS: return address < 'h8000 ? 'h1000 : 'h8000;
    default: return 'h1_0000;
  endcase
endfunction
