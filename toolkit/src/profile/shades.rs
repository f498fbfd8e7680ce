//! From a number of steps to a shade.

use super::Profile;
use crate::text::grouped;

/// Shades on a logarithmic scale, from one step to the most that any position took.
#[derive(Clone, Debug)]
pub struct Shades {
    /// The most steps of each shade, from the lightest. There are fewer shades if few will do.
    bounds: Vec<u64>,
}

impl Shades {
    /// The most shades that there are.
    pub const COUNT: usize = 5;

    pub fn of(profiles: &[Profile]) -> Self {
        let positions = profiles.iter().flat_map(|profile| &profile.positions);
        let most = positions.map(|position| position.steps).max().unwrap_or(0);
        let (mut bounds, mut last) = (Vec::new(), 0);
        while last < most {
            last = match bounds.len() + 1 {
                Self::COUNT => most,
                shade => {
                    (last + 1).max((most as f64).powf(shade as f64 / Self::COUNT as f64) as u64)
                }
            };
            bounds.push(last);
        }
        Self { bounds }
    }

    /// From 0 for the lightest. What took no step has no shade.
    pub fn shade(&self, steps: u64) -> Option<usize> {
        (steps > 0).then(|| self.bounds.partition_point(|&bound| bound < steps))
    }

    /// The steps that each shade stands for, such as "4–15".
    pub fn legend(&self) -> Vec<String> {
        let least = std::iter::once(1).chain(self.bounds.iter().map(|bound| bound + 1));
        let label = |(least, &most): (u64, &u64)| match least == most {
            true => grouped(most),
            false => format!("{}–{}", grouped(least), grouped(most)),
        };
        least.zip(&self.bounds).map(label).collect()
    }
}
