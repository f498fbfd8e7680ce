//! `esorun-bindgen MODULE FOLDER` writes the JavaScript and the types for a WebAssembly module.
//!
//! This is the job of the `wasm-bindgen` command, which must have the very version of the library
//! that the module was built with. Here one lock file holds both, and nothing has to be installed.

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = &arguments[..] else { bail!("usage: esorun-bindgen MODULE FOLDER") };
    Bindgen::new()
        .input_path(module)
        .out_name("esorun")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)
}
