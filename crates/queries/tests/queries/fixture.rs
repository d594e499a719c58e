//! `#- PATH` starts a file, and `‸` is the cursor.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Once;
use std::{env, fs};

use serde_json::Value;
use tapioca_guardian::{FileChange, Guardian, Options, Place, SourceFile};
use tapioca_queries::{Occurrence, Project, Setup, Symbol};
use tempfile::TempDir;

const CORE: &str = "
#- sorbet/rbi/gems/core@1.0.rbi
class BasicObject
  def initialize; end
end
class Object < BasicObject
  include Kernel
end
module Kernel
  def inspect; end
end
class Module; end
class Class < Module
  def new(*arguments); end
end
class String
  sig { returns(String) }
  def upcase; end
end
module AbstractController
  class Base; end
end
";

pub struct Fixture {
    pub project: Project,
    pub path: PathBuf,
    pub offset: usize,
    pub root: Option<TempDir>,
}

impl Fixture {
    pub fn new(text: &str) -> Self {
        let (files, path, offset) = split(text);
        let files = files.into_iter().map(|(path, text)| SourceFile::new(path, text.as_bytes())).collect();
        Self {
            project: Project::new(Guardian::in_memory(Options::default(), files, Vec::new())),
            path,
            offset,
            root: None,
        }
    }

    pub fn on_disk(text: &str) -> Self {
        static PAYLOAD: Once = Once::new();
        let payload = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/payload");
        // SAFETY: only Rust reads the environment in these tests, and it does so under a lock.
        PAYLOAD.call_once(|| unsafe { env::set_var("TAPIOCA_RS_PAYLOAD_DIR", payload) });
        let ((files, path, offset), root) = (split(text), tempfile::tempdir().unwrap());
        files.iter().for_each(|(path, text)| write(&root.path().join(path), text));
        let project = Project::open(root.path(), Setup { may_run_code: false, ..Setup::default() }).unwrap();
        Self { project, path, offset, root: Some(root) }
    }

    #[track_caller]
    pub fn occurrence(&self) -> Occurrence {
        self.project.symbol_at(&self.path, self.offset).expect("a symbol at the cursor")
    }

    #[track_caller]
    pub fn symbol(&self) -> Symbol {
        self.occurrence().symbol
    }

    /// Each as `path:line text`.
    pub fn show<'a>(&self, places: impl IntoIterator<Item = &'a Place>) -> Vec<String> {
        let text = |place: &Place| self.project.source(&place.path).unwrap().text(place.span.clone()).into_owned();
        places.into_iter().map(|it| format!("{}:{} {}", it.path.display(), it.start.line, text(it))).collect()
    }
}

pub fn write(path: &Path, text: &str) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

fn split(text: &str) -> (Vec<(PathBuf, String)>, PathBuf, usize) {
    let (mut files, mut cursor) = (Vec::new(), Default::default());
    for part in format!("{CORE}{text}").split("\n#- ").skip(1) {
        let (path, text) = part.split_once('\n').unwrap_or((part, ""));
        cursor = text.find('‸').map_or(cursor, |offset| (PathBuf::from(path), offset));
        files.push((path.into(), format!("{}\n", text.replace('‸', "").trim_end_matches('\n'))));
    }
    (files, cursor.0, cursor.1)
}

/// Some classes with signatures, a DSL's RBI and a gem's.
pub const SHOP: &str = "
#- lib/till.rb
# typed: true

# Adds prices up.
class Till
  include Audited
  LIMIT = 100

  # Rings one item up.
  #
  # Returns its receipt.
  sig do
    params(price: Integer, label: String, taxed: T::Boolean).returns(Receipt)
  end
  def ring(price, label = 'item', taxed: true)
    audit
    Receipt.new(price)
  end

  private

  def reset; end
end
#- lib/receipt.rb
class Receipt
  def initialize(total)
    @total = total
  end

  #: -> Integer
  def total = @total
end
#- lib/audited.rb
module Audited
  def audit; end
end
#- lib/express_till.rb
class ExpressTill < Till
  def ring(price, label = 'item', taxed: true) = super
end
#- sorbet/rbi/dsl/till.rbi
class Till
  include GeneratedMethods

  module GeneratedMethods
    sig { returns(::String) }
    def serial; end
  end
end
#- main.rb
";

pub fn shop(main: &str) -> Fixture {
    Fixture::new(&format!("{SHOP}{main}"))
}

/// The project in its `new` state, and the changes that lead there from the `old` one.
pub fn changed(old: &str, new: &str) -> (Project, Vec<FileChange>) {
    let (old, new) = (Fixture::new(old).project, Fixture::new(new).project);
    let paths: BTreeSet<_> = old.guardian().files().chain(new.guardian().files()).map(SourceFile::path).collect();
    let change = |path: &Path| FileChange {
        path: path.into(),
        before: old.guardian().content(path),
        after: new.guardian().content(path),
    };
    let changes = paths.into_iter().map(change).filter(|it| it.before != it.after).collect();
    (new, changes)
}

/// Of each object in a list, these keys' values with spaces between them.
pub fn rows(list: &Value, keys: &[&str]) -> Vec<String> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    let row = |item: &Value| keys.iter().map(|key| text(&item[key])).collect::<Vec<_>>().join(" ");
    list.as_array().into_iter().flatten().map(row).collect()
}
