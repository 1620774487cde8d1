//! What is so at the end of time zero has been so for ever.

use norsim::host::Board;
use norsim::{Chip, Pin};

use super::bench::*;

#[test]
fn enables_that_start_low_have_valid_data_behind_them() {
    for part in PARTS {
        let mut chip = Chip::new(part, "").unwrap();
        chip.set_printer(|_| ());
        let mut board = Board::new(chip);
        for pin in [Pin::RP_N, Pin::E_N, Pin::G_N, Pin::L_N] {
            board.set(pin, false);
        }
        board.set(Pin::RP_N, true);
        board.wait(1);
        let dq = board.outputs().dq();
        assert_eq!((dq.value, dq.enable, dq.invalid), (0xFFFF, 0xFFFF, 0), "{part}");
    }
}

#[test]
fn the_sram_has_the_words_of_its_seed_whenever_its_supply_first_comes() {
    let [always, later] = ["", "VDDS=0"].map(|tied| {
        let mut bench = Bench::tied(TG, "", tied);
        bench.play("VDDS=3000 +70");
        [0, 1].map(|address| bench.read_sram(address))
    });
    assert_eq!(always, later);
}
