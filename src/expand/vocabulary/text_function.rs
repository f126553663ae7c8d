//! The names of the functions from text to text.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextFunction {
    Lower,
    Upper,
    LowerFirst,
    UpperFirst,
    PadLeft,
    PadRight,
    UrlEncode,
    UrlDecode,
    AnchorEncode,
    Namespace,
    EncodedNamespace,
    TitleParts,
    RelativeToAbsolute,
    Length,
    Position,
    LastPosition,
    Substring,
    Count,
    Replace,
    Explode,
}

impl TextFunction {
    pub fn with_id(id: &str) -> Option<Self> {
        use TextFunction::*;
        Some(match id {
            "lc" => Lower,
            "uc" => Upper,
            "lcfirst" => LowerFirst,
            "ucfirst" => UpperFirst,
            "padleft" => PadLeft,
            "padright" => PadRight,
            "urlencode" => UrlEncode,
            "anchorencode" => AnchorEncode,
            "urldecode" => UrlDecode,
            "ns" => Namespace,
            "nse" => EncodedNamespace,
            "titleparts" => TitleParts,
            "rel2abs" => RelativeToAbsolute,
            "len" => Length,
            "pos" => Position,
            "rpos" => LastPosition,
            "sub" => Substring,
            "count" => Count,
            "replace" => Replace,
            "explode" => Explode,
            _ => return None,
        })
    }
}
