//! What DQ and RB# show on the A/A Mux interface, and when.

use super::aamux::{dq, ready};
use super::rig::*;
use super::wave::{END, Wave};
use norsim::Pin;

#[track_caller]
fn assert_turns(rig: &mut Rig, from: &str, after: u64, to: &str) {
    assert_eq!(dq(rig), from);
    rig.wait(after - 1);
    assert_eq!(dq(rig), from);
    rig.wait(1);
    assert_eq!(dq(rig), to);
}

#[test]
fn outputs_follow_the_access_and_float_times() {
    for (sockets, column, enable, float) in [(ST_MUX, 150, 50, 50), (&[A49_MUX], 120, 60, 35)] {
        each(sockets, "", |rig| {
            rig.poke(0, &[0x5A]);
            assert_eq!(dq(rig), "Z");
            rig.set(Pin::G_N, false);
            assert_turns(rig, "X", enable * NS, "5A");
            rig.set(Pin::RC_N, false);
            rig.wait(US);
            rig.set(Pin::RC_N, true);
            assert_ne!(rig.board().outputs().dq().value, 0x5A, "wrong on two-state wires too");
            assert_turns(rig, "X", column * NS, "5A");
            rig.set(Pin::G_N, true);
            assert_turns(rig, "X", float * NS, "Z");
        });
    }
}

#[test]
fn a_status_takes_as_long_as_data() {
    each(ST_MUX, "", |rig| {
        rig.erase(HERE);
        rig.set(Pin::G_N, false);
        assert_turns(rig, "X", 50 * NS, "00");
    });
}

#[test]
fn half_an_address_shows_wrong_data() {
    each(MUX, "", |rig| {
        rig.poke(0, &[0x5A]);
        rig.set(Pin::G_N, false);
        for (pin, level) in [(Pin::RC_N, 0u8), (Pin::A, 1), (Pin::A, 0)] {
            rig.wait(US);
            rig.set(pin, level);
            assert_eq!((dq(rig).as_str(), rig.board().outputs().dq().value), ("X", 0xA5));
        }
        // G# was low for the last read, and may rise at any time.
        rig.set(Pin::G_N, true);
        rig.wait(US);
        assert_eq!(dq(rig), "Z");
        rig.set(Pin::G_N, false);
        assert_eq!(dq(rig), "X");
    });
}

#[test]
fn without_delays_data_comes_at_once_and_a_short_read_is_still_reported() {
    for (options, rules) in [("dq_delay=off", &["timing.tGLQV"][..]), ("timing=off", &[])] {
        each(ST_MUX, options, |rig| {
            rig.set(Pin::G_N, false);
            assert_eq!(dq(rig), "FF");
            rig.wait(49 * NS);
            rig.set(Pin::G_N, true);
            assert_eq!(dq(rig), "Z");
            rig.reported(rules);
        });
    }
}

#[test]
fn reset_floats_the_outputs() {
    each(MUX, "", |rig| {
        rig.set(Pin::G_N, false);
        rig.wait(US);
        rig.set(Pin::RP_N, false);
        assert_eq!(dq(rig), "Z");
    });
}

#[test]
fn rb_is_low_for_exactly_as_long_as_the_controller_runs() {
    each(MUX, "", |rig| {
        assert!(ready(rig));
        let end = rig.program(HERE, 0x00) + 10 * US;
        assert!(!ready(rig));
        rig.wait_until(end - 1);
        assert!(!ready(rig));
        rig.wait(1);
        assert!(ready(rig));
    });
    each(ST_MUX, "", |rig| {
        rig.suspend_an_erase(HERE);
        assert!(ready(rig));
        rig.write(0, 0xD0);
        assert!(!ready(rig));
    });
}

/// tPLRH and tRSTE.
#[test]
fn rb_stays_low_while_a_reset_aborts_an_operation() {
    for (sockets, time) in [(ST_MUX, 30 * US), (&[A49_MUX], 10 * US)] {
        each(sockets, "", |rig| {
            rig.erase(HERE);
            rig.set(Pin::RP_N, false);
            rig.wait(time - 1);
            assert!(!ready(rig));
            rig.wait(1);
            assert!(ready(rig));
            rig.reported(&["operation.interrupted"]);
        });
    }
}

#[test]
fn only_a_new_read_updates_the_status() {
    each(ST_MUX, "", |rig| {
        rig.program(HERE, 0x00);
        rig.set(Pin::G_N, false);
        rig.wait(20 * US);
        assert_eq!(dq(rig), "00");
        rig.reported(&["read.stale_status"]);
        Wave::default().pulse(Pin::RC_N, 0, END).play(rig);
        assert_eq!(dq(rig), "80");
    });
}
