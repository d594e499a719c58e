use tapioca_index::SourceIndex;
use tapioca_rbi::Node;

use super::facts::Site;
use super::locations::Locations;

/// Puts documentation and a location above a node, as far as each is wanted.
pub(super) struct Annotator<'a> {
    pub docs: Option<&'a SourceIndex>,
    pub locations: Option<Locations<'a>>,
}

impl Annotator<'_> {
    pub(super) fn annotate(&mut self, node: Node, site: &Site, docs: impl FnOnce(&SourceIndex) -> Vec<String>) -> Node {
        let mut lines = self.docs.map(docs).unwrap_or_default();
        if let Some(location) = self.locations.as_mut().and_then(|locations| locations.comment(site)) {
            if !lines.is_empty() {
                lines.push(String::new());
            }
            lines.push(location);
        }
        node.with_comments(lines)
    }
}
