//! What a chip costs a simulation, as ratios of run time. `docs/performance.md` has the method.
//!
//! `cargo bench --bench simulators -- WORD` runs only the rows whose name contains WORD.

mod build;
mod measure;

use build::{Bench, Workshop};
use measure::{Run, ratio};

const EMPTY: &str = "SOCKET=0";
const ROM: &str = "SOCKET=1";
const NORSIM: &str = "SOCKET=2";
const UNTIMED: &str = "+define+NORSIM_TIMING_OFF";

type Row = (&'static str, &'static str, fn(&Workshop) -> f64);

#[rustfmt::skip]
const RATIOS: &[Row] = &[
    ("LPC reads, the ROM", "an empty socket", |w| against_empty(w, ROM)),
    ("LPC reads, norsim", "an empty socket", |w| against_empty(w, NORSIM)),
    ("LPC reads, every check on", "the ROM", |w| lpc_reads(w, "CHIPS=0", 8_000_000, "")),
    ("LPC reads, +norsim=timing=off", "the ROM", |w| lpc_reads(w, "CHIPS=0", 8_000_000, "timing=off")),
    ("LPC reads, NORSIM_TIMING_OFF", "the ROM", |w| lpc_reads(w, UNTIMED, 8_000_000, "")),
    ("LPC reads under --timing", "the ROM", timing_reads),
    ("LPC reads on Icarus", "the ROM", |w| icarus_reads(w, "")),
    ("LPC reads on Icarus, signals=off", "the ROM", |w| icarus_reads(w, "signals=off")),
    ("Idle bus", "an empty socket", idle_bus),
    ("M58LW064C asynchronous reads", "a ROM with its delays", |w| x16_reads(w, "BURST=1'b0")),
    ("M58LW064C burst reads", "a ROM with its delays", |w| x16_reads(w, "BURST=1'b1")),
    ("16 chips on one bus", "16 ROMs", |w| lpc_reads(w, "CHIPS=16", 3_000_000, "")),
    ("10 s erases, clock stopped", "10 us programs", long_operations),
];

fn main() {
    let word = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let wanted = |name: &str| word.as_ref().is_none_or(|word| name.contains(word));
    let workshop = Workshop::new();
    println!("{:<36}{:<24}run time, median of {} pairs", "Workload", "Against", measure::PAIRS);
    for (name, against, measure) in RATIOS.iter().filter(|row| wanted(row.0)) {
        println!("{name:<36}{against:<24}{:.2}", measure(&workshop));
    }
    if wanted("memory") {
        memory(&workshop);
    }
}

fn lpc(workshop: &Workshop, socket: &str, setting: &str) -> Bench {
    workshop.verilator("lpc_bench", &[socket, setting])
}

fn against_empty(workshop: &Workshop, socket: &str) -> f64 {
    let [full, empty] = [socket, EMPTY].map(|socket| lpc(workshop, socket, "CHIPS=0"));
    ratio(&full.run(8_000_000).reading(workshop.bytes()), &empty.run(8_000_000))
}

fn lpc_reads(workshop: &Workshop, setting: &str, clocks: u64, options: &str) -> f64 {
    let [chip, rom] = [NORSIM, ROM]
        .map(|socket| lpc(workshop, socket, setting).run(clocks).reading(workshop.bytes()));
    ratio(&chip.with(format!("+norsim={options}")), &rom)
}

fn timing_reads(workshop: &Workshop) -> f64 {
    let [chip, rom] = [NORSIM, ROM].map(|socket| {
        workshop.verilator("lpc_bench_tb", &[socket]).run(3_000_000).reading(workshop.bytes())
    });
    ratio(&chip, &rom)
}

fn icarus_reads(workshop: &Workshop, options: &str) -> f64 {
    let [chip, rom] = [NORSIM, ROM].map(|socket| {
        workshop.icarus("lpc_bench_tb", socket).run(150_000).reading(workshop.bytes())
    });
    ratio(&chip.with(format!("+norsim={options}")), &rom)
}

fn idle_bus(workshop: &Workshop) -> f64 {
    let [chip, empty] =
        [NORSIM, EMPTY].map(|socket| lpc(workshop, socket, "CHIPS=0").run(8_000_000).with("+idle"));
    ratio(&chip, &empty)
}

fn x16_reads(workshop: &Workshop, burst: &str) -> f64 {
    let [chip, rom] = [NORSIM, ROM].map(|socket| {
        workshop.verilator("x16_bench", &[socket, burst]).run(1_000_000).reading(workshop.words())
    });
    ratio(&chip, &rom)
}

fn long_operations(workshop: &Workshop) -> f64 {
    let run = |plusarg| workshop.verilator("operations_bench", &[]).run(0).with(plusarg);
    ratio(&run("+erase").with("+norsim=corner=max"), &run("+program"))
}

fn memory(workshop: &Workshop) {
    let peak = |run: Run| run.once().peak_kib;
    // A 20 ns clock breaks a rule at every edge.
    let broken = |clocks| {
        let run = lpc(workshop, NORSIM, "CHIPS=0").run(clocks);
        peak(run.with("+period=20000").with("+norsim=on_error=continue"))
    };
    let (short, long) = (broken(200_000), broken(2_000_000));
    println!(
        "\nPeak memory with a violation in every clock: {short} KiB, and {long} KiB over ten times as many"
    );

    // The first chip of a run also brings in the library's code.
    let start = |setting, image: &str| {
        let run = workshop.verilator("x16_bench", &[NORSIM, setting]).run(0);
        run.with(format!("+norsim=image={image}")).once()
    };
    let bare = lpc(workshop, EMPTY, "CHIPS=0").run(0).once();
    for (name, image) in [("blank", ""), ("with an 8 MiB image", &workshop.image_of(8 << 20))] {
        let (one, two) = (start("BURST=1'b0", image), start("SPARE=1'b1", image));
        println!(
            "M58LW064C {name}: {} KiB for the first, {} KiB for the next; {:.1} ms for a process with one",
            one.peak_kib - bare.peak_kib,
            two.peak_kib - one.peak_kib,
            one.seconds * 1e3
        );
    }
}
