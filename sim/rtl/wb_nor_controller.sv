// A Wishbone B4 slave for an x16 NOR flash, with programmable wait states.
//
// A linear incrementing Wishbone burst becomes a run of page reads, or one synchronous burst if
// `synchronous` is set. The chip must then be configured for continuous bursts on the rising edge,
// with a Y latency of 1 and R in step with the data. Such a burst reads one word too many.
`timescale 1ns / 1ps
module wb_nor_controller #(
    parameter int ADDRESS_BITS = 22,
    // How long RP# is low after `rst`, and how long the chip may then take to recover.
    parameter int RESET_CLOCKS = 8,
    parameter int RECOVERY_CLOCKS = 2500
) (
    input wire clk,
    input wire rst,

    // Each phase lasts one clock, and so many more. Change these only between accesses.
    input wire [3:0] read_waits,   // from a new address to its data
    input wire [3:0] page_waits,   // the same, within a page of four words
    input wire [3:0] write_waits,  // W# low
    input wire [3:0] idle_waits,   // E# high
    input wire       synchronous,
    input wire [3:0] x_latency,    // as in the chip's burst configuration register

    input  wire                     wb_cyc,
    input  wire                     wb_stb,
    input  wire                     wb_we,
    input  wire  [             2:0] wb_cti,
    input  wire  [ADDRESS_BITS-1:0] wb_adr,    // counts words
    input  wire  [            15:0] wb_dat_w,
    output logic [            15:0] wb_dat_r,
    output wire                     wb_ack,

    output logic                    rp_n,
    output logic                    e_n,
    output logic                    g_n,
    output logic                    w_n,
    output logic                    l_n,
    output wire                     k,
    input  wire                     r,
    output logic [ADDRESS_BITS-1:0] a,
    input  wire  [            15:0] dq_i,
    output logic [            15:0] dq_o,
    output logic                    dq_oe
);
  localparam logic [2:0] IncrementingBurst = 3'b010;
  localparam int CountBits = $clog2(RESET_CLOCKS + RECOVERY_CLOCKS + 16);

  typedef enum logic [2:0] {
    RESET,
    IDLE,
    READ,
    LATCH,
    BURST,
    WRITE_SETUP,
    WRITE,
    WRITE_HOLD
  } state_e;

  state_e state_q;
  // Clocks that the present state has yet to wait.
  logic [CountBits-1:0] waits_q;
  // The master has waited for this write ever since it began.
  logic wanted_q;
  logic ack_q;

  wire requested = wb_cyc && wb_stb;
  wire due = waits_q == 0;
  // A master that pauses in a burst ends it too, and its next word starts a new one.
  wire read_ends = !requested || (ack_q && wb_cti != IncrementingBurst);

  assign wb_ack = ack_q && requested;
  // On an FPGA, forward the clock through a DDR output register.
  assign k = clk;

  task automatic enter(input state_e state, input logic [CountBits-1:0] waits);
    state_q <= state;
    waits_q <= waits;
  endtask

  task automatic deselect;
    enter(IDLE, CountBits'(idle_waits));
    {e_n, g_n, w_n, l_n, dq_oe} <= 5'b1111_0;
  endtask

  always_ff @(posedge clk) begin
    if (!due) waits_q <= waits_q - 1;
    if (!requested) wanted_q <= 0;
    ack_q <= 0;

    if (rst) begin
      deselect();
      enter(RESET, CountBits'(RESET_CLOCKS - 1));
      rp_n <= 0;
    end else begin
      case (state_q)
        RESET:
        if (due) begin
          enter(IDLE, CountBits'(RECOVERY_CLOCKS - 1));
          rp_n <= 1;
        end
        IDLE:
        if (due && requested && !ack_q) begin
          {e_n, l_n, a} <= {2'b00, wb_adr};
          if (wb_we) begin
            enter(WRITE_SETUP, 0);
            {dq_oe, dq_o, wanted_q} <= {1'b1, wb_dat_w, 1'b1};
          end else if (synchronous) begin
            enter(LATCH, 0);
          end else begin
            enter(READ, CountBits'(read_waits));
            g_n <= 0;
          end
        end
        READ:
        if (read_ends) begin
          deselect();
        end else if (a != wb_adr) begin
          enter(READ, a >> 2 == wb_adr >> 2 ? CountBits'(page_waits) : CountBits'(read_waits));
          a <= wb_adr;
        end else if (due && !ack_q) begin
          {ack_q, wb_dat_r} <= {1'b1, dq_i};
        end
        // This edge of K latches the address, and is the first of the X latency.
        LATCH:
        if (read_ends) begin
          deselect();
        end else begin
          enter(BURST, CountBits'(x_latency) - 2);
          {l_n, g_n} <= 2'b10;
        end
        BURST:
        if (read_ends) deselect();
        else if (due && r) {ack_q, wb_dat_r} <= {1'b1, dq_i};
        WRITE_SETUP: begin
          enter(WRITE, CountBits'(write_waits));
          w_n <= 0;
        end
        WRITE:
        if (due) begin
          enter(WRITE_HOLD, 0);
          w_n <= 1;
        end
        default: begin
          deselect();
          ack_q <= wanted_q && requested;
        end
      endcase
    end
  end
endmodule
