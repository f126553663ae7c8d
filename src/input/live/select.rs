//! Reads the pages that an address stands for.

use std::collections::BTreeSet;
use std::sync::Arc;

use url::Url;

use super::address::{self, Target};
use super::download::is_called;
use super::failure::Failure;
use super::mirror::Mirror;
use crate::input::Progress;
use crate::wiki::{Title, namespace};

/// An address whose wiki has been found.
#[derive(Clone)]
pub(super) struct Opened {
    pub mirror: Arc<Mirror>,
    pub url: Url,
    /// Where the address leads a browser, if that is known.
    pub landing: Option<Url>,
}

/// The pages to lint, also where an error cut them short.
pub(super) struct Selected {
    pub titles: BTreeSet<Title>,
    pub error: Option<String>,
}

impl Opened {
    /// With a `focus`, the address says only which wiki.
    pub fn select(&self, focus: Option<&[Title]>, progress: &dyn Progress) -> Selected {
        let mut titles = BTreeSet::new();
        let outcome = match focus {
            Some(called) => self.add_with_callers(called, &mut titles, progress),
            None => self.add_target(&mut titles, progress),
        };
        titles.retain(|title| self.mirror.exists(title) == Some(true));
        Selected {
            titles,
            error: outcome.err().map(|failure| failure.message),
        }
    }

    fn add_target(
        &self,
        titles: &mut BTreeSet<Title>,
        progress: &dyn Progress,
    ) -> Result<(), Failure> {
        let (mirror, target) = (&self.mirror, self.target()?);
        if target == Target::WholeWiki {
            let outcome = mirror.complete(progress);
            *titles = mirror.titles();
            return outcome;
        }
        let follows_redirect = !self
            .url
            .query_pairs()
            .any(|(key, value)| key == "redirect" && value == "no");
        progress.start_download(None);
        let title = mirror.download(progress, |download| {
            download.page(&target, follows_redirect)
        })?;
        let title = title.ok_or_else(|| match target {
            Target::Title(name) => Failure::fatal(format!("the wiki has no page \"{name}\"")),
            _ => Failure::fatal("the wiki has no such page"),
        })?;
        if is_called(title.namespace) {
            return self.add_with_callers(&[title], titles, progress);
        }
        titles.insert(title.clone());
        mirror.download(progress, |download| download.templates_of(&title))
    }

    /// A page that does not exist may have callers too.
    fn add_with_callers(
        &self,
        called: &[Title],
        titles: &mut BTreeSet<Title>,
        progress: &dyn Progress,
    ) -> Result<(), Failure> {
        titles.extend(called.iter().cloned());
        self.mirror.download(progress, |download| {
            for title in called {
                titles.extend(download.callers_of(title)?);
            }
            download.titles(titles)?;
            // For one page, this spares a request for each level of its calls.
            match called {
                [title] => download.templates_of(title),
                _ => Ok(()),
            }
        })
    }

    /// A title in it is one that a page can have, in the wiki's spelling.
    fn target(&self) -> Result<Target, Failure> {
        let site = &self.mirror.site;
        let title = |name: &str| site.title(name, namespace::MAIN);
        // A site's own address leads to its main page.
        let of_landing = || match address::target(self.landing.as_ref()?, &site.facts)? {
            Target::Title(name) if title(&name) == self.mirror.main_page() => {
                Some(Target::WholeWiki)
            }
            other => Some(other),
        };
        let in_variant =
            address::target_in_variant(&self.url, &self.mirror.siteinfo()["query"]["general"]);
        let target = in_variant.or_else(|| address::target(&self.url, &site.facts));
        let message = match target.or_else(of_landing) {
            Some(Target::Title(name)) => match title(&name) {
                Some(title) if title.namespace >= namespace::MAIN => {
                    return Ok(Target::Title(site.full_name(&title)));
                }
                Some(_) => format!(
                    "\"{name}\" has no wikitext; give the address of a page, or of the wiki"
                ),
                None => format!("no page can have the title \"{name}\""),
            },
            Some(other) => return Ok(other),
            None => format!(
                "this is neither the address of a page nor that of the wiki, which is {}",
                self.mirror.path
            ),
        };
        Err(Failure::fatal(message))
    }
}
