use std::borrow::Cow;

use encoding_rs::Encoding;
use serde_json::{Map, Value};

use super::{MAX_DEPTH, VERSION};

type Result<T> = std::result::Result<T, String>;

/// Links can make a few bytes stand for gigabytes. A document may take this much memory, and more for each byte.
const FREE_BYTES: usize = 64 << 20;
const MAX_GROWTH: usize = 1000;

pub(crate) fn decode(document: &[u8]) -> Result<Value> {
    let body = document.strip_prefix(&VERSION).ok_or("not a Marshal document")?;
    let allowance = body.len().saturating_mul(MAX_GROWTH).saturating_add(FREE_BYTES);
    Reader { document: body, position: 0, symbols: Vec::new(), objects: Vec::new(), rereading: false, allowance }
        .value(0)
}

struct Reader<'a> {
    document: &'a [u8],
    position: usize,
    symbols: Vec<String>,
    /// Where each object starts. A link is followed by reading there again, which spares a copy of every object.
    objects: Vec<usize>,
    rereading: bool,
    allowance: usize,
}

impl<'a> Reader<'a> {
    fn value(&mut self, depth: usize) -> Result<Value> {
        if depth > MAX_DEPTH {
            return Err(format!("nested more than {MAX_DEPTH} deep"));
        }
        self.spend(size_of::<Value>())?;
        let start = self.position;
        let mut tag = self.byte()?;
        let has_variables = tag == b'I';
        if has_variables {
            tag = self.byte()?;
        }
        // An instance of a subclass, such as Active Support's SafeBuffer, or one extended by a module.
        while matches!(tag, b'C' | b'e') {
            self.value(depth + 1)?;
            tag = self.byte()?;
        }
        if b"\"[{fl".contains(&tag) && !self.rereading {
            self.objects.push(start);
        }
        Ok(match tag {
            b'0' => Value::Null,
            b'T' => Value::Bool(true),
            b'F' => Value::Bool(false),
            b'i' => self.integer()?.into(),
            b'l' => self.large_integer()?.into(),
            b'f' => String::from_utf8_lossy(self.bytes()?).parse::<f64>().map_or(Value::Null, Value::from),
            b'"' => self.text(has_variables, depth)?.into(),
            b':' => self.symbol(has_variables, depth)?.into(),
            b';' => {
                let index = self.length()?;
                let name = self.symbols.get(index).ok_or("a link to no symbol")?.clone();
                self.spend(name.len())?;
                name.into()
            }
            b'@' => self.linked_object(depth)?,
            b'[' => (0..self.length()?).map(|_| self.value(depth + 1)).collect::<Result<_>>()?,
            b'{' => Value::Object(self.pairs(depth)?),
            other => return Err(format!("unsupported type `{}`", other.escape_ascii())),
        })
    }

    fn pairs(&mut self, depth: usize) -> Result<Map<String, Value>> {
        (0..self.length()?)
            .map(|_| match self.value(depth + 1)? {
                Value::String(key) => Ok((key, self.value(depth + 1)?)),
                other => Err(format!("{other} as a key")),
            })
            .collect()
    }

    fn text(&mut self, has_variables: bool, depth: usize) -> Result<String> {
        let bytes = self.bytes()?;
        let mut encoding = None;
        for _ in 0..if has_variables { self.length()? } else { 0 } {
            if let (Value::String(name), Value::String(label)) = (self.value(depth + 1)?, self.value(depth + 1)?)
                && name == "encoding"
            {
                encoding = Encoding::for_label(label.as_bytes());
            }
        }
        let converted = encoding.map(|encoding| encoding.decode_without_bom_handling(bytes).0);
        Ok(Cow::into_owned(converted.unwrap_or_else(|| String::from_utf8_lossy(bytes))))
    }

    /// A symbol is numbered before the symbols that describe its encoding.
    fn symbol(&mut self, has_variables: bool, depth: usize) -> Result<String> {
        if self.rereading {
            return self.text(has_variables, depth);
        }
        let index = self.symbols.len();
        self.symbols.push(String::new());
        let name = self.text(has_variables, depth)?;
        self.symbols[index].clone_from(&name);
        Ok(name)
    }

    fn linked_object(&mut self, depth: usize) -> Result<Value> {
        let index = self.length()?;
        let start = *self.objects.get(index).ok_or("a link to no object")?;
        let resume = (self.position, self.rereading);
        (self.position, self.rereading) = (start, true);
        let value = self.value(depth + 1);
        (self.position, self.rereading) = resume;
        value
    }

    fn integer(&mut self) -> Result<i64> {
        Ok(match self.byte()?.cast_signed() {
            0 => 0,
            small @ 5.. => i64::from(small) - 5,
            small @ ..=-5 => i64::from(small) + 5,
            width => {
                let mut bytes = [if width < 0 { 0xff } else { 0 }; 8];
                let given = self.take(width.unsigned_abs().into())?;
                bytes[..given.len()].copy_from_slice(given);
                i64::from_le_bytes(bytes)
            }
        })
    }

    fn large_integer(&mut self) -> Result<i64> {
        let sign = if self.byte()? == b'-' { -1 } else { 1 };
        let length = self.length()?.saturating_mul(2);
        let mut digits = self.take(length)?.iter().rev();
        let magnitude = digits.try_fold(0_i64, |sum, &digit| sum.checked_mul(256)?.checked_add(digit.into()));
        Ok(sign * magnitude.ok_or("an integer of more than 64 bits")?)
    }

    fn length(&mut self) -> Result<usize> {
        usize::try_from(self.integer()?).map_err(|_| "a negative length".into())
    }

    fn bytes(&mut self) -> Result<&'a [u8]> {
        let length = self.length()?;
        self.take(length)
    }

    fn byte(&mut self) -> Result<u8> {
        Ok(self.take(1)?[0])
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        let taken = self.document[self.position..].get(..length).ok_or("it ends too early")?;
        self.position += length;
        self.spend(length)?;
        Ok(taken)
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.allowance = self.allowance.checked_sub(bytes).ok_or("its links repeat too much")?;
        Ok(())
    }
}
