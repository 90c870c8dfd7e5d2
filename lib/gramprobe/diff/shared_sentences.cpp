#include "gramprobe/diff/shared_sentences.hpp"

#include "gramprobe/diff/search/tree_paths.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe::diff {
namespace {

constexpr std::size_t kPathsOfEach = 8;       ///< Each change gets these before any gets more.
constexpr std::size_t kPathsOfAll = 3'000;    ///< For all changes together.
constexpr std::size_t kLongestShared = 200;   ///< Comparing two trees is quadratic in their tokens.
constexpr std::uint64_t kVisitSteps = 1'000;  ///< The fixed cost of a visit, besides its parsing.

}  // namespace

std::optional<Sentence> counterpart_of(const GrammarPair& pair, Version version, Tokens tokens) {
  Sentence translated = pair.tokens().translate(version, tokens);
  if (!pair.tokens().is_one_to_one()) {
    const std::optional<std::string> text = pair.side(version).lexicon().spell(tokens);
    ScannedText scanned = pair.side(other_than(version)).lexicon().scan(text.value_or(""), Lexemes::Drop);
    translated = scanned.error_offset ? Sentence() : std::move(scanned.tokens);
  }
  return translated.size() == tokens.size() ? std::optional(std::move(translated)) : std::nullopt;
}

ParseResult parse_counterpart(const GrammarPair& pair, Version version, Nonterminal start, Tokens tokens,
                              Budget& budget) {
  const std::optional<Sentence> translated = counterpart_of(pair, version, tokens);
  if (!translated || !pair.changes(version).is_paired_start[start]) {
    return {};
  }
  return pair.side(other_than(version))
      .precedence()
      .parse(pair.changes(version).rival_starts[start].front(), *translated, Want::TwoTrees, budget);
}

void visit_sentences_through(const Sets& sets, std::span<const Production> suspects, Budget& budget,
                             const std::function<void(Nonterminal start, Tokens)>& visit) {
  for (const std::size_t most : {kPathsOfEach, kPathsOfAll / (suspects.size() + 1)}) {
    for (auto suspect = suspects.begin(); suspect != suspects.end() && !budget.exhausted(); ++suspect) {
      visit_trees_around(sets, *suspect, most, budget, [&](const Derivation& tree) {
        if (const Sentence tokens = yield_of(sets.grammar(), tree);
            tokens.size() <= kLongestShared && budget.spend(kVisitSteps)) {
          visit(sets.grammar().lhs(tree.front()), tokens);
        }
      });
    }
  }
}

}  // namespace gramprobe::diff
