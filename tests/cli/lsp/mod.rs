//! `esorun lsp`, spoken to as an editor would.

mod answers;
mod connection;
mod diagnostics;
mod editor;
mod navigation;
#[cfg(unix)]
mod neovim;
mod protocol;
mod rename;
