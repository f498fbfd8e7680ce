//! The debugger's screen.

use esorun_toolkit::internal::message;
use esorun_toolkit::internal::run::State;
use esorun_toolkit::internal::text::{cut, hard_wrap, quoted, text_of, visible, visible_lines};
use esorun_toolkit::{Machine, View};
use ratatui::Frame;
use ratatui::layout::Constraint::Length;
use ratatui::layout::Rect;
use ratatui::style::{Color, Style, Stylize};
use ratatui::text::Line;
use ratatui::widgets::{Borders, Clear};
use unicode_width::UnicodeWidthStr;

use super::debugger::Debugger;
use super::keys;
use super::layout::{Areas, Side};
use super::pane::{Content, Pane, draw_lines};
use crate::show::layout::{cut_start, wrap};

const HELP_WIDTH: u16 = 60;
const PROMPT: &str = "input> ";

pub fn draw(frame: &mut Frame<'_>, debugger: &mut Debugger) {
    let areas = Areas::new(frame.area(), debugger.session.machine().stacks(0).len() as u16);
    if let Some(side) = &areas.side {
        draw_side(frame, side, debugger);
    }
    let machine = debugger.session.machine();
    let name = visible(debugger.source_pane.source(machine).name());
    let (source, cursor) = debugger.source_pane.draw(
        &debugger.session,
        debugger.loader.program(),
        areas.source.inside(),
    );
    areas.source.draw(frame, &name, source);
    if !debugger.is_asking() && !debugger.helping && areas.source.inside().contains(cursor) {
        frame.set_cursor_position(cursor);
    }
    let stacks = stack_lines(machine, areas.stacks.inside().width.into());
    areas.stacks.draw(frame, "stacks, top at the right", stacks);
    let output = &debugger.session.timeline.now.output;
    let output = output_lines(output, &mut debugger.output_scroll, areas.output.inside());
    areas.output.draw(frame, "output", output);

    frame.buffer_mut().set_style(areas.headline, Style::new().reversed());
    draw_lines(frame, areas.headline, vec![headline(debugger).into()]);
    draw_lines(frame, areas.status, status_lines(debugger, areas.status));
    draw_lines(frame, areas.hints, hint_lines(areas.hints));
    if debugger.helping {
        let area = frame.area().centered(Length(HELP_WIDTH), Length(keys::ALL.len() as u16 + 2));
        frame.render_widget(Clear, area);
        Pane { area, borders: Borders::ALL }.draw(frame, "keys", keys::ALL.into_iter().collect());
    }
    // With `NO_COLOR`, the terminal library writes each change of colour as a reset of all styles,
    // which would lose bold and reverse too. So the colours are removed here.
    if anstream::stdout().current_choice() == anstream::ColorChoice::Never {
        let area = frame.area();
        frame.buffer_mut().set_style(area, Style::new().fg(Color::Reset).bg(Color::Reset));
    }
}

fn draw_side(frame: &mut Frame<'_>, side: &Side, debugger: &mut Debugger) {
    let machine = debugger.session.machine();
    let calls = call_lines(machine, side.calls.inside());
    side.calls.draw(frame, &format!("calls: {}", machine.depth()), calls);

    let Rect { width, height, .. } = side.variables.inside();
    let [width, height] = [width, height].map(usize::from);
    // One more is fetched than fits, so that the pane can mark that there are others.
    let views = machine.variables(debugger.scroll + height + 1, width);
    let mut lines: Vec<_> = views.iter().flat_map(|view| variable_lines(view, width)).collect();
    debugger.scroll = debugger.scroll.min(lines.len().saturating_sub(height));
    let shown = Content { above: debugger.scroll > 0, ..lines.drain(debugger.scroll..).collect() };
    side.variables.draw(frame, "variables", shown);
}

/// A value that fits only without its name gets a line of its own.
fn variable_lines(View { name, text, .. }: &View, width: usize) -> Vec<String> {
    let [name, value] = [name, text].map(|text| visible(text));
    let line = format!("{name} = {value}");
    if line.width() > width && value.width() < width {
        return vec![format!("{name} ="), format!(" {value}")];
    }
    vec![line]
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
    let velocity = machine.operation().and_then(|operation| operation.velocity);
    let heading = velocity.map(|velocity| format!("heading {}", message::heading(velocity)));
    let libraries = session.libraries.then(|| "in libraries too".into());
    let parts =
        [Some(format!(" step {}", machine.steps())), Some(state), place, heading, libraries];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" │ ")
}

fn status_lines(debugger: &Debugger, area: Rect) -> Vec<Line<'static>> {
    let now = debugger.session.now();
    let (first, style) = match (&debugger.notice, &now.state, now.machine.operation()) {
        _ if debugger.is_asking() => {
            let room = usize::from(area.width).saturating_sub(PROMPT.len() + 1);
            let typed = format!("{PROMPT}{}█", cut_start(&visible(&debugger.typed), room));
            return vec![
                typed.bold().into(),
                "Enter sends the line, Ctrl-D ends the input, Esc pauses".into(),
            ];
        }
        (Some(notice), ..) => (notice.clone(), Style::new().yellow()),
        (_, State::Failed(fault), _) => {
            return paragraph(
                &format!("error: {}", message::summary(fault)),
                Style::new().red().bold(),
                area,
            );
        }
        (_, _, Some(next)) => {
            (format!("next: {}  {}", quoted(&next.text), next.summary), Style::new())
        }
        (_, _, None) => {
            ("The program has ended. Step back with z, or restart with r.".into(), Style::new())
        }
    };
    let first = visible(&first).into_owned();
    match &now.remark {
        Some(remark) if area.height > 1 => {
            vec![Line::styled(first, style), visible(remark).into_owned().yellow().into()]
        }
        _ => paragraph(&first, style, area),
    }
}

/// `text`, wrapped to fill `area`.
fn paragraph(text: &str, style: Style, area: Rect) -> Vec<Line<'static>> {
    let width = usize::from(area.width).max(1);
    let mut lines = wrap(text, width);
    let last = usize::from(area.height).saturating_sub(1);
    if lines.len() > last + 1 {
        let rest = lines.split_off(last).join(" ");
        lines.push(cut(&rest, width));
    }
    lines.into_iter().map(|line| Line::styled(line, style)).collect()
}

fn hint_lines(area: Rect) -> Vec<Line<'static>> {
    let fits = usize::from(area.height) >= keys::BRIEF.len()
        && keys::BRIEF.iter().all(|line| line.len() <= area.width.into());
    let hints = if fits { &keys::BRIEF[..] } else { &[keys::BRIEFEST] };
    hints.iter().map(|&line| Line::from(line).dim()).collect()
}

fn call_lines(machine: &dyn Machine, area: Rect) -> Content {
    let calls = (0..machine.depth()).filter_map(|index| machine.call(index));
    // One more is taken than fits, so that the pane can mark that there are others.
    let lines = calls.take(usize::from(area.height) + 1).map(|call| {
        let place = machine.sources().place(call.span);
        format!("{} from {}:{}", visible(&call.name), place.line, place.column)
    });
    lines.collect()
}

/// The top of a stack matters most, so a line that is too long loses its start.
fn stack_lines(machine: &dyn Machine, width: usize) -> Content {
    let stacks = machine.stacks(width);
    let label = stacks.iter().map(|stack| stack.name.len()).max().unwrap_or(0);
    let room = width.saturating_sub(label + 2);
    let line = |View { name, text, .. }: &View| {
        format!("{name:label$}  {}", cut_start(&visible(text), room))
    };
    stacks.iter().map(line).collect()
}

/// The end of `output`, less `scroll` lines. It is never scrolled past its start.
fn output_lines(output: &[u8], scroll: &mut usize, area: Rect) -> Content {
    let text = visible_lines(&text_of(output.strip_suffix(b"\n").unwrap_or(output)));
    let lines: Vec<_> = hard_wrap(&text, area.width.into()).collect();
    let hidden = lines.len().saturating_sub(area.height.into());
    *scroll = hidden.min(*scroll);
    let first = hidden - *scroll;
    let shown = lines[first..].iter().take(area.height.into()).map(|&line| line.to_owned());
    Content { above: first > 0, below: *scroll > 0, ..shown.collect() }
}
