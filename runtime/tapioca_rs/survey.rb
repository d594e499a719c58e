# frozen_string_literal: true

require_relative "reflection"

module TapiocaRs
  # Searches what is loaded.
  module Survey
    # Active Support 6 replaces this method with one that walks the heap at each call.
    SUBCLASSES = Class.instance_method(:subclasses).then { |method| method unless method.source_location }

    class << self
      # A deprecated-constant proxy is left out, since it warns at any call.
      #: -> Array[Module]
      def modules
        proxies = Hash.new do |known, klass|
          known[klass] = Reflection.raw_name_of(klass) == Reflection::DEPRECATION_PROXY
        end.compare_by_identity
        ObjectSpace.each_object(Module).reject { |mod| proxies[Reflection.class_of(mod)] }
      end

      # Strict descendants, without singleton classes.
      #: (Module klass) -> Array[Class]
      def descendants_of(klass)
        return descendants_on_heap(klass) unless SUBCLASSES && Class === klass

        SUBCLASSES.bind_call(klass).flat_map { |subclass| descendants_of(subclass).unshift(subclass) }
      end

      #: (Module mod) -> Array[String]
      def files_of(mod)
        places = [mod, Reflection.singleton_class_of(mod)].flat_map do |owner|
          Reflection.own_method_names(owner).map { |name| place_of(Reflection.instance_method_of(owner, name)) }
        end
        name = Reflection.raw_name_of(mod)
        [name && Reflection.constant_location(name), *places].compact.map(&:first)
      end

      private

      #: (Module klass) -> Array[Class]
      def descendants_on_heap(klass)
        ObjectSpace.each_object(Reflection.singleton_class_of(klass)).reject do |other|
          Reflection.singleton?(other) || Reflection.same?(other, klass)
        end
      end

      # The place of the `def`, even behind the wrapper of a sig.
      #: (UnboundMethod method) -> [String, Integer]?
      def place_of(method)
        Reflection.method_location(Typing.declared_signature_of(method)&.method || method)
      rescue Typing::SignatureError
        nil
      end
    end
  end
end
