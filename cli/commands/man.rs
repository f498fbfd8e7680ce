//! `esorun man`.

use anyhow::Result;
use clap::{Arg, Command};
use clap_mangen::Man;

use crate::system::console;
use crate::system::status::Status;

/// Writes one page, with a section for each subcommand.
pub fn main(mut cli: Command) -> Result<Status> {
    cli.build();
    let top = Man::new(cli.clone());
    let mut page = Vec::new();
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    top.render_description_section(&mut page)?;
    top.render_options_section(&mut page)?;
    // The options of `run` are the ones above.
    for subcommand in cli.get_subcommands().filter(|subcommand| subcommand.get_name() != "run") {
        page.extend(section(subcommand, &cli)?.bytes());
    }
    let mut examples = Vec::new();
    top.render_extra_section(&mut examples)?;
    page.extend(String::from_utf8(examples)?.replace(".SH EXTRA", ".SH NOTES").bytes());
    console::write(&page).map(|()| Status::Success)
}

/// What would be the sections of a subcommand's own page, one level down. The options that
/// `top` has too are only named.
fn section(subcommand: &Command, top: &Command) -> Result<String> {
    let is_above = |option: &Arg| {
        let is_same = |above: &Arg| {
            above.get_id() == option.get_id() && above.get_help() == option.get_help()
        };
        !option.is_positional() && !option.is_hide_set() && top.get_arguments().any(is_same)
    };
    let shared: Vec<_> = subcommand.get_arguments().filter(|option| is_above(option)).collect();
    let own = subcommand
        .clone()
        .mut_args(|option| if is_above(&option) { option.hide(true) } else { option });
    let man = Man::new(own);
    let mut parts = Vec::new();
    man.render_synopsis_section(&mut parts)?;
    man.render_description_section(&mut parts)?;
    man.render_options_section(&mut parts)?;
    let parts = String::from_utf8(parts)?.replace("\n.SH ", "\n.SS ");
    let title = subcommand.get_name().to_uppercase();
    let shared: Vec<_> = shared.into_iter().map(spelling).collect();
    let shared = format!(".PP\nIt also takes these, as above: {}.\n", shared.join(", "));
    Ok(format!(".SH \"ESORUN {title}\"\n{parts}{shared}"))
}

fn spelling(option: &Arg) -> String {
    let long = option.get_long().map(|long| format!("--{long}"));
    let name = long.or(option.get_short().map(|short| format!("-{short}"))).unwrap_or_default();
    format!(r"\%{}", name.replace('-', r"\-"))
}
