//! One small wiki in every container, encoding and layout.

mod containers;

use self::containers::{ARCHIVERS, COMPRESSORS, bzip2, gzip, tar, zip};
use crate::support::{ERROR, Folder, Run, export, page, utf16};

/// The fault shows only if both pages are read rightly, and the template gets its title.
const ARTICLE: &str = "Café < bar\n\nà {{Per cent/of|1,234,567}}";
const TEMPLATE: &str = "Voilà\n{{#expr: {{{1}}} / 100}}";
const PAGES: [(&str, &str); 2] = [("Test", ARTICLE), ("Template:Per cent/of", TEMPLATE)];

type Encode = fn(&str) -> Vec<u8>;

/// Each with the name that an XML declaration would give it.
pub fn encodings() -> [(&'static str, Encode); 9] {
    [
        ("UTF-8", |text| text.into()),
        ("UTF-8", |text| format!("\u{FEFF}{text}").into()),
        ("UTF-8", |text| text.replace('\n', "\r\n").into()),
        ("UTF-8", |text| text.replace('\n', "\r").into()),
        ("UTF-16", |text| {
            utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes)
        }),
        ("UTF-16", |text| {
            utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes)
        }),
        ("UTF-16", |text| utf16(text, u16::to_le_bytes)),
        ("UTF-16", |text| utf16(text, u16::to_be_bytes)),
        ("ISO-8859-1", |text| {
            encoding_rs::WINDOWS_1252.encode(text).0.into()
        }),
    ]
}

#[track_caller]
fn assert_is_the_wiki(run: &Run, form: &str) {
    assert_eq!(run.findings(), ["Test:3 formatted-number"], "{form}");
    let report = run.value();
    let finding = &report["findings"][0];
    assert_eq!(
        [
            &report["summary"]["pages"],
            &finding["column"],
            &finding["trace"][0]["line"]
        ],
        [2, 17, 2],
        "{form}"
    );
}

/// By name, in a walk, and on standard input.
#[track_caller]
fn assert_file_is_the_wiki(bytes: impl AsRef<[u8]>, form: &str) {
    let folder = Folder::with(&[("download", &bytes)]);
    assert_is_the_wiki(&folder.json(&["download"]), form);
    assert_is_the_wiki(&folder.json(&[]), form);
    assert_is_the_wiki(&folder.pipe(&bytes, &["--format", "json", "-"]), form);
}

#[test]
fn exports_in_every_container() {
    let xml = export(&PAGES).into_bytes();
    for (name, compress) in COMPRESSORS {
        assert_file_is_the_wiki(compress(&xml), name);
        assert_file_is_the_wiki(xml.chunks(150).flat_map(compress).collect::<Vec<_>>(), name);
    }
    for (name, pack) in ARCHIVERS {
        let archive = pack(&[
            ("dump/notes.txt".into(), b"notes".into()),
            ("dump/wiki.xml.bz2".into(), bzip2(&xml)),
        ]);
        assert_file_is_the_wiki(&archive, name);
        assert_file_is_the_wiki(gzip(&archive), name);
    }
}

#[test]
fn exports_in_every_shape() {
    let (xml, bare) = (
        export(&PAGES),
        PAGES.map(|(title, text)| page(title, text)).concat(),
    );
    let prefixed = xml.replace('<', "<ns0:").replace("<ns0:/", "</ns0:");
    for xml in [
        bare.clone(),
        xml.replace("</mediawiki>", ""),
        bare + "</mediawiki>",
        export(&PAGES[..1]) + &export(&PAGES[1..]),
        format!("<?xml version='1.0' encoding='UTF-16'?>\n<!-- exported -->\n{xml}"),
        xml.replace("&lt;", "<")
            .replace("<text>", "<text><![CDATA[")
            .replace("</text>", "]]></text>"),
        xml.replace('{', "&#123;"),
        xml.replace(
            "Template:Per cent/of</title>",
            "Vorlage:Per_cent/of</title><ns>10</ns>",
        ),
        prefixed,
    ] {
        assert_file_is_the_wiki(&xml, &xml);
    }
}

#[test]
fn every_encoding() {
    for (number, (name, encode)) in encodings().into_iter().enumerate() {
        let form = format!("encoding {number}");
        let xml = encode(&format!(
            "<?xml version=\"1.0\" encoding=\"{name}\"?>{}",
            export(&PAGES)
        ));
        assert_file_is_the_wiki(&xml, &form);
        assert_file_is_the_wiki(gzip(&xml), &form);
        let folder = Folder::with(&[
            ("wiki.xml", xml),
            ("pages/Test.wiki", encode(ARTICLE)),
            (
                "pages/Template/Per cent/of.wiki",
                encode(&format!("{TEMPLATE} \n")),
            ),
        ]);
        assert_is_the_wiki(&folder.json(&["pages"]), &form);
        folder
            .run(&["--format", "github", "wiki.xml"])
            .prints("file=wiki.xml,line=8,endLine=8,col=17,");
    }
}

#[test]
fn wikitext_on_standard_input() {
    for (_, encode) in encodings() {
        let run = Folder::empty().pipe(
            encode(&format!("Café\n{ERROR}")),
            &["--format", "json", "-"],
        );
        assert_eq!(run.findings(), ["Standard input:2 math-error"]);
    }
}

#[test]
fn every_layout_unpacked_and_packed() {
    let [article_export, template_export] = PAGES.map(|page| export(&[page]));
    let mut layouts = vec![[("1.xml", &*article_export), ("2.xml", &*template_export)]];
    layouts.extend(
        [
            ("Test.mw", "Template:Per_cent%2Fof.mw"),
            ("Test.mw", "Template%3APer_cent%2Fof.mw"),
            ("Test.wikitext", "Template/Per cent/of.wikitext"),
            ("Main/Test.WIKITEXT", "TEMPLATE/Per_cent!of.wikitext"),
            ("main/test.mediawiki", "Template/Per cent#of.mediawiki"),
            ("Test.wiki", "templates/Per cent/of"),
            ("Test.mw", "Mode\u{300}le:Per cent%2Fof.mw"),
            ("Test.wiki", "Vorlage/Per cent/of.wiki"),
            ("Main/Test/.wikitext", "Template/Per cent/of/.wikitext"),
            ("Test.wiki", "Template Redirects/Per cent!of.wiki"),
        ]
        .map(|(article, template)| [(article, ARTICLE), (template, TEMPLATE)]),
    );
    // Windows has no colons in names.
    layouts.retain(|layout| !cfg!(windows) || !layout[1].0.contains(':'));
    let others = [
        "README.md",
        "LICENSE",
        "settings.toml",
        "tools/A.lua",
        "Template/A.css",
        "a.png",
        ".hidden/A.wiki",
        "pom.xml",
    ];
    for layout in layouts {
        let form = layout[1].0;
        let files = [
            &layout[..],
            &others.map(|name| (name, "<project>{{#expr:}}</project>")),
        ]
        .concat();
        let folder = Folder::with(&files);
        assert_is_the_wiki(&folder.json(&[]), form);
        assert_is_the_wiki(&folder.json(&layout.map(|(name, _)| name)), form);
        for top in ["", "wiki-main/"] {
            let members: Vec<_> = files
                .iter()
                .map(|(name, text)| (format!("{top}{name}"), text.as_bytes().to_vec()))
                .collect();
            for (_, pack) in ARCHIVERS {
                assert_file_is_the_wiki(pack(&members), form);
            }
        }
    }
}

#[test]
fn a_cut_container_keeps_the_pages_before_the_cut() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = || (0..2000).map(|_| random.alphanumeric()).collect::<String>() + ERROR;
    let pages: String = (0..300)
        .map(|number| page(&number.to_string(), &text()))
        .collect();
    let xml = format!("<mediawiki>{pages}</mediawiki>").into_bytes();
    let mut packed: Vec<_> = COMPRESSORS
        .map(|(name, compress)| (name, compress(&xml)))
        .into();
    let members = [("wiki.xml".into(), xml)];
    packed.extend([("tar", tar(&members)), ("zip", zip(&members))]);
    for (name, bytes) in packed {
        let folder = Folder::with(&[("cut", &bytes[..bytes.len() * 3 / 4])]);
        let summary = &folder
            .json(&["cut"])
            .exits(2)
            .complains("the XML stops at line")
            .value()["summary"];
        assert!(
            (150..230).contains(&summary["pages"].as_u64().unwrap()),
            "{name}: {summary}"
        );
        assert_eq!(summary["by_rule"]["math-error"], summary["pages"], "{name}");
    }
}

#[test]
fn containers_nest_only_so_deep() {
    let bytes = (0..10).fold(export(&PAGES).into_bytes(), |bytes, _| gzip(&bytes));
    Folder::with(&[("deep", bytes)])
        .run(&["deep"])
        .exits(2)
        .complains("inside one another");
}

#[test]
fn bytes_after_the_last_stream_are_a_warning() {
    let xml = export(&PAGES);
    for compress in [bzip2, gzip] {
        let with_tail = |xml: &str, tail: &[u8]| {
            Folder::with(&[("dump", [&compress(xml.as_bytes()), tail].concat())]).json(&["dump"])
        };
        let run =
            with_tail(&xml, b"\0\0<html>").complains("warning: dump: the bytes after the last");
        assert_is_the_wiki(&run, "with trailing bytes");
        assert_eq!(with_tail(&xml, &[0; 512]).exits(1).stderr, "");
        with_tail(&xml.replace("</mediawiki>", ""), b"<html>").exits(2);
    }
}

#[test]
fn members_of_an_archive_are_passed_over_and_included_as_files_are() {
    let members = [
        ("Test.txt", ARTICLE),
        (".git/COMMIT_EDITMSG", ARTICLE),
        (".src/Template/Per cent/of.wiki", TEMPLATE),
    ];
    let archive = zip(&members.map(|(name, text)| (name.into(), text.into())));
    let folder = Folder::with(&[("a.zip", archive)]);
    folder
        .run(&["a.zip"])
        .exits(2)
        .complains("2 files that look like wikitext, such as a.zip/Test.txt");
    assert_is_the_wiki(
        &folder.json(&["a.zip", "--include=*.txt", "--include=.src"]),
        "included",
    );
}
