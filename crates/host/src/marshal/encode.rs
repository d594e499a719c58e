use serde_json::Value;

use super::VERSION;

/// Marks the string or symbol before it as UTF-8. The name is spelled out each time, which Ruby accepts.
const UTF8: &[u8] = b"\x06:\x06ET";

/// Marshal's small integers have 31 bits.
const SMALL_INTEGERS: std::ops::Range<i64> = -(1 << 30)..1 << 30;

pub(crate) fn encode(value: &Value) -> Vec<u8> {
    let mut out = VERSION.to_vec();
    write_value(&mut out, value);
    out
}

fn write_value(out: &mut Vec<u8>, value: &Value) {
    match value {
        Value::Null => out.push(b'0'),
        Value::Bool(true) => out.push(b'T'),
        Value::Bool(false) => out.push(b'F'),
        Value::Number(number) => match number.as_i64().filter(|integer| SMALL_INTEGERS.contains(integer)) {
            Some(integer) => write_tagged(out, b'i', integer),
            None => write_bytes(out, b'f', &number.to_string()),
        },
        Value::String(string) => write_text(out, b'"', string),
        Value::Array(items) => {
            write_tagged(out, b'[', items.len() as i64);
            items.iter().for_each(|item| write_value(out, item));
        }
        Value::Object(fields) => {
            write_tagged(out, b'{', fields.len() as i64);
            for (key, item) in fields {
                write_text(out, b':', key);
                write_value(out, item);
            }
        }
    }
}

fn write_text(out: &mut Vec<u8>, tag: u8, text: &str) {
    out.push(b'I');
    write_bytes(out, tag, text);
    out.extend(UTF8);
}

fn write_bytes(out: &mut Vec<u8>, tag: u8, text: &str) {
    write_tagged(out, tag, text.len() as i64);
    out.extend(text.bytes());
}

/// Always in the four-byte form, which is valid for any size.
fn write_tagged(out: &mut Vec<u8>, tag: u8, integer: i64) {
    let width: i8 = if integer < 0 { -4 } else { 4 };
    out.extend([tag, width.cast_unsigned()]);
    out.extend(&integer.to_le_bytes()[..4]);
}
