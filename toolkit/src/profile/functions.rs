//! How often each word, codebox or operator of a file was called. In LCOV, each is a "function".

use std::collections::HashMap;

use esorun_common::Place;
use esorun_common::engine::{Definition, SymbolKind};

use super::{Profile, TOP_LEVEL_NAME, any_contains};

/// One definition, or the program's top level.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    /// Where it starts.
    pub line: usize,
    pub calls: u64,
}

impl Profile {
    /// The top level, unless that is a codebox, and then each definition in order.
    pub fn functions(&self) -> Vec<Function> {
        let commands: Vec<_> =
            self.definitions.iter().filter(|it| it.kind == SymbolKind::Command).collect();
        let start = self.first_code_outside(&commands);
        let top_level = Definition { name: 0..0, whole: start..start, kind: SymbolKind::Command };
        let has_top_level = self.language.grid_editor().is_none();
        let definitions: Vec<_> =
            has_top_level.then_some(&top_level).into_iter().chain(commands).collect();

        let mut functions = Vec::new();
        let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
        for (index, Definition { name: range, whole, .. }) in definitions.iter().enumerate() {
            let name =
                if range.is_empty() { TOP_LEVEL_NAME } else { &self.source.text()[range.clone()] };
            by_name.entry(name).or_default().push(index);
            let line = Place::new(&self.source, whole.start..whole.start).line;
            functions.push(Function { name: name.into(), line, calls: 0 });
        }
        for callee in &self.callees {
            let Some(namesakes) = by_name.get(callee.name.as_str()) else { continue };
            let earlier = match callee.start {
                Some(start) => {
                    namesakes.partition_point(|&it| definitions[it].whole.start <= start)
                }
                None if has_top_level => 0,
                // Of several main codeboxes, the last one runs.
                None => namesakes.len(),
            };
            functions[namesakes[earlier.saturating_sub(1)]].calls += callee.calls;
        }
        functions
    }

    /// The offset of the first code that is in none of these `definitions`.
    fn first_code_outside(&self, definitions: &[&Definition]) -> usize {
        let mut code = self.positions.iter().filter(|it| it.is_code()).map(|it| it.range.start);
        code.find(|&offset| !any_contains(definitions, |it| &it.whole, offset)).unwrap_or(0)
    }
}
