//! What git is told to ignore.

use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// The `.gitignore` files that bear on the place that a walk has reached, the outermost first.
pub(super) struct IgnoreRules(Vec<Gitignore>);

impl IgnoreRules {
    pub fn for_walk_of(folder: &Path) -> Self {
        let mut rules = Self(Vec::new());
        let repository = folder
            .ancestors()
            .find(|folder| folder.join(".git").exists())
            .unwrap_or(folder);
        rules.add(repository, ".git/info/exclude");
        let folders: Vec<_> = folder
            .ancestors()
            .take_while(|folder| folder.starts_with(repository))
            .collect();
        folders
            .into_iter()
            .rev()
            .for_each(|folder| rules.enter(folder));
        rules
    }

    pub fn enter(&mut self, folder: &Path) {
        self.add(folder, ".gitignore");
    }

    fn add(&mut self, folder: &Path, file: &str) {
        let file = folder.join(file);
        if file.is_file() {
            let mut builder = GitignoreBuilder::new(folder);
            // Like git, pass over lines that make no sense.
            builder.add(file);
            self.0.extend(builder.build());
        }
    }

    pub fn ignores(&mut self, path: &Path, is_folder: bool) -> bool {
        while self
            .0
            .pop_if(|rules| !path.starts_with(rules.path()))
            .is_some()
        {}
        let mut matches = self
            .0
            .iter()
            .rev()
            .map(|rules| rules.matched(path, is_folder));
        matches
            .find(|matched| !matched.is_none())
            .is_some_and(|matched| matched.is_ignore())
    }
}
