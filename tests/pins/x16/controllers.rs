//! Ordinary controllers, in zero-delay RTL, get the right data and no message.

use norsim::host::Bus;

use super::bench::*;

/// A way to wire and drive a flash. In the cycles, `@` is the address and `#` the data.
struct Controller {
    parts: &'static [&'static str],
    tied: &'static str,
    write: &'static str,
    read: &'static str,
}

const CONTROLLERS: &[Controller] = &[
    // L# tied low, and all else moving together.
    Controller {
        parts: &PARTS,
        tied: "L=0",
        write: "A=@ D=# E=0 W=0 +80 W=1 E=1 D=z A=0 +40",
        read: "A=@ E=0 G=0 +120 ? G=1 E=1 A=0 +40",
    },
    // E# tied low too.
    Controller {
        parts: &PARTS,
        tied: "L=0 E=0",
        write: "A=@ D=# W=0 +80 W=1 D=z A=3F +40",
        read: "A=@ +80 G=0 +40 ? G=1 A=3F +40",
    },
    // L# tied to E#.
    Controller {
        parts: &[M58],
        tied: "",
        write: "A=@ D=# E=0 L=0 +10 W=0 +80 W=1 +10 E=1 L=1 D=z A=0 +40",
        read: "A=@ E=0 L=0 G=0 +120 ? G=1 E=1 L=1 A=0 +40",
    },
    // L# low with either strobe.
    Controller {
        parts: &[M58],
        tied: "E=0",
        write: "A=@ D=# L=0 W=0 +80 L=1 W=1 D=z A=0 +40",
        read: "A=@ L=0 G=0 +120 ? L=1 G=1 A=0 +40",
    },
    // L# around either strobe.
    Controller {
        parts: &[M58],
        tied: "E=0",
        write: "A=@ D=# L=0 W=0 +80 W=1 +5 L=1 D=z A=0 +40",
        read: "A=@ L=0 +10 G=0 +110 ? G=1 +5 L=1 A=0 +40",
    },
    // A latch pulse after E# and the strobe, and a floating address after that.
    Controller {
        parts: &[M58],
        tied: "",
        write: "E=0 W=0 +10 A=@ L=0 +20 L=1 +10 A=z D=# +60 W=1 E=1 D=z +40",
        read: "E=0 G=0 +10 A=@ L=0 +20 L=1 +10 A=z +80 ? G=1 E=1 +40",
    },
    // A direction pin on W# and, inverted, on G#, with E# as the only strobe.
    Controller {
        parts: &PARTS,
        tied: "L=0 G=0",
        write: "A=@ G=1 W=0 D=# +20 E=0 +80 E=1 +20 W=1 G=0 D=z +20",
        read: "A=@ +20 E=0 +120 ? E=1 +40",
    },
    // Strobes, address and data shared with a much faster device.
    Controller {
        parts: &PARTS,
        tied: "",
        write: "A=@ D=# E=0 L=0 W=0 +80 W=1 E=1 L=1 A=1 D=1 \
                +6 W=0 L=0 +6 W=1 L=1 D=z G=0 A=2 +6 G=1 +30",
        read: "A=@ E=0 L=0 G=0 +120 ? G=1 E=1 L=1 A=x +25 W=0 D=1 +6 W=1 D=z G=0 +6 G=1 +30",
    },
    // K running at a pace of its own, a moment before or after each strobe.
    Controller {
        parts: &[M58],
        tied: "",
        write: "A=@ D=# E=0 L=0 +0.5 K=1 +9 W=0 K=0 +80 K=1 +0.5 W=1 E=1 L=1 D=z +20 K=0 +20",
        read: "A=@ E=0 L=0 G=0 +0.5 K=1 +60 K=0 +60 K=1 +0.5 ? G=1 E=1 L=1 +20 K=0 +20",
    },
];

impl Controller {
    fn write(&self, bench: &mut Bench, address: u32, words: &[u16]) {
        for word in words {
            bench.play(&fill(self.write, address, *word));
        }
    }

    fn read(&self, bench: &mut Bench, address: u32) -> Option<u16> {
        bench.play(&fill(self.read, address, 0))[0]
    }
}

fn fill(cycle: &str, address: u32, data: u16) -> String {
    cycle.replace('@', &format!("{address:X}")).replace('#', &format!("{data:X}"))
}

#[test]
fn every_wiring_programs_and_reads() {
    for controller in CONTROLLERS {
        for part in controller.parts {
            for options in ["", "dq_delay=off", "timing=off"] {
                let mut bench = Bench::tied(part, options, controller.tied).filled();
                assert_eq!(controller.read(&mut bench, 9), Some(pattern(9)));
                controller.write(&mut bench, 0, &[0x60, 0xD0]);
                bench.wait(S);
                controller.write(&mut bench, 0x100, &[0x40, 0x1234]);
                bench.wait(MS);
                assert_eq!(controller.read(&mut bench, 0x100), Some(0x80));
                controller.write(&mut bench, 0x100, &[0xFF]);
                assert_eq!(controller.read(&mut bench, 0x100), Some(0x1234));
                assert_eq!(controller.read(&mut bench, 9), Some(pattern(9)));
                assert_eq!(bench.messages(), [""; 0], "{part}: {}", controller.write);
            }
        }
    }
}

#[test]
fn every_wiring_writes_and_polls_while_bursts_are_configured() {
    for controller in CONTROLLERS.iter().filter(|controller| controller.parts.contains(&M58)) {
        let mut bench = Bench::tied(M58, "", controller.tied);
        controller.write(&mut bench, 0x28C7, &[0x60, 0x03]);
        controller.write(&mut bench, 0x100, &[0x40, 0x1234]);
        bench.wait(MS);
        assert_eq!(controller.read(&mut bench, 0x100), Some(0x80));
        assert_eq!(bench.peek(0x100, 1), [0x1234]);
        assert_eq!(bench.messages(), [""; 0], "{}", controller.write);
    }
}

#[test]
fn a_rom_with_every_enable_tied_low_follows_the_address() {
    for part in PARTS {
        // RTL shows X until its own reset has had a clock.
        let mut bench = Bench::tied(part, "", "E=0 G=0 L=0 A=x").filled();
        let samples = bench.play("A=4 +110 ? A=9 +1 A=8 +110 ? RP=0 A=z +100 RP=1 +20 A=2 +130 ?");
        assert_eq!(samples, [4, 8, 2].map(|address| Some(pattern(address))));
        bench.assert_quiet();
    }
}

#[test]
fn pins_may_start_unknown_or_all_low() {
    let unknown = "E=x G=x W=x L=x K=x A=x E1=x E2=x GS=x WS=x LB=x UB=x";
    let low = "E=0 G=0 W=0 L=0 E1=0 E2=0 GS=0 WS=0 LB=0 UB=0";
    for part in PARTS {
        for first in [unknown, low, "E=0 G=x W=x L=x", &format!("{unknown} RP=x")] {
            let mut bench = Bench::tied(part, "", first).filled();
            bench.play("G=1 W=1 GS=1 WS=1 +10 E=1 E1=1 E2=0 +10 L=1 K=0 LB=1 UB=1 RP=1 +200");
            assert_eq!(bench.read(3), pattern(3));
            assert_eq!(bench.messages(), [""; 0], "{part} {first}");
        }
    }
}

#[test]
fn the_sram_may_share_the_strobes_of_a_flash_that_recovers_from_reset() {
    let mut bench = Bench::tied(TG, "waive=operation.interrupted", "E2=1 LB=0 UB=0");
    bench.unlock(0);
    bench.command(0, &[0x20, 0xD0]);
    bench.play("RP=0 +100 RP=1 E1=0 W=0 WS=0 D=1234 +70 W=1 WS=1 D=z");
    assert_eq!(bench.play("G=0 GS=0 +70 ? G=1 GS=1 E1=1"), [Some(0x1234)]);
    bench.assert_quiet();
}

#[test]
fn the_sram_may_have_gs_tied_low() {
    let write_cycles = [
        "A=@ E1=0 D=# +10 WS=0 +60 WS=1 E1=1 D=z +30",
        "A=@ WS=0 +10 E1=0 D=# +60 E1=1 +10 WS=1 D=z +30",
        "A=@ E1=0 +20 WS=0 +25 D=# +30 WS=1 D=z +10",
        "A=@ E1=0 WS=0 +25 D=# +35 WS=1 D=z +5 E1=1 +30",
    ];
    for cycle in write_cycles {
        let mut bench = Bench::tied(TG, "", "GS=0 E2=1 LB=0 UB=0");
        (1..4).for_each(|address| drop(bench.play(&fill(cycle, address, pattern(address)))));
        let samples = bench.play("E1=0 A=1 +70 ? A=2 +70 ? A=3 +70 ?");
        assert_eq!(samples, [1, 2, 3].map(|address| Some(pattern(address))));
        assert_eq!(bench.messages(), [""; 0], "{cycle}");
    }
}

#[test]
fn a_bus_may_turn_from_flash_to_sram_and_back_in_no_time() {
    let mut bench = Bench::tied(TG, "", "G=0 GS=0 E2=1").filled();
    let word = Some(bench.read_sram(2));
    let samples = bench.play("GS=0 LB=0 UB=0 E=0 +70 ? E1=0 E=1 +70 ? E=0 E1=1 +70 ?");
    assert_eq!(samples, [Some(pattern(2)), word, Some(pattern(2))]);
    bench.wait(NS);
    bench.assert_quiet();
}
