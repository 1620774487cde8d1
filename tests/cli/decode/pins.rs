//! Finding the pins.

use super::assert_has;
use super::wave::{READ, READ_DECODED, Wave};

const OTHER: &str = "[0] 4 FFFFFFF1 FZ 550 B5 FZ";
const OTHER_DECODED: &str = "mem_read FFFFFFF1 5B ok";

#[test]
fn usual_names_need_no_flags() {
    for names in [
        "LCLK LFRAME# LAD3 LAD2 LAD1 LAD0",
        "lclk lframe lad[3] lad[2] lad[1] lad[0]",
        "CLK FWH4 FWH3 FWH2 FWH1 FWH0",
        "clock nLFRAME lad_3 lad_2 lad_1 lad_0",
        "pci_clk lpc_frame_n lpc_ad[3:0]",
        "clk_i lframe_no lad_io",
        "clk lpc0_lframen lpc0_lad",
        "i_clk LPC_FRAME_L LPC_AD<3> LPC_AD<2> LPC_AD<1> LPC_AD<0>",
        "top.clk top.bus.lframe_n top.bus.lad",
    ] {
        let recording = Wave::default().lpc_on(names, READ).record();
        assert_eq!(recording.cycles(""), [READ_DECODED], "{names}");
    }
}

#[test]
fn lookalikes_are_passed_over() {
    let mut wave = Wave::default();
    wave.pins("clk=0 reset=0").set("id", 32, 7).set("host_lad", 4, 0);
    wave.lpc_on("lclk lframe_n lad", READ).rewind().lpc_on("lclk lframe_n_q lad_q", OTHER);
    assert_eq!(wave.record().cycles(""), [READ_DECODED]);
}

#[test]
fn a_ram_inside_the_design_is_passed_over_unless_it_is_chosen() {
    let mut wave = Wave::default();
    wave.set("tb.ram.addr", 8, 3).set("tb.ram.data", 16, 7).pins("tb.ram.oe=0");
    let recording = wave.lpc(READ).pins("tb.ram.oe=1").record();
    assert_eq!(recording.cycles(""), [READ_DECODED]);
    assert_eq!(recording.cycles("--scope ram"), ["read 3 07 ok"]);
}

#[test]
fn a_split_pin_shows_its_output_while_that_is_enabled() {
    let mut wave = Wave::default();
    wave.lpc_on("clk lframe_n lad_i", "[0] 4 FFFFFFF0 FF FFF FF FF").rewind();
    wave.lpc_on("clk lframe_n lad_o", "[0] 0 00000000 00 550 AE F0").rewind();
    wave.pins("lad_oe=0").wait(12 * 30).pins("lad_oe=1").wait(6 * 30).pins("lad_oe=0");
    assert_eq!(wave.record().cycles(""), [READ_DECODED]);
}

#[test]
fn one_bus_in_many_scopes_is_one_candidate() {
    let mut wave = Wave::default();
    wave.lpc(READ).rewind().lpc_on("tb.host.clk tb.host.lframe_n tb.host.lad", READ).rewind();
    wave.lpc_on("tb.chip.clk tb.chip.lframe_n tb.chip.lad", READ).rewind().pins("tb.chip.rp_n=1");
    wave.lpc_on("tb.spare.clk tb.spare.lframe_n tb.spare.lad", "FFFF");
    let recording = wave.record();
    assert_eq!(recording.cycles(""), [READ_DECODED]);
    assert_has(&recording.decode("").err, "LPC/FWH in tb.chip: lframe_n, lad, clk, rp_n");
}

#[test]
fn several_buses_are_listed_with_the_flags_that_choose() {
    let mut wave = Wave::default();
    wave.lpc_on("tb.a.clk tb.a.lframe_n tb.a.lad", READ).rewind();
    let recording = wave.lpc_on("tb.b.clk tb.b.lframe_n tb.b.lad", OTHER).record();
    assert_has(&recording.refusal(""), "--scope 'tb.a'");
    assert_has(&recording.refusal(""), "--scope 'tb.b'");
    assert_eq!(recording.cycles("--scope b"), [OTHER_DECODED]);
    assert_has(&recording.refusal("--scope c"), "no bus in `c`, but there is\n  LPC/FWH in tb.a");

    let mut wave = Wave::default();
    wave.lpc_on("clk lframe0_n lad0", READ).rewind();
    let recording = wave.lpc_on("clk lframe1_n lad1", OTHER).record();
    assert_has(&recording.refusal(""), "--pin 'lframe_n=tb.lframe1_n' --pin 'lad=tb.lad1'");
    assert_eq!(recording.cycles("--pin lad=lad1"), [OTHER_DECODED]);
}

#[test]
fn a_bus_that_wakes_late_is_mentioned() {
    let mut wave = Wave::default();
    wave.lpc_on("tb.a.clk tb.a.lframe_n tb.a.lad", &READ.repeat(250));
    let run = wave.lpc_on("tb.b.clk tb.b.lframe_n tb.b.lad", OTHER).record().decode("");
    assert_has(&run.err, "choose it with --scope 'tb.b'");
}

#[test]
fn without_usual_names_the_signals_are_listed() {
    let recording = Wave::default().lpc_on("D5 LFRAME D3 D2 D1 D0", READ).record();
    for wanted in ["\n  tb.D5\n", "lframe_n=LFRAME; no lad, clk", "--pin"] {
        assert_has(&recording.refusal(""), wanted);
    }
    assert_eq!(recording.cycles("--pin clk=D5 --pin lad=D3,D2,D1,D0"), [READ_DECODED]);
}

#[test]
fn a_pin_may_be_a_slice_or_an_inverse() {
    let mut wave = Wave::default();
    wave.pins("reset=0").lpc_on("c f hi[5:4] lo[1:0]", READ);
    let flags = "--pin clk=c --pin lframe=f --pin lad=hi[5],hi[4],lo[1:0] --pin rp_n=";
    assert_eq!(wave.record().cycles(&format!("{flags}!reset")), [READ_DECODED]);
    assert_eq!(wave.record().cycles(&format!("{flags}reset")), [""; 0]);
}

#[test]
fn a_bad_choice_says_what_is_allowed() {
    let recording = Wave::default().lpc(READ).record();
    for (flags, message) in [
        ("--pin clk", "`=`"),
        ("--pin clock=clk", "there is no pin `clock`; the pins are clk, lframe_n, lad,"),
        ("--pin clk=nope", "there is no signal `nope`; the file has:\n  tb.lad (4 bits)"),
        ("--pin lad=clk", "the pin has 4 bits and this has 1"),
        ("--pin clk=lad[4]", "the bits to select from are [3:0]"),
        ("--tie id=16", "a number from 0 to 15"),
        ("--bus x16", "x16 needs g_n, dq, a"),
    ] {
        assert_has(&recording.refusal(flags), message);
    }
}
