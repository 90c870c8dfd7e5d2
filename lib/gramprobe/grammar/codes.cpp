#include "gramprobe/grammar/codes.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {
namespace {

/// docs/findings.md shows this table, and a test holds the two together.
constexpr auto kCodes = std::to_array<CodeInfo>({
    {Code::AcceptsEverything, "accepts-everything", Severity::Warning,
     "The command given to `fuzz` accepted every input, so it probably signals errors in another way."},
    {Code::AcceptsInvalid, "accepts-invalid", Severity::Error,
     "The parser under test accepts an input that the grammar does not."},
    {Code::Ambiguity, "ambiguity", Severity::Error,
     "A sentence has two trees. It is a warning if a predicate or resolver may rule one out."},
    {Code::AmbiguityGone, "ambiguity-gone", Severity::Note,
     "An ambiguity of the old grammar that the new one does not have."},
    {Code::AmbiguousException, "ambiguous-exception", Severity::Warning,
     "The `A` of `A - B` matches some input in several ways. Such input gets two trees, which look alike."},
    {Code::AssumedToken, "assumed-token", Severity::Note,
     "An input is valid only if the scanner's code makes the choices shown."},
    {Code::BadBaseline, "bad-baseline", Severity::Error,
     "The file is not a baseline, or has a version that this release does not know."},
    {Code::BadSeed, "bad-seed", Severity::Warning,
     "A file given to `--seeds` does not parse or passes a limit, so it is not used whole."},
    {Code::BadTable, "bad-table", Severity::Error,
     "The `--table` file is not a table, or names something that the grammar lacks."},
    {Code::CodeDropped, "code-dropped", Severity::Warning,
     "`fix` rewrote alternatives that had actions, labels or arguments, and left those out."},
    {Code::CompanionFile, "companion-file", Severity::Note,
     "An ANTLR lexer grammar was named, so its parser grammar was read from the file beside it."},
    {Code::ConflictGone, "conflict-gone", Severity::Note,
     "An LL(1) conflict of the old grammar that the new one does not have."},
    {Code::Crash, "crash", Severity::Error, "The parser under test crashes."},
    {Code::Cycle, "cycle", Severity::Warning,
     "A rule can derive just itself, or a loop can repeat on no input, so some input has endlessly many "
     "trees."},
    {Code::DeadAlternative, "dead-alternative", Severity::Warning,
     "ANTLR's parser never takes an alternative, since earlier ones match all of its input; or Lemon's never "
     "reduces it. An error under "
     "`--require parser`."},
    {Code::DuplicateAlternative, "duplicate-alternative", Severity::Warning,
     "A rule has the same alternative twice."},
    {Code::EarlierInputs, "earlier-inputs", Severity::Warning,
     "The folder given to `generate --out` already held inputs."},
    {Code::EmptyLanguage, "empty-language", Severity::Error,
     "A start rule matches no input. A warning outside `check`."},
    {Code::EmptyToken, "empty-token", Severity::Warning,
     "A token's pattern matches the empty string, which the scanner never gives."},
    {Code::Encoding, "encoding", Severity::Note,
     "The file is not plain UTF-8 text. The message says how it was read, or why it was refused."},
    {Code::EnginesDisagree, "engines-disagree", Severity::Error,
     "Two parsing engines disagree on an input. This is a fault in gramprobe."},
    {Code::Example, "example", Severity::Error,
     "An input named with `--valid` is rejected, or one named with `--invalid` is accepted."},
    {Code::ExceptionIgnored, "exception-ignored", Severity::Warning,
     "A side of `A - B` is recursive, so `B` was not left out."},
    {Code::Fixed, "fixed", Severity::Note, "An input that `fuzz` saved as a finding no longer fails."},
    {Code::FlexApproximated, "flex-approximated", Severity::Warning,
     "Code in the scanner decides what some text becomes. This sums up the rules and the tokens that it "
     "affects."},
    {Code::GaveUp, "gave-up", Severity::Error,
     "A search ended without what it was asked for. The message says why."},
    {Code::Guess, "guess", Severity::Note, "The predictive parser met a conflict, and took one alternative."},
    {Code::GuessedReading, "guessed-reading", Severity::Note,
     "The file can be read in two ways. The message says which was taken, and how to choose the other."},
    {Code::Hang, "hang", Severity::Error, "The parser under test gives no answer in time."},
    {Code::HiddenToken, "hidden-token", Severity::Warning,
     "An ANTLR parser rule uses a token that the lexer skips, hides or turns into another, so the parser "
     "never sees it."},
    {Code::InputAfterEnd, "input-after-end", Severity::Warning,
     "An alternative needs more input after `$` or `EOF`, so it can never match."},
    {Code::Internal, "internal", Severity::Error, "A fault in gramprobe itself."},
    {Code::Io, "io", Severity::Error, "A file cannot be read or written."},
    {Code::LeftRecursion, "left-recursion", Severity::Error,
     "A rule can start with itself, directly, through other rules, or behind empty ones."},
    {Code::Limit, "limit", Severity::Error, "The input passes a stated limit, which the message names."},
    {Code::Ll1Conflict, "ll1-conflict", Severity::Error,
     "One token of lookahead cannot choose between two alternatives."},
    {Code::LlkConflict, "llk-conflict", Severity::Error,
     "The required number of tokens of lookahead cannot choose between two alternatives."},
    {Code::LlkUndecided, "llk-undecided", Severity::Warning,
     "The search ran out of budget before it knew whether the required lookahead can choose."},
    {Code::LostSentence, "lost-sentence", Severity::Warning,
     "A parser that settles a conflict in the usual way rejects a sentence of the grammar: Bison's or "
     "JavaCC's parser, or in `crosscheck` the predictive one. A note if that is meant, as with `%nonassoc`."},
    {Code::LrConflict, "lr-conflict", Severity::Warning,
     "A conflict in the table of Bison, Lemon or tree-sitter that precedence leaves. An error under "
     "`--require parser`, and a note "
     "within `%expect`."},
    {Code::MissingLexer, "missing-lexer", Severity::Warning,
     "The lexer of an ANTLR parser grammar was not found, so tokens are spelled as their names. Or nothing "
     "defines tree-sitter's external tokens, so they are left out."},
    {Code::NeverAnswers, "never-answers", Severity::Warning,
     "The command given to `fuzz` crashed or hung on every input."},
    {Code::NewAmbiguity, "new-ambiguity", Severity::Warning,
     "The change made a sentence ambiguous. An error under `diff --require unambiguous`."},
    {Code::NewConflict, "new-conflict", Severity::Warning,
     "The change brought an LL(1) conflict or left recursion. An error under `diff --require ll1`."},
    {Code::NoSentence, "no-sentence", Severity::Error,
     "No sentence can be generated; as a note, some lengths in the range have none."},
    {Code::NoText, "no-text", Severity::Error,
     "No text scans to a sentence of a start rule; as a warning, none reaches an alternative. The message "
     "names the token rule that takes its input."},
    {Code::NotConverted, "not-converted", Severity::Warning,
     "The notation that `convert` writes cannot hold something that the grammar has."},
    {Code::NotFixed, "not-fixed", Severity::Warning,
     "Why `fix` left a conflict or a left recursion as it was."},
    {Code::NotLinear, "not-linear", Severity::Error,
     "`graph --kind dfa` was given rules that recur with symbols on both sides."},
    {Code::PrecedenceDropped, "precedence-dropped", Severity::Warning,
     "Bison's precedence declarations no longer settle alternatives that `fix` rewrote."},
    {Code::Predicate, "predicate", Severity::Warning,
     "Predicates and other code are not run, so results may include input that they forbid."},
    {Code::Rejected, "rejected", Severity::Error, "The input is not in the language."},
    {Code::RejectsEverything, "rejects-everything", Severity::Warning,
     "The command given to `fuzz` rejected every input, so it probably never read one."},
    {Code::RejectsValid, "rejects-valid", Severity::Error,
     "The parser under test rejects an input that the grammar accepts."},
    {Code::Repair, "repair", Severity::Note, "The fewest token edits that make a rejected input valid."},
    {Code::RewrittenWhole, "rewritten-whole", Severity::Note,
     "`fix` wrote W3C EBNF, since the file's own notation would not be detected."},
    {Code::RoundTrip, "round-trip", Severity::Error,
     "Under `fuzz --round-trip`, what the program prints is invalid, or changes when it is printed again."},
    {Code::SentenceGained, "sentence-gained", Severity::Error,
     "The new grammar accepts an input that the old one rejects. A note under `--require superset`."},
    {Code::SentenceLost, "sentence-lost", Severity::Error,
     "The new grammar rejects an input that the old one accepts."},
    {Code::SeparatorInInput, "separator-in-input", Severity::Warning,
     "Some generated inputs hold the line break or NUL that separates them."},
    {Code::ShadowedToken, "shadowed-token", Severity::Warning,
     "A token can never match, because tokens of higher priority match all of its text."},
    {Code::SpaceInLiteral, "space-in-literal", Severity::Warning,
     "A literal holds two words. If they are meant as two tokens, it hides their conflicts."},
    {Code::StaleBaseline, "stale-baseline", Severity::Warning, "A baseline entry matches no finding."},
    {Code::Syntax, "syntax", Severity::Error, "The grammar file is not well formed."},
    {Code::TokenNotReturned, "token-not-returned", Severity::Warning,
     "No rule of the scanner returns a token that the grammar uses, so no text gives it."},
    {Code::TreeChanged, "tree-changed", Severity::Warning,
     "Both grammars accept an input, with trees that contradict each other. An error under `--require "
     "trees`."},
    {Code::UnboundedLookahead, "unbounded-lookahead", Severity::Note,
     "A decision of ANTLR's parser may have to read any number of tokens ahead, which makes it slow."},
    {Code::Uncovered, "uncovered", Severity::Warning,
     "`generate --cover` found no valid text for a production or path; as a note, no input to `parse "
     "--coverage` uses an alternative."},
    {Code::UndefinedName, "undefined-name", Severity::Warning,
     "A name is used and never defined. It is read as a token."},
    {Code::UnenteredMode, "unentered-mode", Severity::Warning,
     "No token rule enters a start condition or lexer mode, so its rules were not followed."},
    {Code::UnknownDirective, "unknown-directive", Severity::Warning,
     "A Bison file has a directive that Bison 3.8 does not. It was skipped."},
    {Code::UnproductiveRule, "unproductive-rule", Severity::Error,
     "A rule matches no input, usually because its recursion has no end."},
    {Code::UnreachableRule, "unreachable-rule", Severity::Warning,
     "No start rule leads to this rule, so it was not checked."},
    {Code::UnsupportedNotation, "unsupported-notation", Severity::Error,
     "The file is written for a tool whose files gramprobe does not read."},
    {Code::Usage, "usage", Severity::Error, "An option or argument is wrong."},
    {Code::UselessKept, "useless-kept", Severity::Note,
     "`fix` kept the useless rules, since the file would mean something else without them."},
    {Code::WrongTable, "wrong-table", Severity::Error,
     "The user's table makes the predictive parser go wrong on an input."},
});

constexpr bool has_its_place(const CodeInfo& row) {
  return &row == &kCodes.at(static_cast<std::size_t>(row.code));
}
static_assert(std::ranges::all_of(kCodes, has_its_place) && kCodes.back().code == Code::WrongTable,
              "every code needs its row, in the order of the enumeration");

}  // namespace

std::span<const CodeInfo> all_codes() {
  return kCodes;
}

const CodeInfo& info_of(Code code) {
  return kCodes.at(static_cast<std::size_t>(code));
}

std::string_view name_of(Code code) {
  return info_of(code).name;
}

std::string_view name_of(Severity severity) {
  constexpr std::array<std::string_view, 3> kNames{"note", "warning", "error"};
  return kNames.at(static_cast<std::size_t>(severity));
}

Code code_named(std::string_view name) {
  std::vector<std::string> names;
  for (const CodeInfo& row : kCodes) {
    if (row.name == name) {
      return row.code;
    }
    names.emplace_back(row.name);
  }
  const std::optional<std::string> near = nearest_name(name, names);
  throw InputError(Code::Usage, {}, fmt::format("`{}` is not the code of a finding", name),
                   near ? fmt::format("did you mean `{}`?", *near)
                        : fmt::format("the codes are {}", listed(names, "and", names.size())));
}

}  // namespace gramprobe
