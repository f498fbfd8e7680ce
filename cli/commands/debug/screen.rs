//! The debugger's screen.

use esorun_toolkit::internal::text::{broken, text_of, visible_lines};
use esorun_toolkit::internal::{State, message, quoted, visible};
use esorun_toolkit::{Machine, View};
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length, Percentage};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::{Block, Clear, Paragraph, Wrap};
use unicode_width::UnicodeWidthStr;

use super::debugger::Debugger;
use super::keys;

pub fn draw(frame: &mut Frame<'_>, debugger: &mut Debugger) {
    let rows = [Length(1), Fill(3), Length(4), Fill(1), Length(2), Length(2)];
    let [title, middle, stacks, output, status, hints] = Layout::vertical(rows).areas(frame.area());
    let [source, side] = Layout::horizontal([Fill(1), Percentage(32)]).areas(middle);
    let [calls, variables] = Layout::vertical([Fill(2), Fill(3)]).areas(side);

    let machine = debugger.session.machine();
    let name = visible(debugger.listing.source(machine).name());
    let (lines, cursor) = debugger.listing.draw(&debugger.session, inside(source));
    pane(frame, source, &name, lines);
    if !debugger.is_asking() && !debugger.helping && inside(source).contains(cursor) {
        frame.set_cursor_position(cursor);
    }
    pane(frame, calls, &format!("calls: {}", machine.depth()), call_lines(machine, inside(calls)));
    let height = usize::from(inside(variables).height);
    let width = usize::from(inside(variables).width);
    let views = machine.variables(debugger.scroll + height, width);
    debugger.scroll = debugger.scroll.min(views.len().saturating_sub(height));
    let views = views[debugger.scroll..]
        .iter()
        .map(|View { name, text, .. }| visible(&format!("{name} = {text}")).into_owned());
    pane(frame, variables, "variables", views);
    pane(
        frame,
        stacks,
        "stacks, top at the right",
        stack_lines(machine, inside(stacks).width.into()),
    );
    pane(frame, output, "output", output_lines(&debugger.session.now().output, inside(output)));

    frame.render_widget(Line::from(headline(debugger)).reversed(), title);
    frame.render_widget(Paragraph::new(status_lines(debugger)).wrap(Wrap { trim: false }), status);
    frame.render_widget(Paragraph::new(keys::BRIEF.map(Line::from).to_vec()).dim(), hints);
    if debugger.helping {
        let area = frame.area().centered(Length(60), Length(keys::ALL.len() as u16 + 2));
        frame.render_widget(Clear, area);
        pane(frame, area, "keys", keys::ALL);
    }
}

fn inside(area: Rect) -> Rect {
    Block::bordered().inner(area)
}

fn pane<'a>(
    frame: &mut Frame<'_>,
    area: Rect,
    title: &str,
    lines: impl IntoIterator<Item = impl Into<Line<'a>>>,
) {
    let lines: Vec<Line<'_>> = lines.into_iter().map(Into::into).collect();
    frame.render_widget(
        Paragraph::new(lines).block(Block::bordered().title(format!(" {title} "))),
        area,
    );
}

fn headline(debugger: &Debugger) -> String {
    let session = &debugger.session;
    let machine = debugger.session.machine();
    let state = match session.now().state {
        _ if debugger.is_asking() => "waiting for input".into(),
        _ if debugger.playing.is_some() => format!("playing at {}/s", debugger.speed),
        _ if session.goal.is_some() => "running".into(),
        State::Finished => "finished".into(),
        State::Failed(_) => "failed".into(),
        _ if session.at_breakpoint => "at a breakpoint".into(),
        _ => String::from("paused"),
    };
    let place = session.focus().map(|span| machine.sources().place(span));
    let place = place.map(|place| format!("at {}:{}", place.line, place.column));
    let heading =
        machine.operation().and_then(|operation| operation.velocity).map(|(right, down)| {
            let arrow = [["↖", "↑", "↗"], ["←", "·", "→"], ["↙", "↓", "↘"]]
                [(down.signum() + 1) as usize][(right.signum() + 1) as usize];
            format!("heading {arrow} ({right}, {down})")
        });
    let libraries = session.libraries.then(|| "in libraries too".into());
    let parts =
        [Some(format!(" step {}", machine.steps())), Some(state), place, heading, libraries];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" │ ")
}

fn status_lines(debugger: &Debugger) -> Vec<Line<'static>> {
    let now = debugger.session.now();
    let remark =
        now.remark.as_ref().map(|remark| Line::from(visible(remark).into_owned()).yellow());
    let first = match (&now.state, now.machine.operation()) {
        _ if debugger.is_asking() => {
            let typed = Line::from(format!("input> {}█", visible(&debugger.typed))).bold();
            return vec![typed, "Enter sends the line, Ctrl-D ends the input, Esc pauses".into()];
        }
        (State::Failed(fault), _) => {
            return vec![Line::from(format!("error: {}", message::summary(fault))).red().bold()];
        }
        (_, Some(next)) => {
            visible(&format!("next: {}  {}", quoted(&next.text), next.summary)).into_owned()
        }
        (_, None) => "The program has ended. Step back with z, or restart with r.".into(),
    };
    [first.into()].into_iter().chain(remark).collect()
}

fn call_lines(machine: &dyn Machine, area: Rect) -> Vec<String> {
    let calls =
        (0..machine.depth()).filter_map(|index| machine.call(index)).take(area.height.into());
    let lines = calls.map(|call| {
        let place = machine.sources().place(call.span);
        format!("{} from {}:{}", visible(&call.name), place.line, place.column)
    });
    lines.collect()
}

/// The top of a stack matters most, so a line that is too long loses its start.
fn stack_lines(machine: &dyn Machine, width: usize) -> Vec<String> {
    let stacks = machine.stacks(width);
    let label = stacks.iter().map(|stack| stack.name.len()).max().unwrap_or(0);
    let room = width.saturating_sub(label + 3).max(1);
    let lines = stacks.iter().map(|View { name, text, .. }| {
        let text = visible(text);
        let start = text
            .char_indices()
            .map(|(index, _)| index)
            .find(|&index| text[index..].width() <= room)
            .unwrap_or(0);
        format!("{name:label$}  {}{}", if start > 0 { "…" } else { "" }, &text[start..])
    });
    lines.collect()
}

fn output_lines(output: &[u8], area: Rect) -> Vec<String> {
    let text = visible_lines(&text_of(output.strip_suffix(b"\n").unwrap_or(output)));
    let mut lines: Vec<_> = broken(&text, area.width.into()).map(Into::into).collect();
    lines.split_off(lines.len().saturating_sub(area.height.into()))
}
