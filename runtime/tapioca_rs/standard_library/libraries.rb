# frozen_string_literal: true

module TapiocaRs
  module StandardLibrary
    # Loads the libraries that come with Ruby. Those that act as they load, such as `mkmf`, are left out.
    module Libraries
      NAMES = %w[
        abbrev base64 benchmark bigdecimal bigdecimal/math bigdecimal/newton bigdecimal/util bundler cgi cgi/cookie
        cgi/session cgi/util continuation coverage csv date delegate did_you_mean digest digest/bubblebabble digest/md5
        digest/rmd160 digest/sha1 digest/sha2 drb erb error_highlight etc fcntl fiddle fiddle/import fileutils find
        forwardable getoptlong io/console io/nonblock io/wait ipaddr irb json kconv logger matrix monitor mutex_m
        net/ftp net/http net/imap net/pop net/smtp nkf objspace observer open-uri open3 openssl optparse ostruct
        pathname pp prettyprint prime pstore psych pty racc/parser rake rake/testtask random/formatter rbconfig rdoc
        readline reline resolv rexml/document rexml/sax2listener rexml/streamlistener rinda/ring rinda/tuplespace ripper
        rubygems rubygems/command rubygems/dependency_installer rubygems/installer rubygems/package rubygems/uninstaller
        securerandom set shellwords singleton socket stringio strscan syslog syslog/logger tempfile time timeout tmpdir
        tsort uri weakref yaml yaml/store zlib
      ].freeze

      class << self
        #: -> void
        def load
          # Otherwise a newer version that the user has installed would be described.
          Gem::Specification.default_stubs.each { |stub| attempt { gem(stub.name, stub.version) } }
          # RDoc would load the plugins of every installed gem.
          Gem.define_singleton_method(:find_files) { |_glob, _check_load_path = true| [] }
          Gem.define_singleton_method(:find_latest_files) { |_glob, _check_load_path = true| [] }
          NAMES.each { |name| attempt { require name } }
        end

        # Each Ruby lacks some libraries, and has constants that raise when they are read.
        #: [Result] { -> Result } -> Result?
        def attempt
          yield
        rescue ScriptError, StandardError, SystemExit
          nil
        end
      end
    end
  end
end
