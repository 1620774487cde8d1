//! What the chip thinks, packed as the `chip_*` signals of `norsim_api.svh` want it.

use crate::chip::Probe;

/// The signals in 32-bit words, lowest first; in `norsim_signals_t` the last comes first.
pub(super) const WORDS: usize = 19;

pub(super) fn pack(probe: &Probe) -> [u32; WORDS] {
    let mut words = [0; WORDS];
    words[0] =
        u32::from(probe.violation) << 24 | u32::from(probe.status) << 16 | u32::from(probe.data);
    words[1] = probe.address;
    spell(probe.rule, &mut words[2..8]);
    spell(probe.operation, &mut words[8..13]);
    spell(probe.state, &mut words[13..17]);
    spell(probe.field, &mut words[17..19]);
    words
}

/// ASCII from the top bit down, padded with spaces so that a narrow box still shows the start.
fn spell(text: &str, words: &mut [u32]) {
    let mut letters = text.bytes();
    for word in words.iter_mut().rev() {
        *word = u32::from_be_bytes(std::array::from_fn(|_| letters.next().unwrap_or(b' ')));
    }
}
