#include "gramprobe/lex/spell/lines.hpp"

#include <algorithm>

#include "gramprobe/lex/spell/speller.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kSpacesForEachBlock = 4;  ///< As most people write.

}  // namespace

bool spell_lines(const TokenMachine& machine, const LexemeBook& book, const SpellingOrder& order,
                 std::string& text) {
  const IndentationTokens& layout = *machine.indentation();
  const auto is_textless = [&](Terminal token) {
    const Routes& routes = book.routes_to(token);
    return layout.has(token) || (!routes.empty() && machine.rule(routes.front()->rule()).is_for_end);
  };
  // The rule for the end, if there is one, must end each line's spelling too.
  const std::vector<PatternId>& at_end = machine.textless(kInitialMode).at_end;
  const Terminal end_marker = at_end.empty() ? kEndOfInput : machine.rule(at_end.front()).terminal;
  text.clear();
  std::size_t depth = 0;
  std::string line;
  for (std::size_t index = 0; index < order.tokens.size();) {
    const Tokens rest = order.tokens.subspan(index);
    Sentence tokens(rest.begin(), std::ranges::find_if(rest, is_textless));
    if (tokens.empty()) {
      depth += rest.front() == layout.indent ? 1U : 0U;
      depth -= rest.front() == layout.dedent && depth > 0 ? 1U : 0U;
      ++index;
      continue;
    }
    const auto kept = order.kept.subspan(std::min(index, order.kept.size()));
    const std::size_t count = tokens.size();
    tokens.insert(tokens.end(), end_marker == kEndOfInput ? 0 : 1, end_marker);
    // Random separators would break the line.
    const Spacing spacing = order.spacing == Spacing::Varied ? Spacing::Readable : order.spacing;
    if (!spell_tokens(
            machine, book,
            {tokens, kept.first(std::min(count, kept.size())), spacing, order.random, order.tally},
            [] { return true; }, line)) {
      return false;
    }
    text.append(depth * kSpacesForEachBlock, ' ').append(line).push_back('\n');
    index += count;
  }
  return true;
}

}  // namespace gramprobe
