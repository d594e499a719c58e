use crate::{check, workspace};

#[test]
fn lookup_is_lexical_then_inherited_then_global() {
    check(
        "
module Port
  DEPTH = 1
  module Tides; RANGE = 1; end
  class Dock; include Tides; class Crane; end; end
  class DryDock < Dock
    def all = [DEPTH, RANGE, Crane, String]
    class Gate; def range = RANGE; end # => RANGE
  end
  Berth = DryDock
end
class Port::Office; def depth = DEPTH; end # => DEPTH
[Port::Berth::Gate, Port::DryDock::Crane, ::Port]
Port::Berth::Ramp::Foot # => Ramp
Port::String # => String
class Shed < Barn; def size = AREA; end # => Barn
Lost = Nowhere # => Nowhere
Lost::Child
Optional.new if defined?(Optional)
module Codes; const_set(\"HTTP_#{1}\", 1); end
[Codes::HTTP_OK, Codes::FTP_OK] # => FTP_OK
class Port::Tug
  #: (Rope) -> void # => Rope
  def tow(rope) = rope
end",
    );
}

#[test]
fn a_superclass_never_means_the_class_itself() {
    let (workspace, _) = workspace("class Error; end\nmodule Shop; class Error < Error; end; end");
    assert_eq!(workspace.superclass(workspace.find_constant("Shop::Error").unwrap()), workspace.find_constant("Error"));
}

#[test]
fn missing_constants_are_named_by_sorbets_rules() {
    let (workspace, _) = workspace(
        "
class Plant; SOIL = 1; end
class Fern < Plant
  class << self; def grow = [SOIL, Light::Dim]; end
  #: -> Spore
  def spore = defined?(Seed)
end
Fern::SOIL
#- gems/pot.rbi
class Pot < ::Clay; end",
    );
    let names =
        |rbs| workspace.missing_constants(rbs).into_iter().map(|it| (it.name, it.is_superclass)).collect::<Vec<_>>();
    assert_eq!(
        names(false),
        [("::Clay".into(), true), ("Fern::Light::Dim".into(), false), ("Fern::SOIL".into(), false)]
    );
    assert_eq!(names(true)[3].0, "Fern::Spore");
}
