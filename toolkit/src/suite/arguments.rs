//! The words of an `.args` file.

use std::ops::Range;

use crate::program::shebang::{is_option, words};

/// An option with its values, as it stands in the file.
#[derive(Debug)]
pub struct OptionWords<'a> {
    pub words: Vec<&'a str>,
    pub range: Range<usize>,
}

/// Words are read as on a `#!` line, and one that starts with `#` opens a comment.
pub fn split_options(text: &str) -> Vec<OptionWords<'_>> {
    let mut options: Vec<OptionWords<'_>> = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        for word in words(line).take_while(|word| !line[word.range.clone()].starts_with('#')) {
            let range = start + word.range.start..start + word.range.end;
            match options.last_mut() {
                Some(option) if !is_option(word.text) => {
                    option.words.push(word.text);
                    option.range.end = range.end;
                }
                _ => options.push(OptionWords { words: vec![word.text], range }),
            }
        }
        start += line.len();
    }
    options
}
