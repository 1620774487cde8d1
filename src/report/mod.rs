//! What a chip has to say, and those who listen: messages, the narrative log, trace and coverage.

pub mod coverage;
mod cycle;
mod event;
mod messages;
pub(crate) mod rule;
mod story;
mod trace;

pub(crate) use cycle::{Cycle, CycleEnd, CycleKind};
pub(crate) use event::{Event, Events, Feature, Job, Stage, Tally, What, violate};
pub(crate) use messages::Messages;
pub use rule::{Rule, Severity};
pub(crate) use story::Story;
pub(crate) use trace::write_json_line;
