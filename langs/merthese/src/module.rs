//! Modules, and what each character does with the loaded ones.

use std::collections::{BTreeMap, HashMap};

use esorun_common::Diagnostic;
use esorun_common::engine::{Fault, quoted};

use crate::byte_table::{Byte, ByteTable};
use crate::operator::{MODULES, Op, TABLE};

#[derive(Clone, Debug)]
pub struct Module {
    pub name: String,
    pub chain: bool,
    pub operators: Vec<(char, Op)>,
}

/// What one character does.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    /// One of these is picked. They are in the order in which their modules were made, so that a
    /// seed gives the same run whatever the order of loading.
    pub picks: Vec<Op>,
    /// All of these follow, in the order of loading.
    pub chain: Vec<Op>,
    /// The module that each of `picks` came from, and each of `chain`.
    pick_owners: Vec<usize>,
    chain_owners: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Modules {
    /// Every module in the order in which they were made, each with whether it is loaded.
    all: Vec<(Module, bool)>,
    indices: HashMap<String, usize>,
    /// Only characters that do something have an entry.
    pub choices: BTreeMap<char, Choices>,
    /// A summary of `choices` that is quicker to look into.
    pub bytes: ByteTable,
}

impl Modules {
    /// The standard modules, of which `merth` is loaded.
    pub fn new() -> Self {
        let bytes = ByteTable::new();
        let mut modules =
            Self { all: Vec::new(), indices: HashMap::new(), choices: BTreeMap::new(), bytes };
        for (name, _) in MODULES {
            let rows = TABLE.iter().filter(|(.., operator)| operator.effect == name);
            let operators = rows
                .flat_map(|&(op, _, operator)| operator.name.chars().map(move |c| (c, op)))
                .collect();
            modules.add(Module { name: name.into(), chain: false, operators });
        }
        modules.set_loaded(0, true);
        modules
    }

    fn add(&mut self, module: Module) {
        self.indices.insert(module.name.clone(), self.all.len());
        self.all.push((module, false));
    }

    pub fn create(&mut self, module: Module) -> Result<(), Fault> {
        if self.indices.contains_key(&module.name) {
            return Err(Diagnostic::error(format!(
                "there is already a module {}",
                quoted(&module.name)
            )));
        }
        self.add(module);
        Ok(())
    }

    pub fn extend(&mut self, name: &str) -> Result<(), Fault> {
        let index = self.find(name)?;
        for needed in MODULES.get(index).map_or(&[][..], |&(_, needs)| needs) {
            self.set_loaded(self.find(needed)?, true);
        }
        self.set_loaded(index, true);
        Ok(())
    }

    pub fn retract(&mut self, name: &str) -> Result<(), Fault> {
        self.find(name).map(|index| self.set_loaded(index, false))
    }

    fn find(&self, name: &str) -> Result<usize, Fault> {
        self.indices.get(name).copied().ok_or_else(|| {
            let standard =
                format!("the standard modules are {}", MODULES.map(|(name, _)| name).join(", "));
            let error = Diagnostic::error(format!("there is no module {}", quoted(name)))
                .suggesting(name, self.names());
            let hint = error.hint.as_ref().map(|guess| format!("{guess} ({standard})"));
            error.hint(hint.unwrap_or(standard))
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.all.iter().map(|(module, _)| module.name.as_str())
    }

    /// Whether a loaded module defines `character`.
    #[inline]
    pub fn is_operator(&self, character: char) -> bool {
        match character.is_ascii() {
            true => self.bytes.get(character as u8) != Byte::Ignored,
            false => self.choices.contains_key(&character),
        }
    }

    /// Whether any module defines `character`, loaded or not.
    pub fn knows(&self, character: char) -> bool {
        let mut operators = self.all.iter().flat_map(|(module, _)| &module.operators);
        operators.any(|&(defined, _)| defined == character)
    }

    pub fn loaded(&self) -> impl Iterator<Item = &str> {
        self.all.iter().filter(|(_, loaded)| *loaded).map(|(module, _)| module.name.as_str())
    }

    fn set_loaded(&mut self, index: usize, wanted: bool) {
        let (module, loaded) = &mut self.all[index];
        if std::mem::replace(loaded, wanted) == wanted {
            return;
        }
        for &(character, op) in &module.operators {
            let choices = self.choices.entry(character).or_default();
            let (ops, owners) = match module.chain {
                true => (&mut choices.chain, &mut choices.chain_owners),
                false => (&mut choices.picks, &mut choices.pick_owners),
            };
            if wanted {
                let at =
                    if module.chain { ops.len() } else { owners.partition_point(|&o| o < index) };
                owners.insert(at, index);
                ops.insert(at, op);
            } else if let Some(at) = owners.iter().position(|&owner| owner == index) {
                owners.remove(at);
                ops.remove(at);
            }
            self.bytes.set(character, &choices.picks, &choices.chain);
            if choices.picks.is_empty() && choices.chain.is_empty() {
                self.choices.remove(&character);
            }
        }
    }
}
