//! From the files of a suite to cases.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use esorun_toolkit::Language;
use esorun_toolkit::internal::suite::{Case, Catalog, Kind, unmarked};
use esorun_toolkit::internal::{switches, text};
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::arguments::Argument;
use super::{MAX_CASE_TEXT, TestCase};
use crate::job::{Job, ProgramFile};

#[derive(Deserialize, Tsify)]
pub struct SuiteFiles {
    pub programs: Vec<ProgramFile>,
    pub files: Vec<CaseFile>,
}

#[derive(Deserialize, Tsify)]
pub struct CaseFile {
    pub name: String,
    #[serde(with = "serde_bytes")]
    #[tsify(type = "Uint8Array")]
    pub bytes: Vec<u8>,
}

#[derive(Serialize, Tsify)]
pub struct Suite {
    /// With the switches that their `.args` files turn on.
    pub programs: Vec<ProgramFile>,
    pub cases: Vec<TestCase>,
    /// A sentence for each file that could not be taken.
    pub remarks: Vec<String>,
}

/// Whether a file of this name belongs to a case, and so is no program.
#[wasm_bindgen(js_name = isCaseFile)]
pub fn is_case_file(name: &str) -> bool {
    Kind::of(Path::new(name)).is_some()
}

#[wasm_bindgen(js_name = suiteFromFiles)]
pub fn suite_from_files(files: Ts<SuiteFiles>) -> Result<Ts<Suite>, JsError> {
    Ok(read(files.to_rust()?).into_ts()?)
}

/// Each program gets the cases that `esorun test` would give it. A case that all of them have is
/// listed once, for every program. So is one whose files are named after no program, such as `1.in`.
pub fn read(SuiteFiles { mut programs, files }: SuiteFiles) -> Suite {
    let mut folder = Folder::new(&programs, files);
    let mut job = Job { files: programs.clone(), active: 0, seed: String::new(), args: None };
    let mut lists = Vec::new();
    for (index, program) in programs.iter_mut().enumerate() {
        job.active = index;
        let mut own = folder.cases_of(program);
        move_common_switches(&mut own, program);
        // A program with no files at all still has one case in the catalog.
        own.retain(|case| *case != TestCase::default());
        if job.is_program() {
            lists.push((program.name.clone(), own));
        }
    }

    let mut cases = Vec::new();
    for (index, (name, own)) in lists.iter().enumerate() {
        for case in own {
            if !lists.iter().all(|(_, others)| others.contains(case)) {
                cases.push(TestCase { program: name.clone(), ..case.clone() });
            } else if index == 0 {
                cases.push(case.clone());
            }
        }
    }
    cases.extend(folder.unclaimed_cases());
    Suite { programs, cases, remarks: folder.remarks.into_iter().collect() }
}

/// Makes the switches that all of its `cases` have the program's own, so that Run has them too.
fn move_common_switches(cases: &mut [TestCase], program: &mut ProgramFile) {
    let Ok(language) = Language::named(&program.language) else { return };
    let all: Vec<_> = cases.iter().map(|case| Argument::all_in(&case.args, language)).collect();
    let mut common: Vec<_> = switches(language).into_iter().flat_map(|group| group.names).collect();
    common.retain(|switch| {
        let has_it = |own: &Vec<Argument>| own.iter().any(|one| one.as_switch() == *switch);
        !all.is_empty() && all.iter().all(has_it)
    });
    for (case, own) in cases.iter_mut().zip(all) {
        let rest = own.iter().filter(|argument| !common.contains(&argument.as_switch()));
        case.args = rest.map(Argument::as_words).collect::<Vec<_>>().join(" ");
    }
    common.retain(|switch| !program.options.contains(switch));
    program.options.extend(common);
}

struct Folder {
    catalog: Catalog,
    contents: BTreeMap<PathBuf, Vec<u8>>,
    remarks: BTreeSet<String>,
}

impl Folder {
    fn new(programs: &[ProgramFile], files: Vec<CaseFile>) -> Self {
        let contents: BTreeMap<PathBuf, _> =
            files.into_iter().map(|file| (file.name.into(), file.bytes)).collect();
        let mut catalog = Catalog::default();
        programs.iter().for_each(|program| catalog.add_program(Path::new(&program.name)));
        contents.keys().for_each(|file| catalog.add_file(file.clone()));
        Self { catalog, contents, remarks: BTreeSet::new() }
    }

    fn cases_of(&mut self, program: &ProgramFile) -> Vec<TestCase> {
        let exists = |file: &Path| self.contents.contains_key(file);
        let named = |case: Case| {
            let files = Kind::ALL.map(|kind| case.candidates(kind).find(|file| exists(file)));
            (case.label.map(text::name_of).unwrap_or_default(), files)
        };
        let cases = self.catalog.cases(Path::new(&program.name), exists);
        let cases: Vec<_> = cases.into_iter().map(named).collect();
        cases.into_iter().filter_map(|(label, files)| self.case(label, files)).collect()
    }

    /// The files that no program reads. Those that differ only in their extension make one case.
    fn unclaimed_cases(&mut self) -> Vec<TestCase> {
        let mut groups: BTreeMap<_, [Option<PathBuf>; 4]> = BTreeMap::new();
        for file in self.catalog.unused(|file| self.contents.contains_key(file)) {
            let name = text::name_of(file.with_extension(""));
            // Shorter names come first, so that 2 is before 10.
            let files = groups.entry((name.len(), name)).or_default();
            for (kind, place) in Kind::ALL.into_iter().zip(files) {
                if Kind::of(file) == Some(kind) {
                    *place = Some(file.into());
                }
            }
        }
        groups.into_iter().filter_map(|((_, name), files)| self.case(name, files)).collect()
    }

    /// `files` are in the order of [`Kind::ALL`]. If one cannot be taken, the case is left out.
    fn case(&mut self, label: String, files: [Option<PathBuf>; 4]) -> Option<TestCase> {
        let texts = files.map(|file| file.map(|file| self.text(&file)).transpose());
        self.remarks.extend(texts.iter().filter_map(|text| text.clone().err()));
        let [input, output, error, args] = texts.map(Result::ok);
        Some(TestCase {
            label,
            program: String::new(),
            input: input?.unwrap_or_default(),
            output: output?,
            error: error?,
            args: args?.unwrap_or_default(),
        })
    }

    fn text(&self, file: &Path) -> Result<String, String> {
        let refusal =
            |why: &str| format!("{} {why}, so its case is left out.", text::name_of(file));
        let bytes = &self.contents[file];
        let text = match (Kind::of(file), str::from_utf8(bytes)) {
            // A program gets its input byte for byte, and may write a byte-order mark itself.
            (Some(Kind::Input), _) | (Some(Kind::Output), Ok(_)) => bytes.clone(),
            _ => unmarked(bytes),
        };
        if bytes.len().max(text.len()) > MAX_CASE_TEXT {
            return Err(refusal(&format!("is larger than {} KiB", MAX_CASE_TEXT >> 10)));
        }
        String::from_utf8(text).map_err(|_| refusal("is not UTF-8"))
    }
}
