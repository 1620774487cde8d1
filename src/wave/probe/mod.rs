//! Finds a bus among a file's signals, and follows its pins.

mod choice;
mod find;
mod names;
mod net;
mod sampler;
mod survey;

use names::Role;
use net::Net;

pub(super) use find::sockets;
pub(super) use sampler::{Levels, Sampler};
pub(super) use survey::pick;

use super::Bus;
use crate::pins::Pin;

/// The pins of one chip, as far as a file has them. A firmware hub may show two buses.
#[derive(Clone)]
pub(super) struct Socket {
    scope: String,
    pub buses: Vec<Bus>,
    nets: Vec<Net>,
}

impl Socket {
    /// The scope, for messages.
    pub(super) fn place(&self) -> &str {
        if self.scope.is_empty() { "top" } else { &self.scope }
    }

    /// Whether the pin is recorded or tied.
    pub(super) fn has(&self, pin: Pin) -> bool {
        self.on(pin).is_some()
    }

    fn on(&self, pin: Pin) -> Option<&Net> {
        self.nets.iter().find(|net| net.role.pin() == Some(pin))
    }

    fn net(&self, role: &Role) -> Option<&Net> {
        self.nets.iter().find(|net| net.role == role)
    }
}

impl std::fmt::Display for Socket {
    /// `LPC/FWH in tb: lframe_n, lad, clk=lclk`
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let buses: Vec<_> = self.buses.iter().map(|bus| bus.title()).collect();
        let pin = |net: &Net| {
            let label = net.label.strip_prefix(&format!("{}.", self.scope)).unwrap_or(&net.label);
            if label == net.role.name { label.into() } else { format!("{}={label}", net.role.name) }
        };
        let pins: Vec<String> = self.nets.iter().map(pin).collect();

        write!(f, "{} in {}: {}", buses.join(" and "), self.place(), pins.join(", "))
    }
}

impl Bus {
    fn title(self) -> &'static str {
        match self {
            Bus::Lpc => "LPC/FWH",
            Bus::Aamux => "A/A Mux",
            Bus::X16 => "x16",
        }
    }

    /// The pins that decoding cannot do without. The search starts from the first.
    fn required(self) -> impl Iterator<Item = &'static Role> + Clone {
        roles(match self {
            Bus::Lpc => "lframe_n lad clk",
            Bus::Aamux => "rc_n g_n dq a",
            Bus::X16 => "g_n dq a",
        })
    }

    fn optional(self) -> impl Iterator<Item = &'static Role> + Clone {
        roles(match self {
            Bus::Lpc => "rp_n init_n tbl_n wp_n ic id gpi vcc_mv vpp_mv",
            Bus::Aamux => "w_n rp_n ic rb_n vcc_mv vpp_mv",
            Bus::X16 => {
                "e_n w_n l_n k rp_n wp_n vpen sts e1s_n e2s gs_n ws_n ubs_n lbs_n \
                 vcc_mv vpp_mv vdds_mv"
            }
        })
    }
}

fn roles(names: &'static str) -> impl Iterator<Item = &'static Role> + Clone {
    names.split(' ').filter_map(Role::named)
}
