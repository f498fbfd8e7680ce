//! The table of words, codeboxes or operators.

use std::cmp::Reverse;
use std::ops::Range;

use esorun_common::engine::visible;

use super::{Callee, Profile};
use crate::text::{cut, grouped, percent};

/// The columns that hold numbers, and so are aligned on the right.
pub const NUMBER_COLUMNS: Range<usize> = 1..5;
const NAME_WIDTH: usize = 30;

/// The callees of all `profiles`, each with the profile of its file. Those with the most steps come first.
pub fn callees(profiles: &[Profile]) -> Vec<(&Profile, &Callee)> {
    let all =
        profiles.iter().flat_map(|profile| profile.callees.iter().map(move |it| (profile, it)));
    let mut all: Vec<_> = all.collect();
    all.sort_by_key(|(_, callee)| Reverse(callee.total_steps));
    all
}

/// A row of headings, and one row for each callee. The cells are safe to show.
pub fn call_table(profiles: &[Profile]) -> Vec<Vec<String>> {
    let callees = callees(profiles);
    let Some(&(first, busiest)) = callees.first() else { return Vec::new() };
    let steps = busiest.total_steps.max(profiles.iter().map(Profile::steps).sum());
    let headings =
        [first.language.callee_noun, "calls", "own steps", "total steps", "share", "starts at"];
    let rows = callees.iter().map(|(profile, callee)| {
        let place = callee.line.map(|line| match profiles {
            [_] => format!("line {line}"),
            _ => format!("{}:{line}", visible(profile.source.name())),
        });
        vec![
            visible(&cut(&callee.name, NAME_WIDTH)).into(),
            grouped(callee.calls),
            grouped(callee.own_steps),
            grouped(callee.total_steps),
            percent(callee.total_steps, steps),
            place.unwrap_or_default(),
        ]
    });
    std::iter::once(headings.map(Into::into).into()).chain(rows).collect()
}
