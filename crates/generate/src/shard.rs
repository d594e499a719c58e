//! `--shard I/N`: one part of the work, for one job of a CI matrix.

use tapioca_project::Settings;

use crate::{Error, Result};

/// A name's shard depends on the name alone. So every file, even a stale one, has exactly one shard to answer for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// From 1.
    number: u64,
    count: u64,
}

impl Default for Shard {
    fn default() -> Self {
        Self { number: 1, count: 1 }
    }
}

impl Shard {
    /// All of the work, unless the settings name a shard.
    pub fn of(settings: &Settings) -> Result<Self> {
        let Some(text) = settings.string("shard") else { return Ok(Self::default()) };
        Self::parse(text).ok_or_else(|| {
            Error::new(format!("Option '--shard' must be I/N with I from 1 to N, such as 2/4, not '{text}'"))
        })
    }

    fn parse(text: &str) -> Option<Self> {
        let (number, count) = text.split_once('/')?;
        let (number, count) = (number.parse().ok()?, count.parse().ok()?);
        (1..=count).contains(&number).then_some(Self { number, count })
    }

    /// Case is ignored, since some disks take two such names for one file.
    pub fn owns(self, name: &str) -> bool {
        // FNV-1a. Jobs must agree on it across machines and releases.
        let step = |hash: u64, byte: u8| (hash ^ u64::from(byte.to_ascii_lowercase())).wrapping_mul(0x100_0000_01b3);
        let hash = name.bytes().fold(0xcbf2_9ce4_8422_2325, step);
        (hash ^ (hash >> 32)) % self.count == self.number - 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_name_has_one_shard_and_the_shards_are_of_like_size() {
        let names: Vec<_> = (0..2000).map(|number| format!("model_{number}.rbi")).collect();
        for count in [1, 2, 3, 8] {
            let shards: Vec<_> = (1..=count).map(|number| Shard { number, count }).collect();
            assert!(names.iter().all(|name| shards.iter().filter(|shard| shard.owns(name)).count() == 1));
            let share = |shard: &Shard| names.iter().filter(|name| shard.owns(name)).count() as u64 * count;
            assert!(shards.iter().all(|shard| (1600..2400).contains(&share(shard))));
        }
    }

    #[test]
    fn only_a_number_within_a_count_is_a_shard() {
        assert_eq!(Shard::parse("2/4"), Some(Shard { number: 2, count: 4 }));
        assert!(
            ["0/4", "5/4", "1/0", "2", "/", "a/b", "-1/2", "1/2/3", ""].iter().all(|it| Shard::parse(it).is_none())
        );
    }
}
