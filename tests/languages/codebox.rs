//! Drawing Merriment codeboxes.

/// A well-formed codebox whose entry is its first column.
pub fn codebox(name: &str, rows: &[String]) -> String {
    let width = rows.iter().map(|row| row.chars().count()).chain([name.len(), 1]).max().unwrap();
    let border = "#".repeat(width + 2);
    let rows: String = rows.iter().map(|row| format!("#{row:width$}#\n")).collect();
    format!("{border}\n#{name:width$}#\n#{:=<width$}#\n{rows}{border}\n", "v")
}

/// The rows of a box in which `head` leaves a count, `body` runs that many times, and `tail` follows.
pub fn counted_loop(head: &str, body: &str, tail: &str) -> Vec<String> {
    // The column of the `|` that tests the count.
    let test = head.chars().count() + 3;
    let turn = format!("{:test$}>1-}}{body}{{v", "");
    let way_back = format!("{:>width$}", "^", width = test - 1);
    let length = turn.chars().count() - 1;
    vec![
        format!("{:test$}>.{tail}@", "v"),
        format!(">{head}>:|"),
        turn,
        format!("{way_back:length$}<"),
    ]
}
