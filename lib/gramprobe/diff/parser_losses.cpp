#include "gramprobe/diff/parser_losses.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/diff/search/blame.hpp"
#include "gramprobe/diff/shared_sentences.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lower/marked_grammar.hpp"
#include "gramprobe/lr_conflicts/rejected_sentences.hpp"

namespace gramprobe::diff {
namespace {

constexpr std::uint64_t kLossSearchSteps =
    8'000'000;  ///< For each grammar's changes; about a tenth of a second.
constexpr std::uint64_t kLossCheckSteps = 100'000'000;  ///< For one short sentence: a bound, not a budget.

/// Of the budget that `ambiguity` would get, as for the new ambiguities that `diff` lists.
constexpr double kLossAmbiguityShare = 0.1;

class LossFinder {
 public:
  explicit LossFinder(const GrammarPair& pair)
      : pair_(pair), before_(pair.side(Version::Old)), after_(pair.side(Version::New)) {}

  /// A sentence in the new grammar's terms. `needed` is the production that its parser fails to take, if
  /// known. Returns the steps that it took.
  std::uint64_t offer(Nonterminal start, Tokens tokens, std::optional<Production> needed = {}) {
    Budget budget(kLossCheckSteps);
    const bool is_glr = after_.grammar().lr().is_glr;
    const ShiftReduceResult now =
        after_.precedence().bison().parse(start, tokens, is_glr ? Want::Tree : Want::Verdict, budget);
    // A parser that reduces for ever accepts nothing either.
    const bool fails = is_glr ? now.stops_at.has_value() : now.verdict != Verdict::Accepted;
    if (!fails || budget.exhausted() || !pair_.changes(Version::New).is_paired_start[start] ||
        after_.read({&start, 1}, tokens, budget).verdict != Verdict::Accepted) {
      return budget.spent();
    }
    std::optional<Difference> loss =
        accepted_before(pair_.changes(Version::New).rival_starts[start].front(), tokens, budget);
    if (loss) {
      loss->position = now.position;
      if (is_glr) {
        keep_ambiguous(std::move(*loss), *now.stops_at);
      } else {
        keep_rejected(std::move(*loss), needed);
      }
    }
    return budget.spent();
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
    const DeclaredPrecedence& precedence = before_.precedence();
    const ShiftReduceResult result = precedence.bison_table() != nullptr
                                         ? precedence.bison().parse(start, *tokens, Want::Tree, budget)
                                         : ShiftReduceResult{before_.parse(start, *tokens, budget)};
    if (result.verdict != Verdict::Accepted || result.is_unsettled ||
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

  [[nodiscard]] DifferenceCause cause_at(DifferenceCause::Kind kind, Production old_production,
                                         Span new_place) const {
    const Grammar& grammar = before_.grammar();
    return {.kind = kind,
            .rule = rule_name(grammar, grammar.lhs(old_production)),
            .detail = abridged(shown_alternative(grammar, old_production)),
            .place = grammar.info(old_production).span,
            .other_place = std::move(new_place)};
  }

  /// The shortest for each rule of the new grammar in which two readings meet.
  void keep_ambiguous(Difference loss, Production undecided) {
    const Grammar& grammar = marked_grammar(after_.grammar());
    const Nonterminal rule = grammar.lhs(undecided);
    const std::optional<Nonterminal> old_rule = pair_.changes(Version::New).counterparts[rule];
    const auto taken = std::ranges::find_if(
        loss.derivation, [&](Production each) { return before_.grammar().lhs(each) == old_rule; });
    loss.cause = cause_at(DifferenceCause::Kind::Ambiguity,
                          taken != loss.derivation.end() ? *taken : loss.derivation.front(),
                          grammar.info(undecided).span);
    loss.group = rule.index();
    const auto [entry, is_new] = by_production_.try_emplace(grammar.alternatives(rule).front(), loss);
    if (!is_new && loss.tokens.size() < entry->second.tokens.size()) {
      entry->second = std::move(loss);
    }
  }

  /// The shortest for each production in which the new parser stops.
  void keep_rejected(Difference loss, std::optional<Production> needed) {
    const Production production = loss.derivation[owner_of(before_.grammar(), loss).value_or(0)];
    loss.cause = cause_at(DifferenceCause::Kind::Conflict, production,
                          needed ? after_.grammar().info(*needed).span : Span());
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
  std::map<Production, Difference> by_production_;
};

/// The useful productions of each rule whose `%dprec` and `%merge` are not those of its counterpart.
std::vector<Production> rechosen_productions(const GrammarPair& pair) {
  const auto choices_of = [](const Grammar& grammar, Nonterminal rule) {
    std::vector<GlrChoice> choices;
    for (const Production production : grammar.alternatives(rule)) {
      choices.push_back(grammar.info(production).glr);
    }
    return choices;
  };
  const Side& after = pair.side(Version::New);
  std::vector<Production> productions;
  for (const Nonterminal rule : after.grammar().nonterminals()) {
    const std::optional<Nonterminal> old_rule = pair.changes(Version::New).counterparts[rule];
    if (old_rule &&
        choices_of(after.grammar(), rule) != choices_of(pair.side(Version::Old).grammar(), *old_rule)) {
      std::ranges::copy_if(after.grammar().alternatives(rule), std::back_inserter(productions),
                           [&](Production each) { return after.sets().contexts().is_useful(each); });
    }
  }
  return productions;
}

std::vector<Difference> find_losses(const GrammarPair& pair, const LrTable& table, const Effort& effort) {
  const Side& after = pair.side(Version::New);
  const bool is_glr = after.grammar().lr().is_glr;
  LossFinder finder(pair);
  const auto offer_sentences_through = [&](std::span<const Production> productions) {
    Budget budget = effort.bounded().budget(kLossSearchSteps);
    visit_sentences_through(after.sets(), productions, budget, [&](Nonterminal start, Tokens tokens) {
      // A GLR parser can take cubic time, which the fixed cost of a visit does not cover.
      const std::uint64_t steps = finder.offer(start, tokens);
      budget.spend(is_glr ? steps : 0);
    });
  };
  if (is_glr) {
    const AmbiguityOptions options{.effort = effort.bounded(kLossAmbiguityShare),
                                   .most_witnesses = kAllCauses};
    for (const AmbiguityWitness& witness : find_ambiguity(after.sets(), options).witnesses) {
      finder.offer(witness.start, witness.tokens);
    }
    offer_sentences_through(rechosen_productions(pair));
  } else {
    for (const LostSentence& lost : find_rejected_sentences(after.sets(), table, effort.bounded())) {
      finder.offer(after.grammar().lhs(lost.derivation.front()), lost.tokens, lost.needed);
    }
  }
  offer_sentences_through(pair.changes(Version::New).suspects);
  return std::move(finder).losses();
}

/// Why the new tree-sitter parser rejects a text, if it is sure to.
std::optional<Reading> rejection_of(const GrammarPair& pair, Nonterminal old_start, const std::string& text,
                                    Budget& budget) {
  const Side& after = pair.side(Version::New);
  const ScannedText scanned = after.lexicon().scan(text);
  const Reading reading =
      scanned.error_offset
          ? Reading{.position = scanned.tokens.size()}
          : after.read(pair.changes(Version::Old).rival_starts[old_start], scanned.tokens, budget);
  return reading.verdict == Verdict::Rejected && !scanned.has_given_up ? std::optional(reading)
                                                                       : std::nullopt;
}

/// A change of `prec` or of a token can take effect in any rule, so short texts through all are tried on both
/// parsers. One loss is enough to tell that the languages differ.
std::vector<Difference> find_sitter_losses(const GrammarPair& pair, const Effort& effort) {
  constexpr std::uint64_t kSitterLossSteps = 200'000'000;  // About a second.
  constexpr std::uint64_t kStepsPerSpelledToken = 500;
  const Side& before = pair.side(Version::Old);
  const Grammar& grammar = before.grammar();
  std::vector<Production> useful;
  for (const Production production : grammar.productions()) {
    useful.insert(useful.end(), before.sets().contexts().is_useful(production) ? 1 : 0, production);
  }
  std::vector<Difference> losses;
  Budget budget = effort.bounded().budget(kSitterLossSteps);
  visit_sentences_through(before.sets(), useful, budget, [&](Nonterminal start, Tokens tokens) {
    if (!pair.changes(Version::Old).is_paired_start[start] ||
        (!losses.empty() && losses.front().tokens.size() <= tokens.size())) {
      return;
    }
    budget.spend(kStepsPerSpelledToken * tokens.size());
    const ParseResult accepted = before.parse(start, tokens, budget);
    const auto text = accepted.verdict == Verdict::Accepted ? before.lexicon().spell(tokens) : std::nullopt;
    const std::optional<Reading> reading = text ? rejection_of(pair, start, *text, budget) : std::nullopt;
    if (!reading) {
      return;
    }
    Difference loss{start,
                    {tokens.begin(), tokens.end()},
                    accepted.derivation,
                    text,
                    std::min(reading->position, tokens.size())};
    const Production production = loss.derivation[owner_of(grammar, loss).value_or(0)];
    loss.cause = {
        .kind = reading->is_forbidden ? DifferenceCause::Kind::Precedence : DifferenceCause::Kind::Token,
        .rule = rule_name(grammar, grammar.lhs(production)),
        .detail = reading->is_forbidden ? abridged(shown_alternative(grammar, production))
                                        : "reads the text in another way",
        .place = grammar.info(production).span};
    losses = {std::move(loss)};
  });
  return losses;
}

void add_losses(std::vector<Difference> losses, Comparison& comparison) {
  if (losses.empty()) {
    return;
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
}

}  // namespace

Assumptions add_parser_losses(const GrammarPair& pair, const Effort& effort, Comparison& comparison) {
  const Side& after = pair.side(Version::New);
  if (after.grammar().sitter() != nullptr && comparison.verdict != LanguageVerdict::Same &&
      comparison.removed.empty()) {
    add_losses(find_sitter_losses(pair, effort), comparison);
  }
  if (pair.is_unchanged() || after.language().traits().parser != ParserKind::Bison) {
    return {};
  }
  const LrTable* const table = after.precedence().bison_table();
  if (table != nullptr && table->conflicts().empty()) {
    return {};
  }
  std::vector<Difference> losses =
      table != nullptr ? find_losses(pair, *table, effort) : std::vector<Difference>();
  if (losses.empty()) {
    return {{Assumption::About::Run,
             after.grammar().lr().is_glr
                 ? "Bison's new GLR parser stops at no more ambiguities than a bounded search shows"
                 : fmt::format(
                       "{}'s new parser, which may have conflicts, loses no more than a bounded search shows",
                       generator_name(after.grammar()))}};
  }
  add_losses(std::move(losses), comparison);
  return {};
}

}  // namespace gramprobe::diff
