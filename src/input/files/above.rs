//! The folders around some files, as far out as they could be part of a title.

use std::borrow::Cow;
use std::path::Path;

use super::folder_names::{is_english_template_folder, names_namespace};
use super::spelling::real_home;

#[derive(Clone, Debug, Default)]
pub(super) struct Above {
    /// The outermost first.
    pub folders: Vec<String>,
    /// The one that lies beside a folder of templates, and so at the wiki's top.
    pub anchor: Option<usize>,
    /// The one that is a namespace, and lies beside the folder `Template`.
    pub beside_templates: Option<usize>,
    /// Where nothing marks the wiki's top, how many lie at or above the current folder.
    pub outside: usize,
}

impl Above {
    /// Of the files in `folder`. `root` is the folder of the configuration file. Both are real
    /// paths.
    pub fn of(folder: &Path, root: Option<&Path>) -> Self {
        let current = Path::new(".").canonicalize().unwrap_or_default();
        let mut above = Self::default();
        for folder in folder
            .ancestors()
            .take_while(|folder| Some(*folder) != real_home())
        {
            let name = name_of(folder);
            if is_top_by_templates(folder) {
                // Far from the files, it is more likely a folder of some other kind of template.
                above.anchor = (above.folders.len() == 1).then_some(0);
                let is_namespace = above
                    .folders
                    .last()
                    .is_some_and(|name| names_namespace(name));
                above.beside_templates =
                    (is_namespace && folder.join("Template").is_dir()).then_some(0);
                above.outside = 0;
                break;
            }
            if Some(folder) == root || folder.join(".git").exists() {
                above
                    .folders
                    .extend(is_english_template_folder(&name).then(|| name.into_owned()));
                above.outside = 0;
                break;
            }
            above.folders.push(name.into_owned());
            above.outside += usize::from(current.starts_with(folder));
        }
        above.folders.reverse();
        above
    }

    /// Adds folders further out.
    pub fn reach_out(&mut self, folders: &[String]) {
        self.folders.splice(..0, folders.iter().cloned());
        for at in self.anchor.iter_mut().chain(&mut self.beside_templates) {
            *at += folders.len();
        }
    }
}

fn name_of(folder: &Path) -> Cow<'_, str> {
    folder.file_name().unwrap_or_default().to_string_lossy()
}

fn is_top_by_templates(folder: &Path) -> bool {
    let holds_templates = |folder: &Path| {
        ["Template", "Templates", "template", "templates"]
            .iter()
            .any(|name| folder.join(name).is_dir())
    };
    // User/Ann/Template/A.wiki is a draft of Ann's, if the wiki's templates lie beside User.
    let is_users = || {
        folder.parent().is_some_and(|users| {
            name_of(users) == "User" && users.parent().is_some_and(holds_templates)
        })
    };
    // Template/Template/doc.wiki is a page about the template called "Template".
    holds_templates(folder) && name_of(folder) != "Template" && !is_users()
}
