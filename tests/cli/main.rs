//! The binary, driven as a user drives it.

mod agreement;
mod args;
mod bless;
mod built_in;
mod cases;
#[cfg(unix)]
mod command;
mod compare;
mod compare_figures;
mod compare_reports;
mod compare_table;
mod conformance;
mod conveniences;
mod coverage;
#[cfg(unix)]
mod debug;
mod diff;
#[cfg(unix)]
mod docs;
mod files;
mod folder;
mod gallery;
mod generate;
mod guard;
#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod hosting;
mod idioms;
mod imports;
mod limits;
#[cfg(unix)]
mod links;
mod lsp;
mod mistakes;
#[cfg(unix)]
mod permissions;
mod picture;
#[cfg(unix)]
mod process;
mod profile;
mod repl;
mod reports;
mod run;
mod shebang;
#[cfg(unix)]
mod signals;
mod suite;
mod suite_warnings;
#[cfg(unix)]
mod terminal;
mod tools;
#[cfg(unix)]
mod wait;
mod watch;
