//! Streams that wait.
//!
//! Any process that shares a pipe or a terminal with esorun can make it non-blocking. A read or a
//! write then fails where it would have waited.

use std::io::{self, ErrorKind, Read, Write};

#[cfg(unix)]
use std::os::fd::AsFd as Stream;
#[cfg(windows)]
use std::os::windows::io::AsHandle as Stream;

/// A stream that blocks, whatever its mode.
#[derive(Debug)]
pub struct Blocking<S>(pub S);

#[derive(Clone, Copy, Debug)]
pub enum Direction {
    In,
    Out,
}

impl<S: Stream> Blocking<S> {
    /// Tries `attempt` again for as long as it would block.
    pub fn retry<T>(
        &mut self,
        direction: Direction,
        mut attempt: impl FnMut(&mut S) -> io::Result<T>,
    ) -> io::Result<T> {
        loop {
            match attempt(&mut self.0) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => _ = wait(&self.0, direction),
                result => return result,
            }
        }
    }
}

impl<S: Stream + Read> Read for Blocking<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.retry(Direction::In, |stream| stream.read(buffer))
    }
}

impl<S: Stream + Write> Write for Blocking<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.retry(Direction::Out, |stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.retry(Direction::Out, Write::flush)
    }
}

/// Waits a moment at most, and returns whether `stream` is ready. One with a fault counts as ready,
/// so that the next read or write shows it.
#[cfg(unix)]
pub fn wait(stream: &impl Stream, direction: Direction) -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::io::Errno;

    let ready = match direction {
        Direction::In => PollFlags::IN,
        Direction::Out => PollFlags::OUT,
    };
    let moment = Timespec { tv_sec: 0, tv_nsec: 200_000_000 };
    !matches!(poll(&mut [PollFd::new(stream, ready)], Some(&moment)), Ok(0) | Err(Errno::INTR))
}

/// Windows has no way to tell whether a pipe is ready.
#[cfg(windows)]
pub fn wait(_: &impl Stream, _: Direction) -> bool {
    std::thread::sleep(std::time::Duration::from_millis(1));
    true
}
