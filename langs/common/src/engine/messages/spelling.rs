//! Guessing which name was meant.

/// A name of more bytes than this gets no guess.
const MAX_LENGTH: usize = 40;
/// The most candidates that are compared for one guess.
const CANDIDATES: usize = 2000;

/// The candidate that is fewest edits away from `name`, ignoring letter case. The first one wins a
/// tie. It is `None` if even that one needs more edits than a third of the name's length.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > MAX_LENGTH {
        return None;
    }
    let lower = name.to_lowercase();
    let letters = Letters::of(name);
    let tolerance = name.chars().count() / 3;
    let mut closest = None;
    let mut too_far = tolerance + 1;
    for known in candidates.into_iter().take(CANDIDATES) {
        // An editor asks for up to a thousand guesses at each keystroke, and working out an edit
        // distance is slow. So two cheap lower bounds rule out most candidates first.
        if known.len().abs_diff(name.len()) > tolerance
            || letters.as_ref().is_some_and(|letters| letters.fewest_edits(known) >= too_far)
            || known == name
        {
            continue;
        }
        let distance = strsim::osa_distance(&lower, &known.to_lowercase());
        if distance < too_far {
            closest = Some(known);
            too_far = distance;
        }
    }
    closest
}

/// Where each character stands in an ASCII name, with a bit for each position.
struct Letters {
    positions: [u64; 128],
    length: usize,
}

impl Letters {
    fn of(name: &str) -> Option<Self> {
        let mut positions = [0; 128];
        for (index, byte) in name.bytes().enumerate() {
            *positions.get_mut(usize::from(byte.to_ascii_lowercase()))? |= 1 << index;
        }
        Some(Self { positions, length: name.len() })
    }

    /// A lower bound on the edit distance to `other`. Each character that has no match anywhere in
    /// the other name needs at least one edit.
    fn fewest_edits(&self, other: &str) -> usize {
        let mut paired = 0_u64;
        for byte in other.bytes() {
            let Some(positions) = self.positions.get(usize::from(byte.to_ascii_lowercase())) else {
                return 0;
            };
            let free = positions & !paired;
            let first_free = free & free.wrapping_neg();
            paired |= first_free;
        }
        self.length.max(other.len()) - paired.count_ones() as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_bound_is_never_above_the_distance() {
        let letters = ["", "a", "A", "b", "c", "\u{212A}"];
        let longer = |words: Vec<String>| -> Vec<String> {
            words.iter().flat_map(|word| letters.map(|letter| format!("{word}{letter}"))).collect()
        };
        let words = longer(longer(longer(vec!["k".into(), String::new()])));
        for (name, bound) in words.iter().filter_map(|name| Some((name, Letters::of(name)?))) {
            for other in &words {
                let distance = strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
                assert!(bound.fewest_edits(other) <= distance, "{name} {other}");
            }
        }
        assert_eq!(Letters::of("aabc").unwrap().fewest_edits("Cbbb"), 2);
    }

    #[test]
    fn the_first_of_the_nearest_wins() {
        assert_eq!(closest("sqaure", ["sqaure", "squire", "SQUARE", "square"]), Some("SQUARE"));
        assert_eq!(closest("dup", ["put", "drop"]), None);
    }
}
