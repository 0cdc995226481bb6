use super::hash::GOLDEN_RATIO;
use crate::Id;
use crate::id::{Key, Wide};

const WORDS: usize = 4;

/// A Bloom filter of the ids that a subject has grants on. It sits in `Roles` itself, so most
/// lookups that would find nothing are skipped without following a pointer or taking a branch.
///
/// It only ever saves work. Revoked ids stay in it, and many grants fill it up.
#[derive(Clone, Copy)]
pub(super) struct Sketch([u64; WORDS]);

impl Sketch {
    pub(super) const EMPTY: Self = Self([0; WORDS]);

    pub(super) fn insert(&mut self, id: Id<'_>) {
        let bit = bit(id);
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    #[inline]
    pub(super) fn may_contain(&self, id: Id<'_>) -> bool {
        let bit = bit(id);
        self.0[bit / 64] >> (bit % 64) & 1 != 0
    }
}

#[inline]
#[expect(clippy::cast_possible_truncation, reason = "any bits of an id will do")]
fn bit(id: Id<'_>) -> usize {
    let word = match id.0 {
        Key::Int(id) => id.cast_unsigned(),
        Key::Wide(Wide::Above(id) | Wide::Uuid(id)) => id as u64,
        // Reading these would cost much of what the lookup does.
        Key::Wide(Wide::Below(_)) | Key::Text(_) => 0,
    };
    (word.wrapping_mul(GOLDEN_RATIO) >> (64 - (WORDS * 64).ilog2())) as usize
}
