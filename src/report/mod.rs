//! What a chip has to say, and those who listen: messages, the narrative log and the trace file.

mod cycle;
mod event;
mod messages;
pub(crate) mod rule;
mod story;
mod trace;

pub(crate) use cycle::{Cycle, CycleEnd, CycleKind};
pub(crate) use event::{Event, Events, Job, Stage, Tally, What, violate};
pub(crate) use messages::Messages;
pub use rule::{Rule, Severity};
pub(crate) use story::Story;
pub(crate) use trace::write_json_line;
