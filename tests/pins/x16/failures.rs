//! Interrupted operations, injected faults, wear, and what `state` carries from run to run.

use norsim::Fault;
use norsim::host::Bus;

use super::bench::*;

/// Each part, with the words in its block at address zero, its number, and its erase time.
const FIRST_BLOCKS: [(&str, u32, u32, u64); 3] =
    [(M58, 0x10000, 1, 1200 * MS), (TG, 0x8000, 38, S), (BG, 0x1000, 0, 800 * MS)];

fn unlocked(part: &str, options: &str) -> Bench {
    let mut bench = Bench::new(part, options);
    bench.unlock(0);
    bench
}

fn percent_of_ones(words: &[u16]) -> usize {
    100 * words.iter().map(|word| word.count_ones() as usize).sum::<usize>() / (16 * words.len())
}

#[test]
fn an_interrupted_erase_has_come_as_far_as_its_time() {
    let cuts: [fn(&mut Bench); 2] = [Bench::reset, Bench::power_cycle];
    for (part, words, _, time) in FIRST_BLOCKS {
        for (percent, suspended, cut) in
            [(25, false, cuts[0]), (75, false, cuts[1]), (50, true, cuts[0])]
        {
            let mut bench = unlocked(part, "");
            bench.poke(0, &[0; 0x400]);
            bench.poke(words, &[0]);
            bench.command(0, ERASE);
            bench.wait(time * percent / 100);
            if suspended {
                assert_eq!(bench.run(0, &[0xB0]), 0xC0);
            }
            cut(&mut bench);
            let reached = percent_of_ones(&bench.peek(0, 0x400));
            assert!(reached.abs_diff(percent as usize) <= 2, "{part}: {reached} for {percent}");
            assert_eq!(bench.read(words), 0);
            bench.assert_reports(&["WARNING operation.interrupted"]);

            bench.read(words - 1);
            bench.assert_reports(&["WARNING array.torn"]);
            bench.unlock(0);
            assert_eq!((bench.run(0, ERASE), bench.read_array(0)), (0x80, 0xFFFF));
            bench.assert_quiet();
        }
    }
}

#[test]
fn a_torn_program_clears_only_bits_that_it_was_asked_to() {
    let torn = |part, seed: u32, suspended| {
        let mut bench = unlocked(part, &format!("seed={seed}"));
        bench.command(1, &[0x40, 0x0F0F]);
        bench.wait(2 * US);
        if suspended {
            assert_eq!(bench.run(0, &[0xB0]), 0x84);
        }
        bench.reset();
        let words = [0, 2, 1].map(|address| bench.read(address));
        bench.assert_reports(&["WARNING operation.interrupted", "WARNING array.torn"]);
        assert_eq!([words[0], words[1], words[2] | 0xF0F0], [0xFFFF; 3]);
        words[2]
    };
    for part in [M58, TG] {
        for suspended in [false, true] {
            let words: Vec<_> = (0..8).map(|seed| torn(part, seed, suspended)).collect();
            assert!(words.iter().any(|word| ![0xFFFF, 0x0F0F, words[0]].contains(word)));
            assert_eq!(words[3], torn(part, 3, suspended));
        }
    }
}

#[test]
fn a_reset_tears_both_a_suspended_erase_and_the_buffer_inside_it() {
    let mut bench = Bench::new(M58, "");
    bench.suspended(0x10000, ERASE);
    bench.command(0, &[0xE8, 15]);
    (0x10..0x20).for_each(|address| bench.write(address, 0));
    bench.write(0, 0xD0);
    bench.wait(96 * US);
    bench.reset();
    assert!((35..65).contains(&percent_of_ones(&bench.peek(0x10, 16))));
    bench.messages();
    for (address, torn) in
        [(0x0F, false), (0x10, true), (0x1F, true), (0x20, false), (0x10000, true)]
    {
        bench.read(address);
        bench.assert_reports(if torn { &["WARNING array.torn"] } else { &[] });
    }
}

#[test]
fn a_reset_tears_protection_bits_and_the_protection_register_too() {
    let mut bench = Bench::new(M58, "");
    let blocks = || (0..64).map(|block| block << 16);
    blocks().for_each(|block| assert_eq!(bench.run(block, &[0x60, 0x01]), 0x80));
    bench.command(0, &[0x60, 0xD0]);
    bench.wait(375 * MS);
    bench.reset();
    let protected: u16 = blocks().map(|block| bench.signature(block + 2)).sum();
    assert!((16..48).contains(&protected), "{protected}");

    bench.command(0x85, &[0xC0, 0xF000]);
    bench.wait(8 * US);
    bench.reset();
    assert!((0xF001..0xFFFF).contains(&bench.signature(0x85)));
    bench.assert_reports(&["WARNING operation.interrupted"; 2]);
}

#[test]
fn the_cells_of_a_suspended_operation_cannot_be_used() {
    for part in [M58, TG] {
        let mut bench = unlocked(part, "").filled();
        bench.suspended(0, ERASE);
        assert_ne!(bench.read_array(5), pattern(5));
        bench.run(0x100, &[0x40, 0]);
        bench.assert_reports(&["ERROR suspend.access"; 2]);

        let mut bench = unlocked(part, "");
        bench.suspended(5, &[0x40, 0]);
        assert_eq!(bench.read_array(6), 0xFFFF);
        bench.read(5);
        bench.assert_reports(&["ERROR suspend.access"]);
    }
    for (part, words, ..) in FIRST_BLOCKS {
        let mut bench = Bench::new(part, "");
        bench.unlock(words);
        bench.suspended(words, ERASE);
        let edges = [words - 1, words, 2 * words - 1, 2 * words];
        let intact = edges.map(|address| bench.read_array(address) == 0xFFFF);
        assert_eq!(intact, [true, false, false, true], "{part}");
        bench.assert_reports(&["ERROR suspend.access"; 2]);
    }
}

#[test]
fn a_fault_hits_the_next_operation_or_all_those_in_a_block() {
    for (part, words, block, _) in FIRST_BLOCKS {
        // The status of two operations in the block, and then of one in the next.
        let rows: [(String, &[u16], [u16; 3]); 6] = [
            ("program".into(), &[0x40, 0], [0x90, 0x80, 0x80]),
            ("erase".into(), ERASE, [0xA0, 0x80, 0x80]),
            (format!("program:{block}"), &[0x40, 0], [0x90, 0x90, 0x80]),
            (format!("erase:{block}"), ERASE, [0xA0, 0xA0, 0x80]),
            (format!("erase+erase:{block}"), &[0x40, 0], [0x80; 3]),
            (format!("erase+erase:{block}+none"), ERASE, [0x80; 3]),
        ];
        for (fault, operation, statuses) in rows {
            let mut bench = unlocked(part, "");
            bench.unlock(words);
            fault.split('+').for_each(|text| bench.chip().inject(text.parse().unwrap()).unwrap());
            let (before, wanted) = if operation == ERASE { (0, 0xFFFF) } else { (0xFFFF, 0) };
            for (address, status) in [0, 1, words].into_iter().zip(statuses) {
                bench.poke(address, &[before]);
                bench.write(0, 0x50);
                assert_eq!(bench.run(address, operation), status, "{part} {fault}");
                assert_eq!(bench.read_array(address) == wanted, status == 0x80, "{part} {fault}");
            }
            bench.assert_quiet();
        }
    }
}

#[test]
fn two_reasons_to_fail_are_one_failure_and_use_up_the_single_fault() {
    for options in ["fault=erase+erase:1", "fault=erase,endurance=0"] {
        let mut bench = Bench::new(M58, options);
        assert_eq!(bench.run(0, ERASE), 0xA0, "{options}");
        assert_eq!(bench.run(0, &[0x50, 0x60, 0xD0]), 0x80, "{options}");
    }
}

#[test]
fn a_fault_must_lie_within_the_part() {
    let rows = [
        ("program:0", Some("has no block 0")),
        ("program:1", None),
        ("erase:64", None),
        ("erase:65", Some("has no block 65")),
        ("stuck0:0x7FFFFF:1", None),
        ("stuck1:0x800000:1", Some("ends at 7FFFFFh")),
    ];
    for (fault, refusal) in rows {
        let result = Bench::new(M58, "").chip().inject(fault.parse().unwrap());
        match refusal {
            None => result.unwrap(),
            Some(words) => assert!(result.unwrap_err().to_string().contains(words), "{fault}"),
        }
    }
}

#[test]
fn a_stuck_bit_fails_the_operation_that_would_change_it() {
    for part in PARTS {
        let mut bench = unlocked(part, "fault=stuck1:3:0x80");
        assert_eq!((bench.run(1, &[0x40, 0]), bench.read_array(1)), (0x90, 0x8000));
        assert_eq!(bench.run(0, &[0x50, 0x20, 0xD0]), 0x80);
        bench.chip().inject(Fault::Stuck { offset: 2, mask: 1, level: false }).unwrap();
        assert_eq!((bench.run(0, ERASE), bench.read_array(1)), (0xA0, 0xFFFE));
        bench.chip().inject(Fault::None).unwrap();
        assert_eq!((bench.run(0, &[0x50, 0x20, 0xD0]), bench.read_array(1)), (0x80, 0xFFFF));
    }
}

#[test]
fn a_hung_operation_ends_only_with_a_reset() {
    for part in PARTS {
        let mut bench = Bench::new(part, "");
        bench.unlock(0);
        bench.chip().inject(Fault::Hang).unwrap();
        assert_eq!(bench.run(0, &[0x40, 0]) & 0x80, 0);
        bench.wait(1000 * S);
        assert_eq!(bench.read(0) & 0x80, 0);
        bench.reset();
        bench.unlock(0);
        assert_eq!(bench.run(1, &[0x40, 0]), 0x80);
        bench.assert_reports(&["WARNING operation.interrupted"]);
    }
}

#[test]
fn a_hung_operation_does_not_pause_and_is_torn_half_way() {
    // The suspend takes 30 us, and is asked for just before the erase was to end, or long after.
    for delay in [S - 10 * US, 2 * S] {
        let mut bench = unlocked(TG, "fault=hang");
        bench.poke(0, &[0; 0x400]);
        bench.command(0, ERASE);
        bench.wait(delay);
        assert_eq!(bench.run(0, &[0xB0]), 0x00, "after {delay} ps");
        bench.reset();
        assert!(percent_of_ones(&bench.peek(0, 0x400)).abs_diff(50) <= 2);
        bench.assert_reports(&["WARNING operation.interrupted"]);
    }
}

#[test]
fn a_block_wears_out_past_its_endurance() {
    for (part, words, ..) in FIRST_BLOCKS {
        let mut bench = unlocked(part, "endurance=2");
        bench.unlock(words);
        assert_eq!(
            [words, 0, 0, 0].map(|address| bench.run(address, ERASE)),
            [0x80, 0x80, 0x80, 0xA0]
        );
        bench.assert_reports(&["WARNING array.worn"]);
        let counts = [0, 1, 2].map(|block| bench.chip().erase_count(2 * words * block).unwrap());
        assert_eq!(counts, [3, 1, 0]);
    }
}

#[test]
fn state_carries_all_that_is_non_volatile() {
    for (part, words, ..) in [FIRST_BLOCKS[0], FIRST_BLOCKS[2]] {
        let folder = tempfile::tempdir().unwrap();
        let state = format!("state={}", folder.path().join("chip.state").display());
        let mut first = unlocked(part, &state);
        first.unlock(words);
        first.run(0, ERASE);
        first.run(7, &[0x40, 0x1234]);
        first.run(0x85, &[0xC0, 0x5678]);
        first.run(0x80, &[0xC0, 0xFFFD]);
        first.run(2 * words, &[0x60, 0x01]);
        let register = |bench: &mut Bench| (0x80..=0x88).map(|at| bench.signature(at)).collect();
        let before: Vec<_> = register(&mut first);
        first.command(words, &[0x40, 0]);
        first.wait(5 * US);
        drop(first);

        let mut second = Bench::new(part, &format!("{state},seed=99"));
        assert_eq!(second.read(7), 0x1234);
        assert_eq!(register(&mut second), before);
        assert_eq!([before[0] & 0b10, before[5]], [0, 0x5678]);
        let locks = [2, 2 * words + 2].map(|address| second.signature(address));
        assert_eq!(locks, if part == M58 { [0, 1] } else { [1, 1] });
        assert_eq!([0, 2 * words].map(|at| second.chip().erase_count(at).unwrap()), [1, 0]);
        second.assert_quiet();
        second.read_array(words);
        second.assert_reports(&["WARNING array.torn"]);
    }
}
