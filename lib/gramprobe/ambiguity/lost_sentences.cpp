#include "gramprobe/ambiguity/lost_sentences.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "gramprobe/ambiguity/move_search.hpp"
#include "gramprobe/generate/shrink/by_cause.hpp"
#include "gramprobe/lower/marked_grammar.hpp"

namespace gramprobe::ambiguity {
namespace {

constexpr std::size_t kMostShown = 10;                  ///< Of each kind: by default, and by declaration.
constexpr std::uint64_t kMostStepsPerAction = 200'000;  ///< Some hundreds of trees.
constexpr std::uint64_t kLeastStepsPerAction = 20'000;  ///< A climb, and the first few trees.
constexpr std::uint64_t kDefaultSteps = 10'000'000;     ///< A tenth of a second.
constexpr std::uint64_t kDeclaredSteps = 4'000'000;     ///< Less, since these make only a note.

std::vector<DroppedAction> productions_in_turn(std::vector<DroppedAction> actions) {
  std::map<std::pair<bool, Production>, std::size_t> counts;
  std::multimap<std::pair<bool, std::size_t>, DroppedAction> by_turn;
  for (DroppedAction& action : actions) {
    const std::pair turn(action.is_declared, counts[{action.is_declared, action.production}]++);
    by_turn.emplace(turn, std::move(action));
  }
  actions.clear();
  for (auto& [turn, action] : by_turn) {
    actions.push_back(std::move(action));
  }
  return actions;
}

}  // namespace

std::vector<DroppedAction> dropped_actions(const LrTable& table) {
  const LrAutomaton& automaton = table.automaton();
  const LrTable unsettled(automaton, LrTable::Declarations::Ignored);
  std::map<std::tuple<Production, Terminal, bool, bool>, std::vector<LrState>> states;
  for (const auto& [state, production, tokens] : unsettled.conflicts()) {
    for (const Terminal token : tokens) {
      if (table.forbids(state, token, production)) {
        states[{production, token, false, true}].push_back(state);
      } else if (!automaton.grammar().lr().is_glr &&
                 table.choice(state, token) != std::optional(LrAction(production))) {
        states[{production, token, false, false}].push_back(state);
      }
      if (automaton.find(state, token) != nullptr && table.forbids(state, token, std::nullopt)) {
        states[{production, token, true, true}].push_back(state);
      }
    }
  }
  std::vector<DroppedAction> actions;
  for (auto& [key, where] : states) {
    const auto [production, token, is_shift, is_declared] = key;
    actions.push_back({production, token, is_shift, is_declared, std::move(where)});
  }
  return productions_in_turn(std::move(actions));
}

LostSentence flat_loss(const Grammar& flat, LostSentence marked) {
  const auto needed = std::ranges::find(marked.derivation, marked.needed) - marked.derivation.begin();
  marked.derivation = flat_tree(flat, std::move(marked.derivation));
  marked.needed = marked.derivation[static_cast<std::size_t>(needed)];
  return marked;
}

std::vector<LostSentence> losses_of(const Sets& sets, const LrTable& table,
                                    std::span<const DroppedAction> actions, Budget& budget) {
  if (actions.empty()) {
    return {};
  }
  const Grammar& flat = sets.grammar();
  const std::optional<Sets> marked =
      flat.marked() != nullptr ? std::optional<Sets>(std::in_place, marked_grammar(flat)) : std::nullopt;
  MoveSearch search(marked ? *marked : sets, table);
  std::vector<LostSentence> losses;
  for (std::size_t index = 0; index < actions.size() && !budget.exhausted(); ++index) {
    const DroppedAction& dropped = actions[index];
    BudgetShare share(budget, std::max(budget.remaining() / (actions.size() - index), kLeastStepsPerAction));
    const LrAction action = dropped.is_shift ? LrAction() : LrAction(dropped.production);
    if (std::optional<LostSentence> lost =
            search.examine({dropped.states, dropped.token, action}, share).lost) {
      losses.push_back(flat_loss(flat, std::move(*lost)));
    }
  }
  return losses;
}

std::vector<LostSentence> find_lost_sentences(const Sets& sets, const LrTable& table, const Effort& effort) {
  const std::vector<DroppedAction> all = dropped_actions(table);
  const auto declared = std::ranges::find_if(all, &DroppedAction::is_declared);
  std::vector<LostSentence> found;
  const auto add = [&](std::span<const DroppedAction> actions, std::uint64_t steps) {
    Budget budget = effort.bounded().budget(std::min(steps, kMostStepsPerAction * actions.size()));
    std::map<LrAction, LostSentence> best;
    for (const LostSentence& lost : losses_of(sets, table, actions, budget)) {
      // All that `%nonassoc` rejects is one entry.
      keep_shorter(best, lost.reason == LostSentence::Reason::Nonassoc ? LrAction() : lost.needed, lost);
    }
    std::ranges::move(shortest_first(best, kMostShown), std::back_inserter(found));
  };
  add({all.begin(), declared}, kDefaultSteps);
  add({declared, all.end()}, kDeclaredSteps);
  std::ranges::stable_sort(found, {}, kTokenCount);
  return found;
}

}  // namespace gramprobe::ambiguity
