//! The toolkit's debugging session, moved by the page's commands.

use esorun_toolkit::Span;
use esorun_toolkit::internal::{Goal, Lookahead, Session, Timeline};
use serde::Deserialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::clock;
use crate::job::{Job, thrown};
use crate::message::Messenger;
use crate::scene::{OwnSource, Scene};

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
        let timeline = Timeline::start(program, &limits).map_err(thrown)?;
        Ok(Self {
            lookahead: Lookahead::new(&timeline),
            messenger: Messenger::new(job.file()),
            session: Session::new(timeline),
        })
    }

    pub fn give(&mut self, input: &[u8], closed: bool) {
        self.session.timeline.give(input, closed);
    }

    /// Sets a breakpoint for each of `positions` that can have one.
    #[wasm_bindgen(js_name = addBreakpoints)]
    pub fn add_breakpoints(&mut self, positions: &[usize]) {
        let own = self.own();
        let steps =
            positions.iter().filter_map(|&position| self.session.step_for(own.offset(position)));
        let steps: Vec<_> = steps.collect();
        self.session.breakpoints.extend(steps);
    }

    /// Sets or clears the breakpoint for the text at `position`, and returns whether that can have one.
    #[wasm_bindgen(js_name = toggleBreakpoint)]
    pub fn toggle_breakpoint(&mut self, position: usize) -> bool {
        let offset = self.own().offset(position);
        self.session.toggle_breakpoint(offset)
    }

    /// The same for a line: it loses all of its breakpoints, or gets one on its first step.
    #[wasm_bindgen(js_name = toggleLine)]
    pub fn toggle_line(&mut self, from: usize, to: usize) -> bool {
        let [start, end] = [from, to].map(|position| self.own().offset(position));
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
    pub fn act(&mut self, command: Ts<Command>) -> Result<Ts<Scene>, JsError> {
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
            &self.own(),
            &self.messenger,
            is_looking_ahead,
        );
        Ok(scene.into_ts()?)
    }

    fn own(&self) -> OwnSource {
        OwnSource::new(self.session.machine(), self.session.own_base())
    }
}
