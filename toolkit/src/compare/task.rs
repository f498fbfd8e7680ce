//! The tasks of suites, each of which makes one row of a table.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::program_set::Member;
use crate::gallery::About;
use crate::language::Language;
use crate::suite::Suite;
use crate::suite::expectation::unmarked;
use crate::text::{name_of, text_of};
use crate::tree::{common_folder, tidy};

/// The most bytes that are read of an `about.txt`.
const MAX_ABOUT: usize = 4 << 10;

/// The programs of one name in one folder.
#[derive(Debug)]
pub struct SuiteTask<'a> {
    /// Its path, without the folder that all tasks of its suite are in.
    pub name: String,
    /// The text of its `about.txt`, if it has one.
    pub about: String,
    pub members: Vec<Member<'a>>,
}

impl<'a> SuiteTask<'a> {
    /// The tasks of `suites`. With a language, they have `only` the programs in that language.
    pub fn all_in(suites: &'a [Suite], only: Option<&Language>) -> Vec<Self> {
        let mut tasks: Vec<_> = suites.iter().flat_map(Self::all_of).collect();
        let is_wanted = |member: &Member<'_>| {
            only.zip(Language::of(&member.found.path)).is_none_or(|(only, own)| only == own)
        };
        tasks.iter_mut().for_each(|task| task.members.retain(is_wanted));
        tasks.retain(|task| !task.members.is_empty());

        let own = tasks.iter().filter(|task| !task.is_built_in());
        let own_names: HashSet<_> = own.map(|task| task.name.clone()).collect();
        for task in &mut tasks {
            if task.is_built_in() && own_names.contains(&task.name) {
                task.name += " (gallery)";
            }
        }
        tasks
    }

    fn is_built_in(&self) -> bool {
        self.members[0].suite.is_built_in()
    }

    fn all_of(suite: &'a Suite) -> Vec<Self> {
        let tasks = suite.tasks();
        let top = common_folder(tasks.iter().map(|task| task.path.as_path()));
        let folder_of = |program: &Path| tidy(program).with_file_name("");
        let mut tasks_in: HashMap<PathBuf, usize> = HashMap::new();
        for task in &tasks {
            *tasks_in.entry(folder_of(&task.programs[0].path)).or_default() += 1;
        }

        let mut all = Vec::new();
        for task in &tasks {
            // An `about.txt` is about the task that its folder is named after, or the only one there.
            let folder = folder_of(&task.programs[0].path);
            let about = (folder == task.path || tasks_in[&folder] == 1)
                .then(|| suite.read(&folder.join(About::FILE), MAX_ABOUT).unwrap_or_default());
            let about = text_of(&unmarked(&about.unwrap_or_default()));
            let name = |path: &Path| name_of(path.strip_prefix(top).unwrap_or(path));

            // A row has one cell for each language. So `a.mirth` beside `a.mrth` gets a row of its own.
            let mut members: Vec<Member<'a>> = Vec::new();
            let mut others = Vec::new();
            for &found in &task.programs {
                let member = Member { suite, found };
                match members.iter().any(|it| it.found.language_rank() == found.language_rank()) {
                    true => others.push(member),
                    false => members.push(member),
                }
            }
            all.push(Self { name: name(&task.path), about: about.clone(), members });
            all.extend(others.into_iter().map(|member| Self {
                name: name(tidy(&member.found.path)),
                about: about.clone(),
                members: vec![member],
            }));
        }
        all
    }
}
