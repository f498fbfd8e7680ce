//! `esorun man`.

use anyhow::Result;
use clap::Command;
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
        page.extend(section(subcommand)?.bytes());
    }
    top.render_extra_section(&mut page)?;
    console::write(&page).map(|()| Status::Success)
}

/// What would be the sections of a subcommand's own page, one level down.
fn section(subcommand: &Command) -> Result<String> {
    let man = Man::new(subcommand.clone());
    let mut parts = Vec::new();
    man.render_synopsis_section(&mut parts)?;
    man.render_description_section(&mut parts)?;
    man.render_options_section(&mut parts)?;
    let parts = String::from_utf8(parts)?.replace("\n.SH ", "\n.SS ");
    Ok(format!(".SH \"ESORUN {}\"\n{parts}", subcommand.get_name().to_uppercase()))
}
