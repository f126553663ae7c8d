//! Templates that call each other, and articles that call them.

use fastrand::Rng;

use super::{fill, pick};
use crate::wiki::Page;

const TEMPLATES: usize = 10;

// In these patterns $x is nested wikitext, $s optional space, $t the name of a template and $a its
// arguments.
const CALLS: &str = "{{$s$t$s$a}}¦{{$t$a}}¦{{$t$a}}¦{{$t$a}}¦{{safesubst:$t$a}}\
    ¦{{ {{{|safesubst:}}}$t$a}}¦{{msg:$t$a}}¦{{{{#if:$x|$t|$t}}$a}}¦{{#if:$x|$x|$x}}\
    ¦{{$s#IF:$x|$x}}¦{{#ifeq:$x|$x|$x|$x}}¦{{#iferror:$x|$x|$x}}¦{{#iferror:$x|$x}}\
    ¦{{#iferror:{{#expr:$x}}}}¦{{#switch:$x|1|2=$x|$x=$x|#default=$x}}¦{{#switch:$x|0=$x|=$x|$x}}\
    ¦{{#expr:$x}}¦{{#expr:$x + $x}}¦{{#expr:($x) / ($x) round 2}}¦{{#ifexpr:$x > 2|$x|$x}}\
    ¦{{<includeonly>safesubst:</includeonly>#expr:$x}}¦{{#{{#if:1|expr}}:2*$x}}\
    ¦{{#ifexist:Template:$t|$x|$x}}¦{{plural:2|$x|$x}}¦{{formatnum:{{#expr:$x}}}}¦{{#time:j|$x}}\
    ¦$x$x¦$s$x$s¦[[a|$x]]¦<noinclude>$x</noinclude>¦<includeonly>$x</includeonly>¦$x<!-- $t|}} -->";
const REWRITING_CALLS: &str = "{{lc:$x}}¦{{ucfirst:$x}}¦{{padleft:$x|4}}¦{{#len:$x}}\
    ¦{{#sub:$x|1|3}}¦{{#replace:$x|1|$x}}¦{{formatnum:$x|R}}¦{{#titleparts:$x|1}}¦{{#tag:b|$x}}\
    ¦{{subst:$t$a}}¦{{{$x|$x}}}¦{{$t|$x=$x}}¦\n== $x|b ==\n¦-{$x|b}-";
const PARAMETERS: &str = "{{{1}}}¦{{{1|}}}¦{{{1|$x}}}¦{{{2|$x}}}¦{{{a|$x}}}¦{{{ a |$x|b}}}\
    ¦{{{ 2 }}}¦{{{b c|1}}}¦{{{a|{{{1|0}}}}}}";
const ARGUMENTS: &str = "|$x¦|$x¦|$s$x$s¦|a=$x¦|$sa$s=$s$x$s¦|1=$s$x¦|2=$x¦|b c=$x¦|01=$x¦|";
const NAMES: &str = "T$n¦T$n¦T$n¦t$n¦Template:T$n¦template : t$n¦T$n#part¦T$n_¦R$n¦RR$n\
    ¦:Template:T$n¦T{{#expr:$n}}";
const ODD_NAMES: &str = "Missing¦/sub¦../¦../sub¦:Start¦Loop¦Only";
const PLAIN_LEAVES: &str = "0¦1¦1¦2¦3¦7¦12¦2.5¦-4¦1000";
const ODD_LEAVES: &str = "¦ ¦01¦1,234¦1e3¦x¦12 km¦2+¦(¦* a¦:b¦{{!}}¦{{=}}¦{{CURRENTYEAR}}\
    ¦{{PAGENAME}}¦2020-03-04¦<nowiki>|</nowiki>";

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Anything,
    /// Without the functions that can cut or respell a message, so that it is plain whether a page
    /// shows one.
    WholeMessages,
}

pub struct Nests {
    random: Rng,
    style: Style,
    /// A template calls only those with lower numbers, so that the output stays small.
    callable: usize,
}

impl Nests {
    pub fn new(random: Rng, style: Style) -> Self {
        Self {
            random,
            style,
            callable: TEMPLATES,
        }
    }

    pub fn templates(&mut self) -> Vec<Page> {
        let mut pages = vec![
            Page::new("Template:T0", "{{{1|5}}}"),
            Page::new("Template:Loop", "{{{1|}}}{{Loop}}"),
            Page::new(
                "Template:Only",
                "a<onlyinclude>{{{1|1}}}</onlyinclude>b<onlyinclude>2</onlyinclude>",
            ),
            Page::new("Template:Start/sub", "3"),
            Page::new("Help:Start", "4"),
            Page::new("Help:Start/sub", "{{{1|6}}}"),
            Page::new("Start", "8"),
        ];
        for number in 0..TEMPLATES {
            pages.push(Page::new(
                format!("Template:R{number}"),
                format!("#REDIRECT [[Template:T{number}]]"),
            ));
            pages.push(Page::new(
                format!("Template:RR{number}"),
                format!("#redirect[[template:r{number}|x]]"),
            ));
        }
        for number in 1..TEMPLATES {
            self.callable = number;
            pages.push(Page::new(
                format!("Template:T{number}"),
                self.written("$c", 3).trim_end(),
            ));
        }
        self.callable = TEMPLATES;
        pages
    }

    pub fn articles(&mut self, count: usize) -> Vec<Page> {
        let article = |number| {
            let title = format!("{}A{number}", pick(&mut self.random, "¦¦Help:Start/"));
            let pattern = pick(
                &mut self.random,
                "$c¦$c¦{{$t$a}}¦{{$t$a}}\n$c¦{{#expr:{{$t$a}}}}¦{{#expr:$x * $c}}\
                 ¦$c<ref>{{$t|2}}</ref>",
            );
            Page::new(title, self.written(pattern, 3).trim_end())
        };
        (0..count).map(article).collect()
    }

    fn written(&mut self, pattern: &str, depth: usize) -> String {
        fill(pattern, |kind| {
            let is_template = self.callable < TEMPLATES;
            let (choices, depth) = match (kind, self.random.usize(..12)) {
                ('n', _) => return self.random.usize(..self.callable).to_string(),
                ('a', roll) => return self.written(&"$A".repeat(roll % 4), depth),
                ('A', _) => (ARGUMENTS, depth),
                ('s', _) => ("¦¦ ¦\n¦\t¦\n<!-- c -->\n", depth),
                ('t', 0) => (ODD_NAMES, depth),
                ('t', _) => (NAMES, depth),
                ('x', 0..4) if is_template => (PARAMETERS, depth.saturating_sub(1)),
                ('x', 4 | 5) => (ODD_LEAVES, 0),
                ('x', roll) if depth == 0 || roll < 8 => (PLAIN_LEAVES, 0),
                _ if self.style == Style::Anything && self.random.usize(..4) == 0 => {
                    (REWRITING_CALLS, depth - 1)
                }
                _ => (CALLS, depth - 1),
            };
            let pattern = pick(&mut self.random, choices);
            self.written(pattern, depth)
        })
    }
}
