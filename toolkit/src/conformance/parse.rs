//! Reading the text files of the conformance suite. `mod.rs` describes their format.

use esorun_common::engine::encode_character;

use crate::language::Language;
use crate::suite::rule::RuleKind;

/// A folder of cases.
pub struct Topic {
    pub folder: &'static str,
    pub language: &'static Language,
    pub needs: Option<&'static str>,
    pub options: Option<&'static str>,
    pub cases: Vec<WrittenCase>,
}

/// A case as a text file has it.
pub struct WrittenCase {
    pub name: &'static str,
    pub kind: RuleKind,
    pub rule: &'static str,
    pub program: Vec<u8>,
    /// The path and the text of each.
    pub modules: Vec<(&'static str, Vec<u8>)>,
    pub input: Vec<u8>,
    pub output: Vec<u8>,
    pub fails: bool,
}

/// The error is the first line that does not fit the format.
pub fn topics(text: &'static str) -> Result<Vec<Topic>, &'static str> {
    let mut topics = Vec::new();
    for line in text.lines().skip_while(|line| !line.starts_with("# ")) {
        if let Some(folder) = line.strip_prefix("# ") {
            topics.push(Topic::new(folder).ok_or(line)?);
        } else if !line.is_empty() {
            topics.last_mut().and_then(|topic| topic.take(line)).ok_or(line)?;
        }
    }
    Ok(topics)
}

impl Topic {
    fn new(folder: &'static str) -> Option<Self> {
        let language = Language::named(folder.split_once('/')?.0).ok()?;
        Some(Self { folder, language, needs: None, options: None, cases: Vec::new() })
    }

    fn take(&mut self, line: &'static str) -> Option<()> {
        match line.split_once(' ') {
            Some(("needs:", needs)) => self.needs = Some(needs),
            Some(("options:", options)) => self.options = Some(options),
            Some(("##", name)) => self.cases.push(WrittenCase::new(name)?),
            _ => self.cases.last_mut()?.take(line)?,
        }
        Some(())
    }
}

impl WrittenCase {
    fn new(name: &'static str) -> Option<Self> {
        let kind = RuleKind::named(name.split('-').nth(1)?)?;
        let (program, modules, input, output) = Default::default();
        Some(Self { name, kind, rule: "", program, modules, input, output, fails: false })
    }

    fn take(&mut self, line: &'static str) -> Option<()> {
        match line.split_once(' ').unwrap_or((line, "")) {
            ("rule:", rule) => self.rule = rule,
            ("|", code) => self.source().extend(unescaped(&format!("{code}\n"))?),
            ("last:", code) => self.source().extend(unescaped(code)?),
            ("file:", path) => self.modules.push((path, Vec::new())),
            ("input:", text) => self.input.extend(unescaped(text)?),
            ("writes:", text) => self.output.extend(unescaped(text)?),
            ("fails", "") => self.fails = true,
            _ => self.source().extend(codebox(line)?.bytes()),
        }
        Some(())
    }

    /// The file that the next line of code goes into.
    fn source(&mut self) -> &mut Vec<u8> {
        self.modules.last_mut().map_or(&mut self.program, |(_, text)| text)
    }
}

/// Draws the codebox of a line `down NAME: CODE` or `east NAME: CODE`.
fn codebox(line: &str) -> Option<String> {
    let (head, code) = line.split_once(": ")?;
    let (direction, name) = head.split_once(' ').unwrap_or((head, ""));
    let code = String::from_utf8(unescaped(code)?).ok()?;
    let rows: Vec<String> = match direction {
        "down" => code.chars().map(String::from).collect(),
        "east" => vec![code],
        _ => return None,
    };
    let width = rows.first()?.chars().count().max(name.chars().count());
    let border = "#".repeat(width + 2);
    let rows: String = rows.iter().map(|row| format!("#{row:width$}#\n")).collect();
    Some(format!("{border}\n#{name:width$}#\n#{:=<width$}#\n{rows}{border}\n", "v"))
}

fn unescaped(text: &str) -> Option<Vec<u8>> {
    let text = text.replace('⏎', "\n").replace('␣', " ");
    let mut parts = text.split("\\u{");
    let mut bytes = Vec::from(parts.next()?);
    for part in parts {
        let (digits, rest) = part.split_once('}')?;
        bytes.extend(encode_character(i64::from_str_radix(digits, 16).ok()?, &mut [0; 4])?);
        bytes.extend(rest.bytes());
    }
    Some(bytes)
}
