//! The pins that the user has chosen, with `--pin` and `--tie`.

use super::names::{self, ROLES, Role, Side};
use super::net::{Net, Strand};
use crate::number;
use crate::wave::file::{Variable, split_range};
use crate::wave::{Error, Request};

pub(super) fn nets(variables: &[Variable], request: &Request) -> Result<Vec<Net>, Error> {
    let mut nets = Vec::new();
    let bad = |flag, text: &String, why| Error::Request(format!("--{flag} {text}: {why}"));
    for text in &request.pins {
        let scope = request.scope.as_deref();
        connect(&mut nets, text, variables, scope).map_err(|why| bad("pin", text, why))?;
    }
    for text in &request.ties {
        tie(&mut nets, text).map_err(|why| bad("tie", text, why))?;
    }
    Ok(nets)
}

/// Whether a dotted path is `tail`, or ends in it.
pub(super) fn ends_in(path: &str, tail: &str) -> bool {
    path.strip_suffix(tail).is_some_and(|head| head.is_empty() || head.ends_with('.'))
}

/// Takes `PIN=VALUE` apart, and finds or adds the pin's net.
fn assignment<'a, 'b>(
    nets: &'a mut Vec<Net>,
    text: &'b str,
) -> Result<(&'a mut Net, Side, &'b str), String> {
    let (name, value) = text.split_once('=').ok_or("the pin's name and `=` must come first")?;
    let sides = [("", Side::Wire), ("_i", Side::In), ("_o", Side::Out), ("_oe", Side::Enable)];
    let name = name.to_ascii_lowercase();
    let named = |(suffix, side)| {
        let role = Role::named(name.strip_suffix(suffix)?)?;
        (side == Side::Wire || role.is_data()).then_some((role, side))
    };
    let (role, side) = sides.into_iter().find_map(named).ok_or_else(|| {
        let names: Vec<_> = ROLES.iter().map(|role| role.name).collect();
        format!("there is no pin `{name}`; the pins are {}", names.join(", "))
    })?;
    let index = nets.iter().position(|net| net.role == role).unwrap_or_else(|| {
        nets.push(Net::new(role));
        nets.len() - 1
    });
    let net = &mut nets[index];
    net.strands.retain(|strand| strand.side != side);
    if side <= Side::In {
        net.label = value.into();
    }
    Ok((net, side, value))
}

fn tie(nets: &mut Vec<Net>, text: &str) -> Result<(), String> {
    let (net, _, value) = assignment(nets, text)?;
    let most = (1 << net.role.width()) - 1;
    let level = number::parse::<u32>(value).filter(|&level| level <= most);
    net.level = level.ok_or_else(|| format!("the level must be a number from 0 to {most}"))?;
    Ok(())
}

/// Connects a pin to signals that are listed from the most significant down.
fn connect(
    nets: &mut Vec<Net>,
    text: &str,
    variables: &[Variable],
    scope: Option<&str>,
) -> Result<(), String> {
    let (net, side, signals) = assignment(nets, text)?;
    let mut to = 0u32;
    for signal in signals.rsplit(',') {
        let name = signal.trim_start_matches('!');
        let (variable, from, width) = select(variables, name, scope)?;
        let inverted = name != signal;
        net.strands.push(Strand { from, width, inverted, ..Strand::whole(variable, side, to) });
        net.scope.clone_from(&variable.scope);
        let reading = names::readings(net.role, &variable.name, variable.width).into_iter().next();
        net.affix = reading.map(|reading| reading.affix).unwrap_or_default();
        to = to.saturating_add(width);
    }
    if net.role.fits(to) || side == Side::Enable && to == 1 {
        return Ok(());
    }
    let wanted = net.role.width();
    Err(format!(
        "the pin has {wanted} bits and this has {to}; select bits as in `bus[7:4]`, \
         or list them as in `d3,d2,d1,d0`"
    ))
}

/// The variable that `name`, `name[3]` or `name[7:4]` means, its first bit, and how many.
fn select<'a>(
    variables: &'a [Variable],
    text: &str,
    scope: Option<&str>,
) -> Result<(&'a Variable, u32, u32), String> {
    let missing = match look_up(variables, text, scope) {
        Ok(variable) => return Ok((variable, 0, variable.width)),
        Err(missing) => missing,
    };
    let one_bit = || {
        let (name, bit) = text.strip_suffix(']')?.rsplit_once('[')?;
        bit.parse().ok().map(|bit| (name, bit, bit))
    };
    let (name, high, low) = split_range(text).or_else(one_bit).ok_or(missing)?;
    let variable = look_up(variables, name, scope)?;
    let highest = variable.lowest.saturating_add(variable.width.min(u64::BITS) - 1);
    if variable.lowest <= low && low <= high && high <= highest {
        return Ok((variable, low - variable.lowest, high - low + 1));
    }
    Err(format!("the bits to select from are [{highest}:{}]", variable.lowest))
}

/// Finds a variable by the end of its path: in `scope` if it is there, or else the outermost.
fn look_up<'a>(
    variables: &'a [Variable],
    name: &str,
    scope: Option<&str>,
) -> Result<&'a Variable, String> {
    let depth = |variable: &Variable| {
        let is_elsewhere = !scope.is_some_and(|scope| ends_in(&variable.scope, scope));
        (is_elsewhere, variable.path().matches('.').count())
    };
    let matches = variables.iter().filter(|variable| ends_in(&variable.path(), name));
    let best = matches.clone().min_by_key(|variable| depth(variable));
    let best = best.ok_or_else(|| format!("there is no signal `{name}`; {}", list(variables)))?;
    match matches.clone().find(|other| depth(other) == depth(best) && other.signal != best.signal) {
        Some(other) => Err(format!("say which: {} or {}", best.path(), other.path())),
        None => Ok(best),
    }
}

/// Names the outermost signals, for a user who has to choose.
pub(super) fn list(variables: &[Variable]) -> String {
    const MOST: usize = 40;
    let mut outermost: Vec<_> = variables.iter().collect();
    outermost.sort_by_key(|variable| variable.scope.matches('.').count());
    let line = |variable: &&Variable| match variable.width {
        1 => format!("\n  {}", variable.path()),
        width => format!("\n  {} ({width} bits)", variable.path()),
    };
    let lines: String = outermost.iter().take(MOST).map(line).collect();
    match variables.len() {
        0 => "the file declares no signals".into(),
        1..=MOST => format!("the file has:{lines}"),
        count => format!("the file has:{lines}\n  and {} more", count - MOST),
    }
}
