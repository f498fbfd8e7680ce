//! A language's operators and the commands of its libraries, one on each line.

use esorun_toolkit::Language;

use super::layout;
use super::style::STRONG;

pub fn table(language: &Language) -> String {
    let operators = language.operators();
    let mut text = rows(operators.iter().map(|row| [row.name, row.effect, row.summary]));
    for library in language.libraries() {
        text += &format!("\n{STRONG}{}:{STRONG:#}\n", library.title());
        text += &rows(library.commands.iter().map(|row| [row.name, row.effect, row.summary]));
    }
    text
}

fn rows<'a>(rows: impl Iterator<Item = [&'a str; 3]>) -> String {
    layout::table(&rows.map(|cells| cells.map(Into::into).into()).collect::<Vec<_>>())
}
