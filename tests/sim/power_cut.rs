//! The example of docs/failures.md, at its full length.

use crate::simulate::simulate;

#[test]
fn two_slots_survive_200_power_cuts_and_one_slot_does_not() {
    let run = simulate("verilator", "power_cut", &[]).passes();
    let outcomes = |updater| -> [u32; 4] {
        let line = run.output.lines().find(|line| line.starts_with(updater)).unwrap();
        let numbers: Vec<_> = line.split(' ').filter_map(|word| word.parse().ok()).collect();
        numbers.try_into().unwrap()
    };
    let [cuts, _, _, lost] = outcomes("Naive");
    assert!(cuts == 200 && lost > 100, "{}", run.output);
    let [cuts, old, new, lost] = outcomes("Two-slot");
    assert_eq!((cuts, old + new, lost), (200, 200, 0));
    assert!(old > 0 && new > 0, "the cuts must fall on both sides of the commit");
}
