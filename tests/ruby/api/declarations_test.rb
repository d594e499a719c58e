# frozen_string_literal: true

require "minitest/autorun"

$LOAD_PATH.unshift(File.expand_path("../../../runtime", __dir__))
require "tapioca/internal"
require "tapioca/helpers/test/dsl_compiler"

# Holds the RBIs of sorbet/api to the classes that they describe.
class DeclarationsTest < Minitest::Test
  Declaration = Struct.new(:owner, :name, :parameters)

  STATEMENT = /
    ^(?<indent>\ *)(?:
      (?:class|module)\ (?<scope>[\w:]+)(?:\ <\ (?<parent>[\w:]+))? |
      (?:private_class_method\ )?def\ (?<self>self\.)?(?<method>[^(;]+)(?<parameters>[^;]*);\ end |
      attr_(?<access>reader|accessor)\ :(?<attribute>\w+) |
      (?<constant>[A-Z]\w*)\ =
    )
  /x

  # What only tapioca-rs calls, and what every object has.
  UNDECLARED = %i[== to_s to_facts const_missing].freeze
  PRIVATE_NODES = %i[Shape ShapedMethod].freeze
  PARTLY_PUBLIC = /Pipeline|CompilerContext|TapiocaRs::(?!RBI)|SourceLocation|ColumnTypeHelper/

  def setup
    @parents = {}
    @constants = []
    @methods = []
    Dir[File.expand_path("../../../sorbet/api/*.rbi", __dir__)].each { |path| read(File.read(path)) }
  end

  def test_declared_scopes_and_constants_exist
    @parents.compact.each { |scope, parent| assert_equal parent, scope.superclass }
    @constants.each { |scope, name| assert scope.const_defined?(name, false), "#{scope}::#{name}" }
    assert_operator @constants.size, :>, 15
  end

  def test_declared_methods_take_the_declared_arguments
    assert_operator @methods.size, :>, 200
    @methods.each do |declared|
      live = declared.owner.instance_method(declared.name).parameters
      label = "#{declared.owner}##{declared.name}"
      assert_equal positionals(declared.parameters), positionals(live), label
      assert_equal names(declared.parameters, :keyreq), names(live, :keyreq), label
      assert_empty names(declared.parameters, :key) - names(live, :key), label unless live.assoc(:keyrest)
    end
  end

  def test_every_node_class_is_declared
    classes = (TapiocaRs::RBI.constants - PRIVATE_NODES).map { TapiocaRs::RBI.const_get(_1) }.grep(Class)
    assert_empty classes - @parents.keys
  end

  def test_every_public_method_is_declared
    owners = @parents.keys.grep_v(->(scope) { scope.name.match?(PARTLY_PUBLIC) }).flat_map { [_1, _1.singleton_class] }
    missing = owners.flat_map do |owner|
      declared = @methods.select { owner <= _1.owner }.map(&:name)
      (owner.public_instance_methods(false) - declared - UNDECLARED).map { |name| "#{owner}##{name}" }
    end
    assert_empty missing
  end

  private

  def positionals(parameters) = parameters.map(&:first).select { %i[req opt rest].include?(_1) }

  def names(parameters, kind) = parameters.filter_map { |other, name| name if other == kind }.sort

  def read(text)
    scopes = []
    text.scan(STATEMENT) do
      match = Regexp.last_match
      scopes = scopes.first(match[:indent].size / 2)
      outer = scopes.last || Object
      match[:scope] ? scopes << open_scope(outer, match) : add_member(outer, match)
    end
  end

  def open_scope(outer, match)
    scope = outer.const_get(match[:scope], false)
    @parents[scope] ||= match[:parent] && outer.const_get(match[:parent])
    scope
  end

  def add_member(scope, match)
    if match[:constant]
      @constants << [scope, match[:constant]]
    elsif match[:attribute]
      @methods << Declaration.new(scope, match[:attribute].to_sym, [])
      @methods << Declaration.new(scope, :"#{match[:attribute]}=", [[:req]]) if match[:access] == "accessor"
    else
      parameters = eval("->#{match[:parameters]} {}").parameters # rubocop:disable Security/Eval, Style/EvalWithLocation
      @methods << Declaration.new(match[:self] ? scope.singleton_class : scope, match[:method].to_sym, parameters)
    end
  end
end
