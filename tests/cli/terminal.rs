//! esorun on a real pseudo-terminal.

use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize, native_pty_system};

use crate::folder::{ESORUN, Folder};

/// Only a test that has already failed waits this long.
const TIMEOUT: Duration = Duration::from_secs(60);

pub struct Terminal {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    modes: String,
}

impl Terminal {
    /// Starts at 80 by 24.
    pub fn start(folder: &Folder, arguments: &str) -> Self {
        let mut command = CommandBuilder::new(ESORUN);
        command.args(shlex::split(arguments).unwrap());
        Self::spawn(folder, command)
    }

    /// Runs a shell script in which `$ESORUN` is the binary.
    pub fn shell(folder: &Folder, script: &str) -> Self {
        let mut command = CommandBuilder::new("bash");
        command.args(["-c", script]);
        command.env("ESORUN", ESORUN);
        Self::spawn(folder, command)
    }

    fn spawn(folder: &Folder, mut command: CommandBuilder) -> Self {
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let modes = format!("{:?}", pair.master.get_termios());
        command.cwd(folder.path());
        command.env("TERM", "xterm");
        command.env_remove("NO_COLOR");
        command.env("XDG_STATE_HOME", folder.join(".state"));
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            // Linux can report the end while a process's last output is still on its way. So this
            // reads to the end twice.
            for _ in 0..2 {
                while let Ok(length @ 1..) = reader.read(&mut buffer)
                    && sender.send(buffer[..length].to_vec()).is_ok()
                {}
            }
        });
        let keyboard = pair.master.take_writer().unwrap();
        Self {
            master: pair.master,
            child,
            keyboard,
            output,
            parser: vt100::Parser::new(24, 80, 0),
            modes,
        }
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn resize(&mut self, rows: u16, cols: u16) -> &mut Self {
        self.parser.screen_mut().set_size(rows, cols);
        self.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    /// The colour of the first character of `text`, on the last row that shows it.
    pub fn colour_of(&self, text: &str) -> Option<u8> {
        let rows = self.screen().rows(0, u16::MAX).enumerate();
        let places = rows.filter_map(|(y, row)| Some((y, row[..row.find(text)?].chars().count())));
        let (y, x) = places.last().unwrap();
        match self.screen().cell(y as u16, x as u16).unwrap().fgcolor() {
            vt100::Color::Idx(index) => Some(index),
            _ => None,
        }
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    #[track_caller]
    pub fn until(&mut self, holds: impl Fn(&str) -> bool) -> &mut Self {
        loop {
            let rows = self.screen().rows(0, u16::MAX).map(|row| row.trim_end().to_owned() + "\n");
            let text: String = rows.collect();
            if holds(&text) {
                return self;
            }
            let bytes = self.output.recv_timeout(TIMEOUT);
            self.parser.process(&bytes.unwrap_or_else(|_| panic!("the screen stays at:\n{text}")));
        }
    }

    /// Waits until all of `parts` are on the screen.
    #[track_caller]
    pub fn sees(&mut self, parts: &[&str]) -> &mut Self {
        self.until(|text| parts.iter().all(|part| text.contains(part)))
    }

    /// Waits until the screen ends with `end`.
    #[track_caller]
    pub fn ends_with(&mut self, end: &str) -> &mut Self {
        self.until(|text| text.trim_end().ends_with(end))
    }

    /// Sends `text` as a terminal with bracketed paste does.
    pub fn paste(&mut self, text: &str) -> &mut Self {
        self.press(&format!("\x1B[200~{}\x1B[201~", text.replace('\n', "\r")))
    }

    pub fn signal(&mut self, name: &str) -> &mut Self {
        let kill = format!("kill -{name} {}", self.child.process_id().unwrap());
        std::process::Command::new("sh").args(["-c", &kill]).status().unwrap();
        self
    }

    /// Waits for a successful end that leaves the terminal as it was.
    #[track_caller]
    pub fn ends(&mut self) {
        assert!(self.status().success());
    }

    /// The same for an end by a signal.
    #[track_caller]
    pub fn dies(&mut self) {
        assert!(self.status().signal().is_some());
    }

    #[track_caller]
    fn status(&mut self) -> ExitStatus {
        while let Ok(bytes) = self.output.recv_timeout(TIMEOUT) {
            self.parser.process(&bytes);
        }
        let status = self.child.wait().unwrap();
        self.is_restored();
        status
    }

    #[track_caller]
    pub fn is_restored(&mut self) -> &mut Self {
        let screen = self.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(format!("{:?}", self.master.get_termios()), self.modes);
        self
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let _ = self.child.kill();
        }
    }
}
