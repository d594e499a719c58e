//! The part of Ruby's Marshal format that plain data needs, to and from JSON's data model.
//!
//! Symbols decode as strings, and the keys of objects encode as symbols.

mod decode;
mod encode;

pub(crate) use decode::decode;
pub(crate) use encode::encode;

const VERSION: [u8; 2] = [4, 8];
const MAX_DEPTH: usize = 256;

/// Enough for a document of `MAX_DEPTH` in a debug build.
pub(crate) const STACK_BYTES: usize = 8 << 20;

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::process::{Command, Stdio};

    use serde_json::{Value, json};

    use super::*;

    fn ruby(script: &str, input: &[u8]) -> Vec<u8> {
        let mut command = Command::new("ruby");
        let mut child =
            command.args(["-Ku", "-e", script]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        child.wait_with_output().unwrap().stdout
    }

    fn dumped(expression: &str) -> Result<Value, String> {
        decode(&ruby(&format!("$stdout.binmode.write(Marshal.dump({expression}))"), b""))
    }

    #[test]
    fn values_survive_a_trip_through_ruby() {
        let numbers = [0, 1, -1, 122, 123, -123, -124, 255, 256, -256, -257, 65_536, 1 << 29, -(1 << 29)];
        let value = json!({ "é": ["thé", "", null, true, false, 0.5], "numbers": numbers, "nested": { "é": {} } });
        let echoed = ruby("$stdout.binmode.write(Marshal.dump(Marshal.load($stdin.binmode.read)))", &encode(&value));
        assert_eq!(decode(&echoed), Ok(value));
    }

    #[test]
    fn repeated_objects_and_symbols_are_followed() {
        let document = "(s = +'a'; l = [s, :é]; [1.5, l, l, s, :é, { k: s }, 2**40])";
        let expected = json!([1.5, ["a", "é"], ["a", "é"], "a", "é", { "k": "a" }, 1_u64 << 40]);
        assert_eq!(dumped(document), Ok(expected));
    }

    #[test]
    fn strings_are_converted_from_their_encoding() {
        let document = "['é'.encode('ISO-8859-1'), 'è'.encode('ISO-8859-1'), '茶'.encode('Shift_JIS'), 'é'.b]";
        assert_eq!(dumped(document), Ok(json!(["é", "è", "茶", "é"])));
    }

    #[test]
    fn subclasses_of_string_are_strings() {
        let document = "(Safe = Class.new(String); s = Safe.new('é'); [s, (+'a').extend(Math), s])";
        assert_eq!(dumped(document), Ok(json!(["é", "a", "é"])));
    }

    #[test]
    fn other_objects_and_endless_nesting_are_refused() {
        assert!(dumped("Object.new").unwrap_err().contains("unsupported"));
        assert!(decode(&[&VERSION[..], &b"[\x06".repeat(100_000)].concat()).unwrap_err().contains("nested"));
    }

    #[test]
    fn links_that_multiply_are_refused() {
        assert_eq!(dumped("40.times.inject(['x' * 9999]) { |a| [a, a] }"), Err("its links repeat too much".into()));
    }

    #[test]
    fn a_truncated_or_mangled_document_never_panics() {
        let document = encode(&json!({ "a": ["text", 300, 0.25, { "b": null }] }));
        assert!((0..document.len()).all(|length| decode(&document[..length]).is_err()));
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..5_000 {
            let mut mangled = document.clone();
            mangled[random.usize(..document.len())] = random.u8(..);
            _ = decode(&mangled);
        }
    }
}
