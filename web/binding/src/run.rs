//! Running a file, one turn at a time.

use esorun_toolkit::Event;
use esorun_toolkit::internal::message::{Fault, stack_line};
use esorun_toolkit::internal::run::{LiveRun, State};
use esorun_toolkit::internal::text;
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::clock;
use crate::job::Job;
use crate::message::{Message, Messenger};
use crate::profile::Profiles;
use crate::times::is_long_run;

/// Characters shown of the stack that a program leaves.
const STACK_WIDTH: usize = 1000;
/// Warnings and notices that are passed on, of one run. The others are only counted.
const MAX_MESSAGES: usize = 100;

/// What one turn brought.
#[derive(Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Progress {
    #[tsify(type = "\"running\" | \"asking\" | \"finished\" | \"failed\"")]
    state: &'static str,
    #[serde(with = "serde_bytes")]
    #[tsify(type = "Uint8Array<ArrayBuffer>")]
    output: Vec<u8>,
    messages: Vec<Message>,
    /// This field and those below are about the whole run so far, and not this turn alone.
    more_messages: usize,
    /// Steps and memory, and the time of a long run.
    figures: Vec<String>,
    /// As `--stack` shows it.
    stack: String,
    /// The seed, once the run has drawn a random number.
    seed_in_use: Option<String>,
}

#[wasm_bindgen]
pub struct Run {
    live: Result<LiveRun, Fault>,
    messenger: Messenger,
    remarks: usize,
}

#[wasm_bindgen]
impl Run {
    /// A file that does not load fails in its first turn.
    #[wasm_bindgen(constructor)]
    pub fn new(job: Ts<Job>, is_counted: bool) -> Result<Self, JsError> {
        let job = job.to_rust()?;
        let live = job.program().and_then(|(program, mut limits)| {
            // There is no time limit, since the visitor has the Stop button.
            limits.timeout = None;
            let start = if is_counted { LiveRun::start_counting } else { LiveRun::start };
            start(program, &limits)
        });
        Ok(Self { live, messenger: Messenger::new(&job.files), remarks: 0 })
    }

    pub fn give(&mut self, input: &[u8], closed: bool) {
        if let Ok(live) = &mut self.live {
            live.give(input, closed);
        }
    }

    /// The profiles of the run so far, if the run is counted.
    pub fn profiles(&self) -> Result<Ts<Profiles>, JsError> {
        let profiles = self.live.as_ref().map(LiveRun::profiles).unwrap_or_default();
        Ok(Profiles::new(&profiles, &self.messenger.files).into_ts()?)
    }

    pub fn advance(&mut self) -> Result<Ts<Progress>, JsError> {
        let mut progress = Progress::default();
        let state = match &mut self.live {
            Ok(live) => {
                let state = live.advance(&clock::now, &mut |event| {
                    self.remarks += usize::from(!matches!(event, Event::Output(_)));
                    match event {
                        Event::Output(bytes) => progress.output.extend_from_slice(bytes),
                        _ if self.remarks > MAX_MESSAGES => {}
                        Event::Warning(warning) => {
                            progress.messages.push(self.messenger.message(warning));
                        }
                        Event::Notice(line) => progress.messages.push(Message::notice(line)),
                        _ => {}
                    }
                });
                progress.figures = figures(live);
                progress.stack = stack_line(live.machine(), STACK_WIDTH);
                progress.seed_in_use = live.seed_in_use().map(|seed| seed.to_string());
                state
            }
            Err(fault) => State::Failed(fault.clone()),
        };
        progress.more_messages = self.remarks.saturating_sub(MAX_MESSAGES);
        progress.state = match state {
            State::Running => "running",
            State::Waiting => "asking",
            State::Finished => "finished",
            State::Failed(fault) => {
                progress.messages.push(self.messenger.message(&fault));
                "failed"
            }
        };
        Ok(progress.into_ts()?)
    }
}

fn figures(live: &LiveRun) -> Vec<String> {
    let steps = live.machine().steps();
    let figures = [
        Some(format!("{steps} step{}", if steps == 1 { "" } else { "s" })),
        is_long_run(steps, live.time()).then(|| text::time(live.time())),
        Some(format!("{} of memory", text::bytes(live.machine().peak_memory()))),
    ];
    figures.into_iter().flatten().collect()
}
