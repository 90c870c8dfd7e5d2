#include "gramprobe/ambiguity/lr_branches.hpp"

#include <algorithm>
#include <unordered_set>

#include "gramprobe/base/distinct.hpp"

namespace gramprobe::ambiguity {
namespace {

constexpr std::uint64_t kStepsPerBranch = 12;  ///< It is hashed twice; a step is about ten nanoseconds.

}  // namespace

LrOrigins::LrOrigins(const LrTable& table) : predecessors_(table.automaton().states().size()) {
  for (const LrState state : table.automaton().states()) {
    for (const auto& [symbol, target] : table.automaton().transitions(state)) {
      if (symbol.is_nonterminal() || !table.forbids(state, symbol.terminal(), std::nullopt)) {
        predecessors_[target].push_back(state);
      }
    }
  }
}

const std::vector<LrState>& LrOrigins::below(LrState state, std::size_t depth) {
  const auto [entry, is_new] = known_.try_emplace({state, depth}, 1, state);
  for (std::size_t step = 0; is_new && step < depth; ++step) {
    std::vector<LrState> deeper;
    for (const LrState each : entry->second) {
      deeper.insert(deeper.end(), predecessors_[each].begin(), predecessors_[each].end());
    }
    sort_distinct(deeper);
    entry->second = std::move(deeper);
  }
  return entry->second;
}

LrBranches::Branch LrBranches::push(Branch below, LrState top) {
  budget_.spend(kStepsPerBranch);
  return stacks_.push(below, top, [](std::size_t depth) { return depth + 1; });
}

bool LrBranches::allows(LrState state, Terminal token, LrAction action) const {
  return declarations_ == LrTable::Declarations::Ignored || !table_.forbids(state, token, action);
}

// Empty rules can pile up for ever without reading. A state that comes a third time shows that they do.
bool LrBranches::repeats_above(Branch branch, std::size_t floor) const {
  const LrState top = stacks_.top(branch);
  std::size_t times = 0;
  for (; stacks_.summary(branch) > floor; branch = stacks_.pop(branch)) {
    times += stacks_.top(branch) == top ? 1U : 0U;
  }
  return times > 2;
}

void LrBranches::reduce(Branch branch, Production production, Branches& out) {
  const LrAutomaton& automaton = table_.automaton();
  const Nonterminal lhs = automaton.grammar().lhs(production);
  const std::size_t length = automaton.grammar().rhs(production).size();
  const std::size_t known = std::min(length, stacks_.summary(branch) - 1);
  const Branch rest = stacks_.pop(branch, known);
  if (known == length) {
    out.push_back(push(rest, automaton.go(stacks_.top(rest), lhs)));
    return;
  }
  for (const LrState origin : origins_.below(stacks_.top(rest), length - known)) {
    out.push_back(push(push(Branch(), origin), automaton.go(origin, lhs)));
  }
}

LrBranches::Branches LrBranches::start(std::span<const LrState> stack, LrAction action, Terminal token) {
  Branch branch;
  for (const LrState state : stack) {
    branch = push(branch, state);
  }
  if (!action) {
    return {push(branch, table_.automaton().go(stack.back(), token))};
  }
  Branches reduced;
  reduce(branch, *action, reduced);
  return read(std::move(reduced), token);
}

LrBranches::Branches LrBranches::read(Branches branches, Terminal token) {
  const LrAutomaton& automaton = table_.automaton();
  std::size_t floor = 0;
  for (const Branch branch : branches) {
    floor = std::max(floor, stacks_.summary(branch));
  }
  std::unordered_set<Branch> seen;
  Branches shifted;
  for (std::size_t done = 0; done < branches.size() && budget_.spend(kStepsPerBranch); ++done) {
    const Branch branch = branches[done];
    const bool is_endless = repeats_above(branch, floor);
    is_cut_ = is_cut_ || is_endless;
    if (is_endless || !seen.insert(branch).second) {
      continue;
    }
    const LrState state = stacks_.top(branch);
    const LrAutomaton::Transition* shift = automaton.find(state, token);
    if (shift != nullptr && allows(state, token, std::nullopt)) {
      shifted.push_back(push(branch, shift->target));
    }
    for (const auto& [production, lookaheads] : automaton.reductions(state)) {
      if (lookaheads->contains(token) && allows(state, token, production)) {
        reduce(branch, production, branches);
      }
    }
  }
  return shifted;
}

// Rules may shift the end too. If they can do so for ever, the budget ends this.
bool LrBranches::can_accept(Branches branches) {
  const auto has_accepted = [&](Branch branch) { return table_.automaton().is_final(stacks_.top(branch)); };
  while (!branches.empty() && std::ranges::none_of(branches, has_accepted)) {
    branches = read(std::move(branches), table_.automaton().end());
  }
  return !branches.empty();
}

}  // namespace gramprobe::ambiguity
