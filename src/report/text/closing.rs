//! The lines that end the report for people: what was covered, and what was found.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::{BOLD, RED, place_in_page};
use crate::finding::Finding;
use crate::report::layout::wrapped;
use crate::report::sentences::{
    self, baseline, decided, no_findings, read, rules_left_out, swallowed, unchecked, unread,
    whole_wiki, without_callers,
};
use crate::report::summary::{count_by, grouped, totals};
use crate::report::{Contents, Summary, counted, printable};

const MAX_WIDESPREAD: usize = 5;
const MAX_CAUSES: usize = 5;

pub(super) fn write(contents: &Contents, out: &mut dyn Write) -> io::Result<()> {
    let Contents {
        findings, summary, ..
    } = contents;
    // Counts of nothing would only bury the errors.
    if summary.pages == 0 && !summary.input_errors.is_empty() {
        return Ok(());
    }
    let width = contents.width.unwrap_or(usize::MAX);
    let write_sentences = |sentences: &[Option<String>], out: &mut dyn Write| {
        let sentences = sentences.iter().flatten();
        sentences
            .flat_map(|sentence| wrapped(sentence, 0, width))
            .try_for_each(|line| writeln!(out, "{line}"))
    };
    write_widespread(findings, out)?;
    write_sentences(
        &[
            Some(read(summary)),
            without_callers(summary),
            decided(summary),
        ],
        out,
    )?;
    write_causes(summary, out)?;
    write_sentences(
        &[unchecked, swallowed, rules_left_out, baseline].map(|it| it(summary)),
        out,
    )?;
    write_sentences(&[applied(contents), whole_wiki(summary)], out)?;
    if let Some(sentence) = unread(summary) {
        writeln!(out, "{RED}{sentence}{RED:#}")?;
    }
    if findings.is_empty() {
        return writeln!(out, "{BOLD}{}{BOLD:#}", no_findings(summary));
    }
    let (total, severities) = totals(findings);
    writeln!(out, "{BOLD}{total}{BOLD:#}: {severities}.")?;
    write_sentences(&[by_rule(findings), fixes_to_show(contents)], out)
}

fn write_widespread(findings: &[Finding], out: &mut dyn Write) -> io::Result<()> {
    let mut widespread: Vec<&Finding> = findings
        .iter()
        .filter(|finding| finding.affected_count > 1)
        .collect();
    widespread.sort_by_key(|finding| Reverse(finding.affected_count));
    let Some(widest) = widespread.first() else {
        return Ok(());
    };
    writeln!(out, "{BOLD}Most widespread:{BOLD:#}")?;
    let width = counted(widest.affected_count, "page").len();
    for finding in widespread.iter().take(MAX_WIDESPREAD) {
        let pages = counted(finding.affected_count, "page");
        let place = printable(&place_in_page(&finding.location));
        writeln!(out, "  {pages:>width$}  {place}  {}", finding.rule.name)?;
    }
    writeln!(out)
}

fn write_causes(summary: &Summary, out: &mut dyn Write) -> io::Result<()> {
    let listed = summary.undecided_causes.iter().take(MAX_CAUSES);
    let mut lines = Vec::from_iter(listed.map(|(cause, count)| (*count, sentences::cause(cause))));
    let rest = (summary.all_undecided()).saturating_sub(lines.iter().map(|(count, _)| count).sum());
    lines.extend((rest > 0).then(|| (rest, "other things; --format json counts them".into())));
    let width = lines
        .iter()
        .map(|(count, _)| grouped(*count).len())
        .max()
        .unwrap_or(0);
    lines.iter().try_for_each(|(count, cause)| {
        let (count, cause) = (grouped(*count), printable(cause));
        writeln!(out, "  {count:>width$} because of {cause}")
    })
}

/// What `--fix` wrote, and why it did not write the rest.
fn applied(contents: &Contents) -> Option<String> {
    let mut sentences = format!("Applied {}.", counted(contents.summary.fixed?, "fix"));
    let left = contents
        .findings
        .iter()
        .filter_map(|finding| finding.fix.as_ref());
    let (in_files, elsewhere): (Vec<_>, Vec<_>) = left.partition(|fix| fix.file.is_some());
    if !elsewhere.is_empty() {
        sentences += &format!(
            " Not written: {}, since --fix rewrites only the page files that it is given. For a dump \
             or a wiki, use exprlint mend ADDRESS or --fixed-export FILE.",
            counted(elsewhere.len() as u64, "fix")
        );
    }
    let guesses = in_files.iter().filter(|fix| !fix.is_safe).count();
    if guesses > 0 && contents.summary.input_errors.is_empty() {
        sentences += &format!(" --unsafe-fixes applies {} more.", grouped(guesses as u64));
    }
    Some(sentences)
}

fn by_rule(findings: &[Finding]) -> Option<String> {
    let mut rules: Vec<_> = count_by(findings, |finding| finding.rule.name)
        .into_iter()
        .collect();
    rules.sort_by_key(|(_, count)| Reverse(*count));
    let counts: Vec<_> = rules
        .iter()
        .map(|(rule, count)| format!("{rule} ({})", grouped(*count)))
        .collect();
    (findings.len() > 1).then(|| format!("By rule: {}.", counts.join(", ")))
}

fn fixes_to_show(contents: &Contents) -> Option<String> {
    let fixes = || {
        contents
            .findings
            .iter()
            .filter_map(|finding| finding.fix.as_ref())
    };
    let (all, safe) = (fixes().count(), fixes().filter(|fix| fix.is_safe).count());
    (!contents.shows_fixes && all > 0).then(|| {
        let (all, safe) = (counted(all as u64, "fix"), grouped(safe as u64));
        format!("--fix-suggest shows {all} ({safe} safe).")
    })
}
