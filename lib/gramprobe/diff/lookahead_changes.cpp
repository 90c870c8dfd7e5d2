#include "gramprobe/diff/lookahead_changes.hpp"

#include <array>
#include <optional>
#include <tuple>
#include <utility>

#include "gramprobe/decisions/lookahead_study.hpp"
#include "gramprobe/diff/search/blame.hpp"
#include "gramprobe/diff/shared_sentences.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lower/marked_grammar.hpp"
#include "gramprobe/read/common/unfollowed.hpp"

namespace gramprobe::diff {
namespace {

constexpr std::uint64_t kLookaheadCheckSteps =
    100'000'000;  ///< For one short sentence: a bound, not a budget.

using JavaccParsers = Both<std::shared_ptr<const JavaccParser>>;

/// For grammars with the same productions.
bool has_same_lookaheads(const JavaccChoices& before, const JavaccChoices& after) {
  const auto summary = [](const JavaccChoices& choices, Production production) {
    const JavaccChoices::Test& test = choices.test(production);
    const std::array written{test.written != nullptr ? test.written->span : Span()};
    const ParserCode* const code = choices.code(production);
    return std::tuple(test.tokens, digest_of_code(written),
                      code != nullptr ? code->effect : ParserCode::Effect::None);
  };
  bool is_same = before.grammar().productions().size() == after.grammar().productions().size();
  for (const Production production : after.grammar().productions()) {
    is_same = is_same && summary(before, production) == summary(after, production);
  }
  return is_same;
}

/// What the parser of `loser` loses, as a sentence of the other grammar, if that one's parser accepts it.
std::optional<Difference> kept_by_other(const GrammarPair& pair, const JavaccParsers& parsers, Version loser,
                                        const Misreading& lost) {
  const std::optional<Sentence> tokens = counterpart_of(pair, loser, lost.tokens);
  if (!tokens || !pair.changes(loser).is_paired_start[lost.start]) {
    return std::nullopt;
  }
  const Side& keeper = pair.side(other_than(loser));
  const Grammar& grammar = keeper.grammar();
  Budget budget(kLookaheadCheckSteps);
  Difference kept{.start = pair.changes(loser).rival_starts[lost.start].front(),
                  .tokens = *tokens,
                  .text = keeper.lexicon().spell(*tokens),
                  .position = parsers[loser]->parse(lost.start, lost.tokens, budget).position};
  DescentResult run = parsers[other_than(loser)]->parse(kept.start, kept.tokens, budget);
  if (!run.surely_accepts() ||
      (!kept.text && pair.tokens().basis == ComparedAs::Text && !pair.is_scanner_in_doubt())) {
    return std::nullopt;
  }
  kept.derivation = flat_tree(grammar, std::move(run.tree));
  const Production production = kept.derivation[owner_of(grammar, kept).value_or(0)];
  kept.cause = {.kind = DifferenceCause::Kind::Lookahead,
                .rule = rule_name(grammar, grammar.lhs(production)),
                .detail = abridged(shown_alternative(grammar, production)),
                .place = grammar.info(production).span,
                .other_place = parsers[loser]->choices().grammar().info(lost.turn.tested).span};
  return keeper.confirms_tree(kept.start, kept.tokens, kept.derivation, budget) ? std::optional(kept)
                                                                                : std::nullopt;
}

/// False if it adds none.
bool add_lost_by(const GrammarPair& pair, const JavaccParsers& parsers, Version loser, const Effort& effort,
                 std::vector<Difference>& differences) {
  const std::size_t known = differences.size();
  for (const LookaheadStudy& study : study_lookaheads(*parsers[loser], effort)) {
    for (const std::optional<Misreading>& lost : {study.stolen, study.declined}) {
      if (std::optional<Difference> kept = lost ? kept_by_other(pair, parsers, loser, *lost) : std::nullopt) {
        kept->group = differences.size();
        differences.push_back(std::move(*kept));
      }
    }
  }
  return differences.size() > known;
}

}  // namespace

Assumptions add_lookahead_changes(const GrammarPair& pair, const Effort& effort, Comparison& comparison) {
  const JavaccParsers parsers{JavaccParser::of(pair.side(Version::Old).language()),
                              JavaccParser::of(pair.side(Version::New).language())};
  if (!parsers.before || !parsers.after ||
      (pair.is_unchanged() && has_same_lookaheads(parsers.before->choices(), parsers.after->choices()))) {
    return {};
  }
  const bool has_lost = add_lost_by(pair, parsers, Version::New, effort, comparison.removed);
  const bool has_gained = add_lost_by(pair, parsers, Version::Old, effort, comparison.added);
  comparison.is_superset = comparison.is_superset && !has_lost;
  comparison.is_subset = comparison.is_subset && !has_gained;
  if (has_lost || has_gained) {
    comparison.verdict = LanguageVerdict::Different;
    comparison.proof.clear();
    comparison.withheld.clear();
  }
  return {{Assumption::About::Run,
           "the lookaheads of JavaCC's two parsers differ on no more than a bounded search shows"}};
}

}  // namespace gramprobe::diff
