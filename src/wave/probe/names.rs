//! The pins that a recording may hold, and the names that they usually go by.

use crate::pins::{Pin, Supply};

/// What a recorded signal tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Input(Pin),
    /// LAD or DQ, which may be split into `_i`, `_o` and `_oe`.
    Data(Pin),
    Supply(Supply),
    /// RB# or STS.
    Ready,
}

/// A pin or a bus of pins.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Role {
    /// The port of the shims, and the name for `--pin`.
    pub name: &'static str,
    pub target: Target,
    /// Best first, without underscores. A `#` means that the name must be marked as active low.
    usual: &'static str,
}

impl Role {
    pub(super) fn pin(&self) -> Option<Pin> {
        match self.target {
            Target::Input(pin) | Target::Data(pin) => Some(pin),
            Target::Supply(_) | Target::Ready => None,
        }
    }

    pub(super) fn is_data(&self) -> bool {
        matches!(self.target, Target::Data(_))
    }

    pub(super) fn width(&self) -> u32 {
        match self.target {
            Target::Input(pin) | Target::Data(pin) => pin.mask().count_ones(),
            Target::Supply(_) => u16::BITS,
            Target::Ready => 1,
        }
    }

    /// Whether so many bits may be this pin, when there is only their name to go by.
    pub(super) fn fits(&self, width: u32) -> bool {
        match self.pin() {
            Some(Pin::A) => width > 1,
            Some(Pin::DQ) => width == 8 || width == 16,
            _ => width == self.width(),
        }
    }

    pub(super) fn named(name: &str) -> Option<&'static Role> {
        let same = |role: &&Role| role.name == name || role.name.strip_suffix("_n") == Some(name);
        ROLES.iter().find(same)
    }

    /// The place of `stem` among the usual names, and whether it needs a mark.
    fn place(&self, stem: &str) -> Option<(usize, bool)> {
        let mut names = self.usual.split(' ').enumerate();
        let (place, name) = names.find(|(_, name)| name.trim_end_matches('#') == stem)?;
        Some((place, name.ends_with('#')))
    }
}

const fn role(name: &'static str, target: Target, usual: &'static str) -> Role {
    Role { name, target, usual }
}

const fn input(name: &'static str, pin: Pin, usual: &'static str) -> Role {
    role(name, Target::Input(pin), usual)
}

pub(super) static ROLES: [Role; 30] = [
    input("clk", Pin::CLK, "lclk lpcclk fwhclk lpcclock pciclk clk33 clk clock"),
    input("lframe_n", Pin::LFRAME_N, "lframe fwh4 lpcframe fwhframe frame"),
    role("lad", Target::Data(Pin::LAD), "lad fwh lpcad lpcdata fwhdata ad"),
    input("rp_n", Pin::RP_N, "rp rpf lreset lrst lpcrst# lpcreset# pcirst# rst# reset#"),
    input("init_n", Pin::INIT_N, "init#"),
    input("tbl_n", Pin::TBL_N, "tbl"),
    input("wp_n", Pin::WP_N, "wp wpf"),
    input("ic", Pin::IC, "ic"),
    input("id", Pin::ID, "id"),
    input("gpi", Pin::GPI, "gpi fgpi"),
    input("a", Pin::A, "a addr address adr"),
    role("dq", Target::Data(Pin::DQ), "dq data dat d io"),
    input("e_n", Pin::E_N, "e# ef# ce cs"),
    input("g_n", Pin::G_N, "g# gf# oe"),
    input("w_n", Pin::W_N, "w# wf# we"),
    input("rc_n", Pin::RC_N, "rc"),
    input("l_n", Pin::L_N, "l# adv le#"),
    input("k", Pin::CLK, "k clk"),
    input("vpen", Pin::VPEN, "vpen"),
    input("e1s_n", Pin::E1S_N, "e1s"),
    input("e2s", Pin::E2S, "e2s"),
    input("gs_n", Pin::GS_N, "gs#"),
    input("ws_n", Pin::WS_N, "ws#"),
    input("ubs_n", Pin::UBS_N, "ubs ub#"),
    input("lbs_n", Pin::LBS_N, "lbs lb#"),
    role("rb_n", Target::Ready, "rb ryby"),
    role("sts", Target::Ready, "sts"),
    role("vcc_mv", Target::Supply(Supply::Vcc), "vccmv vddmv vddfmv"),
    role("vpp_mv", Target::Supply(Supply::Vpp), "vppmv vppfmv"),
    role("vdds_mv", Target::Supply(Supply::Sram), "vddsmv"),
];

/// Which side of a pad a signal is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Side {
    Wire,
    In,
    Out,
    Enable,
    EnableLow,
}

/// How usual a name is for a pin: the less, the more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    pub place: usize,
    pub lacks_mark: bool,
}

/// One way to read a signal's name: `lpc0_lad_i[2]` is bit 2 of LAD, on the input side, with the
/// affix `lpc 0`.
#[derive(Clone, Debug)]
pub(super) struct Reading {
    pub rank: Rank,
    pub side: Side,
    pub bit: Option<u32>,
    /// The words that are left over, and tell one bus from another.
    pub affix: Vec<String>,
}

/// Every way to take a signal of this name and width for the pin.
pub(super) fn readings(role: &Role, name: &str, width: u32) -> Vec<Reading> {
    const LONGEST_STEM: usize = 3;
    let words = split(name);
    let mut found = Vec::new();
    for start in 0..words.len() {
        for end in start + 1..=words.len().min(start + LONGEST_STEM) {
            let stem = words[start..end].concat();
            found.extend(read(role, &stem, &words[..start], &words[end..], width));
        }
    }
    found
}

fn read(
    role: &Role,
    stem: &str,
    before: &[String],
    after: &[String],
    width: u32,
) -> Option<Reading> {
    let is_active_low = role.name.ends_with("_n");
    // `nce` and `oeb` carry their mark within; `en` is not E#.
    let unmarked = [stem.strip_prefix('n'), stem.strip_suffix('n'), stem.strip_suffix('b')];
    let fused = || unmarked.iter().flatten().filter(|s| s.len() > 1).find_map(|s| role.place(s));
    let ((place, needs_mark), mut is_marked) = match role.place(stem) {
        Some(plain) => (plain, false),
        None if is_active_low => (fused()?, true),
        None => return None,
    };

    let mut after = after.to_vec();
    let index = after.iter().rposition(|word| word.parse::<u8>().is_ok());
    let index = index.filter(|_| width == 1 && role.width() > 1);
    let bit = index.and_then(|index| after.remove(index).parse().ok());

    let (mut side, mut affix) = (Side::Wire, Vec::new());
    let is_data = role.is_data();
    for word in before.iter().chain(&after) {
        match word.as_str() {
            "n" | "ni" | "no" if is_active_low => is_marked = true,
            // Next to one of those, `b` is the second bus.
            "b" | "l" if is_active_low && !after.iter().any(|word| word == "n") => is_marked = true,
            // A register's copy of a pin is not the pin.
            "q" | "d" | "r" | "ff" | "reg" | "next" | "nxt" | "prev" | "sync" => return None,
            "i" | "in" if is_data => side = side.max(Side::In),
            "o" | "out" if is_data => side = side.max(Side::Out),
            "oe" | "en" if is_data => side = Side::Enable,
            "oen" | "oeb" if is_data => side = Side::EnableLow,
            "n" if side == Side::Enable => side = Side::EnableLow,
            "i" | "in" | "o" | "out" | "io" | "pad" | "pin" => {}
            _ => affix.push(word.clone()),
        }
    }
    let rank = Rank { place, lacks_mark: !is_marked };
    (is_marked || !needs_mark).then_some(Reading { rank, side, bit, affix })
}

/// Splits `LPC0_FRAME#` into `lpc`, `0`, `frame` and `n`.
fn split(name: &str) -> Vec<String> {
    let name = name.to_ascii_lowercase().replace("r/c", "rc").replace("r/b", "rb");
    let name = name.replace(['#', '~', '!', '/', '*'], "_n_");
    let runs = name.as_bytes().chunk_by(|a, b| {
        a.is_ascii_alphabetic() && b.is_ascii_alphabetic()
            || a.is_ascii_digit() && b.is_ascii_digit()
    });
    let words = runs.filter(|run| run[0].is_ascii_alphanumeric());
    words.map(|run| String::from_utf8_lossy(run).into_owned()).collect()
}
