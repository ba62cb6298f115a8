AllCops:
  TargetRubyVersion: 2.6
  NewCops: enable
  SuggestExtensions: false
  Include: ['internal/rules/script/ruby/**/*.rb']

Layout/LineLength:
  Max: 120

# A comment that starts with #: is a type annotation.
Layout/LeadingCommentSpace:
  Enabled: false

# KLayout's language fixes the names and arguments of most methods.
Naming/PredicateName:
  Enabled: false
Naming/AccessorMethodName:
  Enabled: false
Style/OptionalBooleanParameter:
  Enabled: false
Metrics/ParameterLists:
  Enabled: false

Metrics/AbcSize:
  Max: 35
Metrics/MethodLength:
  Max: 20
Metrics/ClassLength:
  Max: 200
Metrics/CyclomaticComplexity:
  Max: 12
Metrics/PerceivedComplexity:
  Max: 12

# Each attribute has its own type annotation.
Style/AccessorGrouping:
  Enabled: false
# A Count says that it is an Integer, and only === tells the two apart.
Style/CaseEquality:
  AllowOnConstant: true
# The modules are opened in many files, and described in one.
Style/Documentation:
  AllowedConstants: [RBA, DRC]
