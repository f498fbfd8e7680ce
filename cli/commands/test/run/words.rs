//! Splitting the template of `--command` into words.
//!
//! `shlex` does that as a POSIX shell would. This first goes over the text for two things that
//! `shlex` cannot know: that a backslash may be part of a Windows path, and that no shell will run
//! the result.

/// What a shell would take for an operator, unless it is quoted.
const OPERATORS: [char; 5] = ['<', '>', '|', '&', ';'];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Words {
    pub words: Vec<String>,
    /// The first unquoted operator of the shell.
    pub operator: Option<char>,
}

/// It gives `None` if a quote is not closed, or a backslash ends `text`.
pub fn split(text: &str, on_windows: bool) -> Option<Words> {
    let mut escaped = String::new();
    let mut operator = None;
    let mut quote = None;
    let mut is_in_word = false;
    let mut is_windows_path = false;
    let mut characters = text.char_indices().peekable();
    while let Some((index, character)) = characters.next() {
        if !is_in_word {
            is_windows_path = on_windows || starts_as_windows_path(&text[index..]);
        }
        is_in_word = quote.is_some() || !character.is_whitespace();
        escaped.push(character);
        match (quote, character) {
            (None, '\'' | '"') => quote = Some(character),
            (Some(open), _) if open == character => quote = None,
            (None | Some('"'), '\\') => {
                // In a path, it still quotes a space or a quotation mark.
                let is_quoted =
                    |&(_, next): &(usize, char)| !is_windows_path || " '\"".contains(next);
                escaped.extend(match characters.next_if(is_quoted) {
                    Some((_, next)) => Some(next),
                    None => is_windows_path.then_some('\\'),
                });
            }
            (None, _) if OPERATORS.contains(&character) => _ = operator.get_or_insert(character),
            _ => {}
        }
    }
    Some(Words { words: shlex::split(&escaped)?, operator })
}

/// As `C:\`, `.\` and `..\` do. Unix may be given such a path for a Windows program, as under WSL.
fn starts_as_windows_path(text: &str) -> bool {
    match text.as_bytes() {
        [drive, b':', b'\\', ..] => drive.is_ascii_alphabetic(),
        [b'.', b'\\', ..] | [b'.', b'.', b'\\', ..] => true,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::split;

    #[test]
    fn a_windows_path_keeps_its_backslashes() {
        let words = |text, on_windows| split(text, on_windows).unwrap().words.join("|");
        for on_windows in [false, true] {
            assert_eq!(words(r"C:\tools\mw.exe {}", on_windows), r"C:\tools\mw.exe|{}");
            assert_eq!(
                words(r#""C:\my tools\mw" .\{stem}"#, on_windows),
                r"C:\my tools\mw|.\{stem}"
            );
            assert_eq!(words(r#"a\ b 'c\d' \"e"#, on_windows), r#"a b|c\d|"e"#);
        }
        assert_eq!(words(r"bin\mw \\host\$x dir\", true), r"bin\mw|\\host\$x|dir\");
        assert_eq!(words(r"\time \$x", false), "time|$x");
        assert_eq!(split(r"mw\", false), None);
    }

    #[test]
    fn only_an_unquoted_operator_counts() {
        let operator = |text| split(text, false).unwrap().operator;
        assert_eq!(["a <{}", "a {} 2>&1", "a {}|b"].map(operator), ['<', '>', '|'].map(Some));
        assert_eq!([r#"sh -c 'a < "$0"' {}"#, r#"a "<" \;"#].map(operator), [None, None]);
    }
}
