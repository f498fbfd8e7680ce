//! Running another program, within limits on its time and its output.
//!
//! Threads wait for its two streams and for its end, and send what they learn down one channel. The
//! main thread waits only on that channel, with a timeout, so nothing that the child does can block
//! it.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread;
use std::time::Duration;

use esorun_toolkit::internal::run::Stopwatch;
use esorun_toolkit::{Limit, Limits};

use super::clock;
use super::group::{self, Group};

/// Bytes read at a time, and the readings that may wait in the channel.
const CHUNK: usize = 32 << 10;
const WAITING_CHUNKS: usize = 8;
/// Bytes kept of the end of standard error, where the cause of a failure usually stands.
const KEPT_MESSAGES: usize = 1000;
/// After the child has ended, how long the processes that it started may go on writing.
const GRACE: Duration = Duration::from_millis(200);
/// After those are killed, how long the streams may take to close. Only a process that escaped
/// being killed keeps them open.
const DRAIN_TIMEOUT: Duration = Duration::from_secs(1);

#[derive(Debug)]
pub enum ChildOutcome {
    Exited(ExitStatus),
    Stopped(Limit),
    /// A signal has suspended it, most likely because it wanted the terminal.
    Suspended,
}

#[derive(Debug)]
pub struct Finished {
    pub outcome: ChildOutcome,
    pub output: Vec<u8>,
    /// The end of its standard error.
    pub messages: Vec<u8>,
    pub time: Duration,
}

enum Event {
    Output(Vec<u8>),
    Messages(Vec<u8>),
    Exit(io::Result<Option<ExitStatus>>),
}

/// Runs `words`, of which there is at least one. What it starts is stopped with it.
pub fn run(words: &[OsString], input: Option<File>, limits: &Limits) -> io::Result<Finished> {
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).stdin(input.map_or_else(Stdio::null, Into::into));
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let stopwatch = Stopwatch::start(&clock::now);
    let (mut child, group) = Group::start(&mut command)?;

    let (sender, events) = sync_channel(WAITING_CHUNKS);
    forward(child.stdout.take(), Event::Output, sender.clone())?;
    forward(child.stderr.take(), Event::Messages, sender.clone())?;
    thread::Builder::new().spawn(move || sender.send(Event::Exit(group::wait(child))))?;
    let room = limits.max_output.and_then(|bytes| bytes.try_into().ok()).unwrap_or(usize::MAX);
    let mut listener =
        Listener { events, output: Vec::new(), room, messages: Vec::new(), is_over: false };

    let timeout = limits.timeout.unwrap_or(Duration::MAX);
    let mut outcome = match listener.listen(timeout)? {
        Some(outcome) => outcome,
        None if group.has_stopped_member() => ChildOutcome::Suspended,
        None => ChildOutcome::Stopped(Limit::Time),
    };
    let time = stopwatch.elapsed();
    if matches!(outcome, ChildOutcome::Exited(_)) {
        outcome = listener.listen(GRACE)?.unwrap_or(outcome);
    }
    if !listener.is_over {
        group.stop();
    }
    if matches!(outcome, ChildOutcome::Exited(_)) {
        outcome = listener.listen(DRAIN_TIMEOUT)?.unwrap_or(outcome);
    }
    Ok(Finished { outcome, output: listener.output, messages: listener.messages, time })
}

/// Passes on what `stream` gives, until it ends or nobody listens.
fn forward(
    stream: Option<impl Read + Send + 'static>,
    as_event: fn(Vec<u8>) -> Event,
    sender: SyncSender<Event>,
) -> io::Result<()> {
    let mut stream = stream.ok_or(ErrorKind::BrokenPipe)?;
    let mut buffer = vec![0; CHUNK];
    thread::Builder::new().spawn(move || {
        loop {
            match stream.read(&mut buffer) {
                Ok(length @ 1..) if sender.send(as_event(buffer[..length].into())).is_ok() => {}
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                _ => return,
            }
        }
    })?;
    Ok(())
}

struct Listener {
    events: Receiver<Event>,
    output: Vec<u8>,
    /// The length that `output` may reach.
    room: usize,
    messages: Vec<u8>,
    /// Whether the child has ended and both streams are closed.
    is_over: bool,
}

impl Listener {
    /// Collects events until one ends the run. It gives `None` if `timeout` runs out first, or if
    /// there will be no more events.
    fn listen(&mut self, timeout: Duration) -> io::Result<Option<ChildOutcome>> {
        let stopwatch = Stopwatch::start(&clock::now);
        while let Some(left) = timeout.checked_sub(stopwatch.elapsed()) {
            let event = match self.events.recv_timeout(left) {
                Ok(event) => event,
                // If esorun was suspended meanwhile, there is still time left.
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => {
                    self.is_over = true;
                    break;
                }
            };
            match event {
                Event::Exit(status) => {
                    return Ok(Some(status?.map_or(ChildOutcome::Suspended, ChildOutcome::Exited)));
                }
                Event::Output(bytes) => {
                    self.output.extend(bytes);
                    if self.output.len() > self.room {
                        self.output.truncate(self.room);
                        return Ok(Some(ChildOutcome::Stopped(Limit::Output)));
                    }
                }
                Event::Messages(bytes) => {
                    self.messages.extend(bytes);
                    self.messages.drain(..self.messages.len().saturating_sub(KEPT_MESSAGES));
                }
            }
        }
        Ok(None)
    }
}
