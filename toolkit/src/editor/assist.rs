//! Help and completion for an editor, read from a [`Description`] alike in every language.

use std::ops::Range;

use esorun_common::engine::{DefinedIn, Description, Role, Symbol, SymbolKind, visible};
use esorun_common::{Place, Source};

/// Symbols that could take the place of some text.
#[derive(Debug)]
pub struct Completion<'a> {
    pub range: Range<usize>,
    pub symbols: Vec<&'a Symbol>,
}

/// The token that holds the byte at `offset`, and what it refers to.
pub fn help_at(description: &Description, offset: usize) -> Option<(Range<usize>, &Symbol)> {
    let token = description.token_at(offset)?;
    Some((token.range.clone(), description.symbol_of(token)?))
}

/// Where a symbol of `source` comes from, in a few words. Those of the language itself need none.
pub fn origin(symbol: &Symbol, source: &Source) -> Option<String> {
    match &symbol.defined_in {
        DefinedIn::Language => None,
        DefinedIn::Library(name) if *name == symbol.name => None,
        DefinedIn::Library(name) => Some(format!("from {name}")),
        DefinedIn::Here(range) => {
            Some(format!("defined on line {}", Place::new(source, range.clone()).line))
        }
        DefinedIn::Import(place) => {
            Some(format!("from {}, line {}", visible(&place.file), place.line))
        }
    }
}

/// What could be meant by the text before `cursor`.
///
/// While the user types, only text that has no meaning yet is completed. If the user has `asked`
/// for completion and there is no such text, the answer is every command that can stand there.
pub fn complete<'a>(
    description: &'a Description,
    text: &str,
    cursor: usize,
    asked: bool,
) -> Option<Completion<'a>> {
    let offer = |range: Range<usize>| {
        let stem = &text[range.start..cursor];
        let fits =
            |symbol: &&Symbol| symbol.kind != SymbolKind::Form && symbol.name.starts_with(stem);
        let symbols: Vec<_> = description.symbols.iter().filter(fits).collect();
        let is_whole = symbols.iter().any(|symbol| symbol.name == text[range.clone()]);
        (!symbols.is_empty() && !is_whole).then_some(Completion { range, symbols })
    };
    let unfinished = [opening(description, text, cursor), unknown_name(description, cursor)];
    unfinished.into_iter().flatten().find_map(offer).or_else(|| {
        let range = room_for_command(description, cursor).filter(|_| asked)?;
        let stem = &text[range.start..cursor];
        let fits = |symbol: &&Symbol| symbol.kind.is_code() && symbol.name.starts_with(stem);
        Some(Completion { range, symbols: description.symbols.iter().filter(fits).collect() })
    })
}

/// The range that a new command would replace. Where commands are words, that is the word at the
/// cursor. Otherwise it is empty. It is `None` where no command can stand.
fn room_for_command(description: &Description, cursor: usize) -> Option<Range<usize>> {
    let before = cursor.checked_sub(1).and_then(|offset| description.token_at(offset));
    let Some(before) = before.filter(|_| description.has_words) else {
        return Some(cursor..cursor);
    };
    let is_prefix =
        description.symbol_of(before).is_some_and(|symbol| symbol.kind == SymbolKind::Form);
    match before.role {
        Role::Operator if is_prefix => {
            Some(description.token_at(cursor).map_or(cursor..cursor, |name| name.range.clone()))
        }
        Role::Operator | Role::Use => Some(before.range.clone()),
        _ => None,
    }
}

/// The first word of a line, if the cursor is in it and it starts with a sign that means nothing by
/// itself, as an import or a directive does.
fn opening(description: &Description, text: &str, cursor: usize) -> Option<Range<usize>> {
    let start = text[..cursor].rfind('\n').map_or(0, |end| end + 1);
    let word = text[start..].split(char::is_whitespace).next()?;
    let has_sign = word.starts_with(|c: char| c.is_ascii_punctuation());
    let is_there = (start + 1..=start + word.len()).contains(&cursor);
    (has_sign && is_there && help_at(description, start).is_none())
        .then_some(start..start + word.len())
}

fn unknown_name(description: &Description, cursor: usize) -> Option<Range<usize>> {
    let token = description.token_at(cursor.checked_sub(1)?)?;
    (token.role == Role::Use && token.symbol.is_none()).then(|| token.range.clone())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, Program};

    /// `‸` marks the cursor.
    fn described(name: &str, marked: &str) -> (Source, Description, usize) {
        let source = Source::new(name, marked.replace('‸', ""));
        let mut options = Options::default();
        options.dialect.imdb = true;
        options.dialect.prelude = true;
        let description = Program::new(source.clone(), &options).unwrap().describe();
        (source, description, marked.find('‸').unwrap())
    }

    fn help(name: &str, marked: &str) -> String {
        let (source, description, cursor) = described(name, marked);
        let Some((_, symbol)) = help_at(&description, cursor) else { return "none".into() };
        let origin = origin(symbol, &source).unwrap_or_default();
        format!("{}|{}|{}|{origin}", symbol.name, symbol.effect, symbol.summary)
    }

    fn offers(name: &str, marked: &str, asked: bool) -> String {
        let (source, description, cursor) = described(name, marked);
        let Some(found) = complete(&description, source.text(), cursor, asked) else {
            return "none".into();
        };
        let names: Vec<_> = found.symbols.iter().map(|symbol| symbol.name.as_str()).collect();
        format!("{}: {}", &source.text()[found.range], names.join(" "))
    }

    const DOUBLE: &str = "{number}\n\nn -> 2n\n\n#######\n#Twice#\n#v====#\n#>2*@ #\n#######\n";

    fn main_box(row: &str) -> String {
        format!("{DOUBLE}#########\n#       #\n#v======#\n#{row}#\n#########\n")
    }

    #[test]
    fn help_names_the_meaning_and_where_it_comes_from() {
        let cases = [
            ("a.mw", "1 ‸dup", "dup|a -> a a|duplicate the top value|"),
            ("a.mw", "‸@neg", "@word|a ->|run the word if a is not zero|"),
            ("a.mw", "@‸neg", "neg|a -> -a|negate|from --prelude"),
            ("a.mw", ": g ‸f ;\nrem n --\n 2n ; : f 2 * ;", "f|a -> b|n -- 2n|defined on line 3"),
            ("a.mw", "*v : v 1 ; =‸v", "v|-> n|a variable|defined on line 1"),
            ("a.mw", ": ‸f rem two ; 1 rem one ; 1 ;", "f|-> a b|two|defined on line 1"),
            ("a.mw", "rem ‸dup ;", "none"),
            ("a.mw", "‸nothing", "none"),
            ("a.mrth", "1‸$", "$|a -> a a|duplicate the top value|"),
            ("a.mrth", "‸N", "N|->|write a newline|from --prelude"),
            ("a.mrth", "[twice]% [[2]!*][d]: ‸d", "d||twice|defined on line 1"),
            ("a.mrth", "[1][d]:\n[2][d]: ‸d\n[3][d]:", "d|||defined on line 2"),
            ("a.mrth", "[‸$],", "none"),
            ("a.merth", "‸m", "m||write \"merth\"|"),
            (
                "a.merth",
                "#extend kerm\n‸r",
                "r||at random, one of: write a space; set the accumulator to 0|",
            ),
            (
                "a.merth",
                "#create a\nx print hi\n#end\n#extend a\n‸x",
                "x||print hi|defined on line 2",
            ),
            ("a.merth", "#create a\n#end\n#extend kerm,‸a", "a||a module|defined on line 1"),
            ("a.merth", "#create a\nx run ‸z\nz print hi\n#end", "z||print hi|defined on line 3"),
            ("a.merth", "‸k", "none"),
            ("a.merry", &main_box(">4‸T√@ x"), "T||Twice: n -> 2n|defined on line 6"),
            ("a.merry", &main_box(">4T‸√@ x"), "√|a -> b|square root, rounded down|from {number}"),
            ("a.merry", &main_box(">‸4T√@ x"), "0-9|-> n|push the digit|"),
            ("a.merry", &main_box(">4T√@ ‸p"), "none"),
            ("a.merry", &main_box(">\"‸p\"@  "), "none"),
            ("a.merry", "{‸arrows}", "{arrows}||defines > < v ^|"),
        ];
        for (name, marked, expected) in cases {
            assert_eq!(help(name, marked), expected, "{marked}");
        }
    }

    #[test]
    fn only_text_with_no_meaning_is_completed_unasked() {
        let cases = [
            ("a.mw", ": square ; 2 @s‸", "s: swap size square"),
            ("a.mw", "1 .‸", "none"),
            ("a.mw", "rem du‸", "none"),
            ("a.merth", "#ex‸", "#ex: #extend #exit"),
            ("a.merth", "#extend k‸", "k: kerm"),
            ("a.merth", "#extend kerm\nk‸", "none"),
            ("a.merry", "{s‸}", "{s}: {stdlib} {shmove}"),
            ("a.merry", "{stdlib}‸", "none"),
            ("a.merry", "#‸", "none"),
            ("a.mrth", "a‸", "none"),
        ];
        for (name, marked, expected) in cases {
            assert_eq!(offers(name, marked, false), expected, "{marked}");
        }
    }

    #[test]
    fn asking_joins_no_word_to_another() {
        let cases = [
            (": do ; : double ; do‸", "do: do double"),
            ("1 .‸", ".: .. ."),
            ("zz‸", "zz: "),
            ("12‸", "none"),
            ("rem du‸", "none"),
            (": d‸ ;", "none"),
        ];
        for (marked, expected) in cases {
            assert_eq!(offers("a.mw", marked, true), expected, "{marked}");
        }
        assert!(offers("a.mw", "*v 1 @‸", true).ends_with(" puts v"));
    }

    #[test]
    fn the_effect_of_a_word_is_worked_out_where_it_is_always_the_same() {
        let cases = [
            ("", "->"),
            ("dup *", "a -> b"),
            ("over over max *v =v v v", "a b -> c d e f"),
            ("g", "a b -> c"),
            ("@neg", "a b -> c"),
            ("3 $cr", "->"),
            ("1 [dup", "a -> b"),
            ("@dup", ""),
            ("[neg", ""),
            ("puts", ""),
            ("f", ""),
            ("nothing", ""),
            ("1 @rem", ""),
        ];
        for (body, expected) in cases {
            let help = help("a.mw", &format!(": g + ; : ‸f {body} ;"));
            assert_eq!(help.split('|').nth(1), Some(expected), "{body}");
        }
    }

    #[test]
    fn asking_lists_every_command_and_no_pattern() {
        assert!(offers("a.mrth", "[][q]: ‸", true).starts_with(": $ > %"));
        assert!(offers("a.mrth", "[][q]: ‸", true).ends_with(" G U q"));
        assert!(offers("a.merth", "‸", true).ends_with(" #end e h m r t"));
    }
}
