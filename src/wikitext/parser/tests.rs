use super::{View, parse};
use crate::wikitext::{Call, Node, Part, TagSyntax, Tags};

/// Calls are written in `⟨⟩`, parameters in `⟦⟧`, tags in `‹›`, and the pipes and `=` that count as
/// `¦` and `≔`.
fn shape(nodes: &[Node], text: &str) -> String {
    let parts = |call: &Call| {
        let part = |part: &Part| {
            part.key()
                .map(|key| shape(key, text) + "≔")
                .unwrap_or_default()
                + &shape(part.value(), text)
        };
        call.parts().map(part).collect::<Vec<_>>().join("¦")
    };
    let node = |node: &Node| match node {
        Node::Text(span) => span.of(text).to_owned(),
        Node::Call(call) => format!("⟨{}⟩", parts(call)),
        Node::Parameter(call) => format!("⟦{}⟧", parts(call)),
        Node::Tag(tag) => format!("‹{}›", shape(&tag.body, text)),
        Node::TooDeep(_) => "…".to_owned(),
    };
    nodes.iter().map(node).collect()
}

/// `<ref>` holds wikitext, and `<nowiki>` and `<pre>` hold none.
fn tags() -> Tags {
    let tag = |name: &str, wikitext| {
        let syntax = TagSyntax {
            number: 0,
            wikitext,
            decodes_references: false,
            is_guessed: false,
        };
        (name.into(), syntax)
    };
    let by_name = vec![
        tag("ref", |_, parts| vec![parts.body]),
        tag("nowiki", |_, _| Vec::new()),
        tag("pre", |_, _| Vec::new()),
    ];
    Tags {
        by_name,
        has_translation_marks: true,
    }
}

fn check(view: View, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(
            shape(&parse(text, view, &tags()).nodes, text),
            *expected,
            "{text}"
        );
    }
}

#[test]
fn braces() {
    check(
        View::Own,
        &[
            ("a{{b=|c=d=e|f}}g", "a⟨b=¦c≔d=e¦f⟩g"),
            ("{{{{{a|b}}}c}}", "⟨⟦a¦b⟧c⟩"),
            ("{{{{a}}}}", "{⟦a⟧}"),
            ("{{{a}}", "{⟨a⟩"),
            ("{{a|{{b|c}}", "{{a|⟨b¦c⟩"),
            ("{{a|[[b|c=d]]|-{e|f}-}}", "⟨a¦[[b|c=d]]¦-{e|f}-⟩"),
            ("{{a|}-{b|c}-|-{}-{|d}}", "⟨a¦}-{b|c}-¦-{}-{¦d⟩"),
            ("{{a|[[b}}", "{{a|[[b}}"),
            ("{{a|\n==b|c}}\n}}", "⟨a¦\n==b|c}}\n⟩"),
            ("{{a|b\n=c}}", "⟨a¦b\n≔c⟩"),
        ],
    );
}

#[test]
fn comments_and_tags() {
    check(
        View::Own,
        &[
            ("{{a<!-- | -->b}} <!-- {{c}}", "⟨ab⟩ "),
            ("a\n <!--1--> <!--2--> \nb", "a\nb"),
            ("a <!--1--> <!--2-->\nb", "a  \nb"),
            (
                "<NoWiki>{{a}}</nowiki ><ref x>{{b}}</ref><ref/><pre>{{c}}",
                "‹›‹⟨b⟩›‹›<pre>⟨c⟩",
            ),
            (
                "a<includeonly>b</includeonly><noinclude>c</noinclude>",
                "ac",
            ),
        ],
    );
    check(
        View::Transcluded,
        &[
            ("a<includeonly>b</includeonly><noinclude>c", "ab"),
            (
                "a<onlyinclude>b</onlyinclude>c<onlyinclude>d</onlyinclude>e",
                "bd",
            ),
        ],
    );
}

#[test]
fn deep_nesting_is_cut_off() {
    assert!(
        parse(
            &("{{a|".repeat(100_000) + &"}}".repeat(100_000)),
            View::Own,
            &tags()
        )
        .is_too_deep
    );
}

#[test]
fn any_text_gives_spans_in_order_inside_it() {
    let parts = [
        "{{",
        "}}",
        "{",
        "}",
        "[[",
        "]]",
        "|",
        "=",
        "\n",
        "-",
        " ",
        "é",
        "<!--",
        "-->",
        "<ref>",
        "</ref>",
        "<pre ",
        ">",
        "<noinclude>",
        "</noinclude>",
        "<onlyinclude>",
        "</onlyinclude>",
        "<includeonly>",
        "</",
        "<",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let text: String = (0..random.usize(..30))
            .map(|_| parts[random.usize(..parts.len())])
            .collect();
        for view in [View::Own, View::Transcluded] {
            let mut start = 0;
            Node::walk(&parse(&text, view, &tags()).nodes, &mut |node| {
                assert!(
                    text.get(node.span().range()).is_some() && start <= node.span().start,
                    "{text:?}"
                );
                start = node.span().start;
            });
        }
    }
}
