//! The signals that make up a pin or a bus of pins.

use std::collections::BTreeMap;

use super::names::{self, Rank, Reading, Role, Side};
use crate::wave::file::{SignalId, Variable};

/// Some bits of a signal, and where they go in a bus of pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Strand {
    pub signal: SignalId,
    pub side: Side,
    pub from: u32,
    pub to: u32,
    pub width: u32,
    pub inverted: bool,
}

impl Strand {
    pub(super) fn whole(variable: &Variable, side: Side, to: u32) -> Strand {
        let Variable { signal, width, .. } = *variable;
        Strand { signal, side, from: 0, to, width, inverted: side == Side::EnableLow }
    }
}

/// Where a pin gets its level from.
#[derive(Clone, Debug)]
pub(super) struct Net {
    pub role: &'static Role,
    /// As `--pin` or `--tie` would take it.
    pub label: String,
    pub scope: String,
    pub affix: Vec<String>,
    pub rank: Rank,
    pub strands: Vec<Strand>,
    /// The level of the bits that no strand reaches.
    pub level: u32,
}

impl Net {
    pub(super) fn new(role: &'static Role) -> Net {
        let (label, scope, affix, rank, strands) = Default::default();
        Net { role, label, scope, affix, rank, strands, level: 0 }
    }

    pub(super) fn width(&self) -> u32 {
        width(&self.strands)
    }
}

fn width(strands: &[Strand]) -> u32 {
    strands.iter().map(|strand| strand.to.saturating_add(strand.width)).max().unwrap_or(0)
}

/// Whatever might be the pin, among the variables of one scope.
pub(super) fn find(role: &'static Role, variables: &[&Variable]) -> Vec<Net> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for &variable in variables {
        for reading in names::readings(role, &variable.name, variable.width) {
            let key = (reading.rank, reading.affix.clone());
            groups.entry(key).or_default().push((variable, reading));
        }
    }
    let net = |((rank, affix), members): (_, Vec<(&Variable, Reading)>)| {
        let side = |side| gather(role, &members, side);
        let (label, mut strands) = side(Side::Wire).or_else(|| side(Side::In))?;
        if strands[0].side == Side::In
            && let Some((_, output)) = side(Side::Out)
            && let Some((_, enable)) = side(Side::Enable).or_else(|| side(Side::EnableLow))
        {
            strands.extend(output.into_iter().chain(enable));
        }
        let scope = members[0].0.scope.clone();
        Some(Net { label, scope, affix, rank, strands, ..Net::new(role) })
    };
    groups.into_iter().filter_map(net).collect()
}

/// One side of a pin, as a vector or else as numbered bits, with its label.
fn gather(
    role: &Role,
    members: &[(&Variable, Reading)],
    side: Side,
) -> Option<(String, Vec<Strand>)> {
    let members = members.iter().filter(|(_, reading)| reading.side == side);
    let fits = |width| role.fits(width) || side >= Side::Enable && width == 1;
    let mut vectors = members.clone().filter(|(_, reading)| reading.bit.is_none());
    if let Some((variable, _)) = vectors.find(|(variable, _)| fits(variable.width)) {
        return Some((variable.path(), vec![Strand::whole(variable, side, 0)]));
    }
    let mut bits: BTreeMap<u32, &Variable> =
        members.filter_map(|(variable, reading)| Some((reading.bit?, *variable))).collect();
    // A bus may start at A1, and FWH4 is no part of FWH3-FWH0.
    let first = *bits.keys().next().filter(|&&first| first <= 1)?;
    bits.retain(|bit, _| bit - first < role.width());
    let strands: Vec<_> =
        bits.iter().map(|(bit, variable)| Strand::whole(variable, side, bit - first)).collect();
    let is_whole = strands.len() as u32 == width(&strands) && role.fits(width(&strands));
    let (lowest, highest) = (bits.values().next()?, bits.values().next_back()?);
    is_whole.then(|| (format!("{}..{}", highest.path(), lowest.name), strands))
}
