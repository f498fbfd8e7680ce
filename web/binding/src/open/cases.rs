//! From the cases of a suite to those of the page.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use esorun_toolkit::Language;
use esorun_toolkit::internal::judge::unmarked;
use esorun_toolkit::internal::options::{Argument, Arguments, Site, switches_named};
use esorun_toolkit::internal::suite::{Case, Filter, Kind, LeftOut, Suite};
use esorun_toolkit::internal::text::name_of;

use super::remarks::Remarks;
use crate::cases::{MAX_CASE_TEXT, TestCase, concerning};
use crate::job::{Job, ProgramFile};

/// A case of one program.
struct OwnCase {
    case: TestCase,
    /// There are none if its `.args` is faulty. The case then keeps that text, and fails as it would.
    arguments: Option<Arguments>,
}

/// The cases that `esorun test` would give `programs`. One that every program has is listed once.
pub fn read(suite: &Suite, programs: &mut [ProgramFile], remarks: &mut Remarks) -> Vec<TestCase> {
    let selected = suite.select(Filter::default());
    let mut job = Job { files: programs.into(), active: 0, seed: String::new(), args: None };
    // The cases of each program, and whether a case for every program would be for that one.
    let mut lists = Vec::new();
    for (index, program) in programs.iter_mut().enumerate() {
        job.active = index;
        let Ok(language) = Language::named(&program.language) else { continue };
        let cases =
            selected.iter().map(|it| &it.case).filter(|it| it.program == Path::new(&program.name));
        let mut own: Vec<_> =
            cases.filter_map(|case| OwnCase::read(suite, case, language, remarks)).collect();
        move_switches(&mut own, program, language);
        // A program with no files at all has one empty case. A tab with text is listed as skipped without it.
        if matches!(&own[..], [only] if only.case == TestCase::default()) && !program.is_blank() {
            own.clear();
        }
        lists.push((program.name.clone(), own, job.is_program()));
    }

    let is_common = |case: &TestCase| {
        let has_it =
            |own: &[OwnCase]| own.iter().any(|it| it.case == *case && it.arguments.is_some());
        lists.iter().all(|(_, own, is_program)| !is_program || has_it(own))
    };
    let mut cases = Vec::new();
    for (name, own, is_program) in &lists {
        for OwnCase { case, .. } in own {
            if !(*is_program && is_common(case)) {
                cases.push(TestCase { program: name.clone(), ..case.clone() });
            } else if !cases.contains(case) {
                cases.push(case.clone());
            }
        }
    }
    cases
}

impl OwnCase {
    fn read(
        suite: &Suite,
        case: &Case,
        language: &Language,
        remarks: &mut Remarks,
    ) -> Option<Self> {
        let label = case.label.as_ref().map(name_of).unwrap_or_default();
        let arguments = suite.args_file(case).ok().map(|file| concerning(&file, language));
        let mut files = suite.files(case);
        if arguments.is_some() {
            files[Kind::Arguments as usize] = None;
        }
        let mut case = from_files(suite, label, files, remarks)?;
        case.args.extend(arguments.iter().map(Arguments::line));
        Some(Self { case, arguments })
    }
}

/// If all of its `cases` have the same switches, makes those the program's own, so that Run has them too.
fn move_switches(cases: &mut [OwnCase], program: &mut ProgramFile, language: &Language) {
    let switches_of = |own: &OwnCase| {
        let switches = own.arguments.as_ref()?.only(|row| row.may_stand_at(Site::Link));
        Some(switches.iter().map(Argument::as_switch).collect::<Vec<_>>())
    };
    let Some(common) = cases.first().and_then(switches_of) else { return };
    // A switch cannot be on twice, though a module may be loaded twice.
    let has_repeat = (1..common.len()).any(|index| common[..index].contains(&common[index]));
    if has_repeat
        || switches_named(&common, language).is_err()
        || cases.iter().any(|own| switches_of(own).as_ref() != Some(&common))
    {
        return;
    }
    for OwnCase { case, arguments } in cases {
        case.args = arguments
            .iter()
            .map(|all| all.only(|row| !row.may_stand_at(Site::Link)).line())
            .collect();
    }
    program.options.retain(|switch| !common.contains(switch));
    program.options.extend(common);
}

/// Makes cases for every program from the files that are named after no other file, such as `1.in` and
/// `1.out`, and takes those from `left_out`. Files that differ only in their extension make one case.
pub fn take_unclaimed(
    suite: &Suite,
    left_out: &mut Vec<(LeftOut, PathBuf)>,
    remarks: &mut Remarks,
) -> Vec<TestCase> {
    let others =
        left_out.iter().filter(|(why, _)| *why == LeftOut::OtherExtension).map(|(_, path)| path);
    let owners = others.chain(suite.programs().into_iter().map(|found| &found.path));
    let owners: HashSet<_> =
        owners.filter_map(|path| Some(path.file_prefix()?.to_owned())).collect();
    let is_unclaimed = |(why, file): &mut (_, PathBuf)| {
        *why == LeftOut::Unused && file.file_prefix().is_some_and(|prefix| !owners.contains(prefix))
    };

    let mut groups: BTreeMap<_, [Option<PathBuf>; 4]> = BTreeMap::new();
    for (_, file) in left_out.extract_if(.., is_unclaimed) {
        let name = name_of(file.with_extension(""));
        // Shorter names come first, so that 2 is before 10.
        let files = groups.entry((name.len(), name)).or_default();
        if let Some(kind) = Kind::of(&file) {
            files[kind as usize] = Some(file);
        }
    }
    groups
        .into_iter()
        .filter_map(|((_, name), files)| from_files(suite, name, files, remarks))
        .collect()
}

/// `files` are in the order of [`Kind::ALL`]. If one cannot be taken, the case is left out.
fn from_files(
    suite: &Suite,
    label: String,
    files: [Option<PathBuf>; 4],
    remarks: &mut Remarks,
) -> Option<TestCase> {
    let [input, output, error, args] = files.map(|file| {
        let Some(file) = file else { return Some(None) };
        let refuse =
            |why| remarks.say(format!("{} {why}, so its case is left out.", name_of(&file)));
        read_text(suite, &file).map_err(refuse).ok().map(Some)
    });
    Some(TestCase {
        label,
        program: String::new(),
        input: input?.unwrap_or_default(),
        output: output?,
        error: error?,
        args: args?.unwrap_or_default(),
    })
}

/// The text of a case's file. The error says why the page cannot hold it.
fn read_text(suite: &Suite, file: &Path) -> Result<String, String> {
    let bytes = suite.read(file, MAX_CASE_TEXT).map_err(|_| "cannot be read")?;
    let length = bytes.len();
    let text = match (Kind::of(file), str::from_utf8(&bytes)) {
        // A program gets its input byte for byte, and may write a byte-order mark itself.
        (Some(Kind::Input), _) | (Some(Kind::Output), Ok(_)) => bytes,
        _ => unmarked(&bytes),
    };
    if length.max(text.len()) > MAX_CASE_TEXT {
        return Err(format!("is larger than {} KiB", MAX_CASE_TEXT >> 10));
    }
    String::from_utf8(text).map_err(|_| "is not UTF-8".into())
}
