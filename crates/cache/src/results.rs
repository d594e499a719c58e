//! Results, each under a key that says what was asked, and beside the inputs that it holds for.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::stamps::{Stamps, record_name};
use crate::store::Store;
use crate::{Digest, Inputs, Miss};

/// Enough for a few branches. Each one that does not hold adds to the time of a miss.
const ENTRIES_PER_KEY: usize = 8;

/// The cache as one checkout sees it. Dropping it saves what was learned about files, and keeps its size in bounds.
pub struct Cache {
    pub(crate) store: Store,
    pub(crate) root: PathBuf,
    pub(crate) stamps: Stamps,
    limit: u64,
    has_lasted: bool,
}

#[derive(Serialize, Deserialize)]
struct Entry<T> {
    result: T,
    /// An object, read only if the result is of use.
    inputs: Digest,
}

impl Cache {
    /// `folder` is the cache folder, and `root` the working directory of the project's hosts.
    pub fn open(folder: &Path, root: &Path, limit_in_bytes: u64) -> Result<Self, Miss> {
        let (store, root) = (Store::open(folder)?, root.canonicalize()?);
        let stamps = store.record(&record_name("stamps", &root));
        Ok(Self {
            store,
            root,
            has_lasted: stamps.is_some(),
            stamps: stamps.unwrap_or_default(),
            limit: limit_in_bytes,
        })
    }

    /// Whether an earlier run in this checkout used it.
    pub fn has_lasted(&self) -> bool {
        self.has_lasted
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The digest of a file's content. It is quick for one that has not changed.
    pub fn digest_of(&self, path: &Path) -> Option<Digest> {
        let path = self.root.join(path);
        self.stamps.digest(&path, &path.metadata().ok().filter(|it| it.is_file())?).ok()
    }

    /// Whether a run here and now would see what the run of `inputs` saw.
    pub fn check(&self, inputs: &Inputs) -> Result<(), Miss> {
        inputs.check(&self.root, &self.stamps)
    }

    /// A result whose inputs still hold, and its texts. `texts_of` picks those, or passes a result over.
    pub fn find<T: Serialize + DeserializeOwned>(
        &self,
        key: Digest,
        texts_of: impl Fn(&T) -> Option<Vec<Digest>>,
    ) -> Result<(T, Vec<String>), Miss> {
        let mut first_miss = None;
        for (position, name) in self.store.records_in(&format!("results/{key}")).iter().enumerate() {
            let Some(entry) = self.store.record::<Entry<T>>(name) else { continue };
            let Some(digests) = texts_of(&entry.result) else { continue };
            match self.texts_if_valid(&entry, &digests) {
                Ok(texts) => {
                    if position > 0 {
                        self.store.promote_record(name);
                    }
                    return Ok((entry.result, texts));
                }
                Err(miss) => _ = first_miss.get_or_insert(miss),
            }
        }
        Err(first_miss.unwrap_or_else(|| Miss::new("no earlier run was like this one")))
    }

    /// Returns the digests by which a result can refer to them.
    pub fn add_texts(&self, texts: &[&str]) -> Result<Vec<Digest>, Miss> {
        texts.par_iter().map(|text| Ok(self.store.add_object(text.as_bytes())?)).collect()
    }

    pub fn keep(&self, key: Digest, inputs: &Inputs, result: &impl Serialize) -> Result<(), Miss> {
        let identity = Digest::of_parts([&inputs.digest().to_bytes()[..], &to_json(result)?]);
        let entry = Entry { result, inputs: self.store.add_object(&to_json(inputs)?)? };
        let folder = format!("results/{key}");
        self.store.set_record(&format!("{folder}/{identity}"), &entry)?;
        self.store.records_in(&folder).iter().skip(ENTRIES_PER_KEY).for_each(|name| self.store.remove_record(name));
        Ok(())
    }

    /// A value that depends on its key alone.
    pub fn recall<T: DeserializeOwned>(&self, key: Digest) -> Option<T> {
        self.store.record(&format!("values/{key}"))
    }

    pub fn remember(&self, key: Digest, value: &impl Serialize) {
        _ = self.store.set_record(&format!("values/{key}"), value);
    }

    fn texts_if_valid(&self, entry: &Entry<impl Serialize>, digests: &[Digest]) -> Result<Vec<String>, Miss> {
        let damaged = || Miss::new("part of its entry is damaged or gone");
        let inputs = self.store.object(entry.inputs).and_then(|json| serde_json::from_slice::<Inputs>(&json).ok());
        let inputs = inputs.ok_or_else(damaged)?;
        self.check(&inputs)?;
        let texts = digests.par_iter().map(|&digest| String::from_utf8(self.store.object(digest)?).ok());
        let texts: Vec<_> = texts.collect::<Option<_>>().ok_or_else(damaged)?;
        if inputs.root() != self.root
            && (inputs.is_named_in(&to_json(&entry.result)?)
                || texts.iter().any(|it| inputs.is_named_in(it.as_bytes())))
        {
            return Err(Miss::new("the result names another checkout"));
        }
        Ok(texts)
    }
}

impl Drop for Cache {
    fn drop(&mut self) {
        if self.stamps.take_changed() {
            _ = self.store.set_record(&record_name("stamps", &self.root), &self.stamps);
        }
        self.store.trim(self.limit);
    }
}

fn to_json(value: &impl Serialize) -> Result<Vec<u8>, Miss> {
    serde_json::to_vec(value).map_err(|_| Miss::new("it used a name that is not UTF-8"))
}
