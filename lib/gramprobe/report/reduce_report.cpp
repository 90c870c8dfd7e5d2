#include "gramprobe/report/reduce_report.hpp"

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/report/json_report.hpp"

namespace gramprobe {
namespace {

/// Nothing if part of it is no token.
std::optional<std::size_t> token_count(const Oracle& oracle, const std::string& text) {
  try {
    const ScannedText scanned = oracle.lexicon().scan(text, Lexemes::Drop);
    return scanned.error_offset ? std::nullopt : std::optional(scanned.tokens.size());
  } catch (const LimitError&) {
    return std::nullopt;
  }
}

std::string size_in_words(const Oracle& oracle, const std::string& text) {
  const auto tokens = oracle.grammar().is_character_level() ? std::nullopt : token_count(oracle, text);
  return counted(text.size(), "byte") + (tokens ? fmt::format(" ({})", counted(*tokens, "token")) : "");
}

Json json_size(const Oracle& oracle, const std::string& text) {
  const Validity validity = oracle.judge_text(text);
  return {{"bytes", text.size()},
          {"tokens", or_null(token_count(oracle, text))},
          {"valid", validity == Validity::Unknown ? Json() : Json(validity == Validity::Valid)}};
}

}  // namespace

std::string reaction_text(const FailureTest& test) {
  const Reaction& reaction = test.reaction();
  const std::string said =
      reaction.output.empty() ? "" : fmt::format(", and says {}", ticked(printable(reaction.output)));
  switch (reaction.kind) {
    case Reaction::Kind::Accepted:
      return test.needs_invalid() ? "accepts it, though it is invalid" : "accepts it";
    case Reaction::Kind::Rejected:
      return reaction.exit_code ? fmt::format("rejects it with exit code {}{}", *reaction.exit_code, said)
                                : fmt::format("rejects it{}", said);
    case Reaction::Kind::Crashed:
      return fmt::format("crashes with {}{}", printable(reaction.manner),
                         reaction.frames.empty() ? said : fmt::format(" in {}", printable(reaction.frames)));
    case Reaction::Kind::Hung:
      return fmt::format("gives no answer within {:g} s", test.hang_limit().count());
    case Reaction::Kind::Skipped:
      return fmt::format("skips it{}", said);
    case Reaction::Kind::Interrupted:
      break;
  }
  return "was stopped before it answered";
}

std::string reduction_text(const Oracle& oracle, const std::string& original, const Reduction& reduction) {
  return fmt::format("{} to {}, in {}", size_in_words(oracle, original),
                     size_in_words(oracle, reduction.text), counted(reduction.runs, "run"));
}

void write_reduction_json(std::ostream& out, const Oracle& oracle, const std::string& original,
                          const FailureTest& test, const Reduction& reduction) {
  JsonReport report(out, oracle.grammar());
  report.field("text", reduction.text);
  report.field("before", json_size(oracle, original));
  report.field("after", json_size(oracle, reduction.text));
  report.field("reaction", reaction_text(test));
  report.field("runs", reduction.runs);
  report.field("finished", reduction.is_finished);
  report.finish();
}

}  // namespace gramprobe
