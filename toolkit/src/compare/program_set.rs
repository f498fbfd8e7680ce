//! The programs of suites that are compared with each other, and the case that they are run as.

use std::cell::LazyCell;
use std::ffi::{OsStr, OsString};
use std::path::Path;

use esorun_common::engine::{Fault, quoted};
use esorun_common::{Diagnostic, Io, Source};

use super::comparison::{Comparison, Input, Unreadable};
use super::entry::NamedProgram;
use super::timing::Sampling;
use crate::language::Language;
use crate::options::arguments::Arguments;
use crate::run::clock::Clock;
use crate::suite::Suite;
use crate::suite::case::{Case, Kind};
use crate::suite::search::Found;
use crate::suite::select::Selected;
use crate::suite::trial::Trial;
use crate::suite::verdict::{CaseResult, Verdict};
use crate::text::name_of;

/// What the user has asked for.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    pub given: &'a Arguments,
    /// The label of the case to measure on. Programs that have no such case take their usual one.
    pub case: Option<&'a OsStr>,
    /// The source of the program whose path is `-`.
    pub piped_program: Option<&'a Source>,
}

/// A program, and the suite that it is in.
#[derive(Clone, Copy, Debug)]
pub struct Member<'a> {
    pub suite: &'a Suite,
    pub found: &'a Found,
}

/// Programs that have been read, and are ready to run.
#[derive(Debug)]
pub struct ProgramSet<'a> {
    pub programs: Vec<NamedProgram>,
    /// For each of the programs, the case that it is run as.
    cases: Vec<Selected<'a>>,
    given: &'a Arguments,
    label: Option<OsString>,
    pub unreadable: Vec<Unreadable>,
    pub modules: Vec<String>,
}

impl<'a> Member<'a> {
    fn cases(self) -> Vec<Selected<'a>> {
        let Self { suite, found } = self;
        suite
            .cases_of(&found.path)
            .into_iter()
            .map(|case| Selected { suite, found, case })
            .collect()
    }

    /// Its case with this `label`, or else the case with none.
    fn case(self, label: Option<&OsStr>) -> Selected<'a> {
        let Self { suite, found } = self;
        let labelled = self.cases().into_iter().find(|it| it.case.label.as_deref() == label);
        labelled.unwrap_or_else(|| Selected { suite, found, case: Case::new(&found.path, None) })
    }
}

impl Request<'_> {
    /// Fails if it asks for a case that none of `members` has.
    pub fn check_case<'a>(&self, members: impl Iterator<Item = Member<'a>>) -> Result<(), Fault> {
        let Some(wanted) = self.case.map(name_of) else { return Ok(()) };
        let labels = members.flat_map(Member::cases).filter_map(|it| it.case.label);
        let mut labels: Vec<_> = labels.map(name_of).collect();
        labels.sort();
        labels.dedup();
        if labels.contains(&wanted) {
            return Ok(());
        }
        let hint = match labels.is_empty() {
            true => "these programs have no labelled cases".into(),
            false => format!("the labels are {}", labels.join(", ")),
        };
        let error = Diagnostic::error(format!("there is no case {}", quoted(&wanted)));
        Err(error.hint(hint).suggesting(&wanted, labels.iter().map(String::as_str)))
    }

    /// The label of the case to run `members` on. The case that is asked for comes first, then the case
    /// with no label, then the first that expects no error, and then any.
    fn label_for(&self, members: &[Member<'_>]) -> Option<OsString> {
        let mut cases: Vec<_> = members.iter().flat_map(|member| member.cases()).collect();
        let has = |it: &Selected<'_>, kind| it.suite.file(&it.case, kind).is_some();
        cases.retain(|it| {
            it.case.label.is_some() || has(it, Kind::Input) || it.suite.has_expectation(&it.case)
        });
        let precedence = |it: &Selected<'_>| {
            let label = it.case.label.as_deref();
            let is_asked_for = self.case.is_some() && label == self.case;
            (!is_asked_for, label.is_some(), has(it, Kind::Error))
        };
        cases.into_iter().min_by_key(precedence)?.case.label
    }
}

impl<'a> ProgramSet<'a> {
    /// Reads the programs. It is an error only if one whose own path was given cannot be read.
    pub fn open(members: &[Member<'a>], request: Request<'a>) -> Result<Self, Fault> {
        let label = request.label_for(members);
        let (programs, cases, unreadable, modules) = Default::default();
        let mut set = Self { programs, cases, given: request.given, label, unreadable, modules };
        for member in members {
            let selected = member.case(set.label.as_deref());
            match open_program(&selected, request) {
                Ok(named) if is_skipped(*member, &named) => set.modules.push(named.name),
                Ok(mut named) => {
                    let is_namesake = |other: &Member<'_>| {
                        !other.suite.is_built_in() && other.found.path == member.found.path
                    };
                    if member.suite.is_built_in() && members.iter().any(is_namesake) {
                        named.name += " (gallery)";
                    }
                    set.programs.push(named);
                    set.cases.push(selected);
                }
                Err(cause) if member.found.is_given => return Err(cause),
                Err(cause) => {
                    let path = &member.found.path;
                    let (name, language) = (name_of(path), Language::of(path));
                    set.unreadable.push(Unreadable { name, language, cause });
                }
            }
        }
        Ok(set)
    }

    /// The input of the first case that has one. The user's own programs go before the gallery's.
    pub fn input_of_case(&self) -> Result<Input, Fault> {
        let files =
            self.cases.iter().filter_map(|it| Some((it, it.suite.file(&it.case, Kind::Input)?)));
        let precedence =
            |(it, _): &(&Selected<'_>, _)| (it.case.label != self.label, it.suite.is_built_in());
        let Some((selected, file)) = files.min_by_key(precedence) else {
            return Ok(Input::default());
        };
        let limits = self.given.limits().for_batch();
        let bytes = limits.check_input(selected.suite.read(&file, limits.memory_bytes())?)?;
        Ok(Input { name: Some(name_of(file)), bytes })
    }

    /// Runs the programs, and judges each run that is a run of its case. `input` is called when a
    /// program first reads, so that a pipe is not waited for without need.
    pub fn compare(
        self,
        input: impl FnOnce() -> Result<Input, Fault>,
        sampling: Sampling,
        clock: Clock<'_>,
    ) -> Comparison {
        let input = LazyCell::new(input);
        let mut supply = |io: &mut Io| {
            io.give(&input.as_ref().map_err(Fault::clone)?.bytes);
            io.close();
            Ok(())
        };
        let mut comparison = Comparison::run(self.programs, sampling, clock, &mut supply);
        let shared = LazyCell::get(&input).and_then(|input| input.as_ref().ok());
        let shared_bytes = shared.map_or(&[][..], |input| &input.bytes);

        for (index, selected) in self.cases.iter().enumerate() {
            let entry = &comparison.entries[index];
            let is_its_run = |trial: &Trial<'_>| {
                let read = |file: &Path| trial.suite.read(file, shared_bytes.len());
                let own_input = trial.input.as_deref().map_or(Ok(Vec::new()), read);
                own_input.is_ok_and(|own| comparison.is_run_of_case(entry, &own, shared_bytes))
            };
            let trial = trial_of(selected, self.given).ok();
            let trial = trial.filter(|it| it.suite.has_expectation(it.case) && is_its_run(it));
            comparison.entries[index].measured_case =
                trial.map(|trial| trial.judge(&entry.capture, false));
        }
        Comparison {
            case: self.label.map(name_of),
            input: shared.cloned(),
            unreadable: self.unreadable,
            modules: self.modules,
            ..comparison
        }
    }

    /// The same, and then runs each program on all its other cases, as `test` does.
    pub(super) fn compare_and_test(
        self,
        input: impl FnOnce() -> Result<Input, Fault>,
        sampling: Sampling,
        clock: Clock<'_>,
    ) -> Comparison {
        let members: Vec<_> =
            self.cases.iter().map(|it| Member { suite: it.suite, found: it.found }).collect();
        let given = self.given;
        let mut comparison = self.compare(input, sampling, clock);
        for (entry, member) in comparison.entries.iter_mut().zip(members) {
            let measured = entry.measured_case.as_ref().map(|result| &result.case);
            let mut cases = member.cases();
            cases.retain(|it| Some(&it.case) != measured && it.suite.has_expectation(&it.case));
            let test = |selected: &Selected<'_>| match trial_of(selected, given) {
                Ok(trial) => trial.judge(&trial.run(clock).0, false),
                Err(fault) => CaseResult::not_run(&selected.case, Verdict::unusable(fault)),
            };
            entry.other_cases = cases.iter().map(test).collect();
        }
        comparison
    }
}

/// Whether it is a module of which nothing is expected, so that `test` would skip it as well.
fn is_skipped(member: Member<'_>, named: &NamedProgram) -> bool {
    named.program.is_module(&named.limits)
        && !member.cases().iter().any(|it| it.suite.has_expectation(&it.case))
}

/// `--lang` names the language only of the files whose extension names none.
fn trial_of<'a>(selected: &'a Selected<'_>, given: &Arguments) -> Result<Trial<'a>, Fault> {
    selected.trial(&given.only(|row| row.name != "--lang" || selected.case.language().is_none()))
}

fn open_program(selected: &Selected<'_>, request: Request<'_>) -> Result<NamedProgram, Fault> {
    let Trial { suite, case, arguments, .. } = trial_of(selected, request.given)?;
    let (program, size) = match request.piped_program.filter(|_| case.program == Path::new("-")) {
        Some(source) => (suite.identify(source.clone(), &arguments)?, None),
        None => (suite.open(&case.program, &arguments)?, suite.tree().size(&case.program)),
    };
    // The text may be shorter or longer than its file, which can be in UTF-16. A pipe has no size.
    let bytes = size.unwrap_or(program.source().text().len());
    let limits = arguments.limits().for_batch();
    Ok(NamedProgram { name: program.source().name().into(), program, limits, bytes })
}
