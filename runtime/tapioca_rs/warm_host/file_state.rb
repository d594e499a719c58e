# frozen_string_literal: true

module TapiocaRs
  module WarmHost
    # A file as it was at one moment. Touching it, or saving the same text, is no change.
    class FileState
      # Taken before it is watched.
      READ = File.method(:binread)

      MAX_COMPARED_BYTES = 4 << 20

      # Some disks keep whole seconds, or even two, so within that time a second change leaves the same stamp.
      COARSEST_SECONDS = 2

      # With `read_since`, the file was read at an unknown moment since then.
      #: (String path, ?read_since: Time?) -> void
      def initialize(path, read_since: nil)
        @path = path
        stat = look
        @is_unknown = stat && read_since && stat.ctime.between?(read_since - tick(stat), Time.now)
        @stamp = stamp(stat) unless stat && Time.now - stat.ctime < tick(stat)
        @content = content(stat)
      end

      #: -> bool
      def unchanged?
        stat = look
        !@is_unknown && ((@stamp && @stamp == stamp(stat)) || @content == content(stat))
      end

      private

      #: -> File::Stat?
      def look
        File.stat(@path)
      rescue SystemCallError
        nil
      end

      #: (File::Stat stat) -> Numeric
      def tick(stat) = stat.ctime.nsec.zero? ? COARSEST_SECONDS : 0.02

      #: (File::Stat? stat) -> Array[untyped]?
      def stamp(stat) = stat && [stat.ino, stat.size, stat.ctime.to_f]

      # Forks share the seed of `hash`.
      #: (File::Stat? stat) -> untyped
      def content(stat)
        return stat&.ftype unless stat&.file?

        stat.size > MAX_COMPARED_BYTES ? stamp(stat) : READ.call(@path).hash
      rescue SystemCallError => e
        e.errno
      end
    end
  end
end
