//! The paths through a profile's grids, as arrows to draw.

use super::Profile;

/// The moves from one cell to another.
#[derive(Clone, Debug)]
pub struct Arrow {
    /// It is `None` where the pointer enters the grid from above.
    pub from: Option<usize>,
    pub to: usize,
    /// How wide to draw it, from nearly 0 to 1 for the most used.
    pub weight: f64,
    /// Whether another arrow goes the opposite way, so that each must keep to its side.
    pub is_two_way: bool,
    /// Its count in a few characters, where the path starts or forks.
    pub label: Option<String>,
}

impl Profile {
    /// A pointer that stands still gets no arrow.
    pub fn arrows(&self) -> Vec<Arrow> {
        let moves: Vec<_> = self.moves.iter().filter(|it| it.from != Some(it.to)).collect();
        let most = moves.iter().map(|it| it.count).max().unwrap_or(1);
        let exists =
            |from, to| moves.binary_search_by_key(&(Some(from), to), |it| (it.from, it.to)).is_ok();
        let arrows = moves.chunk_by(|a, b| a.from == b.from).flat_map(|from_one_cell| {
            from_one_cell.iter().map(move |it| Arrow {
                from: it.from,
                to: it.to,
                weight: (it.count as f64 / most as f64).sqrt(),
                is_two_way: it.from.is_some_and(|from| exists(it.to, from)),
                label: (it.from.is_none() || from_one_cell.len() > 1)
                    .then(|| abbreviated(it.count)),
            })
        });
        arrows.collect()
    }
}

fn abbreviated(count: u64) -> String {
    match count {
        ..10_000 => count.to_string(),
        10_000..10_000_000 => format!("{}K", count / 1000),
        10_000_000..10_000_000_000 => format!("{}M", count / 1_000_000),
        _ => format!("{}G", count / 1_000_000_000),
    }
}
