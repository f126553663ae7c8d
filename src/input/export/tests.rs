use super::*;
use crate::input::store::Spool;
use crate::input::tests::{Silent, export, page};
use crate::input::xml::PositionMap;

#[derive(Debug, PartialEq)]
struct Split {
    /// The name, the text, and where that starts.
    pages: Vec<(String, Option<String>, Option<Position>)>,
    errors: Vec<String>,
    warnings: Vec<String>,
}

impl Split {
    fn texts(&self) -> Vec<(&str, Option<&str>)> {
        self.pages
            .iter()
            .map(|(name, text, _)| (name.as_str(), text.as_deref()))
            .collect()
    }

    fn names(&self) -> String {
        self.pages.iter().map(|(name, ..)| name.as_str()).collect()
    }
}

/// Splits with the texts left in place, and checks that each lies inside the input, where its
/// position says.
fn split_into(xml: &[u8], sizes: Sizes) -> Split {
    let spool = Spool::new();
    let context = Context {
        spool: &spool,
        includes_path: None,
        keep: None,
        progress: &Silent,
    };
    let origin = Origin {
        path: "x".into(),
        file: None,
        in_export: true,
        linted: true,
        former_titles: Vec::new(),
    };
    let mut harvest = Harvest::default();
    let shelf = Shelf {
        context: &context,
        start_in_file: Some(0),
    };
    read_chunks(
        Chunks::new(&mut &xml[..], sizes),
        Assembler::new(shelf, origin, None, &mut harvest),
    );
    let mut pages = Vec::new();
    for batch in harvest
        .documents
        .iter()
        .flat_map(|document| &document.batches)
    {
        for (_, record) in Record::read_all(&spool.read(batch.records).unwrap()) {
            let mut text = None;
            if let Body::Stored(extent, form) = record.body {
                let (before, content) =
                    xml[..extent.end() as usize].split_at(extent.offset as usize);
                let decoded = form.decode(content);
                assert_eq!(
                    PositionMap::new(content, record.position).position(decoded.len() + 1),
                    None
                );
                if sizes.largest > xml.len() {
                    assert_eq!(Position::across(before), record.position);
                }
                text = Some(decoded);
            }
            let position = text.is_some().then_some(record.position);
            pages.push((record.name.into_owned(), text, position));
        }
    }
    let messages = |problems: Vec<crate::input::Problem>| {
        problems
            .into_iter()
            .map(|problem| problem.message)
            .collect()
    };
    Split {
        pages,
        errors: messages(harvest.errors),
        warnings: messages([harvest.warnings, harvest.missing_footers].concat()),
    }
}

/// Also checks that it does not matter where the chunks are cut.
fn split(xml: &str) -> Split {
    let whole = split_into(xml.as_bytes(), SIZES);
    for usual in [16, 50, 170] {
        let cut = split_into(xml.as_bytes(), Sizes { usual, ..SIZES });
        assert_eq!(
            (&cut.pages, cut.errors.len()),
            (&whole.pages, whole.errors.len()),
            "{usual}: {:?}",
            cut.errors
        );
    }
    whole
}

fn revision(id: u32, year: u32, text: &str) -> String {
    format!(
        "<revision><id>{id}</id><timestamp>{year}-01-01T00:00:00Z</timestamp>{text}</revision>\n"
    )
}

#[test]
fn the_newest_revision_counts_wherever_it_stands() {
    let revisions = [
        (9, 2001, "old"),
        (3, 2020, "new"),
        (2, 2020, "tied"),
        (7, 2010, "last"),
    ];
    let revisions = revisions
        .map(|(id, year, text)| revision(id, year, &format!("<text>{text}</text>")))
        .concat();
    let found = split(&export(
        "",
        &format!("<page><title>A</title>{revisions}</page>{}", page("B", "b")),
    ));
    assert_eq!(found.texts(), [("A", Some("new")), ("B", Some("b"))]);
    assert_eq!(found.errors.len() + found.warnings.len(), 0);
}

#[test]
fn every_kind_of_text() {
    for (element, wanted) in [
        ("<text bytes=\"0\" />", Some("")),
        ("<text deleted=\"deleted\" />", None),
        ("", None),
        (
            "<text>main</text><content><role>other</role><text>slot</text></content>",
            Some("main"),
        ),
        (
            "<text><![CDATA[</text></revision></page><page><revision>]]></text>",
            Some("</text></revision></page><page><revision>"),
        ),
        ("<!-- <page> --><text a='>'>a<?b c?></text\n>", Some("a")),
    ] {
        let found = split(&format!(
            "<page><title>A</title>{}</page>{}",
            revision(1, 2000, element),
            page("B", "b")
        ));
        assert_eq!(
            (found.texts(), found.errors.len()),
            (vec![("A", wanted), ("B", Some("b"))], 0),
            "{element}"
        );
    }
}

#[test]
fn a_stub_dump_is_no_clean_wiki() {
    let found = split(&format!(
        "<page><title>A</title>{}</page>",
        revision(1, 2000, "<text bytes=\"9\" id=\"1\" />")
    ));
    assert!(found.errors[0].contains("stub"));
}

#[test]
fn entities_of_a_document_type_stay_as_written() {
    let doctype = "<!DOCTYPE m [<!ENTITY a \"]>\"> <!-- it's --> <!ENTITY b SYSTEM 'other.txt'>]>";
    let xml = doctype.to_owned() + &export("", &page("A", "x").replace(">x<", ">&a;&b;<"));
    assert!(starts_export(xml.as_bytes()));
    let found = split(&xml);
    assert_eq!(
        (found.texts(), found.errors.len(), found.warnings.len()),
        (vec![("A", Some("&a;&b;"))], 0, 1)
    );
}

#[test]
fn a_malformed_page_hides_no_other() {
    let good = page("B", "b");
    for (from, to) in [
        (">b<", ">1 < 2<"),
        (">b<", "><b>bold</b><"),
        (">b<", "><![CDATA[<"),
        (">b<", "><!-- <"),
        (">b<", "><!DOCTYPE html><"),
        ("</text>", ""),
        ("</revision>", ""),
        ("</page>", ""),
        ("<page>", ""),
        ("<page>", "<pgae>"),
        ("<title>B</title>", ""),
        ("<text", "<text a=\""),
    ] {
        let found = split(&export(
            "",
            &[
                page("A", "a"),
                good.replace(from, to),
                page("C", "c"),
                page("D", "d"),
            ]
            .concat(),
        ));
        assert_eq!(
            (found.names().as_str(), found.errors.len()),
            ("ACD", 1),
            "{from} {to}: {:?}",
            found.errors
        );
    }
}

#[test]
fn a_page_that_is_cut_short_and_then_repeated_is_whole() {
    let whole = page("B", "b < c");
    let after_title = whole.find("<revision>").unwrap();
    for length in after_title..whole.trim_end().len() {
        let around = |next: &str| {
            split(&export(
                "",
                &[&page("A", "a"), &whole[..length], next].concat(),
            ))
        };
        let repeated = around(&(page("C", "c") + &whole));
        assert_eq!(
            (
                repeated.names().as_str(),
                &repeated.errors,
                repeated.warnings.len()
            ),
            ("ACB", &vec![], 1),
            "{length}"
        );
        assert_eq!(around(&page("C", "c")).errors.len(), 1, "{length}");
    }
}

#[test]
fn a_cut_anywhere_keeps_the_whole_pages_and_is_reported() {
    let xml = export(
        "",
        &[page("A", "a"), page("B", "b"), page("C", "c")].concat(),
    );
    for length in xml.find("<page>").unwrap()..xml.trim_end().len() {
        let (kept, found) = (&xml[..length], split(&xml[..length]));
        assert_eq!(found.pages.len(), kept.matches("</page>").count());
        let is_between_pages = ["</page>", "</siteinfo>"]
            .iter()
            .any(|end| kept.trim_end().ends_with(end));
        assert_eq!(
            (found.errors.len(), found.warnings.len()),
            if is_between_pages { (0, 1) } else { (1, 0) },
            "{kept}"
        );
    }
}

#[test]
fn an_element_too_large_to_hold_costs_only_itself() {
    let huge = "word ".repeat(1000);
    let old = revision(1, 2000, &format!("<text>{huge}</text>"));
    let mended = format!(
        "<page><title>C</title>{old}{}</page>",
        revision(2, 2001, "<text>c</text>")
    );
    let upload = page("D", "d").replace(
        "</page>",
        &format!("<upload><contents>{huge}</contents></upload></page>"),
    );
    let cdata = page("E", "x").replace(">x<", &format!("><![CDATA[{huge}]]><"));
    let xml = export(
        "",
        &[
            page("A", "a"),
            page("B", &huge),
            mended,
            upload,
            cdata,
            page("F", "f"),
        ]
        .concat(),
    );
    for largest in 500..700 {
        let found = split_into(
            xml.as_bytes(),
            Sizes {
                usual: 100,
                largest,
            },
        );
        let wanted = [
            ("A", Some("a")),
            ("B", None),
            ("C", Some("c")),
            ("D", Some("d")),
            ("E", None),
            ("F", Some("f")),
        ];
        assert_eq!(
            (found.texts(), &found.errors),
            (wanted.to_vec(), &vec![]),
            "{largest}"
        );
    }
}

/// Set `EXPRLINT_FUZZ_ROUNDS` to run it for longer.
#[test]
fn any_damage_gives_spans_inside_the_input() {
    const PIECES: &[&str] = &[
        "<page>",
        "</page>",
        "<revision>",
        "</revision>",
        "<text>",
        "</text>",
        "<text/>",
        "<title>",
        "</title>",
        "<![CDATA[",
        "]]>",
        "<!--",
        "-->",
        "<?",
        "?>",
        "<!DOCTYPE",
        "<mediawiki>",
        "</mediawiki>",
        "<siteinfo>",
        "<",
        ">",
        "&",
        "&#",
        "&#13;",
        "&lt;",
        "\"",
        "\r",
        "\n",
        "é",
        "\0",
        "/",
    ];
    let rounds =
        std::env::var("EXPRLINT_FUZZ_ROUNDS").map_or(2000, |rounds| rounds.parse().unwrap());
    let original = export(
        "w",
        &[
            page("A", "é<"),
            page("Template:B", "b\nb"),
            page("C", "{{B}}"),
        ]
        .concat(),
    );
    for seed in 0..rounds {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut xml = original.clone().into_bytes();
        for _ in 0..random.usize(1..8) {
            let starts: Vec<_> = memchr::memchr_iter(b'<', &xml).collect();
            let at = random
                .choice(starts)
                .filter(|_| random.bool())
                .unwrap_or_else(|| random.usize(..=xml.len()));
            let removed = if random.bool() {
                0
            } else {
                random.usize(..20).min(xml.len() - at)
            };
            let piece = if random.u8(..10) == 0 {
                vec![random.u8(..)]
            } else {
                random.choice(PIECES).unwrap().as_bytes().to_vec()
            };
            xml.splice(at..at + removed, piece);
        }
        let sizes = Sizes {
            usual: random.usize(8..200),
            largest: if random.bool() {
                random.usize(200..300)
            } else {
                SIZES.largest
            },
        };
        let found = split_into(&xml, sizes);
        assert!(
            found.pages.len() <= memchr::memmem::find_iter(&xml, b"title").count(),
            "seed {seed}"
        );
    }
}
