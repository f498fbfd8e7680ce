//! `esorun lsp`: the language server.
//!
//! The toolkit's `Document` has the answers. Here, [`transport`] carries the messages, [`server`] follows
//! the protocol, [`workspace`] knows the open buffers and the files around them, and [`answers`] puts
//! each answer in the protocol's terms.

mod answers;
mod buffer;
mod client_file;
mod libraries;
mod lines;
mod overlay;
mod server;
mod transport;
mod uri;
mod workspace;

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use anyhow::Result;

use self::server::Server;
use crate::options::DialectArgs;
use crate::system::console;
use crate::system::status::Status;

/// How often an idle server looks whether an imported file has changed. Not every editor would say.
const DISK_POLL: Duration = Duration::from_millis(500);

// A seed is accepted as in a run, but has no effect.
#[derive(Debug, clap::Args)]
#[command(mut_arg("seed", |option| option.hide(true)))]
pub struct Args {
    /// Serve even if there is a program called `lsp`; it always speaks on standard input and output
    #[arg(long)]
    stdio: bool,
    #[command(flatten)]
    dialect: DialectArgs,
}

pub fn main(args: &Args) -> Result<Status> {
    if std::io::stdin().is_terminal() {
        console::say("This is a language server, for an editor to start. Ctrl-C ends it.");
    }
    let inbox = transport::listen()?;
    let mut server = Server::Starting(args.dialect.clone());
    loop {
        // Keystrokes that have piled up are all taken in, and then checked once.
        let received = match inbox.try_recv() {
            Ok(received) => Ok(received),
            Err(_) => {
                server.publish()?;
                inbox.recv_timeout(DISK_POLL)
            }
        };
        match received {
            Ok(Ok(message)) => {
                if let ControlFlow::Break(status) = server.take(message)? {
                    return Ok(status);
                }
            }
            Ok(Err(malformed)) => transport::refuse(&malformed.id, &malformed.error)?,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Ok(Status::Success),
        }
    }
}
