//! A profile as JSON.
//!
//! A large source has millions of positions. So each is written at once, on one line, and not first
//! made into a value that takes many times the memory.

use esorun_toolkit::Place;
use esorun_toolkit::internal::profile::{Profile, callees};

use crate::show::json;

pub fn render(profiles: &[Profile]) -> String {
    let steps: u64 = profiles.iter().map(Profile::steps).sum();
    let positions = array(profiles.iter().flat_map(positions));
    let calls = array(callees(profiles).into_iter().map(|(profile, callee)| {
        format!(
            r#"{{"name": {}, "file": {}, "line": {}, "calls": {}, "own_steps": {}, "total_steps": {}}}"#,
            json::string(&callee.name),
            json::string(profile.source.name()),
            serde_json::Value::from(callee.line),
            callee.calls,
            callee.own_steps,
            callee.total_steps,
        )
    }));
    format!("{{\n  \"steps\": {steps},\n  \"positions\": {positions},\n  \"calls\": {calls}\n}}\n")
}

fn positions(profile: &Profile) -> impl Iterator<Item = String> {
    let file = json::string(profile.source.name());
    profile.positions.iter().filter(|position| position.steps > 0).map(move |position| {
        let Place { line, column, .. } = Place::new(&profile.source, position.range.clone());
        let count = position.steps;
        format!(r#"{{"file": {file}, "line": {line}, "column": {column}, "count": {count}}}"#)
    })
}

fn array(items: impl Iterator<Item = String>) -> String {
    let mut text = String::from("[");
    for (index, item) in items.enumerate() {
        text += if index == 0 { "\n    " } else { ",\n    " };
        text += &item;
    }
    text + "\n  ]"
}
