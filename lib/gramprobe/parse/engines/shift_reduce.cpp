#include "gramprobe/parse/engines/shift_reduce.hpp"

#include <algorithm>

namespace gramprobe {
namespace {

/// Notices reductions that neither read a token nor get any deeper into the stack.
class LoopGuard {
 public:
  explicit LoopGuard(const Grammar& grammar) : patience_(1000 + 10 * grammar.items().size()) {}

  void note_progress(std::size_t depth) {
    lowest_ = depth;
    idle_ = 0;
  }

  bool allows_reduction_to(std::size_t depth) {
    if (depth < lowest_) {
      note_progress(depth);
    }
    return ++idle_ < patience_;
  }

 private:
  std::size_t patience_;
  std::size_t lowest_ = 0;
  std::size_t idle_ = 0;
};

}  // namespace

ShiftReduceResult shift_reduce_parse(const LrTable& table, Nonterminal start, Tokens tokens, Want want,
                                     Budget& budget) {
  const LrAutomaton& automaton = table.automaton();
  const Grammar& grammar = automaton.grammar();
  std::vector<LrState> stack{automaton.initial(start).value()};
  std::vector<Production> reductions;
  LoopGuard guard(grammar);
  for (std::size_t position = 0; position <= tokens.size();) {
    const Terminal token = position < tokens.size() ? tokens[position] : kEndOfInput;
    const std::optional<LrAction> action = table.choice(stack.back(), token);
    if (!action || (position < tokens.size() && grammar.info(token).kind == TerminalInfo::Kind::Error)) {
      return {{.verdict = Verdict::Rejected, .position = position},
              table.is_nonassoc_error(stack.back(), token)};
    }
    if (!budget.spend(2) || reductions.size() > kTreeLimit) {
      return {budget.exhausted() ? gave_up() : gave_up(std::string(kTreeTooLarge))};
    }
    if (!*action) {
      stack.push_back(automaton.go(stack.back(), token));
      guard.note_progress(stack.size());
      ++position;
      continue;
    }
    stack.resize(stack.size() - grammar.rhs(**action).size());
    if (!guard.allows_reduction_to(stack.size())) {
      return {gave_up("it went on reducing without reading a token")};
    }
    stack.push_back(automaton.go(stack.back(), grammar.lhs(**action)));
    if (want != Want::Verdict) {
      reductions.push_back(**action);
    }
  }
  return {{.verdict = Verdict::Accepted,
           .derivation = derivation_from_reductions(grammar, reductions),
           .position = tokens.size()}};
}

// Read backwards, the reductions are a preorder from right to left. Reversing its postorder gives the
// derivation.
Derivation derivation_from_reductions(const Grammar& grammar, std::span<const Production> reductions) {
  struct Open {
    Production production;
    std::uint32_t missing_children;
  };
  std::vector<Open> open;
  Derivation derivation;
  derivation.reserve(reductions.size());
  for (std::size_t left = reductions.size(); left > 0; --left) {
    const Production production = reductions[left - 1];
    const auto children = std::ranges::count_if(grammar.rhs(production), &Symbol::is_nonterminal);
    open.push_back({production, static_cast<std::uint32_t>(children)});
    while (!open.empty() && open.back().missing_children-- == 0) {
      derivation.push_back(open.back().production);
      open.pop_back();
    }
  }
  std::ranges::reverse(derivation);
  return derivation;
}

}  // namespace gramprobe
