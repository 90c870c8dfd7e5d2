#include "gramprobe/lex/scan/table_rivals.hpp"

namespace gramprobe {

TableRivals::TableRivals(const Grammar& grammar) {
  Budget budget(LrAutomaton::kStepLimit);
  automaton_ = LrAutomaton::build(grammar, ShortestYields::ErrorToken::HasNoYield, budget);
  if (automaton_) {
    table_.emplace(*automaton_, LrTable::Declarations::Ignored);
  }
}

/// False at a syntax error, and at a conflict between reductions, for which Lark builds no table. Without
/// such a conflict no rule derives itself, but empty ones may still pile up.
bool TableRivals::shift(Tokens tokens, std::vector<LrState>& stack) const {
  const Grammar& grammar = automaton_->grammar();
  for (const Terminal token : tokens) {
    const std::size_t deepest = stack.size() + automaton_->states().size();
    while (!table_->shifts(stack.back(), token)) {
      const std::optional<LrAction> action = table_->choice(stack.back(), token);
      if (!action || table_->has_conflict(stack.back(), token) || stack.size() > deepest) {
        return false;
      }
      stack.resize(stack.size() - grammar.rhs(**action).size());
      stack.push_back(automaton_->go(stack.back(), grammar.lhs(**action)));
    }
    stack.push_back(automaton_->go(stack.back(), token));
  }
  return true;
}

void TableRivals::mark(Stepper& stepper, ScanState state, Tokens before, std::span<ScanStep> steps) const {
  if (!table_) {
    return;
  }
  std::vector stack{automaton_->initial(automaton_->grammar().starts().front()).value()};
  if (!shift(before, stack)) {
    return;
  }
  for (ScanStep& step : steps) {
    const Tokens tokens = step.tokens;
    const std::size_t own = step.has_own_token ? 1 : 0;
    if (!shift(tokens.first(tokens.size() - own), stack)) {
      return;
    }
    for (const ScanStep& rival : stepper.steps(state)) {
      if (rival.next == step.next && rival.tokens == step.tokens) {
        break;
      }
      step.is_assumed =
          step.is_assumed || (rival.has_own_token && table_->choice(stack.back(), rival.tokens.back()));
    }
    if (!shift(tokens.last(own), stack)) {
      return;
    }
    state = step.next;
  }
}

}  // namespace gramprobe
