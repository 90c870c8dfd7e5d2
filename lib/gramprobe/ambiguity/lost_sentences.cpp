#include "gramprobe/ambiguity/lost_sentences.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

#include "gramprobe/ambiguity/random_forms.hpp"
#include "gramprobe/analysis/precedence/yacc.hpp"
#include "gramprobe/base/distinct.hpp"
#include "gramprobe/generate/shrink/by_cause.hpp"
#include "gramprobe/generate/shrink/shrink.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/parse/engines/shift_reduce.hpp"

namespace gramprobe::ambiguity {
namespace {

using Reason = LostSentence::Reason;

constexpr std::size_t kMostShown = 10;
constexpr std::uint64_t kStepsPerSuspect = 100'000;  ///< The search never ends by itself.
constexpr std::uint64_t kMostSteps = 10'000'000;
constexpr std::size_t kLargestForm = 24;  ///< Whatever is found is shrunk again anyway.

/// The productions between which some state has to choose, whether or not declarations settle that.
std::vector<Production> find_suspects(const LrAutomaton& automaton) {
  const LrTable unsettled(automaton, LrTable::Declarations::Ignored);
  std::vector<Production> suspects;
  IdVector<LrState, bool> is_shifted_to(automaton.states().size());
  for (const LrConflict& conflict : unsettled.conflicts()) {
    suspects.push_back(conflict.production);
    for (const Terminal token : conflict.tokens) {
      const LrAutomaton::Transition* shift = automaton.find(conflict.state, token);
      if (shift != nullptr && !is_shifted_to[shift->target]) {
        is_shifted_to[shift->target] = true;
        std::ranges::transform(automaton.kernel(shift->target), std::back_inserter(suspects),
                               [&](Item item) { return automaton.grammar().production_of(item); });
      }
    }
  }
  sort_distinct(suspects);
  return suspects;
}

class LossFinder {
 public:
  LossFinder(const Sets& sets, const LrTable& table, Budget& budget)
      : sets_(sets), table_(table), budget_(budget) {}

  void try_tree(const Derivation& tree) {
    std::optional<LostSentence> lost = loss_in({tree, yield_of(sets_.grammar(), tree)});
    if (!lost) {
      return;
    }
    const auto is_still_lost = [&](const Sample& smaller) {
      std::optional<LostSentence> other = loss_in(smaller);
      if (!other) {
        return false;
      }
      lost = std::move(other);
      return true;
    };
    while (try_smaller_trees(sets_, lost->derivation, budget_, is_still_lost)) {
    }
    if (!budget_.exhausted() || best_.empty()) {
      keep(*lost);
    }
  }

  [[nodiscard]] std::vector<LostSentence> shortest() const { return shortest_first(best_, kMostShown); }

 private:
  void keep(const LostSentence& lost) {
    const Grammar& grammar = sets_.grammar();
    if (!derives(grammar, grammar.lhs(lost.derivation.front()), lost.derivation, lost.tokens)) {
      throw std::logic_error("the derivation of a lost sentence does not replay");
    }
    // All that `%nonassoc` rejects is one remark.
    keep_shorter(best_, lost.reason == Reason::Nonassoc ? LrAction() : LrAction(lost.needed), lost);
  }

  std::optional<LostSentence> loss_in(const Sample& sample) {
    const Derivation& tree = sample.derivation;
    budget_.spend(50 + 8 * (tree.size() + sample.tokens.size()));
    const ShiftReduceResult parsed =
        shift_reduce_parse(table_, sets_.grammar().lhs(tree.front()), sample.tokens, Want::Verdict, budget_);
    if (parsed.verdict != Verdict::Rejected) {
      return std::nullopt;
    }
    const auto is_error = [&](const LrStep& step) {
      return table_.is_nonassoc_error(step.state, step.token);
    };
    const auto is_not_taken = [&](const LrStep& step) {
      return sets_.grammar().lr().is_glr ? table_.forbids(step.state, step.token, step.action)
                                         : table_.choice(step.state, step.token) !=
                                               std::optional<LrAction>(std::in_place, step.action);
    };
    const LrStep step = find_lr_step(table_.automaton(), tree, is_not_taken).value();
    if (parsed.is_nonassoc_error && !is_error(step)) {
      return std::nullopt;  // The parser built another tree, until `%nonassoc` stopped it as was asked for.
    }
    const bool is_declared = table_.forbids(step.state, step.token, step.action);
    return LostSentence{
        .tokens = sample.tokens,
        .derivation = tree,
        .position = step.position,
        .needed = step.production,
        .needs_shift = !step.action,
        .reason = is_error(step) ? Reason::Nonassoc : (is_declared ? Reason::Precedence : Reason::Default)};
  }

  const Sets& sets_;
  const LrTable& table_;
  Budget& budget_;
  std::map<LrAction, LostSentence> best_;
};

}  // namespace

std::vector<LostSentence> find_lost_sentences(const Sets& sets, const LrTable& table, const Effort& effort) {
  RandomForms forms(sets);
  std::vector<Production> suspects = find_suspects(table.automaton());
  std::erase_if(suspects, [&](Production production) { return !forms.can_use(production); });
  if (suspects.empty()) {
    return {};
  }
  Budget budget = effort.bounded().budget(std::min(kMostSteps, kStepsPerSuspect * suspects.size()));
  LossFinder finder(sets, table, budget);
  Random random(effort.seed);
  for (std::size_t tries = 0; budget.spend(100); ++tries) {
    const std::size_t size = random.below(1 + std::min(kLargestForm, tries / suspects.size()));
    if (const auto tree =
            sets.contexts().embed(forms.grow(suspects[tries % suspects.size()], size, random))) {
      finder.try_tree(*tree);
    }
  }
  return finder.shortest();
}

}  // namespace gramprobe::ambiguity
