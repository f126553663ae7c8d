//! A sortable table, to paste into a page of the wiki.

use std::io::{self, Write};

use super::changes::{Changes, text_of};
use super::markup::wikitext::{code, edit_link, marked_code, page_link, plain};
use super::summary::{grouped, totals};
use super::worklist::{Task, by_urgency, tasks};
use super::{Contents, Seen, other_pages, sentences};
use crate::finding::{Finding, Severity};
use crate::wiki::Site;

/// MediaWiki saves 2 MiB at most, and the page may hold more than the table.
const MAX_BYTES: usize = 1_900_000;
const MAX_PROBLEMS: usize = 10;

const TABLE_START: &str = "{| class=\"wikitable sortable\"
! Page !! Severity !! Rule !! data-sort-type=\"number\" | Pages affected \
!! class=\"unsortable\" | Problem !! class=\"unsortable\" | What to do
";

pub(super) fn write(contents: &Contents, out: &mut dyn Write) -> io::Result<()> {
    let Contents {
        findings, summary, ..
    } = contents;
    let verdict = match totals(findings) {
        _ if findings.is_empty() => format!("'''{}'''", sentences::no_findings(summary)),
        (total, severities) => format!("'''{total}''' by exprlint: {severities}."),
    };
    writeln!(out, "{verdict}")?;
    if !contents.is_quiet {
        for sentence in sentences::coverage(summary) {
            writeln!(out, "{}", plain(&sentence))?;
        }
    }
    if let Some(sentence) = sentences::unread(summary) {
        writeln!(out, "\n'''{sentence}'''")?;
        for (path, message) in summary.input_errors.iter().take(MAX_PROBLEMS) {
            writeln!(out, "* {}", plain(&format!("{path}: {message}")))?;
        }
    }
    if let Some(caveat) = caveat(contents) {
        writeln!(out, "\n'''Note:''' {caveat}.")?;
    }
    if !findings.is_empty() {
        write!(out, "\n{TABLE_START}")?;
        rows(contents).try_for_each(|(row, _)| out.write_all(row.as_bytes()))?;
        writeln!(out, "|}}")?;
    }
    Ok(())
}

pub(super) fn caveat(contents: &Contents) -> Option<String> {
    let (listed, all) = (
        rows(contents).map(|(_, count)| count).sum(),
        contents.findings.len(),
    );
    (listed < all).then(|| {
        let [listed, all] = [listed, all].map(|count| grouped(count as u64));
        format!("only the first {listed} of {all} findings fit on a page of a wiki")
    })
}

/// As many as fit, each with how many findings it stands for.
fn rows(contents: &Contents) -> impl Iterator<Item = (String, usize)> {
    let mut bytes = 0;
    tasks(by_urgency(contents.findings), false)
        .into_iter()
        .map(|task| {
            (
                row(&task, &contents.sites[task.finding.wiki]),
                task.alike.len() + 1,
            )
        })
        .take_while(move |(row, _)| {
            bytes += row.len();
            bytes <= MAX_BYTES
        })
}

fn row(task: &Task, site: &Site) -> String {
    let finding = task.finding;
    let rank = match finding.severity {
        Severity::Error => 1,
        Severity::Warning => 2,
        Severity::Note => 3,
    };
    let cells = [
        place(finding, site),
        format!("data-sort-value=\"{rank}\" | {}", finding.severity),
        finding.rule.name.to_owned(),
        finding.affected_count.to_string(),
        problem(task, site),
        remedy(finding, site),
    ];
    format!("|-\n| {}\n", cells.join("\n| "))
}

fn place(finding: &Finding, site: &Site) -> String {
    let edit = edit_link(finding.page(), site);
    format!(
        "{}<br /><small>line {}{}</small>",
        page_link(finding.page(), site),
        finding.line(),
        edit.map(|link| format!(" · {link}")).unwrap_or_default()
    )
}

fn problem(task: &Task, site: &Site) -> String {
    let finding = task.finding;
    let mut lines = vec![
        plain(&finding.message),
        marked_code(finding.excerpt.parts()),
    ];
    lines.extend(Seen::of(finding).map(|seen| {
        let texts = [seen.witness, seen.result].into_iter().flatten();
        let texts = Vec::from_iter(texts.map(code)).join(" shows ");
        format!("{}: {texts}", seen.label)
    }));
    lines.extend(other_pages(finding).map(|(pages, rest)| {
        let links = pages.iter().map(|name| page_link(name, site));
        let more = (rest > 0).then(|| format!("and {} more", grouped(rest)));
        let list = Vec::from_iter(links.chain(more)).join(", ");
        format!("<small>Shown on {list}</small>")
    }));
    lines.extend(
        task.also()
            .map(|also| format!("<small>{}</small>", plain(&also))),
    );
    lines.join("<br />")
}

fn remedy(finding: &Finding, site: &Site) -> String {
    let mut lines = Vec::from_iter(finding.help().map(plain));
    if let Some(fix) = &finding.fix {
        let elsewhere = fix
            .place_apart_from(&finding.location)
            .map(|place| format!(" in {}", page_link(&place.page, site)))
            .unwrap_or_default();
        let verb = if fix.is_safe {
            "Replace"
        } else {
            "Check first, then replace"
        };
        let Changes { shown, rest } = Changes::of(fix);
        for change in shown {
            let line = change
                .line
                .map_or_default(|line| format!(" in line {line}"));
            let before = code(&text_of(&change.before));
            lines.push(format!("<small>{verb}{elsewhere}{line}</small> {before}"));
            lines.push(format!("<small>with</small> {}", code(&change.replacement)));
        }
        lines.extend(rest);
    }
    lines.join("<br />")
}
