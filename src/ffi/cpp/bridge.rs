//! What `cxx` makes `cbindings/norsim_bridge.hpp` of. A change here compiles C++ again, so this
//! file holds nothing else.

use super::methods::*;
use super::pinouts::*;
use crate::ffi::c::Handle;

pub(super) use ffi::{
    HubOutputs, HubPins, LpcOutputs, LpcPins, M36w416Outputs, M36w416Pins, M58lw064cOutputs,
    M58lw064cPins,
};

#[cxx::bridge(namespace = "norsim")]
mod ffi {
    /// The inputs of `norsim_lpc_split`, and its ID parameter.
    struct LpcPins {
        clk: u8,
        rst_n: u8,
        lframe_n: u8,
        lad_i: u8,
        id: u8,
    }

    /// The outputs of `norsim_lpc_split`.
    struct LpcOutputs {
        lad_o: u8,
        lad_oe: u8,
    }

    /// The inputs of `norsim_hub_split`.
    struct HubPins {
        vcc_mv: u16,
        vpp_mv: u16,
        rp_n: u8,
        ic: u8,
        clk: u8,
        lframe_n: u8,
        init_n: u8,
        tbl_n: u8,
        wp_n: u8,
        id: u8,
        gpi: u8,
        lad_i: u8,
        a: u16,
        rc_n: u8,
        g_n: u8,
        w_n: u8,
        dq_i: u8,
    }

    /// The outputs of `norsim_hub_split`.
    struct HubOutputs {
        lad_o: u8,
        lad_oe: u8,
        dq_o: u8,
        dq_oe: u8,
        rb_n: u8,
    }

    /// The inputs of `norsim_m58lw064c_split`. Bit 0 of `a` is A1.
    struct M58lw064cPins {
        vdd_mv: u16,
        rp_n: u8,
        vpen: u8,
        e_n: u8,
        g_n: u8,
        w_n: u8,
        l_n: u8,
        k: u8,
        a: u32,
        dq_i: u16,
    }

    /// The outputs of `norsim_m58lw064c_split`.
    struct M58lw064cOutputs {
        dq_o: u16,
        dq_oe: u16,
        r: u8,
        sts: u8,
    }

    /// The inputs of `norsim_m36w416_split`.
    struct M36w416Pins {
        vddf_mv: u16,
        vppf_mv: u16,
        vdds_mv: u16,
        a: u32,
        dq_i: u16,
        ef_n: u8,
        gf_n: u8,
        wf_n: u8,
        rpf_n: u8,
        wpf_n: u8,
        e1s_n: u8,
        e2s: u8,
        gs_n: u8,
        ws_n: u8,
        ubs_n: u8,
        lbs_n: u8,
    }

    /// The outputs of `norsim_m36w416_split`.
    struct M36w416Outputs {
        dq_o: u16,
        dq_oe: u16,
    }

    // The handle is the C API's own, so that the two APIs mix.
    #[namespace = ""]
    extern "Rust" {
        #[cxx_name = "norsim_chip"]
        type Handle;
    }

    #[namespace = "norsim::bridge"]
    extern "Rust" {
        fn create(part: &str, options: &str, name: &str) -> Result<Box<Handle>>;
        fn find(path: &str) -> Result<Box<Handle>>;
        fn finish(chip: &Handle) -> Result<()>;
        fn name(chip: &Handle) -> Result<String>;
        fn part(chip: &Handle) -> &'static str;
        fn size(chip: &Handle) -> u32;

        #[cxx_name = "idle"]
        fn idle_lpc(chip: &Handle, pins: &mut LpcPins) -> Result<()>;
        #[cxx_name = "idle"]
        fn idle_hub(chip: &Handle, pins: &mut HubPins) -> Result<()>;
        #[cxx_name = "idle"]
        fn idle_m58lw064c(chip: &Handle, pins: &mut M58lw064cPins) -> Result<()>;
        #[cxx_name = "idle"]
        fn idle_m36w416(chip: &Handle, pins: &mut M36w416Pins) -> Result<()>;
        #[cxx_name = "step"]
        fn step_lpc(chip: &Handle, time_ps: u64, pins: &LpcPins) -> Result<LpcOutputs>;
        #[cxx_name = "step"]
        fn step_hub(chip: &Handle, time_ps: u64, pins: &HubPins) -> Result<HubOutputs>;
        #[cxx_name = "step"]
        fn step_m58lw064c(
            chip: &Handle,
            time_ps: u64,
            pins: &M58lw064cPins,
        ) -> Result<M58lw064cOutputs>;
        #[cxx_name = "step"]
        fn step_m36w416(chip: &Handle, time_ps: u64, pins: &M36w416Pins) -> Result<M36w416Outputs>;
        fn next_wake(chip: &Handle) -> Result<u64>;
        fn advance(chip: &Handle, time_ps: u64) -> Result<()>;

        fn read(chip: &Handle, offset: u32, length: usize) -> Result<Vec<u8>>;
        fn write(chip: &Handle, offset: u32, bytes: &[u8]) -> Result<()>;
        fn fill(chip: &Handle, offset: u32, length: u32, byte: u8) -> Result<()>;
        fn load(chip: &Handle, path: &str) -> Result<()>;
        fn load_at(chip: &Handle, path: &str, offset: u32) -> Result<()>;
        fn save(chip: &Handle, path: &str) -> Result<()>;
        fn inject(chip: &Handle, fault: &str) -> Result<()>;
        fn erase_count(chip: &Handle, offset: u32) -> Result<u32>;

        fn is_busy(chip: &Handle) -> Result<bool>;
        fn errors(chip: &Handle) -> Result<u64>;
        fn warnings(chip: &Handle) -> Result<u64>;
        fn count(chip: &Handle, rule: &str) -> Result<u64>;
        fn expect_rule(chip: &Handle, rule: &str) -> Result<()>;
        fn check_expected(chip: &Handle) -> Result<bool>;
        fn wants_stop(chip: &Handle) -> Result<bool>;
        fn has_failed(chip: &Handle) -> Result<bool>;
    }
}
