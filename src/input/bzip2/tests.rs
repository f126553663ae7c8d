use std::io::Write;

use super::*;

fn compress(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ::bzip2::write::BzEncoder::new(Vec::new(), ::bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn decompress(bytes: &[u8]) -> (Vec<u8>, Option<String>) {
    let mut output = Vec::new();
    let error = Reader::new(bytes).read_to_end(&mut output).err();
    (output, error.map(|error| error.to_string()))
}

/// Bytes of very unequal frequency, which get codes of every length, with runs among them.
fn skewed(seed: u64, length: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut bytes = Vec::new();
    while bytes.len() < length {
        let repeats = if random.u8(..) == 0 {
            random.usize(..600)
        } else {
            1
        };
        bytes.resize(bytes.len() + repeats, (random.f64().powi(12) * 256.0) as u8);
    }
    bytes.truncate(length);
    bytes
}

#[test]
fn gives_back_what_was_compressed() {
    let mut inputs = vec![
        b"ab".repeat(70_000),
        b"abcdefg".repeat(3),
        vec![7; 6_000_000],
        skewed(1, 900_000),
    ];
    inputs.extend(
        [0, 1, 3, 4, 5, 511, 512, 513, 8191, 8192, 8193, 20_000]
            .map(|length| skewed(length as u64, length)),
    );
    inputs.push((0..=255).cycle().take(9000).collect());
    for input in inputs {
        assert!(
            decompress(&compress(&input)) == (input.clone(), None),
            "{} bytes",
            input.len()
        );
    }
}

#[test]
fn reads_streams_in_a_row() {
    let streams = [
        compress(b"one "),
        compress(b""),
        compress(b"two"),
        vec![0; 100],
    ]
    .concat();
    assert_eq!(decompress(&streams), (b"one two".to_vec(), None));
}

#[test]
fn trailing_bytes_are_told_from_a_damaged_header() {
    let (first, garbage) = (compress(b"one"), b"<html>".repeat(100_000));
    let with_garbage = [&first[..], &garbage].concat();
    let mut reader = Reader::new(&with_garbage[..]);
    assert_eq!(io::read_to_string(&mut reader).unwrap(), "one");
    assert!(reader.has_trailing_bytes);
    for before in [&first, &with_garbage] {
        let (output, error) = decompress(&[before, &b"X"[..], &compress(b"two")[1..]].concat());
        assert_eq!(output, b"one");
        assert!(
            error
                .unwrap()
                .contains(&format!("byte {} is corrupt", first.len()))
        );
    }
}

#[test]
fn a_marker_inside_a_block_is_not_a_block() {
    // A block lists the bytes that it uses as rows of sixteen bits, so three rows can spell the
    // marker.
    let alphabet: Vec<u8> = (0..48)
        .filter(|bit| BLOCK_MARKER >> (47 - bit) & 1 == 1)
        .collect();
    let mut random = fastrand::Rng::with_seed(2);
    let mut input: Vec<u8> = (0..350_000)
        .map(|_| alphabet[random.usize(..alphabet.len())])
        .collect();
    input.dedup();
    let compressed = compress(&input);
    assert_eq!(
        find_markers(&compressed).len(),
        2 * input.len().div_ceil(100_000)
    );
    assert!(decompress(&compressed) == (input, None));
}

#[test]
fn a_cut_keeps_the_whole_blocks() {
    let input = skewed(3, 900_000);
    let compressed = compress(&input);
    let (output, error) = decompress(&compressed[..compressed.len() - 20]);
    assert!(output.len() > 500_000 && input.starts_with(&output));
    assert!(error.unwrap().contains("cut off"));
}

#[test]
fn both_checksums_count() {
    let compressed = compress(b"some text");
    for byte in [10, compressed.len() - 2] {
        let mut damaged = compressed.clone();
        damaged[byte] ^= 1;
        assert!(decompress(&damaged).1.unwrap().contains("checksum"));
    }
}

#[test]
fn damage_never_gives_other_bytes() {
    let input = skewed(4, 3000);
    let compressed = compress(&input);
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..1000 {
        let mut damaged = compressed.clone();
        damaged[random.usize(..compressed.len())] ^= 1 << random.u8(..8);
        let (output, error) = decompress(&damaged);
        assert!(output == input || output.is_empty() && error.is_some());
    }
}
