//! A language's operators, one on each line.

use esorun_toolkit::Language;

use super::layout;

pub fn table(language: &Language) -> String {
    let rows = language.operators().into_iter();
    let rows = rows.map(|row| vec![row.name.into(), row.effect.into(), row.summary.into()]);
    layout::table(&rows.collect::<Vec<_>>())
}
