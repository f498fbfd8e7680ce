//! The program's input, as it is typed or pasted.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::debugger::Debugger;

const NO_USE_FOR_PASTE: &str = "The input is given already, so the paste is ignored.";

/// Windows reports AltGr, with which many keyboards type `[`, `@` or `\`, as Ctrl and Alt.
pub fn has_control(key: &KeyEvent) -> bool {
    key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT)
}

pub fn pressed(event: &Event) -> Option<KeyEvent> {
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
    /// A paste is input, whether or not the program is asking yet.
    pub fn paste(&mut self, text: &str) {
        if self.session.timeline.is_input_closed() {
            self.notice = Some(NO_USE_FOR_PASTE.into());
        } else {
            self.type_text(&text.replace("\r\n", "\n").replace('\r', "\n"));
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

    pub fn edit_input(&mut self, key: KeyEvent) {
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
