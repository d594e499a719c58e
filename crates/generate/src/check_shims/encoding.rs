//! Reads a file as text in a way that can be undone, so that a fix keeps its encoding, mark and line ends.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    Utf16 {
        is_big_endian: bool,
    },
    /// Any other: each byte stands for one character.
    Bytes,
}

impl Encoding {
    pub fn decode(bytes: Vec<u8>) -> (String, Self) {
        let bytes = match String::from_utf8(bytes) {
            Ok(text) => return (text, Self::Utf8),
            Err(error) => error.into_bytes(),
        };
        let is_big_endian = bytes.starts_with(b"\xfe\xff");
        if let (pairs, []) = bytes.as_chunks::<2>()
            && (is_big_endian || bytes.starts_with(b"\xff\xfe"))
        {
            let unit = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
            if let Ok(text) = char::decode_utf16(pairs.iter().copied().map(unit)).collect() {
                return (text, Self::Utf16 { is_big_endian });
            }
        }
        (bytes.into_iter().map(char::from).collect(), Self::Bytes)
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Utf16 { is_big_endian: true } => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Utf16 { is_big_endian: false } => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Bytes => text.chars().map(|char| char as u8).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decoding_gives_the_text_and_can_be_undone() {
        let files: [&[u8]; 4] =
            ["\u{feff}é\r\n".as_bytes(), b"\xff\xfe\xe9\0\r\0\n\0", b"\xfe\xff\0\xe9\0\r\0\n", b"\xe9\r\n"];
        for bytes in files {
            let (text, encoding) = Encoding::decode(bytes.into());
            assert_eq!(text.trim_start_matches('\u{feff}'), "é\r\n");
            assert_eq!(encoding.encode(&text), bytes);
        }
    }
}
