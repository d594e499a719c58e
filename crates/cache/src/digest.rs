use std::fmt;
use std::io::{self, Read};

use ring::digest::{Context, SHA256};
use serde::{Deserialize, Serialize};

/// SHA-256, cut to 128 bits. It is written as 32 hexadecimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "&str")]
pub struct Digest(u128);

impl Digest {
    pub(crate) const DIGITS: usize = 32;

    pub fn of(bytes: impl AsRef<[u8]>) -> Self {
        let mut context = Context::new(&SHA256);
        context.update(bytes.as_ref());
        Self::finish(context)
    }

    /// Where one part ends and the next begins is part of the digest.
    pub fn of_parts(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let mut context = Context::new(&SHA256);
        for part in parts {
            context.update(&(part.as_ref().len() as u64).to_le_bytes());
            context.update(part.as_ref());
        }
        Self::finish(context)
    }

    pub(crate) fn of_reader(mut reader: impl Read) -> io::Result<Self> {
        let (mut context, mut buffer) = (Context::new(&SHA256), [0; 1 << 15]);
        loop {
            match reader.read(&mut buffer)? {
                0 => return Ok(Self::finish(context)),
                length => context.update(&buffer[..length]),
            }
        }
    }

    pub fn to_bytes(self) -> [u8; 16] {
        self.0.to_be_bytes()
    }

    fn finish(context: Context) -> Self {
        Self(context.finish().as_ref().first_chunk().copied().map_or(0, u128::from_be_bytes))
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

impl From<Digest> for String {
    fn from(digest: Digest) -> Self {
        digest.to_string()
    }
}

impl TryFrom<&str> for Digest {
    type Error = std::num::ParseIntError;

    fn try_from(digits: &str) -> Result<Self, Self::Error> {
        u128::from_str_radix(digits, 16).map(Self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn is_the_start_of_sha_256_and_keeps_parts_apart() {
        assert_eq!(Digest::of("abc").to_string(), "ba7816bf8f01cfea414140de5dae2223");
        assert_eq!(Digest::of_reader(&b"abc"[..]).unwrap(), Digest::of("abc"));
        assert_ne!(Digest::of_parts(["ab", "c"]), Digest::of_parts(["a", "bc"]));
    }
}
