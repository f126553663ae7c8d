//! One small wiki in every container, encoding and layout.

use std::io::{Cursor, Write};

use super::*;

const ARTICLE: &str = "Café < bar\n{{Per cent/of}}";
const TEMPLATE: &str = "Voilà\n\n{{#expr: 1/0}}";

type Encode = fn(&str) -> Vec<u8>;
type Pack = fn(&[u8]) -> Vec<u8>;
type PackFiles = fn(&[(String, Vec<u8>)]) -> Vec<u8>;

const COMPRESSORS: [(&str, Pack); 4] = [("bzip2", bzip2), ("gzip", gzip), ("xz", xz), ("zstd", zstd)];
const ARCHIVERS: [(&str, PackFiles); 3] = [("tar", tar), ("zip", zip), ("7z", seven_zip)];

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ::bzip2::write::BzEncoder::new(Vec::new(), ::bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// With a window longer than decoders accept by default.
fn zstd(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ::zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.window_log(28).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn tar(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = ::tar::Builder::new(Vec::new());
    for (name, bytes) in files {
        let mut header = ::tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        archive.append_data(&mut header, name, &bytes[..]).unwrap();
    }
    archive.into_inner().unwrap()
}

fn zip(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = ::zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(name, ::zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn seven_zip(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = sevenz_rust2::ArchiveWriter::new(Cursor::new(Vec::new())).unwrap();
    for (name, bytes) in files {
        archive.push_archive_entry(sevenz_rust2::ArchiveEntry::new_file(name), Some(&bytes[..])).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn pages() -> [String; 2] {
    [page("Test", ARTICLE), page("Template:Per cent/of", TEMPLATE)]
}

fn xml() -> String {
    export("wiki", &pages().concat())
}

/// Each with the name that an XML declaration would give it.
fn encodings() -> [(&'static str, Encode); 9] {
    [
        ("UTF-8", |text| text.into()),
        ("UTF-8", |text| format!("\u{FEFF}{text}").into()),
        ("UTF-8", |text| text.replace('\n', "\r\n").into()),
        ("UTF-8", |text| text.replace('\n', "\r").into()),
        ("UTF-16", |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16", |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("UTF-16", |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16", |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("ISO-8859-1", |text| encoding_rs::WINDOWS_1252.encode(text).0.into()),
    ]
}

#[track_caller]
fn assert_is_the_wiki(corpus: &Corpus, form: &str) {
    assert_eq!((&corpus.errors, corpus.pages, corpus.wikis.len()), (&vec![], 2, 1), "{form}");
    let wiki = &corpus.wikis[0];
    let pages = visited(wiki);
    let found: Vec<_> = pages.iter().map(|page| (page.title.namespace, &*page.title.text, &*page.text)).collect();
    assert_eq!(found, [(0, "Test", ARTICLE), (10, "Per cent/of", TEMPLATE)], "{form}");
    assert_eq!(text_of(wiki, "template:per_cent/of").as_deref(), Some(TEMPLATE), "{form}");
}

#[track_caller]
fn assert_file_is_the_wiki(bytes: impl AsRef<[u8]>, form: &str) {
    let folder = Folder::with(&[("download", bytes)]);
    assert_is_the_wiki(&folder.read("download"), form);
    assert_is_the_wiki(&folder.read(""), form);
}

#[test]
fn exports_in_every_container() {
    let xml = xml().into_bytes();
    for (name, compress) in COMPRESSORS {
        assert_file_is_the_wiki(compress(&xml), name);
        assert_file_is_the_wiki(xml.chunks(150).flat_map(compress).collect::<Vec<_>>(), name);
    }
    for (name, pack) in ARCHIVERS {
        let archive = pack(&[("dump/notes.txt".into(), b"notes".into()), ("dump/wiki.xml.bz2".into(), bzip2(&xml))]);
        assert_file_is_the_wiki(&archive, name);
        assert_file_is_the_wiki(gzip(&archive), name);
    }
}

#[test]
fn exports_in_every_shape() {
    let [article, template] = pages();
    let prefixed = xml().replace('<', "<ns0:").replace("<ns0:/", "</ns0:");
    for xml in [
        pages().concat(),
        xml().replace("</mediawiki>", ""),
        pages().concat() + "</mediawiki>",
        export("wiki", &article) + &export("wiki", &template),
        format!("<?xml version='1.0' encoding='UTF-16'?>\n<!-- exported -->\n{}", xml()),
        xml().replace("&lt;", "<").replace("\"preserve\">", "\"preserve\"><![CDATA[").replace("</text>", "]]></text>"),
        xml().replace('{', "&#123;"),
        xml().replace("Template:Per cent/of</title>", "Vorlage:Per_cent/of</title><ns>10</ns>"),
        prefixed,
    ] {
        assert_file_is_the_wiki(&xml, &xml);
    }
}

#[test]
fn every_encoding() {
    for (number, (name, encode)) in encodings().into_iter().enumerate() {
        let form = format!("encoding {number}");
        let folder = Folder::with(&[
            ("wiki.xml", encode(&format!("<?xml version=\"1.0\" encoding=\"{name}\"?>{}", xml()))),
            ("pages/Test.wiki", encode(ARTICLE)),
            ("pages/Template/Per cent/of.wiki", encode(&format!("{TEMPLATE} \n"))),
        ]);
        assert_is_the_wiki(&folder.read("pages"), &form);
        let corpus = folder.read("wiki.xml");
        assert_is_the_wiki(&corpus, &form);
        let (wiki, pages) = (&corpus.wikis[0], visited(&corpus.wikis[0]));
        assert_eq!(wiki.file_position(&pages[0].title, ARTICLE.find("bar").unwrap()), Some((6, 38)), "{form}");
        assert_eq!(wiki.file_position(&pages[1].title, TEMPLATE.find('/').unwrap()), Some((15, 11)), "{form}");
    }
}

#[test]
fn every_layout_unpacked_and_packed() {
    let [article_export, template_export] = pages().map(|page| export("wiki", &page));
    let mut layouts = vec![[("1.xml", &*article_export), ("2.xml", &*template_export)]];
    layouts.extend(
        [
            ("Test.mw", "Template:Per_cent%2Fof.mw"),
            ("Test.wikitext", "Template/Per cent/of.wikitext"),
            ("Main/Test.WIKITEXT", "TEMPLATE/Per_cent!of.wikitext"),
            ("main/test.mediawiki", "Template/Per cent#of.mediawiki"),
            ("Test.wiki", "templates/Per cent/of"),
            ("Test.mw", "Mode\u{300}le:Per cent%2Fof.mw"),
            ("Test.wiki", "Vorlage/Per cent/of.wiki"),
        ]
        .map(|(article, template)| [(article, ARTICLE), (template, TEMPLATE)]),
    );
    let others = [
        "README.md",
        "LICENSE",
        "exprlint.toml",
        "Module/A.lua",
        "Template/A.css",
        "a.png",
        ".hidden/A.wiki",
        "pom.xml",
    ];
    for layout in layouts {
        let form = layout[1].0;
        let files = [&layout[..], &others.map(|name| (name, "<project>{{#expr:}}</project>"))].concat();
        let folder = Folder::with(&files);
        assert_is_the_wiki(&folder.read(""), form);
        assert_is_the_wiki(&read(&request(&layout.map(|(name, _)| folder.path(name)))), form);
        for top in ["", "wiki-main/"] {
            let members: Vec<_> =
                files.iter().map(|(name, text)| (format!("{top}{name}"), text.as_bytes().to_vec())).collect();
            for (_, pack) in ARCHIVERS {
                assert_file_is_the_wiki(pack(&members), form);
            }
        }
    }
}

#[test]
fn a_cut_container_keeps_the_pages_before_the_cut() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = || (0..2000).map(|_| random.alphanumeric()).collect::<String>();
    let xml =
        export("wiki", &(0..300).map(|number| page(&number.to_string(), &text())).collect::<String>()).into_bytes();
    let mut packed: Vec<_> = COMPRESSORS.map(|(name, compress)| (name, compress(&xml))).into();
    let members = [("wiki.xml".into(), xml)];
    packed.extend([("tar", tar(&members)), ("zip", zip(&members))]);
    for (name, bytes) in packed {
        let corpus = Folder::with(&[("cut", &bytes[..bytes.len() * 3 / 4])]).read("cut");
        assert!((150..230).contains(&corpus.pages), "{name}: {}", corpus.pages);
        assert!(corpus.errors[0].message.contains("the XML stops at line"), "{name}: {:?}", corpus.errors);
        assert_eq!(visited(&corpus.wikis[0]).len() as u64, corpus.pages);
    }
}

#[test]
fn containers_nest_only_so_deep() {
    let bytes = (0..10).fold(xml().into_bytes(), |bytes, _| gzip(&bytes));
    assert!(Folder::with(&[("deep", bytes)]).read("deep").errors[0].message.contains("inside one another"));
}
