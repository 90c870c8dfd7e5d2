/// An LR parser that takes every action at a conflict, and so holds a set of stacks.
///
/// It answers two questions about one action: can this input still be finished after it, and which tokens can
/// come next at all? For the second a stack need not be whole. Its bottom state then stands for any input
/// before it, and a reduction that pops further goes on from every state that could lie there. That allows
/// too much and never too little. Time: exponential at worst, hence the budgets.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "gramprobe/analysis/lr/table.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/base/interned_stacks.hpp"

namespace gramprobe::ambiguity {

/// The automaton read backwards, without the shifts that precedence removes.
class LrOrigins {
 public:
  explicit LrOrigins(const LrTable& table);

  /// The states that can lie `depth` places under `state` on a stack, ascending.
  [[nodiscard]] const std::vector<LrState>& below(LrState state, std::size_t depth);

 private:
  IdVector<LrState, std::vector<LrState>> predecessors_;
  std::map<std::pair<LrState, std::size_t>, std::vector<LrState>> known_;
};

class LrBranches {
 public:
  using Branch = Id<struct LrBranchTag>;
  using Branches = std::vector<Branch>;

  /// With `Ignored`, it also takes the actions that precedence removes. Keeps references to the others.
  LrBranches(const LrTable& table, LrTable::Declarations declarations, LrOrigins& origins, Budget& budget)
      : table_(table), declarations_(declarations), origins_(origins), budget_(budget) {}

  /// What becomes of a stack, bottom first, that takes `action` on `token` and then reads that token.
  [[nodiscard]] Branches start(std::span<const LrState> stack, LrAction action, Terminal token);

  /// After any reductions and then the token.
  [[nodiscard]] Branches read(Branches branches, Terminal token);

  /// Does one accept if the input ends here?
  [[nodiscard]] bool can_accept(Branches branches);

  /// False once a branch was dropped for a limit, so that an empty set proves nothing.
  [[nodiscard]] bool is_complete() const { return !is_cut_ && !budget_.exhausted(); }

 private:
  [[nodiscard]] Branch push(Branch below, LrState top);
  [[nodiscard]] bool allows(LrState state, Terminal token, LrAction action) const;
  [[nodiscard]] bool repeats_above(Branch branch, std::size_t floor) const;
  void reduce(Branch branch, Production production, Branches& out);

  const LrTable& table_;
  LrTable::Declarations declarations_;
  LrOrigins& origins_;
  Budget& budget_;
  InternedStacks<Branch, LrState, std::size_t> stacks_;  ///< Each with its depth.
  bool is_cut_ = false;
};

}  // namespace gramprobe::ambiguity
