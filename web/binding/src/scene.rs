//! One moment of a debugged run, as the page shows it.

use std::ops::Range;

use esorun_toolkit::internal::debug::{Highlights, Lookahead, Session};
use esorun_toolkit::internal::editor::Utf16;
use esorun_toolkit::internal::message;
use esorun_toolkit::internal::run::State;
use esorun_toolkit::internal::text::visible;
use esorun_toolkit::{Machine, Span, View};
use serde::Serialize;
use tsify::Tsify;

use crate::job::{ProgramFile, file_of};
use crate::message::{Message, Messenger, show_output};
use crate::positions::Extent;

/// Characters shown of a stack or a variable.
const WIDTH: usize = 400;
/// Variables and calls that are listed.
const LISTED: usize = 100;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Scene {
    #[tsify(type = "\"paused\" | \"moving\" | \"asking\" | \"finished\" | \"failed\"")]
    state: &'static str,
    /// The name of the tab that all positions here are in.
    file: String,
    at_breakpoint: bool,
    time: f64,
    /// The latest time that the run is known to reach, and whether it ends there.
    last_time: f64,
    is_end_known: bool,
    /// Whether more work may tell more about that.
    is_looking_ahead: bool,
    /// The next step, or if that is in another source, the call that led there.
    here: Option<Extent>,
    grid: Option<Extent>,
    trail: Vec<Extent>,
    breakpoints: Vec<Extent>,
    /// The next step, if it is in a library or another tab.
    elsewhere: Option<Excerpt>,
    next: Option<Row>,
    /// An arrow, then the velocity.
    heading: Option<String>,
    /// The signs of that velocity: right, then down.
    direction: Option<(i8, i8)>,
    stacks: Vec<Row>,
    variables: Vec<Row>,
    /// The innermost first.
    calls: Vec<Row>,
    depth: usize,
    output: String,
    messages: Vec<Message>,
}

#[derive(Serialize, Tsify)]
pub struct Row {
    name: String,
    text: String,
}

#[derive(Serialize, Tsify)]
pub struct Excerpt {
    place: String,
    before: String,
    marked: String,
    after: String,
}

/// The file of one tab, among a machine's sources.
pub struct TabSource {
    name: String,
    offsets: Range<usize>,
    units: Utf16,
}

impl TabSource {
    /// If the machine has not loaded the file called `name`, it has no offsets.
    pub fn new(machine: &dyn Machine, files: &[ProgramFile], name: &str) -> Self {
        let found = machine.sources().iter().find(|(_, source)| {
            !source.is_bundled() && file_of(files, source.name()).is_some_and(|it| it.name == name)
        });
        let (offsets, text) =
            found.map_or((0..0, ""), |(base, it)| (base..base + it.text().len() + 1, it.text()));
        Self { name: name.into(), offsets, units: Utf16::of(text) }
    }

    pub fn offset(&self, position: usize) -> Option<usize> {
        Some(self.offsets.start + self.units.offset_after(position))
            .filter(|offset| self.offsets.contains(offset))
    }

    fn extent(&self, range: Range<usize>) -> Option<Extent> {
        let base = self.offsets.start;
        let is_in_tab = self.offsets.contains(&range.start);
        is_in_tab.then(|| Extent::new(&self.units, range.start - base..range.end - base))
    }
}

impl Scene {
    pub fn new(
        session: &Session,
        lookahead: &Lookahead,
        tab: &TabSource,
        messenger: &Messenger,
        is_looking_ahead: bool,
    ) -> Self {
        let now = session.now();
        let machine = session.machine();
        let highlights = Highlights::new(session);
        let operation = machine.operation();
        let velocity = operation.as_ref().and_then(|next| next.velocity);
        let calls = || (0..machine.depth()).filter_map(|index| machine.call(index));
        let mut path = machine.position().into_iter().chain(calls().map(|call| call.span));
        let mut messages = Vec::from_iter(now.remark.as_deref().map(Message::notice));
        if let State::Failed(fault) = &now.state {
            messages.push(messenger.message(fault));
        }
        let call_row = |call: esorun_toolkit::Call| {
            Row::new(&call.name, &machine.sources().place(call.span).to_string())
        };
        let focus = session.focus().filter(|span| tab.extent(span.range()).is_none());
        Self {
            state: state(session),
            file: tab.name.clone(),
            at_breakpoint: session.at_breakpoint,
            time: now.time() as f64,
            last_time: lookahead.extent(&session.timeline) as f64,
            is_end_known: lookahead.has_seen_end(&session.timeline),
            is_looking_ahead,
            here: path.find_map(|span| tab.extent(span.range())),
            trail: highlights.trail.iter().filter_map(|span| tab.extent(span.range())).collect(),
            breakpoints: session
                .breakpoints
                .iter()
                .filter_map(|&at| tab.extent(at..at + 1))
                .collect(),
            elsewhere: focus.map(|span| Excerpt::new(machine, span, highlights.grid.clone())),
            grid: highlights.grid.and_then(|grid| tab.extent(grid)),
            heading: velocity.map(message::heading),
            direction: velocity.map(|(right, down)| (right.signum() as i8, down.signum() as i8)),
            next: operation.map(|next| Row::new(&next.text, &next.summary)),
            stacks: machine.stacks(WIDTH).iter().map(Row::of).collect(),
            variables: machine.variables(LISTED, WIDTH).iter().map(Row::of).collect(),
            calls: calls().take(LISTED).map(call_row).collect(),
            depth: machine.depth(),
            output: show_output(&now.output),
            messages,
        }
    }
}

fn state(session: &Session) -> &'static str {
    match (&session.now().state, session.goal) {
        (State::Waiting, Some(_)) => "asking",
        (_, Some(_)) => "moving",
        (State::Finished, None) => "finished",
        (State::Failed(_), None) => "failed",
        (State::Running | State::Waiting, None) => "paused",
    }
}

impl Row {
    fn new(name: &str, text: &str) -> Self {
        Self { name: visible(name).into(), text: visible(text).into() }
    }

    fn of(view: &View) -> Self {
        Self::new(&view.name, &view.text)
    }
}

impl Excerpt {
    /// `span` within its `grid`, or else within its line.
    fn new(machine: &dyn Machine, span: Span, grid: Option<Range<usize>>) -> Self {
        let sources = machine.sources();
        let place = sources.place(span);
        let text = |start: usize, end: usize| sources.text(Span::new(start, end - start));
        let [before, after] = match grid {
            Some(grid) => [text(grid.start, span.range().start), text(span.range().end, grid.end)],
            None => [&place.before, &place.after].map(String::as_str),
        };
        let [before, marked, after] =
            [before, &place.marked, after].map(|part| show_output(part.as_bytes()));
        Self { place: place.to_string(), before, marked, after }
    }
}
