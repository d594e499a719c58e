//! Compiled Ruby, kept between runs. `runtime/tapioca_rs/bytecode.rb` is the other end.
//!
//! All that one run compiled is one object, a *pack*. Ruby trusts bytecode blindly, so the packs and the sources are
//! checked here, and the host checks only that a source has not been touched since.

use std::collections::BTreeMap;
use std::fs::{self, File, Metadata};
use std::io::{self, BufReader, Read, Seek};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::SystemTime;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::inputs::Survey;
use crate::stamps::{has_changed_since, is_settled, record_name};
use crate::{Cache, Digest, store};

/// The bytecode of one checkout, which holds that checkout's paths.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Index {
    /// The Ruby that compiled it, and its options.
    compiler: String,
    entries: BTreeMap<String, Entry>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Entry {
    source: Digest,
    pack: Digest,
    offset: u64,
    length: u64,
}

/// One file's part of a pack. The first part has no path, and names the compiler.
struct Part {
    path: String,
    stamp: String,
    offset: u64,
    length: u64,
}

impl Index {
    /// Leaves a table of what is still good in `folder`, for the host.
    pub(crate) fn offer(cache: &Cache, folder: &Path) -> Self {
        let mut index: Self = cache.store.record(&record_name("bytecode", &cache.root)).unwrap_or_default();
        let mut packs: Vec<_> = index.entries.values().map(|entry| entry.pack).collect();
        packs.sort();
        packs.dedup();
        packs.retain(|&pack| {
            let path = cache.store.object_path(pack);
            store::mark_used(&path).and_then(|()| cache.digest_of(&path)) == Some(pack)
        });
        let survey = Survey::new(&cache.root, &cache.stamps, None);
        let line = |(path, entry): (&String, &Entry)| {
            let metadata = fs::metadata(path).ok().filter(is_settled)?;
            let is_good = packs.binary_search(&entry.pack).is_ok()
                && survey.file(Path::new(path), true).is_ok_and(|source| source == entry.source);
            let Entry { pack, offset, length, .. } = entry;
            is_good.then(|| format!("{path}\0{}\t{pack}\t{offset}\t{length}\0", stamp(&metadata)))
        };
        let lines: Vec<_> = index.entries.par_iter().map(line).collect();
        let mut kept = lines.iter().map(Option::is_some);
        index.entries.retain(|_, _| kept.next().unwrap_or_default());

        let mut table = format!("{}\0", index.compiler);
        table.extend(packs.iter().map(|&pack| format!("{pack}\0{}\0", cache.store.object_path(pack).display())));
        table.extend(lines.into_iter().flatten());
        // Part of a table must not be read.
        let draft = folder.join("draft");
        _ = fs::write(&draft, table).and_then(|()| fs::rename(draft, folder.join("bytecode-table")));
        index
    }

    /// Keeps what a host has left in `folder`, except for the sources that changed after it `began`.
    pub(crate) fn take_in(&mut self, cache: &Cache, folder: &Path, began: SystemTime) -> io::Result<()> {
        let path = folder.join("bytecode");
        let (compiler, parts) = read_pack(&path)?;
        let survey = Survey::new(&cache.root, &cache.stamps, None);
        let with_source = |part: Part| {
            let source = survey.file(Path::new(&part.path), true).ok()?;
            let metadata = fs::metadata(&part.path).ok()?;
            (stamp(&metadata) == part.stamp && !has_changed_since(&metadata, began)).then_some((part, source))
        };
        if parts.is_empty() {
            return Ok(());
        }
        let (pack, parts) = rayon::join(
            || cache.store.adopt_object(&path),
            || parts.into_par_iter().filter_map(with_source).collect::<Vec<_>>(),
        );
        if compiler != self.compiler {
            *self = Self { compiler, entries: BTreeMap::new() };
        }
        let pack = pack?;
        for (Part { path, offset, length, .. }, source) in parts {
            self.entries.insert(path, Entry { source, pack, offset, length });
        }
        cache.store.set_record(&record_name("bytecode", &cache.root), self)
    }
}

fn stamp(metadata: &Metadata) -> String {
    format!("{} {} {} {}", metadata.ino(), metadata.size(), metadata.ctime(), metadata.ctime_nsec())
}

/// A part is three 32-bit lengths, then a path, a stamp and the bytecode. One that was cut short spoils the pack.
fn read_pack(path: &Path) -> io::Result<(String, Vec<Part>)> {
    let file = File::open(path)?;
    let (size, mut reader) = (file.metadata()?.len(), BufReader::with_capacity(512, file));
    let (mut compiler, mut parts, mut end) = (None, Vec::new(), 0);
    while end < size {
        let mut lengths = [[0; 4]; 3];
        reader.read_exact(lengths.as_flattened_mut())?;
        let [path, stamp, length] = lengths.map(|bytes| u64::from(u32::from_be_bytes(bytes)));
        let offset = end + 12 + path + stamp;
        end = offset + length;
        let mut text = |length| io::read_to_string(reader.by_ref().take(length));
        match (text(path)?, text(stamp)?) {
            (path, _) if path.is_empty() => {
                let named = text(length)?;
                if *compiler.get_or_insert_with(|| named.clone()) != named {
                    return Err(io::ErrorKind::InvalidData.into());
                }
            }
            (path, stamp) => parts.push(Part { path, stamp, offset, length }),
        }
        reader.seek(io::SeekFrom::Start(end))?;
    }
    compiler.filter(|_| end == size).map(|it| (it, parts)).ok_or_else(|| io::ErrorKind::InvalidData.into())
}
