use tapioca_semantic::facts::Visibility;

use crate::workspace;

const SHOP: &str = "
module Priced; def price = 1; end
module Logged; def save = super; end
class Item
  include Priced
  prepend Logged
  sig { params(name: String, force: T::Boolean).returns(T.nilable(T::Array[Item])) }
  def rename(name, force: false) = save
  private
  def save = 1
end
class Book < Item; end
found = Book.new.rename('a', force: true)
#- shims/item.rbi
class Item; end";

#[test]
fn a_class_has_ancestors_members_heirs_and_definitions() {
    let (workspace, _) = workspace(SHOP);
    let item = workspace.find_constant("Item").unwrap();
    let ancestors: Vec<_> =
        workspace.ancestors(item.instance()).iter().map(|it| workspace.name(it.declaration)).collect();
    assert_eq!(ancestors, ["Logged", "Item", "Priced", "Object", "Kernel", "BasicObject"]);
    let members: Vec<_> =
        workspace.members(item.instance()).iter().map(|it| workspace.method_name(it.definitions[0])).collect();
    assert_eq!(members[..3], ["Logged#save", "Item#rename", "Priced#price"]);
    assert_eq!(workspace.subclasses(item), [workspace.find_constant("Book").unwrap()]);
    let definitions = workspace.definitions(item);
    assert_eq!((definitions.len(), &SHOP[definitions[0].name_span.range()]), (2, "Item"));
    assert_eq!(workspace.text(definitions[1].file), None);
    assert_eq!(workspace.facts(definitions[0].file).methods.last().unwrap().visibility, Visibility::Private);
}

#[test]
fn calls_and_variables_carry_their_targets_and_types() {
    let (workspace, file) = workspace(SHOP);
    let analysis = workspace.analyse(file);
    let call = |name| analysis.calls.iter().find(|call| &SHOP[call.name_span.range()] == name).unwrap();
    assert_eq!(workspace.display_type(&call("rename").receiver), "Book");
    assert_eq!(workspace.display_type(&call("rename").arguments[0].value), "String");
    assert_eq!(
        workspace.display_signatures(call("rename").targets[0]),
        ["Item#rename(String name, [T::Boolean force:]) -> T.nilable(T::Array[Item])"]
    );
    assert_eq!(workspace.method_name(call("save").enclosing.unwrap()), "Item#rename");
    let found = analysis.variables.last().unwrap();
    assert_eq!(
        (found.name.as_str(), workspace.display_type(&found.value).as_str()),
        ("found", "T.nilable(T::Array[Item])")
    );
}
