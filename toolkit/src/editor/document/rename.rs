//! Renaming, in every program that the term belongs to. Each language judges one program at a time.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use esorun_common::engine::{
    Change, Fault, Home, Renaming, Revision, Term, TermKind, is_hidden, mend_first, quoted,
};
use esorun_common::{Diagnostic, Source};

use super::{Document, Site};

/// The changes to one source, in order.
pub type Renamed = (Rc<Source>, Vec<Change>);

/// One of the program's own terms.
struct Subject<'a> {
    /// The mention at the cursor.
    range: Range<usize>,
    term: &'a Term,
    home: Site,
}

impl Document {
    /// The mention at `cursor` and the whole present name, or why that cannot be renamed.
    pub fn renamable(&self, cursor: usize) -> Result<(Range<usize>, String), Fault> {
        let Subject { range, home, .. } = self.own_subject(cursor)?;
        Ok((range, home.source.text()[home.range].into()))
    }

    /// Gives the term at `cursor` a new name here and in `others`, or says why that is not safe.
    pub fn rename(
        &self,
        cursor: usize,
        new_name: &str,
        others: &[Rc<Self>],
    ) -> Result<Vec<Renamed>, Fault> {
        let Subject { term, home, .. } = self.own_subject(cursor)?;
        if new_name.is_empty() || new_name.contains(is_hidden) {
            return Err(Diagnostic::error(
                "the new name is empty, or holds an invisible character",
            ));
        }
        if home.source.text()[home.range.clone()] == *new_name {
            return Ok(Vec::new());
        }

        let mut sharing = Vec::new();
        let mut unconcerned = Vec::new();
        for program in programs([self].into_iter().chain(others.iter().map(Rc::as_ref))) {
            match program.term_defined_at(&home, term.kind) {
                Some(term) => sharing.push((program, term)),
                None => unconcerned.push(program),
            }
        }
        if sharing.is_empty() {
            sharing.push((self, term));
        }
        let mut files: BTreeMap<String, Renamed> = BTreeMap::new();
        for (program, term) in sharing {
            for Revision { file, changes } in program.revisions(term, new_name)? {
                let Some(source) = program.source_named(&file) else { continue };
                let (_, all) = files.entry(file).or_insert((Rc::clone(source), Vec::new()));
                all.extend(changes);
            }
        }
        for program in unconcerned {
            if program.sources().any(|source| files.contains_key(source.name())) {
                program.check_unharmed(term, new_name)?;
            }
        }
        for (_, changes) in files.values_mut() {
            changes.sort_by_key(|change| (change.range.start, change.range.end));
            changes.dedup();
        }
        Ok(files.into_values().collect())
    }

    fn own_subject(&self, cursor: usize) -> Result<Subject<'_>, Fault> {
        self.program.as_ref().map_err(|error| mend_first(error))?;
        let Some((range, term)) = self.subject(cursor) else {
            return Err(Diagnostic::error("nothing here is a name with a definition"));
        };
        let name = quoted(&term.name);
        let reason = match (&term.home, self.home_of(term)) {
            (Home::Library(_), _) => format!("{name} belongs to a bundled library"),
            (Home::Import(_), _) if term.kind == TermKind::Module => {
                format!("{name} is a file; rename that, and then its imports")
            }
            (_, Some(home)) => return Ok(Subject { range, term, home }),
            (_, None) => format!("{name} belongs to the language"),
        };
        Err(Diagnostic::error(reason))
    }

    fn revisions(&self, term: &Term, new_name: &str) -> Result<Vec<Revision>, Fault> {
        let program = self.program.as_ref().map_err(|error| mend_first(error))?;
        let Some(rename) = program.language().renamer() else {
            return Err(Diagnostic::error("this language has no rules for it"));
        };
        let description = self.description();
        let renaming = Renaming { source: &self.source, description, term, new_name };
        rename(&renaming, &program.options().dialect)
    }

    /// For a program that shares a file which changes, but not the term. A command is the start of a name.
    fn check_unharmed(&self, term: &Term, new_name: &str) -> Result<(), Fault> {
        let file = self.source.name();
        if self.is_too_large() {
            return Err(Diagnostic::error(format!("{file} is too large to be searched")));
        }
        let is_concerned = |own: &&Term| own.name == term.name || new_name.starts_with(&own.name);
        let commands = self.description().terms.iter().filter(|own| own.kind.is_code());
        match commands.filter(|_| !new_name.starts_with(&term.name)).find(is_concerned) {
            Some(own) => Err(Diagnostic::error(format!(
                "{file} shares a file that would change, and has another meaning for {}",
                quoted(&own.name)
            ))),
            None => Ok(()),
        }
    }
}

/// Without the modules that one of the others imports. What those do depends on their importers.
fn programs<'a>(documents: impl Iterator<Item = &'a Document> + Clone) -> Vec<&'a Document> {
    let modules = documents.clone().flat_map(Document::imported);
    let imported: HashSet<_> = modules.map(|module| module.source.name()).collect();
    let is_part = |document: &&Document| {
        imported.contains(document.source.name())
            && document.modules().is_some_and(|modules| (modules.looks_like_one)(&document.source))
    };
    documents.filter(|document| !is_part(document)).collect()
}
