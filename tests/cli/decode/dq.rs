//! The A/A Mux and x16 buses.

use super::assert_has;
use super::wave::Wave;

#[test]
fn aamux_joins_row_and_column() {
    let recording = Wave::aamux().write(0x7_5555, 0x90).read(0x1_2345, 0xA5).record();
    assert_eq!(recording.cycles(""), ["write 75555 90 ok", "read 12345 A5 ok"]);
    assert_eq!(recording.decode("--format jsonl").records()[0]["t_ps"], 720_000);
}

#[test]
fn a_read_ends_when_its_data_is_taken_away() {
    let mut wave = Wave::x16();
    wave.pins("e_n=0 g_n=0").set("a", 22, 4).set("dq", 16, 0x1111).wait(120);
    // Address bits that are skewed by 2 ns make no read of their own.
    wave.set("a", 22, 5).wait(2).set("a", 22, 7).wait(20).set("dq", 16, 0x2222).wait(10);
    wave.pins("l_n=1").set("a", 22, 9).wait(50).pins("g_n=1").wait(50);
    wave.pins("g_n=0").bits("dq", "zzzzzzzz1zzzzzzz").wait(50).pins("g_n=1").wait(50);
    wave.pins("g_n=0").bits("dq", &"x".repeat(16)).wait(50).pins("g_n=1").wait(50);
    wave.pins("g_n=0").float(16).wait(50).pins("g_n=1").wait(50);
    wave.pins("w_n=0").set("dq", 16, 0x70).wait(50).pins("k=0");
    assert_eq!(
        wave.record().cycles(""),
        [
            "read 4 1111 ok",
            "read 7 2222 ok",
            "read 7 80 ok",
            "read 7 00 error",
            "read 7 no_response",
            "write 7 70 truncated"
        ]
    );
}

#[test]
fn a_write_with_g_low_is_no_write() {
    let mut wave = Wave::x16();
    wave.pins("e_n=0 w_n=0").wait(50).pins("g_n=0").wait(20).pins("g_n=1").wait(50);
    let run = wave.pins("e_n=1 w_n=1").record().decode("");
    assert_eq!(run.out, "[0.000250 ms] note: G# and W# are low together, which is no write\n");
}

#[test]
fn a_controller_may_use_its_own_names() {
    let text = Wave::x16().write(0x10, 0x98).read(0x10, 0x51).text();
    let names = [("e_n", "ce_n"), ("g_n", "oe_n"), ("w_n", "we_n"), ("a", "addr"), ("dq", "data")];
    let text = names.iter().fold(text, |text, (ours, theirs)| {
        text.replace(&format!(" {ours} $end"), &format!(" flash_{theirs} $end"))
    });
    assert_eq!(super::Recording::new(text).cycles(""), ["write 10 98 ok", "read 10 51 ok"]);
}

/// Sets the configuration and runs twelve clocks from `start`. DQ holds the number of each edge.
fn burst(configuration: u32, start: u32) -> Wave {
    let (idle, active) = if configuration & 1 << 6 == 0 { ("k=1", "k=0") } else { ("k=0", "k=1") };
    let mut wave = Wave::x16();
    wave.pins(idle).write(configuration, 0x60).write(configuration, 0x03);
    wave.set("a", 22, start).pins("e_n=0 g_n=0");
    for edge in 1..=12 {
        wave.set("dq", 16, edge).wait(20).pins(active).wait(10).pins("l_n=1").wait(10).pins(idle);
    }
    wave.pins("e_n=1 g_n=1 l_n=0").wait(100);
    wave
}

#[test]
fn bursts_follow_the_configuration_that_was_written() {
    for (configuration, start, expected) in [
        // X = 4, rising, sequential, 4 words.
        (0x10C1, 0x101, "101@4 102@5 103@6 100@7"),
        // X = 5, falling, interleaved, 8 words.
        (0x1802, 0x5, "5@5 4@6 7@7 6@8 1@9 0@A 3@B 2@C"),
        // X = 5, Y = 2.
        (0x1AC1, 0x0, "0@5 1@7 2@9 3@B"),
        // X = 4 with the divider.
        (0x14C1, 0x0, "0@8 1@A 2@C"),
        // Continuous: two words past a boundary, it waits twice.
        (0x28C7, 0x2, "2@7 3@8 4@B 5@C"),
    ] {
        let words = expected.split(' ').map(|word| format!("read {} ok", word.replace('@', " 0")));
        let cycles = burst(configuration, start).record().cycles("");
        assert_eq!(cycles[2..], words.collect::<Vec<_>>(), "{configuration:04X}h");
    }
}

#[test]
fn status_is_read_singly_and_data_is_no_command() {
    let cycles = burst(0x10C1, 0).write(0, 0x70).read(0, 0x80).record().cycles("");
    assert_eq!(cycles[6..], ["write 0 70 ok", "read 0 80 ok"]);

    let mut wave = Wave::x16();
    wave.write(0, 0xE8).write(0, 1).write(0, 0x60).write(1, 0x03).write(0, 0xD0).write(0, 0xFF);
    assert_eq!(wave.read(0, 0x60).record().cycles("")[6..], ["read 0 60 ok"]);
}

#[test]
fn sram_cycles_carry_their_byte_lanes() {
    let mut wave = Wave::x16();
    wave.pins("e1s_n=0 e2s=1 gs_n=1 ubs_n=0 lbs_n=0").set("a", 22, 0x4_0007).set("dq", 16, 0x1234);
    wave.pins("ws_n=0").wait(100).pins("ws_n=1").wait(100);
    wave.pins("lbs_n=1 ws_n=0").set("dq", 16, 0x5678).wait(100).pins("e2s=0").wait(100);
    wave.pins("e2s=1 lbs_n=0 ws_n=1 gs_n=0").set("dq", 16, 0x5634).wait(100).pins("gs_n=1");
    let cycles = ["sram_write 7 1234 ok", "sram_write 7 5600 ok", "sram_read 7 5634 ok"];
    assert_eq!(wave.record().cycles(""), cycles);
    assert_eq!(wave.record().cycles("--part M36W416TG"), cycles);

    wave.wait(100).pins("gs_n=0").set("dq", 16, 0x5678).wait(100).pins("gs_n=1");
    assert_has(&wave.record().decode("--part M36W416TG").out, "gave 5678h; M36W416TG gives 5634h");
}
