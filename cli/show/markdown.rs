//! Markdown in which a program's text stays text.

/// Characters that mean something wherever they stand, to CommonMark or to GitHub.
const SPECIAL: &str = "\\`*[]<>&|~$#@";

/// A code block, whose fence is longer than any run of backticks in `text`. The line end before the
/// closing fence stands for the last one of `text`.
pub fn fenced(language: &str, text: &str) -> String {
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}", text.strip_suffix('\n').unwrap_or(text))
}

/// One line of text, with a backslash before each character that would be taken for markup.
pub fn escape(text: &str) -> String {
    let text = text.trim_start();
    let mut escaped = String::new();
    for (index, character) in text.char_indices() {
        let (before, after) = (&text[..index], &text[index + character.len_utf8()..]);
        let is_markup = match character {
            // Within a word it starts no emphasis.
            '_' => {
                !(before.ends_with(char::is_alphanumeric)
                    && after.starts_with(char::is_alphanumeric))
            }
            // These would start a list, or underline a heading.
            '-' | '+' | '=' => before.is_empty(),
            '.' | ')' if before.bytes().all(|byte| byte.is_ascii_digit()) => {
                !before.is_empty() && (after.is_empty() || after.starts_with(' '))
            }
            // These would make a link.
            '.' => before.ends_with("www"),
            ':' => after.starts_with("//"),
            _ => SPECIAL.contains(character),
        };
        escaped.extend(is_markup.then_some('\\').into_iter().chain([character]));
    }
    escaped
}

/// Code for a cell of a table, which can hold no code block and no line end.
pub fn code_in_cell(code: &str) -> String {
    if !code.contains(['\n', '`']) && !code.contains("\\|") {
        return format!("`{}`", code.replace('|', "\\|"));
    }
    let line =
        |line: &str| format!("{}{}", &line[..line.len() - line.trim_start().len()], escape(line));
    format!("<pre>{}</pre>", code.split('\n').map(line).collect::<Vec<_>>().join("<br>"))
}

/// A table whose first row is its head. The cells are Markdown already.
pub fn table(rows: &[Vec<String>]) -> String {
    let mut lines: Vec<_> = rows.iter().map(|cells| format!("| {} |", cells.join(" | "))).collect();
    if let Some(head) = rows.first() {
        lines.insert(1, format!("|{}", "---|".repeat(head.len())));
    }
    lines.join("\n")
}

/// A document of blocks, with an empty line between each two. An empty block is left out.
pub fn document(mut blocks: Vec<String>) -> String {
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n\n") + "\n"
}
