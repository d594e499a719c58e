//! What is defined only when the code runs. Each test has a line that is still reported.

use crate::check;

#[test]
fn forwardable_defines_the_names_that_it_is_given() {
    check(
        "
class Queue
  extend Forwardable
  delegate [:first, :last] => :@items, size: :@items
  instance_delegate [:clear] => :@items
  def_single_delegators :@all, :count
  def_single_delegator :@all, :length, :total
end
[Queue.new.first, Queue.new.last, Queue.new.size, Queue.new.clear, Queue.count, Queue.total]
Queue.new.shift # => Queue#shift
#- core/forwardable.rbi
module Forwardable
  def delegate(table); end
  def instance_delegate(table); end
  def def_single_delegators(*names); end
  def def_single_delegator(*names); end
end",
    );
}

#[test]
fn an_evaluated_string_may_open_the_singleton_class() {
    check(
        "
class Setting
  class_eval 'class << self; def title = 1; end'
  class_eval 'def value = 1'
end
Setting.title
Setting.value # => Setting.value",
    );
}

#[test]
fn a_macro_of_a_gem_may_define_the_names_that_it_is_given() {
    check(
        "
module Priced
  def self.included(base) = base.monetize(:tax)
end
class Order < Record
  include Priced
  monetize :price
  workflow { event :ship }
  before_save :stamp
  has_many :lines
  it('is a test') { event :cancel }
end
[Order.new.price, Order.new.ship!, Order.new.tax, Order.new.price = 1]
Order.new.stamp # => Order#stamp
Order.new.lines # => Order#lines
Order.new.cancel # => Order#cancel
Record.new.price # => Record#price
#- dsl/order.rbi
class Order; end
#- gems/record.rbi
class Record
  class << self
    def monetize(name); end
    def workflow(&block); end
    def before_save(name); end
    def has_many(name); end
    def it(text, &block); end
  end
end",
    );
}

#[test]
fn a_macro_in_the_singleton_class_defines_class_methods() {
    check(
        r#"
module Internal
  def internal(name) = alias_method("__#{name}", name)
end
module Registry
  class << self
    extend Internal
    internal def register = 1
  end
end
Registry.__register
Registry.unregister # => Registry.unregister"#,
    );
}

#[test]
fn a_class_that_is_first_assigned_has_an_unknown_superclass() {
    check(
        "
Client = String.send(:decorate)
class Client; def run = connect; end
class Server; def run = connect; end # => Server#connect",
    );
}

#[test]
fn something_unknown_in_what_all_objects_have_silences_nothing() {
    check(
        "
class Plain; end
Plain.new.greet # => Plain#greet
Plain.greet # => Plain.greet
#- patch.rb
module Kernel; include Unknown; end
class Module; prepend pick; define_method(name) { 1 }; end",
    );
}

#[test]
fn some_classes_of_rails_answer_any_name() {
    check(
        "
ActiveSupport::OrderedOptions.new.anything
ActiveSupport::StringInquirer.new.production?
ActiveSupport::StringInquirer.new.production # => ActiveSupport::StringInquirer#production
Rails::Railtie.config
Rails::Railtie.confg # => Rails::Railtie.confg
#- gems/rails.rbi
class ActiveSupport::OrderedOptions; def method_missing(*); end; end
class ActiveSupport::StringInquirer; def method_missing(*); end; end
class Rails::Railtie; def config; end; def self.method_missing(*); end; end",
    );
}

#[test]
fn constants_are_reached_through_self_and_through_what_is_extended() {
    check(
        "
Column = Struct.new(:name) { self::OPTIONS = 1 }
Column::OPTIONS
Column::OTHERS # => OTHERS
module Limits; MOST = 1; end
class Shelf
  extend Limits
  class << self
    def most = [MOST, LEAST] # => LEAST
  end
end",
    );
}

#[test]
fn ruby_has_methods_that_the_built_in_definitions_lack() {
    check(
        "
[1.ceildiv(2), Hash.ruby2_keywords_hash?({}), DelegateClass(Array)]
'a'.ceildiv(2) # => String#ceildiv
{}.ruby2_keywords_hash? # => Hash#ruby2_keywords_hash?
IO.for_fd(1).close
'a'.freeze.close # => String#close
#- core/io.rbi
class IO
  sig { params(fd: Integer).returns(T.self_type) }
  def self.for_fd(fd); end
end",
    );
}
