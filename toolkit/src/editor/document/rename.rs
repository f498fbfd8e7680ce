//! Renaming, in every program that the symbol belongs to. Each language judges one program at a time.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use esorun_common::engine::{
    Change, DefinedIn, Fault, FileChanges, RenameRequest, Symbol, SymbolKind, fix_error_first,
    is_hidden, quoted,
};
use esorun_common::{Diagnostic, Source};

use super::{Document, Location};
use crate::language::Rename;
use crate::language::dialect::Dialect;

/// The changes to one source, in order.
pub type Renamed = (Rc<Source>, Vec<Change>);

/// One of the program's own symbols.
struct RenamableSymbol<'a> {
    /// The occurrence at the cursor.
    range: Range<usize>,
    symbol: &'a Symbol,
    definition: Location,
}

impl Document {
    /// The occurrence at `cursor` and the whole present name, or why that cannot be renamed.
    pub fn renamable(&self, cursor: usize) -> Result<(Range<usize>, String), Fault> {
        let RenamableSymbol { range, definition, .. } = self.renamable_symbol(cursor)?;
        Ok((range, definition.source.text()[definition.range].into()))
    }

    /// Gives the symbol at `cursor` a new name here and in `others`, or says why that is not safe.
    pub fn rename(
        &self,
        cursor: usize,
        new_name: &str,
        others: &[Rc<Self>],
    ) -> Result<Vec<Renamed>, Fault> {
        let RenamableSymbol { symbol, definition, .. } = self.renamable_symbol(cursor)?;
        if new_name.is_empty() || new_name.contains(is_hidden) {
            return Err(Diagnostic::error(
                "the new name is empty, or holds an invisible character",
            ));
        }
        if definition.source.text()[definition.range.clone()] == *new_name {
            return Ok(Vec::new());
        }

        let mut sharing = Vec::new();
        let mut unconcerned = Vec::new();
        for program in programs([self].into_iter().chain(others.iter().map(Rc::as_ref))) {
            match program.symbol_defined_at(&definition, symbol.kind) {
                Some(symbol) => sharing.push((program, symbol)),
                None => unconcerned.push(program),
            }
        }
        if sharing.is_empty() {
            sharing.push((self, symbol));
        }
        let mut files: BTreeMap<String, Renamed> = BTreeMap::new();
        for (program, symbol) in sharing {
            for FileChanges { file, changes } in program.file_changes(symbol, new_name)? {
                let Some(source) = program.source_named(&file) else { continue };
                let (_, all) = files.entry(file).or_insert((Rc::clone(source), Vec::new()));
                all.extend(changes);
            }
        }
        for program in unconcerned {
            if program.sources().any(|source| files.contains_key(source.name())) {
                program.check_unharmed(symbol, new_name)?;
            }
        }
        for (_, changes) in files.values_mut() {
            changes.sort_by_key(|change| (change.range.start, change.range.end));
            changes.dedup();
        }
        Ok(files.into_values().collect())
    }

    /// The language's own part of a rename, and the dialect that it needs.
    fn renamer(&self) -> Result<(Rename, &Dialect), Fault> {
        let program = self.program.as_ref().map_err(|error| fix_error_first(error))?;
        let language = program.language();
        let lacking = || Diagnostic::error(format!("esorun cannot rename in {}", language.title()));
        Ok((language.rename.ok_or_else(lacking)?, &program.options().dialect))
    }

    fn renamable_symbol(&self, cursor: usize) -> Result<RenamableSymbol<'_>, Fault> {
        self.renamer()?;
        let Some((range, symbol)) = self.symbol_at(cursor) else {
            return Err(Diagnostic::error("nothing here is a name with a definition"));
        };
        let name = quoted(&symbol.name);
        let reason = match (&symbol.defined_in, self.definition_of(symbol)) {
            (DefinedIn::Library(_), _) => format!("{name} belongs to a bundled library"),
            (DefinedIn::Import(_), _) if symbol.kind == SymbolKind::Module => {
                format!("{name} is a file; rename that, and then its imports")
            }
            (_, Some(definition)) => return Ok(RenamableSymbol { range, symbol, definition }),
            (_, None) => format!("{name} belongs to the language"),
        };
        Err(Diagnostic::error(reason))
    }

    fn file_changes(&self, symbol: &Symbol, new_name: &str) -> Result<Vec<FileChanges>, Fault> {
        let (rename, dialect) = self.renamer()?;
        let description = self.description();
        let request = RenameRequest { source: &self.source, description, symbol, new_name };
        rename(&request, dialect)
    }

    /// Fails if the rename could change this program, which loads a file that changes but does not
    /// have the symbol. That is so if the program has its own meaning for the old command or the
    /// new one. The command of a codebox is the start of its name.
    fn check_unharmed(&self, symbol: &Symbol, new_name: &str) -> Result<(), Fault> {
        let file = self.source.name();
        if self.is_too_large() {
            return Err(Diagnostic::error(format!("{file} is too large to be searched")));
        }
        let is_concerned =
            |own: &&Symbol| own.name == symbol.name || new_name.starts_with(&own.name);
        let commands = self.description().symbols.iter().filter(|own| own.kind.is_code());
        match commands.filter(|_| !new_name.starts_with(&symbol.name)).find(is_concerned) {
            Some(own) => Err(Diagnostic::error(format!(
                "{file} shares a file that would change, and has another meaning for {}",
                quoted(&own.name)
            ))),
            None => Ok(()),
        }
    }
}

/// `documents`, without the modules that one of the others imports. What a module does depends on
/// the program that imports it, so it is judged as part of that.
fn programs<'a>(documents: impl Iterator<Item = &'a Document> + Clone) -> Vec<&'a Document> {
    let modules = documents.clone().flat_map(Document::imported);
    let imported: HashSet<_> = modules.map(|module| module.source.name()).collect();
    let is_part = |document: &&Document| {
        imported.contains(document.source.name())
            && document.modules().is_some_and(|modules| (modules.looks_like_one)(&document.source))
    };
    documents.filter(|document| !is_part(document)).collect()
}
