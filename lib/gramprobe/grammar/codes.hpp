/// The kinds of finding and error. Users meet them by name, as in `error[ll1-conflict]`, and store them in
/// baselines, so a released name never changes. codes.cpp has the name, severity and meaning of each.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace gramprobe {

enum class Severity : std::uint8_t { Note, Warning, Error };

/// In the order of their names.
enum class Code : std::uint8_t {
  AcceptsEverything,
  AcceptsInvalid,
  Ambiguity,
  AmbiguityGone,
  AmbiguousException,
  AssumedToken,
  BadBaseline,
  BadSeed,
  BadTable,
  CodeDropped,
  CompanionFile,
  ConflictGone,
  Crash,
  Cycle,
  DeadAlternative,
  DuplicateAlternative,
  EarlierInputs,
  EmptyLanguage,
  EmptyToken,
  Encoding,
  EnginesDisagree,
  Example,
  ExceptionIgnored,
  Fixed,
  FlexApproximated,
  GaveUp,
  Guess,
  GuessedReading,
  Hang,
  HiddenToken,
  InputAfterEnd,
  Internal,
  Io,
  LeftRecursion,
  Limit,
  Ll1Conflict,
  LlkConflict,
  LlkUndecided,
  LostSentence,
  LrConflict,
  MissingLexer,
  NeverAnswers,
  NewAmbiguity,
  NewConflict,
  NoSentence,
  NoText,
  NotConverted,
  NotFixed,
  NotLinear,
  PrecedenceDropped,
  Predicate,
  Rejected,
  RejectsEverything,
  RejectsValid,
  Repair,
  RewrittenWhole,
  RoundTrip,
  SentenceGained,
  SentenceLost,
  SeparatorInInput,
  ShadowedToken,
  SpaceInLiteral,
  StaleBaseline,
  Syntax,
  TokenNotReturned,
  TreeChanged,
  UnboundedLookahead,
  Uncovered,
  UndefinedName,
  UnenteredMode,
  UnknownDirective,
  UnproductiveRule,
  UnreachableRule,
  UnsupportedNotation,
  Usage,
  UselessKept,
  WrongTable,
};

struct CodeInfo {
  Code code;
  std::string_view name;
  Severity severity;  ///< The usual one; `--require`, `--strict` and doubt can move a finding up or down.
  std::string_view meaning;
};

[[nodiscard]] std::span<const CodeInfo> all_codes();
[[nodiscard]] const CodeInfo& info_of(Code code);

[[nodiscard]] std::string_view name_of(Code code);
[[nodiscard]] std::string_view name_of(Severity severity);

/// Throws `InputError`, with the nearest name, if there is no such code.
[[nodiscard]] Code code_named(std::string_view name);

}  // namespace gramprobe
