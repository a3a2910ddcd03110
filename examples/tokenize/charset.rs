//! Character encodings, by the names that people and Python give them.

use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use std::fmt;

#[derive(Clone, Copy, PartialEq)]
pub enum Charset {
    /// One of the WHATWG Encoding Standard's.
    Web(&'static Encoding),
    // That standard reads these two as Windows-1252.
    Ascii,
    Latin1,
    /// A DOS code page, by its number.
    Dos(u16),
}

impl Charset {
    pub const UTF_8: Self = Self::Web(encoding_rs::UTF_8);

    /// Ignores case, the difference between `-` and `_`, and the line ends that Emacs appends.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase().replace('_', "-");
        let suffixes = ["-unix", "-dos", "-mac", "-sig"];
        let name = suffixes.iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(&name);
        let prefix = if name.parse::<u16>().is_ok() { "cp" } else { "" };
        let joined = format!("{prefix}{}", name.replace('-', ""));
        let label = match joined.as_str() {
            "ascii" | "usascii" | "cp646" => return Some(Self::Ascii),
            "latin" | "latin1" | "isolatin1" | "l1" | "iso88591" => return Some(Self::Latin1),
            "utf" | "u8" | "cp65001" => "utf-8",
            "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            "cp932" | "shiftjis" => "shift_jis",
            "cp936" | "euccn" => "gbk",
            "cp949" | "euckr" => "euc-kr",
            "cp950" | "big5hkscs" => "big5",
            "eucjp" | "ujis" => "euc-jp",
            "iso2022jp" => "iso-2022-jp",
            "latin7" => "iso-8859-13",
            "latin8" => "iso-8859-14",
            "latin9" => "iso-8859-15",
            "latin10" => "iso-8859-16",
            "tis620" => "tis-620",
            "macroman" => "macintosh",
            "maccyrillic" => "x-mac-cyrillic",
            _ => name,
        };
        let labels = [label, &joined, &name.replace("iso8859", "iso-8859")];
        let web = labels.iter().find_map(|it| Encoding::for_label_no_replacement(it.as_bytes()));
        web.map(Self::Web).or_else(|| {
            let number = joined.trim_start_matches("cp").trim_start_matches("ibm").parse().ok()?;
            DECODING_TABLE_CP_MAP.contains_key(&number).then_some(Self::Dos(number))
        })
    }

    pub fn is_utf16(self) -> bool {
        [encoding_rs::UTF_16LE, encoding_rs::UTF_16BE].map(Self::Web).contains(&self)
    }

    /// What a byte means in a charset that is not the web's.
    pub fn character(self, byte: u8) -> Option<char> {
        match self {
            Self::Dos(page) => DECODING_TABLE_CP_MAP.get(&page)?.decode_char_checked(byte),
            _ => (byte.is_ascii() || self == Self::Latin1).then_some(byte.into()),
        }
    }
}

impl fmt::Display for Charset {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Web(encoding) => formatter.write_str(encoding.name()),
            Self::Ascii => formatter.write_str("ASCII"),
            Self::Latin1 => formatter.write_str("Latin-1"),
            Self::Dos(page) => write!(formatter, "CP{page}"),
        }
    }
}
