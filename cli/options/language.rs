//! A language as an argument.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use esorun_toolkit::Language;
use esorun_toolkit::internal::message::summary;

/// Parses a language's name, and offers the names to `--help` and to completion scripts.
#[derive(Clone, Debug)]
pub struct LanguageName;

impl TypedValueParser for LanguageName {
    type Value = &'static Language;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Self::Value, clap::Error> {
        let named = |name: String| Language::named(&name).map_err(|fault| summary(&fault));
        StringValueParser::new().try_map(named).parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Language::all().iter().map(|language| language.name().into())))
    }
}
