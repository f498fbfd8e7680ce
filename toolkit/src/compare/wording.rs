//! What every report says about a comparison, as plain text that is safe to show.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use esorun_common::engine::{quoted, visible};

use super::comparison::{Comparison, Difference};
use super::entry::Entry;
use super::measure::Measure;
use crate::language::Language;
use crate::message;
use crate::suite::verdict::{CaseResult, Evidence, Failure, Skip};
use crate::text::glyph::code_points;
use crate::text::{self, cut, listed, name_of, text_of, visible_block};
use crate::tree::common_folder;

/// How many columns of each output are shown from the point where they differ, and how many bytes
/// are read to fill them.
const EXCERPT_WIDTH: usize = 40;
const EXCERPT_BYTES: usize = 8 * EXCERPT_WIDTH;
/// Bytes shown of the start of an input or an output.
const SHOWN_BYTES: usize = 16 << 10;
/// The most tasks or programs that a title names. If there are more languages than this, a title names
/// as many programs as there are languages.
pub(super) const MAX_IN_TITLE: usize = 4;

/// A line about one program.
#[derive(Debug)]
pub struct Remark {
    /// The name of the program.
    pub name: String,
    pub text: String,
}

impl Comparison {
    /// The shortest label for each entry: its language if that is enough, or else its name without the
    /// folder that all are in.
    pub fn short_labels(&self) -> Vec<String> {
        let titles: Vec<_> = self.entries.iter().map(|entry| entry.language().title()).collect();
        if titles.iter().collect::<HashSet<_>>().len() == titles.len() {
            return titles.into_iter().map(Into::into).collect();
        }
        self.short_names()
    }

    /// The name of each entry, without the folder that all are in.
    pub fn short_names(&self) -> Vec<String> {
        let paths = || self.entries.iter().map(|entry| Path::new(&entry.name));
        let folder = common_folder(paths());
        let short = |path: &Path| name_of(path.strip_prefix(folder).unwrap_or(path));
        paths().map(|path| visible(&short(path)).into()).collect()
    }

    /// Such as "hello in Maentwrog and Mirth".
    pub fn title(&self) -> String {
        let labels = self.short_labels();
        if labels.len() > MAX_IN_TITLE.max(Language::all().len()) {
            return text::count(labels.len(), "program");
        }
        let stems = self.entries.iter().map(|entry| Path::new(&entry.name).file_stem());
        let stems: Vec<_> = stems.collect::<HashSet<_>>().into_iter().collect();
        match stems[..] {
            [Some(stem)] if labels != self.short_names() => {
                format!("{} in {}", visible(&name_of(stem)), listed(&labels))
            }
            _ => listed(&labels),
        }
    }

    /// The titles and the first `lines` of the input and the outputs. If all outputs agree, one stands
    /// for them all.
    pub fn input_and_outputs(&self, lines: usize) -> Vec<(String, String)> {
        let input = self.input.iter().filter(|input| !input.bytes.is_empty());
        let titles = match self.difference {
            None => vec!["Output".into()],
            Some(_) => {
                self.short_labels().iter().map(|label| format!("Output of {label}")).collect()
            }
        };
        let outputs =
            titles.into_iter().zip(self.entries.iter().map(|entry| &entry.capture.output));
        let all = input.map(|input| ("Input".into(), &input.bytes)).chain(outputs);
        all.map(|(title, bytes)| (title, excerpt(bytes, lines))).collect()
    }

    pub fn verdict(&self) -> String {
        let unreadable = (!self.unreadable.is_empty())
            .then(|| format!("{} could not be read.", text::count(self.unreadable.len(), "file")));
        [self.agreement()].into_iter().chain(unreadable).collect::<Vec<_>>().join(" ")
    }

    fn agreement(&self) -> String {
        let Some(first) = self.entries.first() else {
            return "There is no program to compare.".into();
        };
        let size = text::count(first.capture.output.len(), "byte");
        match (self.difference, self.entries.len(), self.unmet_outputs()) {
            (Some(Difference { offset, line, column }), ..) => {
                let place = format!("line {line}, column {column} (byte {})", offset + 1);
                let as_expected =
                    if self.all_as_expected() { " Each is what its own case expects." } else { "" };
                format!("The outputs differ, first at {place}.{as_expected}")
            }
            (None, 1, None) => format!("There is only one program; it wrote {size}."),
            (None, 1, Some(files)) => {
                format!("There is only one program; it wrote {size}, which differ from {files}.")
            }
            (None, ..) if !self.all_ended_well() => {
                format!("The outputs agree ({size}), but not every program ended well.")
            }
            (None, _, Some(files)) => {
                format!("The outputs agree with each other ({size}), but differ from {files}.")
            }
            (None, _, None) => format!("The outputs agree: {size}."),
        }
    }

    fn all_as_expected(&self) -> bool {
        self.entries.iter().all(Entry::is_as_expected)
    }

    /// The names of the expected outputs that the measured runs do not match, if there are any.
    fn unmet_outputs(&self) -> Option<String> {
        let mut names = Vec::new();
        for entry in &self.entries {
            if let Some(Evidence::Diff { expected, .. }) = evidence_against(entry)
                && !names.contains(&expected)
            {
                names.push(expected);
            }
        }
        (!names.is_empty()).then(|| visible(&listed(&names)).into())
    }

    /// Sentences about the input, and about the figures of these `measures`.
    pub fn notes(&self, measures: &[&Measure]) -> Vec<String> {
        let counts_only_bytes =
            measures.contains(&Measure::BYTES) && !measures.contains(&Measure::CHARACTERS);
        let characters = self.note_on_characters().filter(|_| counts_only_bytes);
        let times = measures.contains(&Measure::TIME).then(|| self.note_on_times());
        [characters, self.note_on_input(), times].into_iter().flatten().collect()
    }

    fn note_on_characters(&self) -> Option<String> {
        let named = self.entries.iter().zip(self.short_names());
        let differing = named.filter(|(entry, _)| entry.characters() != entry.bytes);
        let figures: Vec<_> =
            differing.map(|(entry, name)| format!("{name} has {}", entry.characters())).collect();
        (!figures.is_empty()).then(|| format!("In characters, {}.", listed(&figures)))
    }

    pub(super) fn note_on_input(&self) -> Option<String> {
        let input = self.input.as_ref().map(|input| input.name.as_deref().unwrap_or("empty"));
        let note = match (self.case.as_deref().map(quoted), input) {
            (Some(case), Some(input)) => format!("The case is {case}, and the input is {input}."),
            (Some(case), None) => format!("The case is {case}."),
            (None, input) => format!("The input is {}.", input?),
        };
        Some(visible(&note).into())
    }

    /// How the times were taken, and which of them cannot be told apart.
    fn note_on_times(&self) -> String {
        let runs = self.entries.iter().map(|entry| entry.timing.runs);
        let mut note = match (runs.clone().min().unwrap_or(1), runs.max().unwrap_or(1)) {
            (_, 1) => "Times are of one run.".into(),
            (least, most) if least == most => format!("Times are medians of {most} runs."),
            (least, most) => format!("Times are medians of {least} to {most} runs."),
        };
        let mut ranks: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for (entry, name) in self.entries.iter().zip(self.short_names()) {
            ranks.entry(entry.timing.rank).or_default().push(name);
        }
        let ties = ranks.values().filter(|peers| peers.len() > 1).map(|peers| peers.join(", "));
        match ties.collect::<Vec<_>>() {
            ties if ties.is_empty() => {}
            _ if ranks.len() == 1 => note += " They are too close to rank.",
            ties => note += &format!(" These are too close to rank: {}.", ties.join("; ")),
        }
        note
    }

    /// How each output goes on where the outputs differ, what warnings the programs gave, and why they
    /// failed or were skipped.
    pub fn remarks(&self) -> Vec<Remark> {
        let mut remarks = Vec::new();
        let mut add = |name: &str, text| remarks.push(Remark { name: visible(name).into(), text });
        if let Some(difference) = self.difference.filter(|_| !self.all_as_expected()) {
            // Outside ASCII, different characters may look the same.
            let mut next_bytes =
                self.entries.iter().filter_map(|entry| entry.capture.output.get(difference.offset));
            let may_look_alike = next_bytes.any(|byte| !byte.is_ascii());
            for entry in &self.entries {
                let rest = &entry.capture.output[difference.offset..];
                add(&entry.name, how_it_goes_on(rest, may_look_alike));
            }
        }
        for entry in &self.entries {
            remarks_on(entry).into_iter().for_each(|text| add(&entry.name, text));
        }
        self.modules.iter().for_each(|name| add(name, format!("skipped: {}", Skip::Module)));
        remarks
    }

    /// Why each file that could not be read is left out.
    pub fn remarks_on_unreadable(&self) -> impl Iterator<Item = Remark> {
        self.unreadable.iter().map(|file| Remark {
            name: visible(&file.name).into(),
            text: format!("left out: {}", message::summary(&file.cause)),
        })
    }
}

/// At most the first `lines` of `bytes`, made visible, and a last line that counts the rest.
fn excerpt(bytes: &[u8], lines: usize) -> String {
    let show = |start: &[u8]| visible_block(&text_of(start));
    let start = bytes[..bytes.len().min(SHOWN_BYTES)].split_inclusive(|&byte| byte == b'\n');
    let (shown, rest) = bytes.split_at(start.take(lines).map(<[u8]>::len).sum());
    if rest.is_empty() {
        return show(shown);
    }
    let line_end = if shown.ends_with(b"\n") { "" } else { "\n" };
    format!("{}{line_end}… and {}", show(shown), text::count(rest.len(), "more byte"))
}

/// The start of the `rest` of an output. If outputs `may_look_alike`, it names the first character.
fn how_it_goes_on(rest: &[u8], may_look_alike: bool) -> String {
    if rest.is_empty() {
        return "ends there".into();
    }
    let excerpt = text_of(&rest[..rest.len().min(EXCERPT_BYTES)]);
    let first =
        if may_look_alike { format!(", from {}", code_points(rest)) } else { String::new() };
    format!("goes on \"{}\"{first}", cut(&visible(&excerpt), EXCERPT_WIDTH))
}

fn remarks_on(entry: &Entry) -> Vec<String> {
    let mut lines = message::warning_lines(entry.shown_warnings(), entry.capture.warnings.len());
    lines.extend(entry.remark_on_size());
    // A failure that shows the error makes a second line about it needless.
    if let Some(error) = &entry.capture.error
        && !matches!(evidence_against(entry), Some(Evidence::Error(_)))
    {
        let as_expected = if entry.is_as_expected() { ", as its case expects" } else { "" };
        lines.push(format!("stopped{as_expected}: {}", message::summary(error)));
    }
    lines.extend(entry.cases().filter_map(why_it_failed));
    lines
}

fn why_it_failed(result: &CaseResult) -> Option<String> {
    let Failure { reason, evidence, .. } = result.verdict.failure()?;
    let case = match &result.case.label {
        Some(label) => format!("the case {}", visible(&quoted(&name_of(label)))),
        None => "its case".into(),
    };
    let error = match evidence {
        Some(Evidence::Error(error)) => message::summary(error),
        Some(Evidence::Diff { .. }) | None => return Some(format!("fails {case}: {reason}")),
    };
    Some(match error.contains(reason) {
        true => format!("fails {case}: {error}"),
        false => format!("fails {case}: {reason}: {error}"),
    })
}

/// What shows that the measured run of `entry` fails its case, if it does.
fn evidence_against(entry: &Entry) -> Option<&Evidence> {
    entry.measured_case.as_ref()?.verdict.failure()?.evidence.as_ref()
}
