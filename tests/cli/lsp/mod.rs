//! `esorun lsp`, spoken to as an editor would.

mod answers;
mod connection;
mod diagnostics;
mod editor;
mod navigation;
mod protocol;
mod rename;
