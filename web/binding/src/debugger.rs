//! The toolkit's debugging session, moved by the page's commands.

use esorun_toolkit::Span;
use esorun_toolkit::internal::debug::{Goal, Lookahead, Session, Timeline};
use serde::Deserialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::clock;
use crate::job::{Job, thrown};
use crate::message::Messenger;
use crate::scene::{Scene, TabSource};

/// Characters of a line that are tried for a breakpoint.
const TRIED: usize = 200;

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Command {
    /// Only goes on with what is under way.
    Work,
    Pause,
    Step,
    StepOver,
    StepOut,
    StepBack,
    Continue,
    RunBack,
    GoTo(u64),
    /// Whether to show the steps inside bundled libraries.
    Libraries(bool),
}

#[wasm_bindgen]
pub struct Debugger {
    session: Session,
    lookahead: Lookahead,
    messenger: Messenger,
}

#[wasm_bindgen]
impl Debugger {
    /// It throws if the file does not load.
    #[wasm_bindgen(constructor)]
    pub fn new(job: Ts<Job>) -> Result<Self, JsError> {
        let job = job.to_rust()?;
        let (program, limits) = job.program().map_err(thrown)?;
        let timeline = Timeline::start_keeping_output(program, &limits).map_err(thrown)?;
        Ok(Self {
            lookahead: Lookahead::new(&timeline),
            messenger: Messenger::new(&job.files),
            session: Session::new(timeline),
        })
    }

    pub fn give(&mut self, input: &[u8], closed: bool) {
        self.session.timeline.give(input, closed);
    }

    /// All that the program has written up to the present step.
    pub fn output(&self) -> Vec<u8> {
        self.session.timeline.whole_output().unwrap_or_default()
    }

    /// Sets a breakpoint for each of `positions` in `file` that can have one.
    #[wasm_bindgen(js_name = addBreakpoints)]
    pub fn add_breakpoints(&mut self, file: &str, positions: &[usize]) {
        let tab = self.tab(file);
        let steps = positions.iter().filter_map(|&at| self.session.step_for(tab.offset(at)?));
        let steps: Vec<_> = steps.collect();
        self.session.breakpoints.extend(steps);
    }

    /// Sets or clears the breakpoint for the text at `position`, and returns whether that can have one.
    #[wasm_bindgen(js_name = toggleBreakpoint)]
    pub fn toggle_breakpoint(&mut self, file: &str, position: usize) -> bool {
        self.tab(file).offset(position).is_some_and(|at| self.session.toggle_breakpoint(at))
    }

    /// The same for a line: it loses all of its breakpoints, or gets one on its first step.
    #[wasm_bindgen(js_name = toggleLine)]
    pub fn toggle_line(&mut self, file: &str, from: usize, to: usize) -> bool {
        let tab = self.tab(file);
        let (Some(start), Some(end)) = (tab.offset(from), tab.offset(to)) else { return false };
        let breakpoints = &mut self.session.breakpoints;
        if breakpoints.extract_if(start..=end, |_| true).count() > 0 {
            return true;
        }
        let line = self.session.machine().sources().text(Span::new(start, end - start));
        let marks = line.char_indices().filter(|(_, character)| !character.is_whitespace());
        let step = marks.take(TRIED).find_map(|(index, _)| self.session.step_for(start + index));
        step.is_some_and(|step| self.session.toggle_breakpoint(step))
    }

    /// Starts on `command`, and works for a moment: toward the goal, or else to find the end.
    /// The scene is as the tab of `file` shows it.
    pub fn act(&mut self, command: Ts<Command>, file: &str) -> Result<Ts<Scene>, JsError> {
        let session = &mut self.session;
        let command = command.to_rust()?;
        let is_idle = matches!(command, Command::Work) && session.goal.is_none();
        match command {
            Command::Work => {}
            Command::Pause => session.goal = None,
            Command::Step => session.step(),
            Command::StepOver => session.step_over(),
            Command::StepOut => session.step_out(),
            Command::StepBack => session.go_back(false),
            Command::Continue => session.goal = Some(Goal::Breakpoint),
            Command::RunBack => session.go_back(true),
            Command::GoTo(time) => session.go_to_time(time),
            Command::Libraries(are_shown) => {
                session.libraries = are_shown;
                // This leaves a library that has just been hidden.
                if session.goal.is_none() && !are_shown {
                    session.go_to_time(session.now().time());
                }
            }
        }
        session.work_toward_goal(&clock::now);
        let is_looking_ahead = !is_idle || self.lookahead.explore(&session.timeline, &clock::now);
        let scene = Scene::new(
            &self.session,
            &self.lookahead,
            &self.tab(file),
            &self.messenger,
            is_looking_ahead,
        );
        Ok(scene.into_ts()?)
    }

    fn tab(&self, file: &str) -> TabSource {
        TabSource::new(self.session.machine(), &self.messenger.files, file)
    }
}
