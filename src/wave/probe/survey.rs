//! Chooses among candidate buses by what happens on them.
//!
//! Names cannot do this: a net has another name, and often another code, in each scope that it
//! passes through, and a tied-off bus looks like any other.

use std::cmp::Reverse;
use std::hash::{DefaultHasher, Hash, Hasher};

use indicatif::ProgressBar;

use super::{Sampler, Socket};
use crate::pins::Pins;
use crate::time::Ps;
use crate::wave::bus::{self, Decoder};
use crate::wave::file::{Listener, Recording, SignalId, Value};
use crate::wave::finding::Finding;
use crate::wave::{Bus, Error, Request};

/// Candidates that agree on this many cycles are one bus.
const CYCLES_COMPARED: u32 = 200;

/// Picks the one bus that carries traffic, in the scope that shows most of its pins. Also returns
/// a remark if others were passed over that may yet have something to show.
pub(in crate::wave) fn pick(
    mut sockets: Vec<Socket>,
    request: &Request,
) -> Result<(Socket, Option<String>), Error> {
    sockets.sort_by_key(|socket| (Reverse(socket.nets.len()), socket.scope.len()));
    let strands =
        |socket: &Socket| socket.nets.iter().flat_map(|net| net.strands.clone()).collect();
    sockets.dedup_by_key::<_, Vec<_>>(|socket| strands(socket));
    if sockets.len() == 1 {
        return Ok((sockets.remove(0), None));
    }
    if !request.file.is_file() {
        return Err(several(&sockets.iter().collect::<Vec<_>>()));
    }

    let mut survey = Survey { views: sockets.iter().map(View::new).collect(), ..Survey::default() };
    // A fault in the file is for the real reading to report, after the cycles before it.
    let _ = Recording::open(request, &ProgressBar::hidden())?.play(&mut survey);
    survey.advance(survey.now)?;

    let (mut busy, mut quiet) = (Vec::<(&Socket, &View)>::new(), Vec::new());
    for (socket, view) in sockets.iter().zip(&survey.views) {
        if view.cycles == 0 {
            quiet.push(socket);
        } else if !busy.iter().any(|(_, other)| view.is_part_of(other)) {
            busy.retain(|(_, other)| !other.is_part_of(view));
            busy.push((socket, view));
        }
    }
    match busy.as_slice() {
        [] => Ok((sockets[0].clone(), None)),
        [(socket, _)] => {
            quiet.retain(|other| survey.is_cut_short && !other.scope.starts_with(&socket.scope));
            let remark = |first: &&Socket| {
                format!(
                    "also saw, idle at first, {first}; choose it with {}",
                    flags(first, &[socket])
                )
            };
            Ok(((*socket).clone(), quiet.first().map(remark)))
        }
        _ => Err(several(&busy.iter().map(|(socket, _)| *socket).collect::<Vec<_>>())),
    }
}

fn several(sockets: &[&Socket]) -> Error {
    let entry = |socket: &&Socket| format!("\n  {}\n      {socket}", flags(socket, sockets));
    let entries: String = sockets.iter().map(entry).collect();
    Error::Pins(format!("there are several buses; choose one with{entries}"))
}

/// The arguments that tell a socket from others.
fn flags(socket: &Socket, others: &[&Socket]) -> String {
    let mut flags = Vec::new();
    if others.iter().any(|other| other.scope != socket.scope) {
        flags.push(format!("--scope '{}'", socket.scope));
    }
    let neighbours = others.iter().filter(|other| other.scope == socket.scope);
    if neighbours.clone().any(|other| other.buses != socket.buses) {
        flags.push(format!("--bus {:?}", socket.buses[0]).to_lowercase());
    }
    for net in &socket.nets {
        let differs = |other: &&Socket| other.net(net.role).is_some_and(|n| n.label != net.label);
        if net.strands.len() == 1 && neighbours.clone().any(differs) {
            flags.push(format!("--pin '{}={}'", net.role.name, net.label));
        }
    }
    flags.join(" ")
}

/// What one candidate has shown so far.
struct View {
    sampler: Sampler,
    decoders: Vec<(Bus, Decoder, Option<DefaultHasher>)>,
    cycles: u32,
}

impl View {
    fn new(socket: &Socket) -> View {
        let decoders = socket.buses.iter().map(|&bus| (bus, Decoder::new(bus, 1), None)).collect();
        View {
            sampler: Sampler::new(socket, bus::resting_pins(&socket.buses, Pins::default())),
            decoders,
            cycles: 0,
        }
    }

    fn traffic(&self) -> impl Iterator<Item = (Bus, u64)> {
        self.decoders.iter().filter_map(|(bus, _, digest)| Some((*bus, digest.as_ref()?.finish())))
    }

    fn is_part_of(&self, other: &View) -> bool {
        self.traffic().all(|ours| other.traffic().any(|theirs| ours == theirs))
    }
}

#[derive(Default)]
struct Survey {
    views: Vec<View>,
    now: Ps,
    found: Vec<Finding>,
    is_cut_short: bool,
}

impl Listener for Survey {
    fn wants(&self, signal: SignalId) -> bool {
        self.views.iter().any(|view| view.sampler.wants(signal))
    }

    fn advance(&mut self, now: Ps) -> Result<bool, Error> {
        for view in &mut self.views {
            let Some(levels) = view.sampler.take() else { continue };
            for (_, decoder, digest) in &mut view.decoders {
                decoder.step(self.now, &levels.pins, &mut self.found);
                for finding in self.found.drain(..) {
                    if let Finding::Cycle(seen) = finding {
                        (seen.cycle.t_ps, seen.cycle.to_string())
                            .hash(digest.get_or_insert_default());
                        view.cycles += 1;
                    }
                }
            }
            self.is_cut_short |= view.cycles >= CYCLES_COMPARED;
        }
        self.now = now;
        Ok(!self.is_cut_short)
    }

    fn change(&mut self, signal: SignalId, value: Value) {
        self.views.iter_mut().for_each(|view| view.sampler.change(signal, value));
    }
}
