// Every hub part on one LPC and FWH bus, with wb_lpc_bridge and a bus master as its two hosts.
// A reset can also put one chip in the hands of a programmer.
`timescale 1ns / 1ps
`include "step_pkg.svh"
module hub_board;
  import step_pkg::*;

  hub_socket #(.CHIP(3), .PART("M50FLW040A")) u_m50flw040a (.*);
  hub_socket #(.CHIP(4), .PART("M50FLW040B")) u_m50flw040b (.*);
  hub_socket #(.CHIP(5), .PART("M50LPW116")) u_m50lpw116 (.*);
  hub_socket #(.CHIP(6), .PART("A49LF004")) u_a49lf004 (.*);

  // Each byte of the last read, under FFh if no chip answered.
  /* verilator lint_off UNUSEDSIGNAL */  // The bench looks at them.
  logic [15:0] words[WindowWords];
  /* verilator lint_on UNUSEDSIGNAL */

  step_t step;
  text_t text;
  pins_t pins;
  bit knock, clk, clocked, rst = 1;
  bit [15:0] vcc_mv = 3300, in_programmer;

  // The bus allows its clock to stop, and a stopped clock makes a long wait free.
  initial begin
    forever begin
      wait (clocked);
      #15 clk = 1;
      #15 clk = 0;
    end
  end

  wire wb_cyc, wb_stb, wb_we, wb_ack, wb_err, rp_n, bridge_lframe_n, master_lframe_n, lad_oe;
  wire [31:0] wb_adr;
  wire [7:0] wb_dat_w, wb_dat_r, dq;
  wire [3:0] lad_o;
  tri1 [3:0] lad;
  wire lframe_n = bridge_lframe_n && master_lframe_n;
  wire fwh = step.bus == FWH;
  wire rc_n, g_n, w_n;
  wire [10:0] a;

  assign lad = lad_oe ? lad_o : 4'bz;

  /* verilator lint_off PINCONNECTEMPTY */  // The bridge takes no bursts.
  wb_master u_cpu (.wb_cti(), .*);
  /* verilator lint_on PINCONNECTEMPTY */

  // The board sleeps through the chips' recovery, which is cheaper than counting it.
  wb_lpc_bridge #(.RECOVERY_CLOCKS(1)) u_bridge (
      .idsel(step.chip),
      .lreset_n(rp_n),
      .lframe_n(bridge_lframe_n),
      .lad_i(lad),
      .*
  );
  norsim_lpc_master u_master (.lframe_n(master_lframe_n), .*);
  norsim_aamux_master u_programmer (.*);

  task automatic through_bridge;
    if (step.abort_at != 0) u_cpu.give_up_after = int'(step.abort_at) - 1;
    u_cpu.transfer(step.kind == WRITE, step.address, step.data[7:0], int'(step.count));
    for (int i = 0; i < step.count; i++) words[i] = {{8{!u_cpu.acknowledged}}, u_cpu.words[i]};
    if (step.abort_at != 0) repeat (5) @(negedge clk);
  endtask

  task automatic through_master;
    logic [128*8-1:0] bytes;
    bit [2:0] msize;
    msize = 3'($clog2(int'(step.count)));
    u_master.abort_at(int'(step.abort_at));
    if (step.bus == LPC) begin
      if (step.kind == WRITE) u_master.write(step.address, step.data[7:0]);
      else u_master.read(step.address, bytes[7:0]);
    end else if (step.kind == WRITE) begin
      u_master.fwh_write_bytes(step.chip, step.address[27:0], msize[1:0], step.data);
    end else begin
      u_master.fwh_read_bytes(step.chip, step.address[27:0], msize, bytes);
    end
    for (int i = 0; i < step.count; i++) words[i] = {{8{!u_master.responded}}, bytes[8*i+:8]};
  endtask

  task automatic through_programmer;
    logic [7:0] data;
    if (step.kind == WRITE) u_programmer.write(step.address[21:0], step.data[7:0]);
    else u_programmer.read(step.address[21:0], data);
    words[0] = 16'(data);
  endtask

  task automatic reset;
    if (step.kind == POWER_CYCLE) #1 vcc_mv = 0;
    @(negedge clk) rst = 1;
    @(negedge clk) in_programmer = step.bus == AAMUX ? 16'd1 << step.chip : 16'd0;
    @(negedge clk) vcc_mv = 3300;
    @(negedge clk) rst = 0;
    @(posedge rp_n) clocked = 0;
    // A49LF004 wants 1 ms after power-up, and the A/A Mux bus 50 us after a reset.
    if (step.kind == POWER_CYCLE) #1_000_000;
    else #50_000;
  endtask

  task automatic run(input step_t next, input text_t its_text);
    {step, text} = {next, its_text};
    case (step.kind)
      WRITE, READ: begin
        clocked = step.bus != AAMUX;
        if (step.bus == AAMUX) through_programmer();
        else if (step.through_design) through_bridge();
        else through_master();
      end
      RESET, POWER_CYCLE: begin
        clocked = 1;
        reset();
      end
      default: begin
        clocked = 0;
        #20 knock = 1;
        if (step.kind == SET_PINS) pins = step.data[$bits(pins)-1:0];
        #20 knock = 0;
      end
    endcase
  endtask
endmodule
