#include "gramprobe/findings/written_sets.hpp"

#include <algorithm>

#include "gramprobe/base/distinct.hpp"
#include "gramprobe/lower/lower.hpp"

namespace gramprobe {
namespace {

std::optional<Grammar> with_markers(const Language& language) {
  const bool has_marker =
      std::ranges::any_of(language.grammar().parts().productions, &ProductionInfo::ends_input);
  return has_marker ? std::optional(lower_as_written(language.syntax())) : std::nullopt;
}

}  // namespace

WrittenSets::WrittenSets(const Language& language)
    : marked_(with_markers(language)), sets_(marked_ ? *marked_ : language.grammar()) {}

bool WrittenSets::is_end(Terminal token) const {
  return sets_.grammar().info(token).kind == TerminalInfo::Kind::End;
}

std::vector<Terminal> WrittenSets::tokens(const TerminalSet& set) const {
  std::vector<Terminal> tokens(set.begin(), set.end());
  if (!tokens.empty() && is_end(tokens.back())) {
    tokens.back() = kEndOfInput;
    sort_distinct(tokens);
  }
  return tokens;
}

LookaheadSets WrittenSets::longer(std::size_t k) const {
  LookaheadSets longer = lookahead_sets(sets_, k);
  const auto cut_at_marker = [&](std::vector<Sentence>& strings) {
    for (Sentence& string : strings) {
      string.erase(std::ranges::find_if(string, [&](Terminal token) { return is_end(token); }), string.end());
    }
    sort_distinct(strings);
  };
  if (marked_) {
    std::ranges::for_each(longer.first, cut_at_marker);
    std::ranges::for_each(longer.follow, cut_at_marker);
  }
  return longer;
}

}  // namespace gramprobe
