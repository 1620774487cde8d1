//! Findings as a VCD file, to view beside the recording.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::report::{Event, What};
use crate::time::Ps;
use crate::wave::Error;
use crate::wave::finding::{Finding, Seen};

/// A cycle is known at its end but shown from its start, so this many changes are held and sorted.
const HELD_CHANGES: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Trace {
    Field,
    Cycle,
    Addr,
    Data,
    End,
    Note,
    Command,
    Operation,
    Rule,
    Mismatch,
}

const DECLARATIONS: [(Trace, &str, &str); 10] = [
    (Trace::Field, "string 1", "field"),
    (Trace::Cycle, "string 1", "cycle"),
    (Trace::Addr, "wire 32", "addr [31:0]"),
    (Trace::Data, "string 1", "data"),
    (Trace::End, "string 1", "ending"),
    (Trace::Note, "string 1", "note"),
    (Trace::Command, "string 1", "command"),
    (Trace::Operation, "string 1", "operation"),
    (Trace::Rule, "string 1", "rule"),
    (Trace::Mismatch, "string 1", "mismatch"),
];

impl Trace {
    fn code(self) -> char {
        char::from(b'a' + self as u8)
    }

    fn blank(self) -> String {
        if self == Trace::Addr { "bz" } else { "s-" }.into()
    }
}

pub(super) struct Overlay {
    path: PathBuf,
    out: BufWriter<File>,
    /// By time, and then in the order of arrival.
    held: BinaryHeap<Reverse<(Ps, u64, Trace, String)>>,
    arrivals: u64,
    written: Ps,
}

impl Overlay {
    pub(super) fn create(path: &Path) -> Result<Overlay, Error> {
        let file = File::create(path).map_err(|error| Error::Write(path.into(), error))?;
        let (path, out, held) = (path.into(), BufWriter::new(file), BinaryHeap::new());
        let mut overlay = Overlay { path, out, held, arrivals: 0, written: -1 };
        overlay.attempt(Overlay::declare)?;
        Ok(overlay)
    }

    fn declare(&mut self) -> io::Result<()> {
        writeln!(self.out, "$timescale 1ps $end\n$scope module norsim $end")?;
        for (trace, kind, name) in DECLARATIONS {
            writeln!(self.out, "$var {kind} {} {name} $end", trace.code())?;
            self.hold(0, trace, trace.blank());
        }
        writeln!(self.out, "$upscope $end\n$enddefinitions $end")
    }

    pub(super) fn add(&mut self, finding: &Finding) -> Result<(), Error> {
        match finding {
            Finding::Field(time, name) => self.hold(*time, Trace::Field, words(name)),
            Finding::Cycle(seen) => self.add_cycle(seen),
            Finding::Note(time, text) => self.mark(*time, Trace::Note, text),
            Finding::Mismatch(time, text) => self.mark(*time, Trace::Mismatch, text),
            Finding::Event(Event { time, what }) => match what {
                What::Command { name, .. } => self.mark(*time, Trace::Command, name),
                What::Operation { job, stage } => {
                    self.mark(*time, Trace::Operation, &format!("{job} {}", stage.name()))
                }
                What::Violation { rule, .. } => self.mark(*time, Trace::Rule, rule.name),
                _ => {}
            },
            Finding::Message(_) | Finding::Cells(..) | Finding::Summary(_) => {}
        }
        self.attempt(|overlay| overlay.write_down_to(HELD_CHANGES))
    }

    fn add_cycle(&mut self, Seen { cycle, since, until, word_bytes, .. }: &Seen) {
        let digits = 2 * *word_bytes as usize;
        let data: Vec<_> = cycle.data.iter().map(|unit| format!("{unit:0digits$X}")).collect();
        for (trace, value) in [
            (Trace::Cycle, words(cycle.kind.name())),
            (Trace::Addr, format!("b{:b}", cycle.addr)),
            (Trace::Data, words(&data.join(" "))),
            (Trace::End, words(cycle.end.into())),
        ] {
            self.hold(*since, trace, value);
            self.hold(*until, trace, trace.blank());
        }
    }

    pub(super) fn finish(mut self) -> Result<(), Error> {
        self.attempt(|overlay| overlay.write_down_to(0).and_then(|()| overlay.out.flush()))
    }

    /// Shows a text until the next. The blank before it gives a viewer an edge where it repeats.
    fn mark(&mut self, time: Ps, trace: Trace, text: &str) {
        self.hold(time - 1, trace, trace.blank());
        self.hold(time, trace, words(text));
    }

    fn hold(&mut self, time: Ps, trace: Trace, value: String) {
        self.arrivals += 1;
        self.held.push(Reverse((time.max(0), self.arrivals, trace, value)));
    }

    fn write_down_to(&mut self, kept: usize) -> io::Result<()> {
        while self.held.len() > kept
            && let Some(Reverse((time, _, trace, value))) = self.held.pop()
        {
            if time > self.written {
                self.written = time;
                writeln!(self.out, "#{time}")?;
            }
            writeln!(self.out, "{value} {}", trace.code())?;
        }
        Ok(())
    }

    fn attempt(&mut self, write: impl FnOnce(&mut Self) -> io::Result<()>) -> Result<(), Error> {
        write(self).map_err(|error| Error::Write(self.path.clone(), error))
    }
}

/// A string value, which ends at the first space.
fn words(text: &str) -> String {
    format!("s{}", if text.is_empty() { "-".into() } else { text.replace(' ', "_") })
}
