//! `exprlint mend`: saves the fixes to a live wiki, page by page.

use std::io::{self, IsTerminal, Write};

use anyhow::{Context, anyhow, ensure};

use super::arguments::Mend;
use super::baseline::Baseline;
use super::config::Config;
use super::output::{self, complain};
use super::problems::{name_input_problems, refuse_other_than_addresses};
use super::progress::Bar;
use super::{Exit, login, setup};
use crate::finding::Finding;
use crate::input::{EditOutcome, Editor, Problem};
use crate::lint::{self, MendedPage};
use crate::report::diff::{self, Reader};
use crate::report::{counted, mending, printable};
use crate::wiki::namespace;

pub(super) fn run(flags: &Mend) -> anyhow::Result<Exit> {
    check_before_reading(flags)?;
    let config = Config::find(flags.wiki.config.as_deref(), &flags.addresses)?;
    let settings = setup::for_mend(flags, &config)?;
    let baseline = config
        .baseline
        .as_ref()
        .filter(|_| !flags.rules.no_baseline);
    let baseline = baseline.map(|path| Baseline::read(path)).transpose()?;
    let drop_known =
        |findings: &mut Vec<_>| _ = baseline.as_ref().map(|known| known.apply(findings));
    let mut preview = lint::preview(
        &flags.addresses,
        &settings,
        &Bar::new(false),
        flags.unsafe_fixes,
        &drop_known,
    );
    name_input_problems(&preview.report, false);
    ensure!(
        preview.report.errors.is_empty(),
        "nothing was edited, because of the error above"
    );
    drop_known(&mut preview.report.findings);
    let (offered, left): (Vec<_>, Vec<_>) =
        (preview.report.findings.iter()).partition(|it| is_offered(it, flags));
    let left = mending::what_is_left(&left);
    if preview.pages.is_empty() {
        let left = left.map_or_default(|left| format!(": {left}"));
        return say(&format!("Nothing to mend{left}.")).map(|()| Exit::Clean);
    }

    let path = &preview.pages[0].page.origin.path;
    let is_one_wiki = preview.pages.iter().all(|it| it.page.origin.path == *path);
    let mirror = settings
        .live
        .mirrors()
        .into_iter()
        .find(|it| it.path() == &**path && is_one_wiki);
    let mirror = mirror
        .context("nothing was edited, since the fixes are for several wikis; name one at a time")?;
    let progress = Bar::new(false);
    let mut session = Session {
        editor: Editor::new(&mirror, &progress).map_err(as_error)?,
        flags,
        offered,
        asks: !flags.yes,
        has_just_saved: false,
        saved: Vec::new(),
        passed_over: 0,
    };
    let outcome = session.mend_all(&preview.pages);
    session.sum_up(preview.pages.len())?;
    left.map_or(Ok(()), |left| say(&format!("Beside these: {left}.")))?;
    outcome.map(|()| {
        if session.passed_over > 0 {
            Exit::Findings
        } else {
            Exit::Clean
        }
    })
}

fn check_before_reading(flags: &Mend) -> anyhow::Result<()> {
    refuse_other_than_addresses(&flags.addresses)?;
    ensure!(
        ["EXPRLINT_USER", "EXPRLINT_PASSWORD"]
            .iter()
            .all(|name| login::variable(name).is_some()),
        "mend needs a login: make a bot password at the wiki's Special:BotPasswords, with the grant \
         \"Edit existing pages\", and set EXPRLINT_USER and EXPRLINT_PASSWORD, as in: \
         export EXPRLINT_USER='YourName@bot' EXPRLINT_PASSWORD='…'"
    );
    ensure!(
        flags.yes || io::stdin().is_terminal(),
        "mend asks before each edit, and has no terminal to ask on; --yes saves without asking"
    );
    Ok(())
}

fn is_offered(finding: &Finding, flags: &Mend) -> bool {
    let fix = finding.fix.as_ref();
    fix.is_some_and(|fix| fix.is_on_linted_page && (fix.is_safe || flags.unsafe_fixes))
}

struct Session<'a> {
    editor: Editor<'a>,
    flags: &'a Mend,
    /// The findings whose fixes the pages hold.
    offered: Vec<&'a Finding>,
    asks: bool,
    has_just_saved: bool,
    /// Each page's name, with the address of its diff.
    saved: Vec<(&'a str, String)>,
    passed_over: u64,
}

enum Choice {
    Save,
    Skip,
    Quit,
}

impl<'a> Session<'a> {
    fn mend_all(&mut self, pages: &'a [MendedPage]) -> anyhow::Result<()> {
        for mended in pages {
            let page = &mended.page;
            if let Some(reason) = self
                .editor
                .objection(&page.title, &page.text)
                .map_err(as_error)?
            {
                self.pass_over(&page.name, &reason);
                continue;
            }
            self.show(mended)?;
            match self.choose(&page.name)? {
                Choice::Save => self.save(mended)?,
                Choice::Skip => {}
                Choice::Quit => break,
            }
        }
        Ok(())
    }

    fn show(&self, mended: &MendedPage) -> anyhow::Result<()> {
        let page = &mended.page;
        say(&format!(
            "\n{} ({})",
            printable(&page.name),
            self.summary(mended)
        ))?;
        mending::reasons(&page.title, &self.offered).try_for_each(|line| say(&line))?;
        if [namespace::TEMPLATE, namespace::MODULE].contains(&page.title.namespace) {
            let (callers, are_all) = self.editor.count_callers(&page.title).map_err(as_error)?;
            say(&format!(
                "This edit changes {}{}, where it is used. The fault was seen on {}.",
                if are_all { "" } else { "more than " },
                counted(callers as u64, "page"),
                counted(mended.affected.len() as u64, "page")
            ))?;
        }
        let [before, after] = mended.draft.versions();
        output::to_stdout(&|out| diff::write(&page.name, [&before, &after], Reader::Person, out))
    }

    fn choose(&mut self, name: &str) -> anyhow::Result<Choice> {
        if !self.asks && std::mem::take(&mut self.has_just_saved) {
            std::thread::sleep(self.flags.delay);
        }
        while self.asks {
            let mut out = io::stderr();
            write!(
                out,
                "Save {}? [y]es, [n]o, [a]ll that are left, [q]uit: ",
                printable(name)
            )?;
            let mut line = String::new();
            if io::stdin().read_line(&mut line)? == 0 {
                return Ok(Choice::Quit);
            }
            match &*line.trim().to_lowercase() {
                "y" | "yes" => break,
                "n" | "no" => return Ok(Choice::Skip),
                "a" | "all" => self.asks = false,
                "q" | "quit" => return Ok(Choice::Quit),
                _ => {}
            }
        }
        Ok(Choice::Save)
    }

    fn save(&mut self, mended: &'a MendedPage) -> anyhow::Result<()> {
        let page = &mended.page;
        match self
            .editor
            .save(&page.title, &page.text, &self.summary(mended))
            .map_err(as_error)?
        {
            EditOutcome::Saved(diff) => {
                self.has_just_saved = true;
                self.saved.push((&page.name, diff));
                say("Saved.")?;
            }
            EditOutcome::PassedOver(reason) => self.pass_over(&page.name, &reason),
        }
        Ok(())
    }

    fn summary(&self, mended: &MendedPage) -> String {
        match &self.flags.summary {
            Some(more) => format!("{}; {more}", mended.edit_summary()),
            None => mended.edit_summary(),
        }
    }

    fn pass_over(&mut self, name: &str, reason: &str) {
        self.passed_over += 1;
        complain("warning", &format!("passed over {name}: {reason}"));
    }

    fn sum_up(&self, all: usize) -> anyhow::Result<()> {
        let passed_over = match self.passed_over {
            0 => String::new(),
            count => format!(", and passed over {count}"),
        };
        say(&format!(
            "\nSaved {} of {}{passed_over}.",
            self.saved.len(),
            counted(all as u64, "page")
        ))?;
        let link = |(name, diff): &(&str, String)| say(&format!("  {}  {diff}", printable(name)));
        self.saved.iter().try_for_each(link)
    }
}

fn say(line: &str) -> anyhow::Result<()> {
    output::to_stdout(&|out| writeln!(out, "{line}"))
}

fn as_error(problem: Problem) -> anyhow::Error {
    anyhow!("{}: {}", problem.path, problem.message)
}
