#include "gramprobe/conflicts/causes.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "gramprobe/conflicts/conflicts.hpp"

namespace gramprobe {
namespace {

constexpr std::uint64_t kCauseSteps = 100'000'000;  ///< For all conflicts together.

/// The steps of one search in one turn. They grow fast, since each turn starts afresh and the earlier ones
/// are then a small part of the cost. The caps keep a search's memory in bounds whatever the effort.
constexpr std::uint64_t kFirstAllowance = 4'000;
constexpr std::uint64_t kGrowth = 8;
constexpr std::uint64_t kUsualAllowance = 20'000'000;
constexpr std::uint64_t kMostAllowance = 140'000'000;
constexpr std::uint64_t kUsualProofAllowance = 2'100'000;
constexpr std::uint64_t kMostProofAllowance = 20'000'000;

/// Once no k can decide, it only remains to tell an ambiguity from a long wait, which is worth less.
constexpr std::uint64_t kSecondOpinionAllowance = 40'000;

/// Most decisions that any k settles need fewer tokens than this, so a proof comes before a deeper look.
constexpr std::size_t kFirstLimit = 4;

/// Of a cell with more alternatives, only those that stay together longest are paired.
constexpr std::size_t kMostPaired = 8;

bool is_ambiguous(const Conflict& conflict) {
  return conflict.proof && conflict.proof->outcome == Counterexample::Outcome::TwoTrees;
}

/// Blames a left recursion for the cells that hold one of its productions, and for those in which a symbol
/// that hides it cannot tell whether to be empty.
void blame_left_recursion(const Sets& sets, std::vector<Conflict>& conflicts) {
  const Grammar& grammar = sets.grammar();
  const std::vector<Recursion> recursions = find_left_recursion(sets);
  std::map<Production, std::size_t> recursive;
  std::map<Symbol, std::pair<std::size_t, Symbol>> hiding;
  for (std::size_t index = 0; index < recursions.size(); ++index) {
    if (is_empty_round(grammar, recursions[index])) {
      continue;
    }
    for (const Item step : recursions[index].steps) {
      recursive.emplace(grammar.production_of(step), index);
      for (const Symbol hider : grammar.before(step)) {
        hiding.emplace(hider, std::pair(index, grammar.symbol_at(step)));
      }
    }
  }
  for (Conflict& conflict : conflicts) {
    const Cell& cell = conflict.cell;
    const auto hider = hiding.find(cell.nonterminal);
    if (hider != hiding.end() && kind_of(sets, cell) == ConflictKind::FirstFollow &&
        sets.first(hider->second.second).contains(cell.token)) {
      conflict.recursion = hider->second.first;
    }
    for (const Production production : cell.productions) {
      if (const auto found = recursive.find(production); found != recursive.end()) {
        conflict.recursion = found->second;
      }
    }
  }
}

class CauseFinder {
 public:
  CauseFinder(const Sets& sets, const LlTable& table, const Effort& effort, std::size_t first_k,
              std::vector<Conflict>& conflicts)
      : grammar_(sets.grammar()),
        effort_(effort),
        first_limit_(std::max(first_k, kFirstLimit)),
        conflicts_(conflicts),
        pumps_(sets),
        counterexamples_(sets, table, pumps_),
        lookaheads_(sets),
        budget_(effort.budget(kCauseSteps)),
        allowances_(conflicts.size(), kFirstAllowance) {}

  // Ends because each round spends steps, or raises allowances towards their cap.
  void run(std::vector<ConflictGroup> groups) {
    while (!groups.empty() && budget_.remaining() > 0) {
      for (std::size_t index = 0; index < groups.size() && !budget_.exhausted(); ++index) {
        BudgetShare share(budget_, 1 + budget_.remaining() / (groups.size() - index));
        study(groups[index], share);
      }
      std::erase_if(groups, [&](const ConflictGroup& group) {
        return std::ranges::none_of(group.members, [&](std::size_t index) { return is_open(index); });
      });
    }
  }

 private:
  [[nodiscard]] std::uint64_t cap(std::uint64_t usual, std::uint64_t most) const {
    return effort_.runs_to_deadline() ? most : std::clamp(effort_.scaled(usual), kFirstAllowance, most);
  }

  [[nodiscard]] bool is_open(std::size_t index) const {
    const Conflict& conflict = conflicts_[index];
    if (conflict.proof) {
      return !is_ambiguous(conflict) &&
             allowances_[index] <= cap(kSecondOpinionAllowance, kMostProofAllowance);
    }
    return !conflict.recursion && !conflict.strong_k &&
           allowances_[index] <= cap(kUsualAllowance, kMostAllowance);
  }

  /// One proof may settle the whole group, so its first open cell may use half of the share. Then each open
  /// cell gets a turn, first those that have had the fewest.
  void study(const ConflictGroup& group, Budget& share) {
    const auto leader =
        std::ranges::find_if(group.members, [&](std::size_t index) { return is_open(index); });
    if (leader != group.members.end()) {
      BudgetShare half(share, share.remaining() / 2);
      while (is_open(*leader) && !conflicts_[*leader].proof && allowances_[*leader] <= half.remaining()) {
        take_turn(*leader, group, half);
      }
    }
    share.spend(group.members.size() / 4);
    std::vector<std::size_t> order = group.members;
    std::ranges::stable_sort(order, {}, [&](std::size_t index) { return allowances_[index]; });
    // A proof stands for all the cells that it covers, so each is questioned once a round.
    std::set<std::shared_ptr<const Counterexample>> questioned;
    for (const std::size_t index : order) {
      if (!is_open(index) || !share.spend()) {
        continue;
      }
      if (questioned.contains(conflicts_[index].proof)) {
        allowances_[index] *= kGrowth;
      } else {
        take_turn(index, group, share);
      }
      if (conflicts_[index].proof) {
        questioned.insert(conflicts_[index].proof);
      }
    }
  }

  void take_turn(std::size_t index, const ConflictGroup& group, Budget& share) {
    Conflict& conflict = conflicts_[index];
    allowance_ = allowances_[index];
    allowances_[index] *= kGrowth;
    const bool may_seek_proof = allowance_ <= cap(kUsualProofAllowance, kMostProofAllowance);
    measure(conflict, first_limit_, share);
    if (may_seek_proof && !conflict.k) {
      seek_proof(conflict, Tokens(conflict.shared).first(1), group, share);
    }
    if (conflict.too_few() >= first_limit_) {
      measure(conflict, kLookaheadLimit, share);
    }
    if (conflict.k) {
      measure_strong(conflict, share);
    } else if (may_seek_proof && conflict.shared.size() > 1 && conflict.too_few() == kLookaheadLimit &&
               !is_ambiguous(conflict)) {
      seek_proof(conflict, conflict.shared, group, share);
    }
  }

  SharedLookahead search(const Conflict& conflict, Sharing sharing, std::size_t limit, Budget& share) {
    BudgetShare slice(share, allowance_);
    return lookaheads_.longest_shared(contested_part(grammar_, conflict.cell), sharing, limit, slice);
  }

  void measure(Conflict& conflict, std::size_t limit, Budget& share) {
    if (conflict.k || conflict.too_few() >= limit) {
      return;
    }
    SharedLookahead found = search(conflict, Sharing::OneContext, limit, share);
    if (found.is_longest) {
      conflict.k = found.tokens.size() + 1;
    }
    if (found.tokens.size() >= conflict.shared.size() || found.tokens.back() == kEndOfInput) {
      conflict.shared = std::move(found.tokens);
    }
  }

  void measure_strong(Conflict& conflict, Budget& share) {
    const SharedLookahead found = search(conflict, Sharing::AnyContexts, kLookaheadLimit, share);
    if (found.is_longest) {
      conflict.strong_k = found.tokens.size() + 1;
    }
  }

  void seek_proof(const Conflict& conflict, Tokens guide, const ConflictGroup& group, Budget& share) {
    Cell cell = contested_part(grammar_, conflict.cell);
    std::vector<Production> closest;
    if (cell.productions.size() > kMostPaired) {
      share.spend(cell.productions.size());
      const Tokens read(conflict.shared.begin(), std::ranges::find(conflict.shared, kEndOfInput));
      for (const Continuation& each : lookaheads_.continuations(cell.productions, read)) {
        closest.push_back(each.production);
      }
      cell.productions = std::span(closest).first(std::min(closest.size(), kMostPaired));
    }
    BudgetShare slice(share, allowance_);
    if (std::optional<Counterexample> found = counterexamples_.find(cell, guide, slice)) {
      spread(std::make_shared<const Counterexample>(std::move(*found)), group, share);
    }
  }

  void spread(const std::shared_ptr<const Counterexample>& proof, const ConflictGroup& group, Budget& share) {
    share.spend(group.members.size() / 16);
    for (std::size_t member = 0; member < group.members.size(); ++member) {
      if (!proof->tokens->contains(group.tokens[member])) {
        continue;
      }
      Conflict& conflict = conflicts_[group.members[member]];
      if (!conflict.proof || !is_ambiguous(conflict)) {
        conflict.proof = proof;
      }
    }
  }

  const Grammar& grammar_;
  const Effort& effort_;
  std::size_t first_limit_;
  std::vector<Conflict>& conflicts_;
  Pumps pumps_;
  CounterexampleSearch counterexamples_;
  LookaheadSearch lookaheads_;
  Budget budget_;
  std::vector<std::uint64_t> allowances_;  ///< Of each cell's next turn.
  std::uint64_t allowance_ = 0;            ///< Of the turn that is being taken.
};

Cause cause_of(const Conflict& conflict, bool has_common_prefix) {
  if (conflict.recursion) {
    return Cause::LeftRecursion;
  }
  if (is_ambiguous(conflict)) {
    return Cause::Ambiguity;
  }
  if (has_common_prefix) {
    return Cause::CommonPrefix;
  }
  if (conflict.k) {
    return Cause::Lookahead;
  }
  return conflict.proof ? Cause::Unbounded : Cause::Undecided;
}

}  // namespace

std::string_view name_of(Cause cause) {
  constexpr std::array<std::string_view, 6> kNames{"left-recursion", "ambiguity", "common-prefix",
                                                   "lookahead",      "unbounded", "undecided"};
  return kNames[static_cast<std::size_t>(cause)];
}

std::size_t Conflict::too_few() const {
  return proof || recursion || shared.back() == kEndOfInput ? kLookaheadLimit : shared.size();
}

std::vector<Conflict> find_causes(const Sets& sets, const LlTable& table, std::span<const Cell> cells,
                                  const Effort& effort, std::size_t first_k) {
  std::vector<Conflict> conflicts;
  if (cells.empty()) {
    return conflicts;
  }
  for (const Cell& cell : cells) {
    conflicts.push_back({.cell = cell, .shared = {cell.token}});
  }
  blame_left_recursion(sets, conflicts);
  const std::vector<ConflictGroup> groups = group_conflicts(sets, cells);
  CauseFinder(sets, table, effort, first_k, conflicts).run(groups);
  for (const ConflictGroup& group : groups) {
    const bool has_common_prefix = !common_prefix(sets.grammar(), group.example).empty();
    for (const std::size_t index : group.members) {
      conflicts[index].cause = cause_of(conflicts[index], has_common_prefix);
    }
  }
  return conflicts;
}

std::optional<std::size_t> enough_for_all(std::span<const Conflict> conflicts,
                                          std::optional<std::size_t> Conflict::*which) {
  std::size_t most = 1;
  for (const Conflict& conflict : conflicts) {
    if (!(conflict.*which)) {
      return std::nullopt;
    }
    most = std::max(most, *(conflict.*which));
  }
  return most;
}

Cell contested_part(const Grammar& grammar, Cell cell) {
  while (cell.productions.size() > 2 && grammar.info(cell.productions.front()).is_guarded) {
    cell.productions = cell.productions.subspan(1);
  }
  return cell;
}

Symbols common_prefix(const Grammar& grammar, const Cell& cell) {
  std::vector<Symbols> sides;
  for (const Production production : contested_part(grammar, cell).productions) {
    sides.push_back(grammar.rhs(production));
  }
  std::ranges::sort(sides, std::ranges::lexicographical_compare);
  Symbols longest;
  for (std::size_t index = 1; index < sides.size(); ++index) {
    const Symbols shared(sides[index].begin(), std::ranges::mismatch(sides[index], sides[index - 1]).in1);
    longest = shared.size() > longest.size() ? shared : longest;
  }
  return longest;
}

}  // namespace gramprobe
