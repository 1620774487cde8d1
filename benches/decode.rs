//! The rate of `norsim decode`, beside that of merely parsing the same file.
//!
//! `cargo bench --bench decode -- MEGABYTES` sets the size of the VCD file. It holds back-to-back
//! LPC reads and nothing else, which is the most work that decoding can have for each byte.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use fst_reader::{FstFilter, FstReader};

const RUNS: usize = 5;
const FIRST_ADDRESS: u32 = 0xFFF8_0000;
/// With no pin on a signal that changes, the command reads every word and does nothing with it.
const PARSE_ONLY: &str = "--pin lframe_n=rst_n --tie clk=0 --tie lad=15";

fn main() -> io::Result<()> {
    let megabytes = std::env::args().find_map(|arg| arg.parse().ok()).unwrap_or(50);
    let folder = tempfile::tempdir()?;
    let (vcd, fst) = (folder.path().join("reads.vcd"), folder.path().join("reads.fst"));
    let reads = write_reads(&vcd, megabytes * 1_000_000)?;
    assert!(Command::new("vcd2fst").args([&vcd, &fst]).output()?.status.success());

    println!("norsim decode: {reads} LPC reads, {megabytes} MB as VCD; medians of {RUNS} runs");
    println!("{:<22}{:>12}{:>12}{:>8}", "MB of VCD a second", "parsing", "decoding", "ratio");
    for (name, file, flags) in
        [("VCD", &vcd, ""), ("VCD, replayed", &vcd, "--part M50FLW040A"), ("FST", &fst, "")]
    {
        let parse = || if file == &vcd { decode(file, PARSE_ONLY, 0) } else { parse_fst(file) };
        let runs: [_; RUNS] =
            std::array::from_fn(|_| (seconds(parse), seconds(|| decode(file, flags, reads))));
        let rate = |seconds: [f64; RUNS]| megabytes as f64 / median(seconds);
        let (parsing, decoding) = (rate(runs.map(|run| run.0)), rate(runs.map(|run| run.1)));
        let ratio = median(runs.map(|(parsing, decoding)| decoding / parsing));
        println!("{name:<22}{parsing:>12.0}{decoding:>12.0}{ratio:>8.2}");
    }
    Ok(())
}

fn address(read: u32) -> u32 {
    FIRST_ADDRESS | read
}

fn byte(address: u32) -> u32 {
    address.wrapping_mul(0x9E37_79B9) >> 24
}

/// Returns how many reads fit.
fn write_reads(path: &Path, bytes: usize) -> io::Result<u32> {
    let mut out = BufWriter::new(File::create(path)?);
    out.write_all(
        b"$timescale 1ns $end\n$scope module tb $end\n$var wire 1 c clk $end\n\
          $var wire 1 f lframe_n $end\n$var wire 4 d lad [3:0] $end\n$var wire 1 r rst_n $end\n\
          $upscope $end\n$enddefinitions $end\n#0\n1r\n1c\n",
    )?;
    let (mut reads, mut written, mut ns, mut lad) = (0, 0, 0u64, None);
    while written < bytes {
        let (address, mut text) = (address(reads), Vec::new());
        let header =
            [0, 4].into_iter().chain((0..8).rev().map(|digit| address >> (4 * digit) & 15));
        let answer = [15, 15, 5, 5, 0, byte(address) & 15, byte(address) >> 4, 15, 15];
        for (clock, nibble) in header.chain(answer).enumerate() {
            if clock < 2 {
                writeln!(text, "{clock}f")?;
            }
            if lad.replace(nibble) != Some(nibble) {
                writeln!(text, "b{nibble:04b} d")?;
            }
            ns += 30;
            writeln!(text, "#{}\n0c\n#{ns}\n1c", ns - 15)?;
        }
        out.write_all(&text)?;
        (reads, written) = (reads + 1, written + text.len());
    }
    out.flush().map(|()| reads)
}

/// Runs the command, and checks how many reads it lists and the data of the last.
fn decode(file: &Path, flags: &str, reads: u32) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_norsim"));
    command.arg("decode").arg(file).args(["--format", "jsonl"]).args(flags.split_whitespace());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let (count, last) = lines.fold((0, None), |(count, _), line| (count + 1, line.ok()));
    assert!(child.wait().unwrap().success());
    assert_eq!(count, reads);
    assert!(last.is_none_or(|line| line.contains(&format!("[{}]", byte(address(reads - 1))))));
}

fn parse_fst(file: &Path) {
    let mut reader = FstReader::open(BufReader::new(File::open(file).unwrap())).unwrap();
    let visit =
        |time, _, _: fst_reader::FstSignalValue| Ok::<_, ()>(_ = std::hint::black_box(time));
    assert!(reader.read_signals(&FstFilter::all(), visit).is_ok());
}

fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

fn median(mut values: [f64; RUNS]) -> f64 {
    values.sort_by(f64::total_cmp);
    values[RUNS / 2]
}
