#include "gramprobe/lr_conflicts/evidence.hpp"

#include <algorithm>
#include <memory>
#include <tuple>

#include "gramprobe/lr_conflicts/lookahead.hpp"
#include "gramprobe/lr_conflicts/precedence_gap.hpp"

namespace gramprobe::lr_conflicts {
namespace {

using ambiguity::MoveEvidence;
using ambiguity::MoveSearch;

// A step is about ten nanoseconds.
constexpr std::uint64_t kEvidenceSteps = 60'000'000;         ///< For all groups.
constexpr std::uint64_t kMostStepsPerGroup = 3'000'000;      ///< Some thousands of trees of a real grammar.
constexpr std::uint64_t kLeastStepsPerGroup = 100'000;       ///< Enough for an example.
constexpr std::uint64_t kMostStepsPerClash = 600'000;        ///< A loss nearly always shows much sooner.
constexpr std::uint64_t kLeastStepsPerClash = 30'000;        ///< A climb, and the first few trees.
constexpr std::uint64_t kStepsForLookahead = 2'000'000;      ///< For a group: a few hundred shared strings.
constexpr std::uint64_t kStepsForAllLookahead = 30'000'000;  ///< Few groups need it, as most are ambiguous.

GrammarParts with_error_as_input(GrammarParts parts) {
  for (TerminalInfo& terminal : parts.terminals) {
    if (terminal.kind == TerminalInfo::Kind::Error) {
      terminal.kind = TerminalInfo::Kind::Named;
    }
  }
  return parts;
}

/// For conflicts that only error recovery meets.
struct RecoverySearch {
  explicit RecoverySearch(const LrTable& table)
      : grammar(with_error_as_input(table.automaton().grammar().parts())),
        sets(grammar),
        search(sets, table) {}

  Grammar grammar;
  Sets sets;
  MoveSearch search;
};

/// Less is better to show.
auto rank_of(const MoveEvidence& evidence) {
  const auto& input = evidence.ambiguous ? evidence.ambiguous : evidence.example;
  const std::size_t length = input ? input->tokens.size() : 0;
  return std::tuple(!evidence.lost, !evidence.ambiguous, !evidence.example,
                    evidence.lost ? evidence.lost->tokens.size() : length);
}

void examine_group(MoveSearch& search, bool seeks_loss, const Effort& effort, Budget& budget,
                   LrConflictGroup& group) {
  MoveEvidence& best = group.evidence;
  for (std::size_t index = 0; index < group.clashes.size() && !budget.exhausted(); ++index) {
    const Clash& clash = group.clashes[index];
    const std::uint64_t part = budget.remaining() / (group.clashes.size() - index);
    BudgetShare share(budget,
                      std::max(kLeastStepsPerClash, std::min(part, effort.scaled(kMostStepsPerClash))));
    MoveEvidence found = search.examine({clash.states, clash.token, clash.reduction,
                                         std::optional<LrAction>(std::in_place, clash.rival), seeks_loss},
                                        share);
    if (found.lost && found.lost->reason != LostSentence::Reason::Default) {
      found.lost.reset();  // `%nonassoc` overrules both reductions, as it was asked to.
    }
    if (rank_of(found) < rank_of(best)) {
      std::swap(found, best);
      group.shown = index;
    }
    best.tried += found.tried;
    best.longest = std::max(best.longest, found.longest);
    if (!best.ambiguous) {
      best.ambiguous = std::move(found.ambiguous);
    }
  }
}

LrCause cause_of(const Grammar& grammar, const LrConflictGroup& group) {
  const auto runs_action = [&](Production production) { return is_action(grammar, grammar.lhs(production)); };
  if (std::ranges::any_of(reductions_of(group.clashes), runs_action)) {
    return LrCause::MidRuleAction;
  }
  if (group.evidence.ambiguous) {
    // No declaration cures a loss, and the two trees may then be those of another clash than is shown.
    const bool has_gap = !group.evidence.lost && !precedence_gap(grammar, group.shown_clash()).empty();
    return has_gap ? LrCause::Precedence : LrCause::Ambiguity;
  }
  return group.deciding_tokens ? LrCause::Lookahead : LrCause::Unknown;
}

}  // namespace

void gather_evidence(const Sets& sets, const LrTable& table, const Effort& effort,
                     std::span<LrConflictGroup> groups) {
  if (groups.empty()) {
    return;
  }
  const Grammar& grammar = sets.grammar();
  const Effort bounded = effort.bounded();
  Budget budget = bounded.budget(kEvidenceSteps);
  Budget for_lookahead = bounded.budget(kStepsForAllLookahead);
  MoveSearch search(sets, table);
  std::unique_ptr<RecoverySearch> recovery;
  std::size_t left = groups.size();
  for (LrConflictGroup& group : groups) {
    const std::uint64_t steps = std::max(
        kLeastStepsPerGroup, std::min(budget.remaining() / left--, bounded.scaled(kMostStepsPerGroup)));
    {
      BudgetShare share(budget, steps);
      examine_group(search, !grammar.lr().is_glr, bounded, share, group);
    }
    if (!group.evidence.example && !budget.exhausted()) {
      if (!recovery) {
        recovery = std::make_unique<RecoverySearch>(table);
      }
      BudgetShare share(budget, steps);
      examine_group(recovery->search, false, bounded, share, group);
    }
    if (!group.evidence.ambiguous) {
      BudgetShare share(for_lookahead, bounded.scaled(kStepsForLookahead));
      group.deciding_tokens = deciding_tokens(table, search.origins(), group.clashes, share);
    }
    group.cause = cause_of(grammar, group);
  }
}

}  // namespace gramprobe::lr_conflicts
