//! Where a place in a text has gone after an edit.

use std::ops::Range;
use std::time::Duration;

use similar::{DiffTag, TextDiff};

/// After this, a comparison settles for a coarser answer.
const DIFF_TIMEOUT: Duration = Duration::from_millis(200);

/// The ranges that an edit left alone: where each was, and where it starts now.
#[derive(Debug, Default)]
pub struct OffsetMap(Vec<(Range<usize>, usize)>);

/// Bytes of the old text, and what has become of them in the new one.
struct Change {
    tag: DiffTag,
    old: Range<usize>,
    new: Range<usize>,
}

impl OffsetMap {
    /// Compares lines, and then the characters of those that were rewritten.
    pub fn between(old: &str, new: &str) -> Self {
        let mut kept = Vec::new();
        for lines in changes(old, new, |text| text.split_inclusive('\n').collect()) {
            match lines.tag {
                DiffTag::Equal => kept.push((lines.old, lines.new.start)),
                DiffTag::Replace => {
                    let (from, to) = (lines.old.start, lines.new.start);
                    let inner = changes(&old[lines.old], &new[lines.new], |text| {
                        text.split_inclusive(|_| true).collect()
                    });
                    for part in inner.iter().filter(|part| part.tag == DiffTag::Equal) {
                        kept.push((
                            from + part.old.start..from + part.old.end,
                            to + part.new.start,
                        ));
                    }
                }
                DiffTag::Delete | DiffTag::Insert => {}
            }
        }
        Self(kept)
    }

    /// The new offset of the character at `offset`, unless that has gone.
    pub fn follow(&self, offset: usize) -> Option<usize> {
        let (old, start) = self.0.iter().find(|(old, _)| old.contains(&offset))?;
        Some(start + offset - old.start)
    }
}

fn changes(old: &str, new: &str, split: fn(&str) -> Vec<&str>) -> Vec<Change> {
    let [old, new] = [old, new].map(split);
    let diff = TextDiff::configure().timeout(DIFF_TIMEOUT).diff_slices(&old, &new);
    let [old_starts, new_starts] = [&old, &new].map(|pieces| starts(pieces));
    let change = |(tag, old, new): (DiffTag, Range<usize>, Range<usize>)| Change {
        tag,
        old: old_starts[old.start]..old_starts[old.end],
        new: new_starts[new.start]..new_starts[new.end],
    };
    diff.ops().iter().map(|op| change(op.as_tag_tuple())).collect()
}

/// The offset of each piece, and of their end.
fn starts(pieces: &[&str]) -> Vec<usize> {
    let mut starts = vec![0];
    for piece in pieces {
        starts.push(starts[starts.len() - 1] + piece.len());
    }
    starts
}
