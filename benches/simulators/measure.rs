//! Times runs in pairs, and checks what they read.

use std::process::Command;
use std::time::Instant;

use crate::build::{Bench, output};

pub const PAIRS: usize = 21;

#[derive(Clone)]
pub struct Run {
    bench: Bench,
    clocks: u64,
    plusargs: Vec<String>,
    /// What the host must find at each address.
    cells: Option<Vec<u32>>,
}

pub struct Cost {
    pub seconds: f64,
    pub peak_kib: i64,
}

impl Bench {
    pub fn run(self, clocks: u64) -> Run {
        Run { bench: self, clocks, plusargs: Vec::new(), cells: None }
    }
}

impl Run {
    pub fn with(mut self, plusarg: impl Into<String>) -> Run {
        self.plusargs.push(plusarg.into());
        self
    }

    pub fn reading(self, cells: Vec<u32>) -> Run {
        Run { cells: Some(cells), ..self }
    }

    pub fn once(&self) -> Cost {
        let mut command = Command::new("time");
        command
            .args(["-f", "peak_kib=%M"])
            .args(&self.bench.command)
            .current_dir(&self.bench.folder);
        command.arg(format!("+clocks={}", self.clocks)).args(&self.plusargs);
        let began = Instant::now();
        let text = output(&mut command);
        let seconds = began.elapsed().as_secs_f64();
        let figure = |key: &str| {
            let value =
                text.split_whitespace().find_map(|word| word.strip_prefix(key)?.parse().ok());
            value.unwrap_or_else(|| panic!("no {key} in:\n{text}"))
        };
        if let Some(cells) = &self.cells {
            let (reads, sum): (i64, i64) = (figure("reads="), figure("sum="));
            let expected = cells
                .iter()
                .cycle()
                .take(reads as usize)
                .fold(0u32, |sum, cell| sum.wrapping_add(*cell));
            assert!(
                reads as u64 >= self.clocks / 20 && sum == i64::from(expected),
                "wrong data:\n{text}"
            );
        }
        Cost { seconds, peak_kib: figure("peak_kib=") }
    }

    /// Without the start-up, which for a ROM is a slow `$readmemh`.
    fn seconds_of_simulation(&self) -> f64 {
        let start_up = || Run { clocks: 0, cells: None, ..self.clone() }.once().seconds;
        self.once().seconds - if self.clocks > 0 { start_up() } else { 0.0 }
    }
}

/// The two runs of a pair are back to back, so that a busy machine slows both alike.
pub fn ratio(run: &Run, baseline: &Run) -> f64 {
    let mut ratios =
        [(); PAIRS].map(|()| run.seconds_of_simulation() / baseline.seconds_of_simulation());
    ratios.sort_by(f64::total_cmp);
    ratios[PAIRS / 2]
}
