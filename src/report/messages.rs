//! Prints broken rules, keeps their counts, and sums a run up.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::Write as _;

use super::Tally;
use super::rule::{self, Check, Pattern, Severity};
use crate::time::{Ps, Stamp};

/// Takes one line, without its newline.
pub(crate) type Printer = Box<dyn FnMut(&str) + Send>;

pub(crate) struct Messages {
    pub instance: String,
    pub printer: Printer,
    /// How many hits of each rule are printed.
    limit: u64,
    hits: BTreeMap<&'static str, Hits>,
    expected: Vec<Pattern>,
    pub errors: u64,
    pub warnings: u64,
}

#[derive(Default)]
struct Hits {
    all: u64,
    expected: u64,
}

impl Messages {
    pub(crate) fn new(instance: &str, limit: u64) -> Messages {
        Messages {
            instance: instance.to_owned(),
            // With nowhere to print, the counts and the exit status still tell.
            printer: Box::new(|line| drop(writeln!(std::io::stdout(), "{line}"))),
            limit,
            hits: BTreeMap::new(),
            expected: Vec::new(),
            errors: 0,
            warnings: 0,
        }
    }

    pub(crate) fn print(&mut self, time: Ps, text: &str) {
        (self.printer)(&format!("{} {} {text}", Stamp(time), self.instance));
    }

    pub(crate) fn report(&mut self, time: Ps, rule: Check, message: &str) {
        let Check { name, severity } = rule;
        let hits = self.hits.entry(name).or_default();
        hits.all += 1;
        if let Some(index) = self.expected.iter().position(|pattern| pattern.matches(name)) {
            hits.expected += 1;
            self.expected.remove(index);
            return self.print(time, &format!("expected {name}: {message}"));
        }
        *(if severity == Severity::Error { &mut self.errors } else { &mut self.warnings }) += 1;
        let unexpected = hits.all - hits.expected;
        if unexpected <= self.limit {
            let more =
                if unexpected == self.limit { " (further hits are only counted)" } else { "" };
            self.print(time, &format!("{severity} {name}: {message}{more}"));
        }
    }

    /// The next hit that matches is meant, and counts as neither an error nor a warning.
    pub(crate) fn expect(&mut self, pattern: Pattern) {
        self.expected.push(pattern);
    }

    /// Every expectation that is still open is an error. Returns whether there was none.
    pub(crate) fn close_expectations(&mut self, time: Ps) -> bool {
        let unmet = std::mem::take(&mut self.expected);
        for pattern in &unmet {
            self.report(
                time,
                rule::EXPECT_UNMET,
                &format!("{pattern} was expected, and did not come"),
            );
        }
        unmet.is_empty()
    }

    pub(crate) fn count(&self, pattern: &Pattern) -> u64 {
        self.hits.iter().filter(|(name, _)| pattern.matches(name)).map(|(_, hits)| hits.all).sum()
    }

    pub(crate) fn summarize(&mut self, time: Ps, part: &str, tally: &Tally) {
        let count = |n: u64, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
        let mut line = format!(
            "summary: {part}, {}, {}, {}, {}; {}, {}",
            count(tally.reads, "read"),
            count(tally.writes, "write"),
            count(tally.programs, "program"),
            count(tally.erases, "erase"),
            count(self.errors, "error"),
            count(self.warnings, "warning"),
        );
        let unexpected = self.hits.iter().filter(|(_, hits)| hits.all > hits.expected);
        for (index, (name, hits)) in unexpected.enumerate() {
            let separator = if index == 0 { ":" } else { "," };
            let _ = write!(line, "{separator} {name} x{}", hits.all - hits.expected);
        }
        self.print(time, &line);
    }
}
