# typed: true

# The inflections that the compilers use.
class String
  sig { returns(String) }
  def singularize; end

  sig { returns(String) }
  def tableize; end
end
