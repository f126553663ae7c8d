//! The algorithms of `mw.hash`.

use sha2::Digest;
use xxhash_rust::{xxh3, xxh32, xxh64};

use super::call::{Call, Shelf};
use crate::lua::meter::Result;
use crate::lua::value::Value;

/// All that PHP 8.2 has, in its order.
const ALGORITHMS: &str = "md2 md4 md5 sha1 sha224 sha256 sha384 sha512/224 sha512/256 sha512 \
    sha3-224 sha3-256 sha3-384 sha3-512 ripemd128 ripemd160 ripemd256 ripemd320 whirlpool \
    tiger128,3 tiger160,3 tiger192,3 tiger128,4 tiger160,4 tiger192,4 snefru snefru256 gost \
    gost-crypto adler32 crc32 crc32b crc32c fnv132 fnv1a32 fnv164 fnv1a64 joaat murmur3a murmur3c \
    murmur3f xxh32 xxh64 xxh3 xxh128 haval128,3 haval160,3 haval192,3 haval224,3 haval256,3 \
    haval128,4 haval160,4 haval192,4 haval224,4 haval256,4 haval128,5 haval160,5 haval192,5 \
    haval224,5 haval256,5";

pub(super) fn install(shelf: &Shelf) -> Result<()> {
    shelf.add("hashValue", hash_value)?;
    shelf.add("listAlgorithms", |call, ()| {
        call.charge(ALGORITHMS.len())?;
        call.lua.create_list(ALGORITHMS.split(' ').collect())
    })
}

fn hash_value(call: &Call, (algorithm, text): (Value, Value)) -> Result<Value> {
    let (algorithm, text) = (
        call.strict_string(algorithm)?,
        call.strict_string(text)?.as_bytes(),
    );
    let algorithm = (ALGORITHMS
        .split(' ')
        .find(|name| algorithm.to_str() == Some(name)))
    .ok_or_else(|| call.error("there is no such algorithm"))?;
    call.charge(100 + text.len())?;
    let digest = digest(algorithm, &text).ok_or_else(|| call.unknown())?;
    call.new_string(
        digest
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect::<String>(),
    )
}

fn digest(algorithm: &str, text: &[u8]) -> Option<Vec<u8>> {
    Some(match algorithm {
        "md5" => md5::Md5::digest(text).to_vec(),
        "sha1" => sha1::Sha1::digest(text).to_vec(),
        "sha224" => sha2::Sha224::digest(text).to_vec(),
        "sha256" => sha2::Sha256::digest(text).to_vec(),
        "sha384" => sha2::Sha384::digest(text).to_vec(),
        "sha512" => sha2::Sha512::digest(text).to_vec(),
        "sha512/224" => sha2::Sha512_224::digest(text).to_vec(),
        "sha512/256" => sha2::Sha512_256::digest(text).to_vec(),
        "crc32b" => crc32fast::hash(text).to_be_bytes().into(),
        "xxh32" => xxh32::xxh32(text, 0).to_be_bytes().into(),
        "xxh64" => xxh64::xxh64(text, 0).to_be_bytes().into(),
        "xxh3" => xxh3::xxh3_64(text).to_be_bytes().into(),
        "xxh128" => xxh3::xxh3_128(text).to_be_bytes().into(),
        _ => return None,
    })
}
