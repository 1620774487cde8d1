//! The coverage file, which names its own bins so that any later release can merge it.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Error, image};

const FORMAT: &str = "norsim-coverage";
const VERSION: u64 = 1;

/// The hits of any number of runs.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Coverage {
    /// By the part's name.
    pub parts: BTreeMap<String, PartCoverage>,
}

/// The hits of all chips of one part.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct PartCoverage {
    /// One for each chip in each run.
    pub runs: u64,
    /// Every bin, with its hits.
    pub bins: BTreeMap<String, u64>,
}

#[derive(Serialize)]
struct Labelled<'a> {
    format: &'a str,
    version: u64,
    #[serde(flatten)]
    coverage: &'a Coverage,
}

impl Coverage {
    /// Reads a file that the `coverage` option or [`Coverage::save`] wrote.
    pub fn load(path: &Path) -> Result<Coverage, Error> {
        read(path).map_err(|why| Error::File(format!("{}: {why}", path.display())))
    }

    /// Writes the file, or leaves what was there.
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        let labelled = Labelled { format: FORMAT, version: VERSION, coverage: self };
        Ok(image::write_atomically(path, |out| {
            serde_json::to_writer_pretty(&mut *out, &labelled)?;
            out.write_all(b"\n")
        })?)
    }

    /// Adds other runs. A bin that only one side knows is kept.
    pub fn merge(&mut self, other: Coverage) {
        for (name, theirs) in other.parts {
            let ours = self.parts.entry(name).or_default();
            ours.runs = ours.runs.saturating_add(theirs.runs);
            for (bin, hits) in theirs.bins {
                let sum = ours.bins.entry(bin).or_default();
                *sum = sum.saturating_add(hits);
            }
        }
    }
}

fn read(path: &Path) -> Result<Coverage, String> {
    const FOREIGN: &str = "this is no coverage file; the option `coverage=FILE` writes one";
    let unreadable = |error: &dyn std::error::Error| format!("cannot read it: {error}");
    let damaged = |why: &dyn std::fmt::Display| format!("it is damaged ({why}); repeat its run");

    let file = File::open(path).map_err(|error| unreadable(&error))?;
    let json: Value =
        serde_json::from_reader(BufReader::new(file)).map_err(|error| match error {
            _ if error.is_io() => unreadable(&error),
            _ if error.is_eof() => damaged(&"it ends too soon"),
            _ => format!("{FOREIGN} (as JSON: {error})"),
        })?;
    if json["format"] != FORMAT {
        return Err(FOREIGN.to_owned());
    }
    match json["version"].as_u64() {
        Some(VERSION) => {}
        Some(newer) if newer > VERSION => {
            return Err(format!(
                "it has version {newer}, and this norsim reads version {VERSION}; use a newer one"
            ));
        }
        _ => return Err(damaged(&"it has no valid version")),
    }
    let coverage = Coverage::deserialize(json).map_err(|error| damaged(&error))?;
    if coverage.parts.is_empty() || coverage.parts.values().any(|part| part.bins.is_empty()) {
        return Err(damaged(&"it lists no bins"));
    }
    Ok(coverage)
}
