//! The words that PHP takes for time zones. It takes any word that it does not know otherwise for
//! one.

pub(super) enum Zone {
    /// This many seconds ahead of UTC.
    Fixed(i64),
    NotComputed,
    Nonexistent,
}

/// The abbreviations, and the names of up to six letters, in the time zone database.
const SHORT_NAMES: &str = "acdt acst addt adt aedt aest ahdt ahst akdt akst amt apt ast awdt awst awt bdst bdt bmt bst \
    cast cat cddt cdt cemt chst cmt cpt cst cuba cwt dmt eat eddt eest eet egypt eire emt ept ewt ffmt fmt gb gdt gst \
    hdt hkst hkt hmt hpt hst hwt iddt idt imt iran israel ist japan jdt jmt jst kdt kmt kst libya lst mddt mdst mdt \
    mest met mmt mpt msd msk mst mwt navajo nddt ndt npt nst nwt nz nzdt nzmt nzst pddt pkst pkt plmt pmmt pmt poland \
    ppmt ppt prc pwt qmt rmt roc rok sast sdmt set sjmt smt sst tbmt tmt turkey wast wat wemt west wet wib wit wita wmt \
    yddt ydt ypt yst ywt zulu";
const REGIONS: &str = "africa america antarctica arctic asia atlantic australia brazil canada chile etc europe indian mexico pacific us \
     gb nz posix right";

pub(super) fn named(word: &str) -> Zone {
    let word = word.trim_matches(['(', ')']).to_ascii_lowercase();
    let hours = match word.as_bytes() {
        b"utc" | b"uct" | b"gmt" | b"z" => 0,
        b"cet" => 1,
        b"cest" => 2,
        b"edt" => -4,
        b"est" => -5,
        b"pdt" => -7,
        b"pst" => -8,
        // The military letters, which skip J.
        [letter @ b'a'..=b'i'] => i64::from(letter - b'a') + 1,
        [letter @ b'k'..=b'm'] => i64::from(letter - b'a'),
        [letter @ b'n'..=b'y'] => -i64::from(letter - b'm'),
        _ => {
            let (names, name) = word
                .split_once(['/', '-'])
                .map_or((SHORT_NAMES, &*word), |(first, _)| (REGIONS, first));
            return if names.split(' ').any(|known| known == name) {
                Zone::NotComputed
            } else {
                Zone::Nonexistent
            };
        }
    };
    Zone::Fixed(hours * 3600)
}

/// The seconds in an offset such as `+2`, `-0530` or `GMT+01:00`.
pub(super) fn offset(text: &str) -> Zone {
    let digits = text.trim_start_matches(|next: char| !next.is_ascii_digit());
    let (hours, minutes) = match digits.split_once(':') {
        Some(parts) => parts,
        None if digits.len() <= 2 => (digits, "0"),
        None if digits.len() <= 4 => digits.split_at(digits.len() - 2),
        None => return Zone::NotComputed,
    };
    match (hours.parse::<i64>(), minutes.parse::<i64>()) {
        (Ok(hours), Ok(minutes)) => {
            Zone::Fixed((hours * 60 + minutes) * if text.contains('-') { -60 } else { 60 })
        }
        _ => Zone::NotComputed,
    }
}
