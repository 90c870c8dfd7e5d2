#include "gramprobe/lr_conflicts/cures.hpp"

#include <algorithm>
#include <memory>
#include <set>
#include <tuple>

#include "gramprobe/ambiguity/lost_sentences.hpp"
#include "gramprobe/lr_conflicts/edits.hpp"
#include "gramprobe/parse/engines/shift_reduce.hpp"

namespace gramprobe::lr_conflicts {
namespace {

using ambiguity::DroppedAction;

constexpr std::uint64_t kCureSteps = 200'000'000;    ///< Dozens of tables for awk, and a few for SQL.
constexpr std::uint64_t kStepsPerCopiedItem = 100;   ///< The grammar is copied and indexed for each edit.
constexpr std::uint64_t kStepsPerSettled = 200'000;  ///< Some hundreds of trees for a newly settled choice.
constexpr std::uint64_t kStepsForAllSettled = 2'000'000;

/// What a conflict is known by in an edited grammar, where states differ: a reduction, a token, and the other
/// reduction if there is one.
using ClashName = std::tuple<Production, Terminal, LrAction>;

/// An edited grammar with its table, if that fits the budget.
struct TrialTable {
  TrialTable(EditedGrammar edited, Budget& budget)
      : origins(std::move(edited.origins)),
        grammar(std::move(edited.parts)),
        automaton(LrAutomaton::build(grammar, ShortestYields::ErrorToken::IsAToken, budget)) {
    if (!automaton) {
      return;
    }
    table.emplace(*automaton, LrTable::Declarations::Applied);
    for (const Clashes& group : group_conflicts(*table)) {
      count += count_of(group);
      for (const Clash& clash : group) {
        names.emplace(origins[clash.reduction], clash.token,
                      clash.rival ? origins[*clash.rival] : LrAction());
      }
    }
  }

  [[nodiscard]] bool lacks(const LrConflictGroup& group) const {
    return table && std::ranges::none_of(group.clashes, [&](const Clash& clash) {
             return names.contains({clash.reduction, clash.token, clash.rival});
           });
  }

  IdVector<Production, Production> origins;
  Grammar grammar;
  std::unique_ptr<const LrAutomaton> automaton;
  std::optional<LrTable> table;
  std::set<ClashName> names;
  std::size_t count = 0;
};

class CureFinder {
 public:
  CureFinder(const LrTable& table, const Effort& effort)
      : grammar_(table.automaton().grammar()), budget_(effort.bounded().budget(kCureSteps)) {
    for (const Clashes& group : group_conflicts(table)) {
      count_ += count_of(group);
      for (const Clash& clash : group) {
        names_.emplace(clash.reduction, clash.token, clash.rival);
      }
    }
    for (const DroppedAction& action : ambiguity::dropped_actions(table)) {
      if (action.is_declared) {
        settled_.emplace(action.production, action.token, action.is_shift);
      }
    }
  }

  /// Merging states makes no shift/reduce conflict and no ambiguity, so few groups need the larger table.
  void try_splitting_states(LrConflictGroup& group) {
    if (group.reduce_reduce == 0 || group.evidence.ambiguous || grammar_.lr().type != LrType::Lalr) {
      return;
    }
    if (!split_) {
      EditedGrammar edited(grammar_);
      edited.parts.lr.type = LrType::Ielr;
      split_ = std::make_unique<TrialTable>(std::move(edited), budget_);
    }
    if (split_->lacks(group)) {
      group.cause = LrCause::MergedStates;
      if (std::ranges::includes(names_, split_->names) && !grammar_.lr().is_lemon) {
        group.cure = grammar_.precedence_style() == PrecedenceStyle::Yacc
                         ? "add `%define lr.type ielr`"
                         : "have the generator build an IELR(1) or canonical LR(1) table";
      }
    }
  }

  void try_edits(LrConflictGroup& group) {
    for (const Edit& edit : propose_edits(grammar_, group)) {
      if (!group.cure.empty() || !budget_.spend(kStepsPerCopiedItem * grammar_.items().size())) {
        return;
      }
      EditedGrammar edited(grammar_);
      edit.apply(edited);
      const TrialTable trial(std::move(edited), budget_);
      if (trial.lacks(group) && trial.count + count_of(group.clashes) <= count_ &&
          std::ranges::includes(names_, trial.names) && accepts_lost(trial, group) && loses_no_more(trial)) {
        group.cure = edit.advice;
      }
    }
  }

 private:
  [[nodiscard]] bool accepts_lost(const TrialTable& trial, const LrConflictGroup& group) {
    const std::optional<LostSentence>& lost = group.evidence.lost;
    return !lost || shift_reduce_parse(*trial.table, grammar_.lhs(lost->derivation.front()), lost->tokens,
                                       Want::Verdict, budget_)
                            .verdict == Verdict::Accepted;
  }

  [[nodiscard]] bool loses_no_more(const TrialTable& trial) {
    std::vector<DroppedAction> actions = ambiguity::dropped_actions(*trial.table);
    std::erase_if(actions, [&](const DroppedAction& action) {
      return !action.is_declared ||
             settled_.contains({trial.origins[action.production], action.token, action.is_shift});
    });
    if (actions.empty()) {
      return true;
    }
    const std::uint64_t steps = std::min(kStepsForAllSettled, kStepsPerSettled * actions.size());
    if (budget_.remaining() < steps) {
      return false;
    }
    BudgetShare share(budget_, steps);
    return ambiguity::losses_of(Sets(trial.grammar), *trial.table, actions, share).empty();
  }

  const Grammar& grammar_;
  Budget budget_;
  std::set<ClashName> names_;
  std::size_t count_ = 0;
  std::set<std::tuple<Production, Terminal, bool>> settled_;
  std::unique_ptr<TrialTable> split_;
};

}  // namespace

void find_cures(const LrTable& table, const Effort& effort, std::span<LrConflictGroup> groups) {
  if (groups.empty()) {
    return;
  }
  CureFinder finder(table, effort);
  for (LrConflictGroup& group : groups) {
    finder.try_splitting_states(group);
  }
  for (LrConflictGroup& group : groups) {
    finder.try_edits(group);
  }
}

}  // namespace gramprobe::lr_conflicts
