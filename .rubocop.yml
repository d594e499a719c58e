AllCops:
  TargetRubyVersion: 3.1
  NewCops: disable
  SuggestExtensions: false
  Exclude:
    - fixtures/**/*
    - target/**/*

Layout/LineLength:
  Max: 120

# This version of RuboCop takes an RBS comment (`#:`, `#|`) for a missing space, and has no setting to allow it.
Layout/LeadingCommentSpace:
  Enabled: false

Style/StringLiterals:
  EnforcedStyle: double_quotes

Style/StringLiteralsInInterpolation:
  EnforcedStyle: double_quotes

# Each attribute has its own RBS comment.
Style/AccessorGrouping:
  Enabled: false

# `Module === value` asks Ruby, where `value.is_a?` asks an object that may lie.
Style/CaseEquality:
  Enabled: false

Style/HashSyntax:
  EnforcedShorthandSyntax: either

# A comment is written where it has something to say.
Style/Documentation:
  Enabled: false

Metrics/AbcSize:
  Max: 30

Metrics/BlockLength:
  Max: 30
  CountAsOne: [array, hash, heredoc]

Metrics/ClassLength:
  Max: 250

Metrics/CyclomaticComplexity:
  Max: 12

Metrics/MethodLength:
  Max: 20
  CountAsOne: [array, hash, heredoc]

Metrics/ModuleLength:
  Max: 250

Metrics/ParameterLists:
  CountKeywordArgs: false

Metrics/PerceivedComplexity:
  Max: 12
