#include "gramprobe/diff/parser_losses.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "gramprobe/diff/search/blame.hpp"
#include "gramprobe/diff/shared_sentences.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lr_conflicts/rejected_sentences.hpp"
#include "gramprobe/parse/engines/shift_reduce.hpp"

namespace gramprobe::diff {
namespace {

constexpr std::uint64_t kLossSearchSteps =
    8'000'000;  ///< For each grammar's changes; about a tenth of a second.
constexpr std::uint64_t kLossCheckSteps = 100'000'000;  ///< For one short sentence: a bound, not a budget.

bool settles_by_default(const Side& side) {
  return side.language().traits().parser == ParserKind::Bison && !side.grammar().lr().is_glr;
}

class LossFinder {
 public:
  LossFinder(const GrammarPair& pair, const LrTable& table)
      : pair_(pair), before_(pair.side(Version::Old)), after_(pair.side(Version::New)), table_(table) {}

  /// A sentence in the new grammar's terms. `needed` is the production that its parser fails to take, if
  /// known.
  void offer(Nonterminal start, Tokens tokens, std::optional<Production> needed = {}) {
    Budget budget(kLossCheckSteps);
    const ShiftReduceResult now = shift_reduce_parse(table_, start, tokens, Want::Verdict, budget);
    // A parser that reduces for ever accepts nothing either.
    if (now.verdict == Verdict::Accepted || budget.exhausted() ||
        !pair_.changes(Version::New).is_paired_start[start] ||
        after_.read({&start, 1}, tokens, budget).verdict != Verdict::Accepted) {
      return;
    }
    std::optional<Difference> loss =
        accepted_before(pair_.changes(Version::New).rival_starts[start].front(), tokens, budget);
    if (loss) {
      loss->position = now.position;
      keep(std::move(*loss), needed);
    }
  }

  [[nodiscard]] std::vector<Difference> losses() && {
    std::vector<Difference> all;
    for (auto& [production, loss] : by_production_) {
      all.push_back(std::move(loss));
    }
    std::ranges::stable_sort(all, {}, [](const Difference& each) { return each.tokens.size(); });
    return all;
  }

 private:
  [[nodiscard]] std::optional<Difference> accepted_before(Nonterminal start, Tokens new_tokens,
                                                          Budget& budget) const {
    const std::optional<Sentence> tokens = counterpart_of(pair_, Version::New, new_tokens);
    if (!tokens) {
      return std::nullopt;
    }
    const LrTable* const table = settles_by_default(before_) ? before_.precedence().bison_table() : nullptr;
    const ParseResult result = table != nullptr
                                   ? shift_reduce_parse(*table, start, *tokens, Want::Tree, budget)
                                   : before_.parse(start, *tokens, budget);
    if (result.verdict != Verdict::Accepted ||
        !before_.confirms_tree(start, *tokens, result.derivation, budget)) {
      return std::nullopt;
    }
    std::optional<std::string> text = before_.lexicon().spell(*tokens);
    if (!text && pair_.tokens().basis == ComparedAs::Text && !pair_.is_scanner_in_doubt()) {
      return std::nullopt;
    }
    return Difference{
        .start = start, .tokens = *tokens, .derivation = result.derivation, .text = std::move(text)};
  }

  /// The shortest for each production in which the new parser stops.
  void keep(Difference loss, std::optional<Production> needed) {
    const Grammar& grammar = before_.grammar();
    const Production production = loss.derivation[owner_of(grammar, loss).value_or(0)];
    loss.cause = {.kind = DifferenceCause::Kind::Conflict,
                  .rule = rule_name(grammar, grammar.lhs(production)),
                  .detail = abridged(shown_alternative(grammar, production)),
                  .place = grammar.info(production).span,
                  .other_place = needed ? after_.grammar().info(*needed).span : Span()};
    // One conflict is one change, wherever the parser then stops.
    loss.group = needed ? needed->index() : after_.grammar().productions().size();
    const auto [entry, is_new] = by_production_.try_emplace(production, loss);
    if (!is_new && loss.tokens.size() < entry->second.tokens.size()) {
      loss.cause.other_place = entry->second.cause.other_place;
      loss.group = entry->second.group;
      entry->second = std::move(loss);
    }
  }

  const GrammarPair& pair_;
  const Side& before_;
  const Side& after_;
  const LrTable& table_;
  std::map<Production, Difference> by_production_;
};

std::vector<Difference> find_losses(const GrammarPair& pair, const LrTable& table, const Effort& effort) {
  const Side& after = pair.side(Version::New);
  LossFinder finder(pair, table);
  for (const LostSentence& lost : find_rejected_sentences(after.sets(), table, effort.bounded())) {
    finder.offer(after.grammar().lhs(lost.derivation.front()), lost.tokens, lost.needed);
  }
  Budget budget = effort.bounded().budget(kLossSearchSteps);
  visit_sentences_through(after.sets(), pair.changes(Version::New).suspects, budget,
                          [&](Nonterminal start, Tokens tokens) { finder.offer(start, tokens); });
  return std::move(finder).losses();
}

}  // namespace

Assumptions add_parser_losses(const GrammarPair& pair, const Effort& effort, Comparison& comparison) {
  const Side& after = pair.side(Version::New);
  if (pair.is_unchanged() || after.language().traits().parser != ParserKind::Bison) {
    return {};
  }
  const LrTable* const table = after.precedence().bison_table();
  if (table != nullptr && table->conflicts().empty()) {
    return {};
  }
  if (after.grammar().lr().is_glr) {
    return {
        {Assumption::About::Run, "the new GLR parser stops at no ambiguity that the old parser got past"}};
  }
  std::vector<Difference> losses =
      table != nullptr ? find_losses(pair, *table, effort) : std::vector<Difference>();
  if (losses.empty()) {
    return {{Assumption::About::Run,
             "Bison's new parser, which may have conflicts, loses no more than a bounded search shows"}};
  }
  const std::size_t known = comparison.removed.size();
  for (Difference& loss : losses) {
    loss.group += known;
    comparison.removed.push_back(std::move(loss));
  }
  comparison.verdict = LanguageVerdict::Different;
  comparison.is_superset = false;
  comparison.proof.clear();
  comparison.withheld.clear();
  return {};
}

}  // namespace gramprobe::diff
