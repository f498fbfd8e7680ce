//! Profiles as the editor shows them, and counting the cases of a test.

use esorun_toolkit::internal::editor::Utf16;
use esorun_toolkit::internal::judge::{self, Recount};
use esorun_toolkit::internal::profile::{self, Coverage, ProfileSums, Shades, picture};
use esorun_toolkit::internal::run::State;
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::cases::TestCase;
use crate::cases::judge::RunLength;
use crate::clock;
use crate::job::{Job, ProgramFile, file_of};
use crate::positions::Extent;

/// The most shaded positions, and the most arrows, that the editor gets.
const MAX_MARKS: usize = 30_000;

#[derive(Serialize, Tsify)]
pub struct Profiles {
    files: Vec<Profile>,
}

/// The profile of one tab.
#[derive(Serialize, Tsify)]
pub struct Profile {
    name: String,
    marks: Vec<Mark>,
    arrows: Vec<Arrow>,
    /// The steps that each shade stands for.
    legend: Vec<String>,
    /// The share of its code that ran. There is none if the count was cut short.
    coverage: Option<String>,
    /// As `esorun profile --format svg` draws it.
    picture: String,
}

#[derive(Serialize, Tsify)]
pub struct Mark {
    extent: Extent,
    /// There is none for code that never ran.
    shade: Option<usize>,
    tooltip: String,
}

/// As in the toolkit, with the editor's positions.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Arrow {
    from: Option<usize>,
    to: usize,
    weight: f64,
    is_two_way: bool,
}

impl Profiles {
    pub fn new<'a>(
        profiles: impl IntoIterator<Item = &'a profile::Profile>,
        files: &[ProgramFile],
    ) -> Self {
        let of_tab = |profile: &profile::Profile| {
            Some(Profile::new(file_of(files, profile.source.name())?, profile))
        };
        Self { files: profiles.into_iter().filter_map(of_tab).collect() }
    }
}

impl Profile {
    fn new(file: &ProgramFile, profile: &profile::Profile) -> Self {
        let coverage = Coverage::of(profile);
        let profile = &*profile.for_drawing();
        let alone = std::slice::from_ref(profile);
        let (shades, units) = (Shades::of(alone), Utf16::of(profile.source.text()));
        let shown = profile.positions.iter().filter(|it| it.steps > 0 || it.is_missed());
        let marks = shown.take(MAX_MARKS).map(|position| Mark {
            extent: Extent::new(&units, position.range.clone()),
            shade: shades.shade(position.steps),
            tooltip: position.summary(),
        });
        let arrows = profile.arrows().into_iter().take(MAX_MARKS).map(|arrow| Arrow {
            from: arrow.from.map(|from| units.units_before(from)),
            to: units.units_before(arrow.to),
            weight: arrow.weight,
            is_two_way: arrow.is_two_way,
        });
        Self {
            name: file.name.clone(),
            marks: marks.collect(),
            arrows: arrows.collect(),
            legend: shades.legend(),
            coverage: coverage.is_complete().then(|| coverage.share()),
            picture: picture(alone),
        }
    }
}

/// The sum of the counts of many cases, for each file.
#[wasm_bindgen]
pub struct CaseCounter {
    files: Vec<ProgramFile>,
    sums: ProfileSums,
    run: Option<Recount>,
}

#[wasm_bindgen]
impl CaseCounter {
    #[wasm_bindgen(constructor)]
    pub fn new(job: Ts<Job>) -> Result<Self, JsError> {
        Ok(Self { files: job.to_rust()?.files, sums: ProfileSums::default(), run: None })
    }

    /// Takes in the active file with no steps, if no case so far has loaded it.
    pub fn include(&mut self, job: Ts<Job>) -> Result<(), JsError> {
        let program = job.to_rust()?.program().map(|(program, _)| program);
        let unrun = program.and_then(|program| profile::Profile::of_unrun(&program));
        if let Some(own) = unrun.unwrap_or_default().into_iter().next()
            && !self.sums.has(own.source.name().as_ref())
        {
            self.sums.add(own.source.name().into(), own);
        }
        Ok(())
    }

    /// Starts to count the active file on a `case` that has been judged, and went as far as `run_length`.
    pub fn start(
        &mut self,
        job: Ts<Job>,
        case: Ts<TestCase>,
        run_length: Ts<RunLength>,
    ) -> Result<(), JsError> {
        let (case, RunLength { steps, has_timed_out }) = (case.to_rust()?, run_length.to_rust()?);
        let job = Job { args: Some(case.args), ..job.to_rust()? };
        let run_length = judge::RunLength { steps, has_timed_out };
        let run = job
            .program()
            .and_then(|(program, limits)| Recount::start(program, &limits, run_length));
        // A program that does not load has no steps to count, and its verdict says why.
        self.run = run.ok();
        self.run.iter_mut().for_each(|run| run.give(case.input.as_bytes(), true));
        Ok(())
    }

    /// Counts for one turn, and returns whether the case needs another.
    pub fn advance(&mut self) -> bool {
        let has_ended = |run: &mut Recount| run.advance(&clock::now) != State::Running;
        for profile in self.run.take_if(has_ended).iter().flat_map(Recount::profiles) {
            if let Some(file) = file_of(&self.files, profile.source.name()) {
                self.sums.add(file.name.as_str().into(), profile);
            }
        }
        self.run.is_some()
    }

    pub fn profiles(&self) -> Result<Ts<Profiles>, JsError> {
        Ok(Profiles::new(self.sums.files().into_iter().map(|(_, sum)| sum), &self.files)
            .into_ts()?)
    }
}
