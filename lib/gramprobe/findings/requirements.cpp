#include "gramprobe/findings/requirements.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/analysis/ll/prefix_automaton.hpp"
#include "gramprobe/base/ascii.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/read/notations.hpp"

namespace gramprobe {
namespace {

/// `LL(2)` is `ll2`.
std::string normalised(std::string word) {
  std::erase_if(word,
                [](char character) { return character == '(' || character == ')' || character == ' '; });
  return lower_case(word);
}

std::size_t lookahead_in(const std::string& word) {
  for (std::size_t k = 1; k <= kLookaheadLimit; ++k) {
    if (word == fmt::format("ll{}", k)) {
      return k;
    }
  }
  throw InputError(
      Code::Usage, {}, fmt::format("`{}` is not something that can be required", word),
      fmt::format("--require takes ll1 to ll{}, unambiguous, parser or none; and with --against, same, "
                  "superset or trees",
                  kLookaheadLimit));
}

}  // namespace

Requirements default_requirements(Notation notation) {
  // JavaCC's lookaheads leave one tree at most, and tree-sitter's grammars declare the ambiguity that they
  // mean.
  if (const ParserKind kind = traits_of(notation).parser;
      kind == ParserKind::Javacc || kind == ParserKind::Sitter) {
    return {.parser = true, .is_default = true};
  }
  const bool is_top_down = traits_of(notation).expects_ll1;
  return {.lookahead = is_top_down ? std::optional<std::size_t>(1) : std::nullopt,
          .unambiguous = true,
          .is_default = true};
}

Requirements requirements_from(const std::vector<std::string>& words, Notation notation) {
  Requirements stated;
  for (const std::string& written : words) {
    const std::string word = normalised(written);
    if (word == "unambiguous") {
      stated.unambiguous = true;
    } else if (word == "parser") {
      stated.parser = true;
    } else if (word == "same" || word == "superset" || word == "trees") {
      stated.changes.push_back(word);
    } else if (word == "none") {
      stated.allows_any_change = true;
    } else {
      stated.lookahead = std::min(lookahead_in(word), stated.lookahead.value_or(kLookaheadLimit));
    }
  }
  if (stated.parser && traits_of(notation).parser == ParserKind::TopDown) {
    stated.lookahead = stated.lookahead.value_or(1);
    stated.parser = false;
  }
  Requirements requirements = words.size() > stated.changes.size() ? stated : default_requirements(notation);
  requirements.changes = stated.changes;
  return requirements;
}

}  // namespace gramprobe
