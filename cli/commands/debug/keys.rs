//! What each key does.

use std::time::Instant;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use esorun_toolkit::internal::Goal;

use super::debugger::Debugger;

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
    "r           restart, and ask for input afresh",
    "l           step into bundled libraries, or over them",
    "arrows      move the cursor; also Home, End, PgUp, PgDn",
    "Tab         show the next source file",
    "[ ]         scroll the variables",
    "?           this help",
    "q, Ctrl-Z   quit, or suspend",
];

const PAGE: isize = 15;
const MAX_SPEED: u32 = 1024;
const NO_STEP_HERE: &str = "The program can never stop here; move the cursor to some code.";
const NO_USE_FOR_PASTE: &str = "The input is given already, so the paste is ignored.";

/// Windows reports AltGr, with which many keyboards type `[`, `@` or `\`, as Ctrl and Alt.
fn has_control(key: &KeyEvent) -> bool {
    key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT)
}

fn pressed(event: &Event) -> Option<KeyEvent> {
    event.as_key_event().filter(|key| key.kind != KeyEventKind::Release)
}

/// The character that a key types.
fn character(key: KeyEvent) -> Option<char> {
    match (key.code, has_control(&key)) {
        (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => Some('\n'),
        (KeyCode::Tab, _) => Some('\t'),
        (KeyCode::Char(character), false) => Some(character),
        _ => None,
    }
}

impl Debugger {
    pub fn handle(&mut self, event: Event) {
        match (pressed(&event), event) {
            (Some(key), _) => self.press(key),
            (_, Event::Paste(text)) if self.asks && !self.session.timeline.is_input_closed() => {
                self.type_text(&text.replace("\r\n", "\n").replace('\r', "\n"));
            }
            (_, Event::Paste(_)) => self.refusal = Some(NO_USE_FOR_PASTE),
            _ => {}
        }
    }

    /// Takes events that came together while the program was asking.
    ///
    /// A terminal may send a paste as keys. Its later lines must not become commands once the first
    /// has been sent, so all of them are typed at once.
    pub fn take_input(&mut self, events: Vec<Event>) {
        let mut text = String::new();
        for event in events {
            match pressed(&event).map(character) {
                Some(Some(character)) if self.is_asking() => text.push(character),
                // Windows reports each release too.
                None if event.is_key() => {}
                _ => {
                    self.type_text(&std::mem::take(&mut text));
                    self.work();
                    self.handle(event);
                }
            }
        }
        self.type_text(&text);
    }

    fn press(&mut self, key: KeyEvent) {
        self.refusal = None;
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

    fn edit_input(&mut self, key: KeyEvent) {
        match key.code {
            KeyCode::Char('d') if has_control(&key) => {
                self.session.timeline.give(std::mem::take(&mut self.typed).as_bytes(), true)
            }
            KeyCode::Backspace => drop(self.typed.pop()),
            _ => self.type_text(&String::from_iter(character(key))),
        }
    }

    /// Adds to the line of input, and sends each line that is complete.
    fn type_text(&mut self, text: &str) {
        self.typed.push_str(text);
        if let Some(end) = self.typed.rfind('\n') {
            let lines: String = self.typed.drain(..=end).collect();
            self.session.timeline.give(lines.as_bytes(), false);
        }
    }

    fn command(&mut self, code: KeyCode) {
        let Self { session, listing, .. } = self;
        let goal = session.goal;
        match code {
            KeyCode::Char('s' | ' ') => session.step(),
            KeyCode::Char('n') => session.step_over(),
            KeyCode::Char('o') => session.step_out(),
            KeyCode::Char('c') => session.goal = Some(Goal::Breakpoint),
            KeyCode::Char('g') => {
                let is_accepted = session.run_to(listing.cursor(session.machine()));
                self.refusal = (!is_accepted).then_some(NO_STEP_HERE);
            }
            KeyCode::Char('z') | KeyCode::Backspace => session.go_back(false),
            KeyCode::Char('Z') => session.go_back(true),
            KeyCode::Char('b') => {
                let is_accepted = session.toggle_breakpoint(listing.cursor(session.machine()));
                self.refusal = (!is_accepted).then_some(NO_STEP_HERE);
            }
            KeyCode::Char('p') => self.playing = Some(Instant::now()),
            KeyCode::Char('+' | '=') => self.speed = MAX_SPEED.min(self.speed * 2),
            KeyCode::Char('-') => self.speed = 1.max(self.speed / 2),
            KeyCode::Char('l') => {
                session.libraries = !session.libraries;
                listing.follow(session);
            }
            KeyCode::Char('r') => {
                session.restart(self.asks);
                self.playing = None;
                listing.follow(session);
            }
            KeyCode::Up => listing.move_cursor(session.machine(), -1, 0),
            KeyCode::Down => listing.move_cursor(session.machine(), 1, 0),
            KeyCode::Left => listing.move_cursor(session.machine(), 0, -1),
            KeyCode::Right => listing.move_cursor(session.machine(), 0, 1),
            KeyCode::PageUp => listing.move_cursor(session.machine(), -PAGE, 0),
            KeyCode::PageDown => listing.move_cursor(session.machine(), PAGE, 0),
            KeyCode::Home => listing.move_cursor(session.machine(), 0, isize::MIN),
            KeyCode::End => listing.move_cursor(session.machine(), 0, isize::MAX),
            KeyCode::Tab => listing.next_source(session.machine()),
            KeyCode::Char('[') => self.scroll = self.scroll.saturating_sub(1),
            KeyCode::Char(']') => self.scroll += 1,
            KeyCode::Char('?' | 'h') => self.helping = true,
            KeyCode::Char('q') => self.leaving = true,
            _ => {}
        }
        if self.session.goal != goal {
            self.playing = None;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No terminal sends this, so it cannot be tested through one.
    #[test]
    fn altgr_types_its_character() {
        let altgr = KeyModifiers::CONTROL | KeyModifiers::ALT;
        assert_eq!(character(KeyEvent::new(KeyCode::Char('@'), altgr)), Some('@'));
        assert_eq!(character(KeyEvent::new(KeyCode::Char('q'), KeyModifiers::CONTROL)), None);
    }
}
