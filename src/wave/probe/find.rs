//! Looks for sets of pins that belong together: those of one scope whose names have one affix.

use std::collections::BTreeMap;

use super::Socket;
use super::choice::{self, ends_in};
use super::names::Role;
use super::net::{self, Net};
use crate::pins::Pin;
use crate::wave::file::Variable;
use crate::wave::{Bus, Error, Request};

/// How many ways of completing one bus are worth a look.
const MOST_VARIANTS: usize = 16;

/// Every place where one of `buses` might be. There is at least one.
pub(in crate::wave) fn sockets(
    variables: &[Variable],
    buses: &[Bus],
    request: &Request,
) -> Result<Vec<Socket>, Error> {
    let mut scopes = BTreeMap::<_, Vec<_>>::new();
    for variable in variables {
        scopes.entry(variable.scope.as_str()).or_default().push(variable);
    }
    let search = Search { scopes, chosen: choice::nets(variables, request)? };
    let (mut found, mut partial) = (Vec::new(), Vec::new());
    for &bus in buses {
        for socket in search.anchors(bus).iter().flat_map(|anchor| search.complete(bus, anchor)) {
            let missing = bus.required().filter(|role| socket.net(role).is_none());
            match missing.map(|role| role.name).collect::<Vec<_>>().as_slice() {
                [] => add(&mut found, socket),
                missing => partial.push(format!("\n  {socket}; no {}", missing.join(", "))),
            }
        }
    }
    narrow(&mut found, |socket| search.chosen.iter().all(|net| socket.net(net.role).is_some()));
    if found.is_empty() {
        partial.truncate(MOST_VARIANTS);
        return Err(nothing_found(variables, buses, &partial.concat()));
    }
    if let Some(scope) = &request.scope {
        found = within(found, scope)?;
    }
    narrow(&mut found, |socket| !may_be_any_memory(socket));
    Ok(found)
}

/// Every RAM inside a design has an `oe`, an `addr` and some `data`.
fn may_be_any_memory(socket: &Socket) -> bool {
    let (Some(strobe), Some(data)) = (socket.on(Pin::G_N), socket.on(Pin::DQ)) else {
        return false;
    };
    socket.buses == [Bus::X16]
        && data.rank.place > 0
        && (strobe.rank.lacks_mark || data.affix != strobe.affix)
}

/// Adds a socket, or gives a firmware hub its second bus.
fn add(found: &mut Vec<Socket>, socket: Socket) {
    let is_hub = |other: &&mut Socket| {
        other.scope == socket.scope && other.buses == [Bus::Lpc] && other.has(Pin::IC)
    };
    match found.iter_mut().find(is_hub).filter(|_| socket.buses == [Bus::Aamux]) {
        Some(hub) => {
            hub.buses.push(Bus::Aamux);
            let more: Vec<_> = socket.nets.iter().filter(|n| hub.net(n.role).is_none()).collect();
            hub.nets.extend(more.into_iter().cloned());
        }
        None => found.push(socket),
    }
}

fn within(mut found: Vec<Socket>, scope: &str) -> Result<Vec<Socket>, Error> {
    let is_inside = |socket: &Socket| format!(".{}.", socket.scope).contains(&format!(".{scope}."));
    if !found.iter().any(is_inside) {
        let seen: String = found.iter().map(|socket| format!("\n  {socket}")).collect();
        return Err(Error::Pins(format!("there is no bus in `{scope}`, but there is{seen}")));
    }
    found.retain(is_inside);
    narrow(&mut found, |socket| ends_in(&socket.scope, scope));
    Ok(found)
}

fn nothing_found(variables: &[Variable], buses: &[Bus], partial: &str) -> Error {
    let needs = |bus: &Bus| {
        let pins: Vec<_> = bus.required().map(|role| role.name).collect();
        format!("\n  {} needs {}", bus.title(), pins.join(", "))
    };
    Error::Pins(format!(
        "found no bus by the usual names of its pins; {}\n{}\
         Name the pins with --pin, as in `--pin clk=tb.c --pin lad=d3,d2,d1,d0`:{}",
        choice::list(variables),
        if partial.is_empty() { String::new() } else { format!("Part of a bus:{partial}\n") },
        buses.iter().map(needs).collect::<String>()
    ))
}

/// Keeps the items that pass, unless none does.
fn narrow<T>(items: &mut Vec<T>, passes: impl Fn(&T) -> bool) {
    if items.iter().any(&passes) {
        items.retain(passes);
    }
}

/// How well a name goes with that of the pin that the search started from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kinship {
    SameAffix,
    /// `clk` to `lpc_frame_n`.
    Shared,
    /// `pci_clk` to `lpc_frame_n`.
    Foreign,
}

fn kinship(net: &Net, anchor: &Net) -> Kinship {
    if net.affix == anchor.affix {
        Kinship::SameAffix
    } else if net.affix.iter().all(|word| anchor.affix.contains(word)) {
        Kinship::Shared
    } else {
        Kinship::Foreign
    }
}

struct Search<'a> {
    scopes: BTreeMap<&'a str, Vec<&'a Variable>>,
    chosen: Vec<Net>,
}

impl Search<'_> {
    fn chosen(&self, role: &Role) -> Option<&Net> {
        self.chosen.iter().find(|net| net.role == role)
    }

    /// The strobes to start from: each is taken for a bus of its own.
    fn anchors(&self, bus: Bus) -> Vec<Net> {
        let is_tied = |role: &Role| self.chosen(role).is_some_and(|net| net.strands.is_empty());
        let Some(role) = bus.required().find(|role| !is_tied(role)) else { return Vec::new() };
        if let Some(net) = self.chosen(role) {
            return vec![net.clone()];
        }
        let mut anchors: Vec<_> =
            self.scopes.values().flat_map(|variables| net::find(role, variables)).collect();
        if let Some(data) =
            bus.required().filter(|role| role.is_data()).find_map(|role| self.chosen(role))
        {
            narrow(&mut anchors, |anchor| anchor.scope == data.scope);
            narrow(&mut anchors, |anchor| anchor.affix == data.affix);
        }
        anchors
    }

    /// Adds the other pins to a strobe: several times over, where names leave a choice.
    fn complete(&self, bus: Bus, anchor: &Net) -> Vec<Socket> {
        let mut variants = vec![Vec::new()];
        for role in bus.required().chain(bus.optional()) {
            let mut nets = self.closest(bus, role, anchor);
            // Chips that share the other pins have an enable each.
            let tells_buses_apart =
                bus.required().any(|r| r == role) || role.pin() == Some(Pin::E_N);
            if !tells_buses_apart {
                nets.retain(|net| {
                    self.chosen(role).is_some() || kinship(net, anchor) < Kinship::Foreign
                });
                nets.truncate(1);
            }
            if !nets.is_empty() {
                let with_each = |pins: &Vec<Net>| {
                    let with = |net: &Net| [pins.as_slice(), std::slice::from_ref(net)].concat();
                    nets.iter().map(with).collect::<Vec<_>>()
                };
                variants = variants.iter().flat_map(with_each).take(MOST_VARIANTS).collect();
            }
        }
        let socket = |nets| Socket { scope: anchor.scope.clone(), buses: vec![bus], nets };
        variants.into_iter().map(socket).collect()
    }

    /// The nets that are equally good for a role.
    fn closest(&self, bus: Bus, role: &'static Role, anchor: &Net) -> Vec<Net> {
        if let Some(net) = self.chosen(role).or((role == anchor.role).then_some(anchor)) {
            return vec![net.clone()];
        }
        let find = |scope| self.scopes.get(scope).map_or(Vec::new(), |all| net::find(role, all));
        let mut scope = anchor.scope.as_str();
        let mut nets = find(scope);
        // An interface may leave the clock to the module around it.
        while nets.is_empty() && role.name == "clk" && !scope.is_empty() {
            scope = scope.rsplit_once('.').map_or("", |(outer, _)| outer);
            nets = find(scope);
        }

        let distance = |net: &Net| (kinship(net, anchor), net.rank);
        let least = nets.iter().map(distance).min();
        nets.retain(|net| Some(distance(net)) == least);
        nets.retain(|net| !role.is_data() || bus != Bus::X16 || net.width() == role.width());
        nets
    }
}
