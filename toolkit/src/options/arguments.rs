//! Options with their values.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use esorun_common::engine::Fault;
use esorun_common::{Diagnostic, Limit};

use super::table::{Choices, Field, Group, OptionRow, Site};
use super::{Options, quantity};
use crate::language::Language;
use crate::language::dialect::check_merthese_module;
use crate::limits::Limits;
use crate::text::name_of;
use crate::tree::Tree;
use crate::tree::imports::Folders;

/// An option with one value. A list of modules makes one of these for each module.
#[derive(Clone, Debug, PartialEq)]
pub struct Argument {
    pub row: &'static OptionRow,
    value: Value,
}

#[derive(Clone, Debug, PartialEq)]
enum Value {
    /// The value of a flag that is given.
    On,
    Language(&'static Language),
    Folder(PathBuf),
    Module(String),
    Number(u64),
    Time(Duration),
}

/// Options in the order in which they were given. Unlike [`Options`], they can be sent to a thread.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Arguments(Vec<Argument>);

/// A value, or an item of a list, that its option does not take.
#[derive(Debug)]
pub struct BadValue {
    pub value: String,
    pub cause: Fault,
}

impl OptionRow {
    /// What the option says with this `value`. That of a flag is ignored.
    pub fn parse(&'static self, value: &OsStr) -> Result<Arguments, BadValue> {
        let text = name_of(value);
        let items = match self.field {
            Field::Modules(_) => text.split(',').map(str::trim).collect(),
            _ => vec![text.as_str()],
        };
        let parse_item = |item: &str| match self.field {
            Field::Flag(_) | Field::Nothing => Ok(Value::On),
            Field::Language => Language::named(item).map(Value::Language),
            Field::Folders if item.is_empty() => Err(Diagnostic::error("expected a folder")),
            Field::Folders => Ok(Value::Folder(value.into())),
            Field::Modules(_) => check_merthese_module(item).map(|()| Value::Module(item.into())),
            Field::Number(unit, _) => {
                unit.parse(item).map(Value::Number).map_err(Diagnostic::error)
            }
            Field::Seconds(_) => {
                quantity::seconds(item).map(Value::Time).map_err(Diagnostic::error)
            }
        };
        let argument = |item| match parse_item(item) {
            Ok(value) => Ok(Argument { row: self, value }),
            Err(cause) => Err(BadValue { value: item.into(), cause }),
        };
        items.into_iter().map(argument).collect()
    }
}

impl Argument {
    /// Its value as it is written, unless it is a flag.
    fn value_word(&self) -> Option<OsString> {
        Some(match (&self.value, &self.row.field) {
            (Value::On, _) => return None,
            (Value::Language(language), _) => language.name().into(),
            (Value::Folder(folder), _) => folder.into(),
            (Value::Module(name), _) => name.into(),
            (&Value::Number(number), Field::Number(unit, _)) => unit.write(number).into(),
            (Value::Number(number), _) => number.to_string().into(),
            (Value::Time(time), _) => time.as_secs_f64().to_string().into(),
        })
    }

    /// As one word: `--prelude`, `--extend=kerm`.
    pub fn as_switch(&self) -> String {
        let name = self.row.name;
        self.value_word().map_or(name.into(), |value| format!("{name}={}", name_of(value)))
    }

    /// Whether it asks for more than `limits` allow.
    pub(crate) fn exceeds(&self, limits: &Arguments) -> bool {
        limits.of_row(self.row).any(|most| match (&self.value, &most.value) {
            (Value::Number(wanted), Value::Number(most)) => wanted > most,
            (Value::Time(wanted), Value::Time(most)) => wanted > most,
            _ => false,
        })
    }

    fn apply_to(&self, chosen: &mut Choices) {
        match (&self.row.field, &self.value) {
            (Field::Language, &Value::Language(named)) => chosen.options.language = Some(named),
            (Field::Flag(flag), _) => *flag(chosen) = true,
            (Field::Modules(list), Value::Module(name)) => list(chosen).push(name.clone()),
            (Field::Number(_, field), &Value::Number(number)) => *field(chosen) = Some(number),
            (Field::Seconds(field), &Value::Time(time)) => *field(chosen) = Some(time),
            // A folder takes effect only together with a tree of files.
            _ => {}
        }
    }
}

impl Arguments {
    /// The arguments that give these `options` and `limits`, in the order of the table.
    pub fn giving(options: &Options, limits: &Limits) -> Self {
        let chosen = &mut Choices { options: options.clone(), limits: limits.clone() };
        let mut arguments = Vec::new();
        for row in OptionRow::all() {
            let values = match row.field {
                Field::Language => Vec::from_iter(options.language.map(Value::Language)),
                Field::Flag(flag) => Vec::from_iter(flag(chosen).then_some(Value::On)),
                Field::Modules(list) => list(chosen).drain(..).map(Value::Module).collect(),
                Field::Number(_, field) => Vec::from_iter(field(chosen).map(Value::Number)),
                Field::Seconds(field) => Vec::from_iter(field(chosen).map(Value::Time)),
                Field::Folders | Field::Nothing => Vec::new(),
            };
            arguments.extend(values.into_iter().map(|value| Argument { row, value }));
        }
        Self(arguments)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Argument> {
        self.0.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// These and then `later`, as on one command line.
    #[must_use]
    pub fn then(&self, later: &Self) -> Self {
        self.iter().chain(later.iter()).cloned().collect()
    }

    /// The arguments whose option `is_kept`.
    #[must_use]
    pub fn only(&self, is_kept: impl Fn(&OptionRow) -> bool) -> Self {
        self.iter().filter(|argument| is_kept(argument.row)).cloned().collect()
    }

    fn of_row(&self, row: &OptionRow) -> impl Iterator<Item = &Argument> {
        self.iter().filter(move |argument| argument.row == row)
    }

    pub fn sets(&self, limit: Limit) -> bool {
        self.iter().any(|argument| argument.row.group == Group::Limit(limit))
    }

    /// They have no way to imports, which is for the caller to add.
    pub fn options(&self) -> Options {
        self.added_to(Options::default())
    }

    /// The same for a program whose imports are in `tree`.
    pub fn options_in(&self, tree: Arc<dyn Tree>) -> Options {
        let mut options = self.options();
        options.dialect.imports = Some(Rc::new(Folders::new(tree, self.folders())));
        options
    }

    pub(crate) fn added_to(&self, options: Options) -> Options {
        self.applied_to(Choices { options, ..Choices::default() }).options
    }

    pub fn limits(&self) -> Limits {
        self.applied_to(Choices::default()).limits
    }

    fn applied_to(&self, mut chosen: Choices) -> Choices {
        self.iter().for_each(|argument| argument.apply_to(&mut chosen));
        chosen
    }

    pub fn language(&self) -> Option<&'static Language> {
        self.options().language
    }

    /// The folders to import from.
    pub fn folders(&self) -> Vec<PathBuf> {
        let folder = |argument: &Argument| match &argument.value {
            Value::Folder(folder) => Some(folder.clone()),
            _ => None,
        };
        self.iter().filter_map(folder).collect()
    }

    /// Fails if an option applies to none of `languages`, unless there are none.
    pub fn check_apply_to(&self, languages: &[&Language]) -> Result<(), Fault> {
        let is_foreign = |row: &&OptionRow| !languages.iter().any(|own| row.applies_to(own));
        match (self.iter().map(|argument| argument.row).find(is_foreign), languages.first()) {
            (Some(row), Some(language)) => Err(Diagnostic::error(format!(
                "{} is an option of {}, not of {}",
                row.name,
                row.owners(),
                language.title()
            ))),
            _ => Ok(()),
        }
    }

    /// As the words of a command line, in the order of the table, without those that are overridden.
    pub fn words(&self) -> Vec<OsString> {
        let mut words = Vec::new();
        for row in OptionRow::at(Site::CommandLine) {
            let Some(last) = self.of_row(row).last() else { continue };
            let values: Vec<_> = self.of_row(row).filter_map(Argument::value_word).collect();
            let name = || OsString::from(row.name);
            match row.field {
                Field::Modules(_) => words.extend([name(), values.join(OsStr::new(","))]),
                Field::Folders => words.extend(values.into_iter().flat_map(|it| [name(), it])),
                _ => words.extend([name()].into_iter().chain(last.value_word())),
            }
        }
        words
    }

    /// The same as one line, for a `.args` file.
    pub fn line(&self) -> String {
        name_of(self.words().join(OsStr::new(" ")))
    }
}

impl FromIterator<Argument> for Arguments {
    fn from_iter<T: IntoIterator<Item = Argument>>(arguments: T) -> Self {
        Self(arguments.into_iter().collect())
    }
}

impl FromIterator<Self> for Arguments {
    fn from_iter<T: IntoIterator<Item = Self>>(lists: T) -> Self {
        lists.into_iter().flat_map(|list| list.0).collect()
    }
}
