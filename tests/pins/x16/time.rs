//! How long operations take, and where the time comes from.

use norsim::host::{Bus, CfiDriver};
use norsim::{Chip, Pin};

use super::bench::*;

/// Writes a command, and stops at the very end of its last write.
fn launch(bench: &mut Bench, address: u32, words: &[u16]) {
    let (last, setup) = words.split_last().unwrap();
    bench.command(address, setup);
    bench.play(&format!("A={address:X} E=0 L=0 W=0 D={last:X} +100 W=1 E=1 L=1 D=z"));
}

#[track_caller]
fn assert_busy_for(bench: &mut Bench, time: u64) {
    bench.wait(time - 1);
    assert!(bench.chip().is_busy(), "ready before {time} ps");
    bench.wait(1);
    assert_eq!(bench.read(0) & 0x80, 0x80, "busy after {time} ps");
}

#[test]
fn tables_10_and_14_give_the_times() {
    // What runs already, the command, and its typical and maximum time.
    let rows: [(&str, u32, Words, Words, u64, u64); 15] = [
        (M58, 0, &[], ERASE, 1200 * MS, 4800 * MS),
        (M58, 0, &[], &[0xE8, 0, 0x1234, 0xD0], 192 * US, 576 * US),
        (M58, 0, &[], PROGRAM, 16 * US, 48 * US),
        (M58, 0x85, &[], &[0xC0, 0], 16 * US, 48 * US),
        (M58, 0, PROGRAM, &[0xB0], US, 20 * US),
        (M58, 0, ERASE, &[0xB0], US, 25 * US),
        (M58, 0, &[], &[0x60, 0x01], 18 * US, 30 * US),
        (M58, 0, &[], &[0x60, 0xD0], 750 * MS, 1200 * MS),
        (TG, 0, &[], PROGRAM, 10 * US, 200 * US),
        (TG, 0x85, &[], &[0xC0, 0], 10 * US, 200 * US),
        (TG, 0, &[], ERASE, S, 10 * S),
        (BG, 0, &[], ERASE, 800 * MS, 10 * S),
        (BG, 0x8000, &[], ERASE, S, 10 * S),
        (TG, 0, PROGRAM, &[0xB0], 5 * US, 5 * US),
        (TG, 0, ERASE, &[0xB0], 30 * US, 30 * US),
    ];
    for (part, address, running, words, typical, maximum) in rows {
        for (corner, time) in [("corner=typ", typical), ("corner=max", maximum)] {
            let mut bench = Bench::new(part, corner);
            bench.unlock(address);
            bench.command(address, running);
            launch(&mut bench, address, words);
            assert_busy_for(&mut bench, time);
        }
    }
}

#[test]
fn a_random_corner_lies_between_the_two_and_follows_the_seed() {
    let times = |options| {
        let mut bench = Bench::new(M58, options);
        [0, 1, 2, 3].map(|address| {
            launch(&mut bench, address, PROGRAM);
            bench.wait(US);
            let time = bench.chip().next_wake().unwrap() - bench.board().now() + US;
            bench.wait(MS);
            time
        })
    };
    let drawn = times("corner=random,seed=5");
    assert!(drawn.iter().all(|time| (16 * US..=48 * US).contains(time)));
    assert_ne!(drawn[0], drawn[1]);
    assert_eq!(drawn, times("corner=random,seed=5"));
    assert_ne!(drawn, times("corner=random,seed=6"));
}

#[test]
fn a_random_suspend_latency_is_not_bound_by_the_time_of_its_operation() {
    let outlasts_half = |seed: u32| {
        let mut bench = Bench::new(M58, &format!("corner=random,seed={seed}"));
        let [duration, latency] = [PROGRAM, &[0xB0]].map(|words| {
            launch(&mut bench, 0, words);
            let start = bench.board().now();
            bench.wait(600 * NS);
            bench.chip().next_wake().unwrap() - start
        });
        assert!((US..=20 * US).contains(&latency), "{latency}");
        latency > duration / 2
    };
    assert!((0..32).any(outlasts_half));
}

#[test]
fn a_speed_up_leaves_2_us() {
    for (words, time) in [(ERASE, 1200 * US), (PROGRAM, 2 * US)] {
        let mut bench = Bench::new(M58, "speedup=1000");
        launch(&mut bench, 0, words);
        assert_busy_for(&mut bench, time);
    }
}

#[test]
fn a_sped_up_suspend_keeps_its_latency_up_to_half_of_the_operation() {
    for (options, latency) in [("speedup=1000", 30 * US), ("speedup=25000", 20 * US)] {
        let mut bench = Bench::new(TG, options);
        bench.unlock(0);
        bench.command(0, ERASE);
        launch(&mut bench, 0, &[0xB0]);
        assert_busy_for(&mut bench, latency);
        assert_eq!(bench.read(0), 0xC0);
    }
}

#[test]
fn a_suspend_keeps_the_time_that_is_left() {
    let mut bench = Bench::new(TG, "");
    bench.unlock(0);
    launch(&mut bench, 0, ERASE);
    bench.wait(400 * MS - 100 * NS);
    launch(&mut bench, 0, &[0xB0]);
    assert_eq!(bench.outcome(), 0xC0);
    launch(&mut bench, 0, &[0xD0]);
    assert_busy_for(&mut bench, 600 * MS - 30 * US);
}

#[test]
fn an_operation_that_ends_within_the_latency_is_not_suspended() {
    let mut bench = Bench::new(TG, "");
    bench.unlock(0);
    bench.command(0, PROGRAM);
    bench.wait(6 * US);
    assert_eq!((bench.run(0, &[0xB0]), bench.read_array(0)), (0x80, 0x1234));
    bench.assert_quiet();
}

#[test]
fn counted_time_passes_with_the_strobes() {
    for part in PARTS {
        let mut bench = Bench::new(part, "clock_period=100ns,speedup=1e6");
        let mut flash = CfiDriver::discover(&mut *bench).unwrap();
        flash.unlock(0..1).unwrap();
        flash.erase(0..1).unwrap();
        bench.command(0, PROGRAM);
        let polls = (1..100).find(|_| bench.read(0) & 0x80 != 0);
        assert!((2..20).contains(&polls.unwrap()), "{part}: {polls:?}");
        assert_eq!(bench.read_array(0), 0x1234);
        bench.assert_quiet();
    }
}

#[test]
fn counted_time_sees_sram_writes_by_byte_enable_however_short() {
    let mut bench = Bench::new(TG, "clock_period=10ns");
    bench.play("E1=0 E2=1 WS=0 D=1234 LB=0 LB=1 D=5678 UB=0 UB=1 WS=1 D=z");
    assert_eq!(bench.read_sram(0), 0x5634);
    bench.assert_quiet();
}

#[test]
fn strobes_in_frozen_time_are_an_error_and_then_counted() {
    let mut bench = Bench::tied(M58, "", "L=0");
    bench.command(0, PROGRAM);
    let ready = (0..1000).any(|_| bench.play("E=0 G=0 ? G=1 E=1") == [Some(0x80)]);
    assert!(ready);
    bench.assert_reports(&["ERROR sim.time_stands_still"]);
}

#[test]
fn without_wake_ups_any_step_moves_sts_and_misses_no_pulse() {
    for (mode, levels) in [(0, [false, true, true]), (3, [true, false, true])] {
        let mut chip = Chip::new(M58, "dq_delay=off").unwrap();
        chip.set_printer(|_| ());
        let mut pins = *chip.idle_pins().set(Pin::E_N, false).set(Pin::L_N, false);
        for (count, word) in (1..).zip([0xB8u16, mode, 0x40, 0x1234]) {
            chip.step(count * 200 * NS, *pins.set(Pin::W_N, false).set(Pin::DQ, word));
            chip.step(count * 200 * NS + 100 * NS, *pins.set(Pin::W_N, true));
        }
        assert_eq!([900 * NS, MS, 2 * MS].map(|time| chip.step(time, pins).ready()), levels);
    }
}
