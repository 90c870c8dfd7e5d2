#include "gramprobe/parse/engines/lr.hpp"

#include <utility>

#include <fmt/core.h>

#include "gramprobe/lower/marked_grammar.hpp"

namespace gramprobe {

const LrTable* LrParser::table() const {
  std::call_once(is_built_, [&] {
    Budget budget(setup_.table_steps, setup_.deadline);
    automaton_ = LrAutomaton::build(marked_grammar(grammar_), ShortestYields::ErrorToken::IsAToken, budget);
    if (automaton_) {
      table_.emplace(*automaton_, setup_.declarations);
    }
  });
  return table_ ? &*table_ : nullptr;
}

ShiftReduceResult LrParser::parse(Nonterminal start, Tokens tokens, Want want, Budget& budget) const {
  if (const LrTable* built = table()) {
    ShiftReduceResult result = shift_reduce_parse(*built, start, tokens, want, budget);
    result.derivation = flat_tree(grammar_, std::move(result.derivation));
    return result;
  }
  return {has_passed(setup_.deadline)
              ? gave_up()
              : gave_up(fmt::format("the {} table is too large", name_of(grammar_.lr().type)))};
}

bool LrParser::guesses() const {
  return table() != nullptr && !table()->conflicts().empty() && !grammar_.lr().is_glr;
}

std::optional<LrStep> LrParser::refused_step(DerivationView tree) const {
  const LrTable& built = *table();
  return find_lr_step(built.automaton(), marked_tree(grammar_, tree), [&](const LrStep& step) {
    return built.forbids(step.state, step.token, step.action) ||
           (!grammar_.lr().is_glr && built.has_conflict(step.state, step.token) &&
            built.choice(step.state, step.token).value() != step.action);
  });
}

}  // namespace gramprobe
