//! What each key does.

use std::time::Instant;

use crossterm::event::{Event, KeyCode, KeyEvent};
use esorun_toolkit::internal::debug::Goal;

use super::debugger::Debugger;
use super::typing::{has_control, pressed};

/// The keys that are always on screen.
pub const BRIEF: [&str; 2] = [
    "s step  n over  o out  c continue  g to cursor  p play  +/- speed  Esc pause",
    "z back  Z run back  b breakpoint  r restart  l libraries  ? help  q quit",
];

/// What stands for them on a small screen.
pub const BRIEFEST: &str = "? help  q quit  s step  c continue";

pub const ALL: [&str; 17] = [
    "s, Space    step",
    "n           step over a call",
    "o           step out of this call",
    "c           continue to a breakpoint or the end",
    "g           run to the cursor",
    "p           play or pause; + and - change the speed",
    "Esc         pause",
    "z, Bksp     step back",
    "Z           run back to a breakpoint or the start",
    "b           set or clear a breakpoint at the cursor",
    "r           restart on the files as they are now",
    "l           step into bundled libraries, or over them",
    "arrows      move the cursor; also Home, End, PgUp, PgDn",
    "Tab         show the next source file",
    "[ ], { }    scroll the variables, and the output",
    "?           this help",
    "q, Ctrl-Z   quit, or suspend",
];

const PAGE: isize = 15;
const MAX_SPEED: u32 = 1024;
const NO_STEP_HERE: &str = "The program can never stop here; move the cursor to some code.";

impl Debugger {
    pub fn handle(&mut self, event: Event) {
        match (pressed(&event), event) {
            (Some(key), _) => self.press(key),
            (_, Event::Paste(text)) => self.paste(&text),
            _ => {}
        }
    }

    fn press(&mut self, key: KeyEvent) {
        self.notice = None;
        let control = has_control(&key);
        let is_moving = self.session.goal.is_some() || self.playing.is_some();
        match key.code {
            KeyCode::Char('c') if control && !is_moving => self.leaving = true,
            KeyCode::Char('c') if control => self.pause(),
            KeyCode::Char('z') if control => self.suspending = true,
            _ if std::mem::take(&mut self.helping) => self.leaving = key.code == KeyCode::Char('q'),
            KeyCode::Esc => self.pause(),
            _ if self.is_asking() => self.edit_input(key),
            _ if control => {}
            KeyCode::Char('p') if is_moving => self.pause(),
            code => self.command(code),
        }
    }

    fn pause(&mut self) {
        self.session.goal = None;
        self.playing = None;
    }

    fn command(&mut self, code: KeyCode) {
        let Self { session, source_pane, .. } = self;
        let goal = session.goal;
        match code {
            KeyCode::Char('s' | ' ') => session.step(),
            KeyCode::Char('n') => session.step_over(),
            KeyCode::Char('o') => session.step_out(),
            KeyCode::Char('c') => session.goal = Some(Goal::Breakpoint),
            KeyCode::Char('g') => {
                let is_accepted = session.run_to(source_pane.cursor(session.machine()));
                self.notice = (!is_accepted).then(|| NO_STEP_HERE.into());
            }
            KeyCode::Char('z') | KeyCode::Backspace => session.go_back(false),
            KeyCode::Char('Z') => session.go_back(true),
            KeyCode::Char('b') => {
                let is_accepted = session.toggle_breakpoint(source_pane.cursor(session.machine()));
                self.notice = (!is_accepted).then(|| NO_STEP_HERE.into());
            }
            KeyCode::Char('p') => self.playing = Some(Instant::now()),
            KeyCode::Char('+' | '=') => self.speed = MAX_SPEED.min(self.speed * 2),
            KeyCode::Char('-') => self.speed = 1.max(self.speed / 2),
            KeyCode::Char('l') => {
                session.libraries = !session.libraries;
                source_pane.follow(session);
            }
            KeyCode::Char('r') => self.restart(),
            KeyCode::Up => source_pane.move_cursor(session.machine(), -1, 0),
            KeyCode::Down => source_pane.move_cursor(session.machine(), 1, 0),
            KeyCode::Left => source_pane.move_cursor(session.machine(), 0, -1),
            KeyCode::Right => source_pane.move_cursor(session.machine(), 0, 1),
            KeyCode::PageUp => source_pane.move_cursor(session.machine(), -PAGE, 0),
            KeyCode::PageDown => source_pane.move_cursor(session.machine(), PAGE, 0),
            KeyCode::Home => source_pane.move_cursor(session.machine(), 0, isize::MIN),
            KeyCode::End => source_pane.move_cursor(session.machine(), 0, isize::MAX),
            KeyCode::Tab => source_pane.next_source(session.machine()),
            KeyCode::Char('[') => self.scroll = self.scroll.saturating_sub(1),
            KeyCode::Char(']') => self.scroll += 1,
            KeyCode::Char('{') => self.output_scroll += 1,
            KeyCode::Char('}') => self.output_scroll = self.output_scroll.saturating_sub(1),
            KeyCode::Char('?' | 'h') => self.helping = true,
            KeyCode::Char('q') => self.leaving = true,
            _ => {}
        }
        if self.session.goal != goal {
            self.playing = None;
        }
    }
}
