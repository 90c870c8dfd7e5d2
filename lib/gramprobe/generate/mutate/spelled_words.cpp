#include "gramprobe/generate/mutate/spelled_words.hpp"

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/generate/mutate/draft_edit.hpp"
#include "gramprobe/lex/spell/boundary_numbers.hpp"

namespace gramprobe {
namespace {

/// Keeps the search for words linear; a longer run of letters is no name that a parser would look up.
constexpr std::size_t kLongestName = 32;

/// The topmost nodes of the user's rules whose text is letters and digits, by their symbol.
std::map<Nonterminal, std::vector<std::size_t>> words_of(const Grammar& grammar, const DraftEdit& edit,
                                                         bool (*is_in_word)(char)) {
  const auto fits = [&](const WrittenToken& token) { return is_in_word(token.lexeme.front()); };
  std::map<Nonterminal, std::vector<std::size_t>> words;
  for (std::size_t node = 0; node < edit.extents().size(); ++node) {
    const Extent& extent = edit.extents()[node];
    const std::span tokens = std::span(edit.draft().tokens).subspan(extent.first_token, edit.length(node));
    if (!grammar.is_helper(edit.symbol(node)) && !tokens.empty() && tokens.size() <= kLongestName &&
        std::ranges::all_of(tokens, fits)) {
      words[edit.symbol(node)].push_back(node);
      node = extent.end - 1;
    }
  }
  return words;
}

}  // namespace

void vary_spelled_words(const Generator& generator, Random& random, TestInput& input) {
  const Drafter drafter(generator);
  std::optional<Draft> draft = drafter.read(input);
  if (!draft) {
    return;
  }
  DraftEdit edit(drafter, std::move(*draft));
  for (const auto& [symbol, nodes] : words_of(drafter.grammar(), edit, is_alphanumeric<char>)) {
    if (nodes.size() > 1 && random.one_in(2)) {
      const std::size_t copy = random.between(1, nodes.size() - 1);
      const std::size_t original = nodes[random.below(copy)];
      edit.put(nodes[copy], edit.draft().part(original, edit.extents()[original]));
    }
  }
  for (const auto& [symbol, nodes] : words_of(drafter.grammar(), edit, is_digit<char>)) {
    edit.put_text(random.pick(nodes), boundary_number(Radix::Decimal, random));
  }
  if (TestInput varied; edit.write(random, varied)) {
    input = std::move(varied);
  }
}

}  // namespace gramprobe
