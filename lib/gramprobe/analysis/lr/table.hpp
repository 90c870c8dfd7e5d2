/// The actions of an LR parser, with conflicts settled as Bison settles them.
///
/// Where a shift and a reduction both have a precedence, the higher one stays. At equal levels `%left` keeps
/// the reduction, `%right` the shift, `%precedence` both, and `%nonassoc` makes the token an error. What is
/// left are the conflicts, which the parser settles by default: a shift first, or else the earliest
/// production. Only the exceptions to the automaton are stored. Time: linear in the lookaheads of states with
/// a choice.
///
/// Without the shifts that lost, some states may be out of reach. Like Bison, the table reports no conflict
/// in those, unless the grammar asks to keep them.
///
/// Lemon compares the actions on a token pair by pair, the shift first. Precedence then also decides between
/// two reductions, and each action that loses without it counts as one conflict.
#pragma once

#include <optional>
#include <vector>

#include "gramprobe/analysis/lr/automaton.hpp"

namespace gramprobe {

/// A reduction, and the tokens on which its state has another action too.
struct LrConflict {
  LrState state{};
  Production production{};
  std::vector<Terminal> tokens{};
};

/// A shift, or else the production to reduce.
using LrAction = std::optional<Production>;

/// As Bison counts them. In one state, a token that is both shifted and reduced on is one shift/reduce
/// conflict, and each reduction on a token after the first is one reduce/reduce conflict.
struct LrConflictCounts {
  std::size_t shift_reduce = 0;
  std::size_t reduce_reduce = 0;
  friend bool operator==(const LrConflictCounts&, const LrConflictCounts&) = default;
};

/// What precedence makes of a reduction against a shift. Comparing levels has the outcomes that
/// associativity has: `Left` reduces, `Right` shifts, `Forbidden` does neither, and `Unstated` settles
/// nothing.
[[nodiscard]] Associativity outcome_of(const std::optional<Precedence>& production,
                                       const std::optional<Precedence>& token);

class LrTable {
 public:
  enum class Declarations : bool { Ignored, Applied };

  /// Keeps a reference to `automaton`.
  LrTable(const LrAutomaton& automaton, Declarations declarations);

  [[nodiscard]] const LrAutomaton& automaton() const { return automaton_; }

  /// Those that the declarations leave.
  [[nodiscard]] const std::vector<LrConflict>& conflicts() const { return conflicts_; }

  /// True only if no sentence has two trees that survive them. That takes no conflict, and no rule like
  /// `s : s END`, which goes on where the parser has accepted.
  [[nodiscard]] bool leaves_one_tree() const;

  /// Bison's totals. They also count reductions that compete for a token which `%nonassoc` has made an
  /// error in their state; the parser takes none of those, so `conflicts` leaves them out.
  [[nodiscard]] LrConflictCounts counts() const { return counts_; }

  /// The share of one state in the totals.
  [[nodiscard]] LrConflictCounts counts(LrState state) const { return exceptions_[state].counts; }

  /// Does a path of gotos and of shifts that the declarations leave lead here?
  [[nodiscard]] bool is_reachable(LrState state) const { return is_reachable_[state]; }

  /// The productions that took part in a conflict which the declarations settled, ascending.
  [[nodiscard]] const std::vector<Production>& settled() const { return settled_; }

  /// Do the declarations remove this action of the automaton?
  [[nodiscard]] bool forbids(LrState state, Terminal token, LrAction action) const;

  /// The same as Bison counts it: `%nonassoc` removes only the two actions that it settles.
  [[nodiscard]] bool is_removed(LrState state, Terminal token, LrAction action) const;

  /// The lookaheads on which they remove a reduction, ascending.
  [[nodiscard]] std::vector<Terminal> forbidden_tokens(LrState state, Production production) const;
  [[nodiscard]] bool is_nonassoc_error(LrState state, Terminal token) const;

  /// Has Lemon dropped this reduction at a conflict that it counts?
  [[nodiscard]] bool is_passed_over(LrState state, Terminal token, Production production) const;

  /// Do they leave a shift? Do they leave more than one action?
  [[nodiscard]] bool shifts(LrState state, Terminal token) const;
  [[nodiscard]] bool has_conflict(LrState state, Terminal token) const;

  /// What Bison's parser does; nothing for a syntax error.
  [[nodiscard]] std::optional<LrAction> choice(LrState state, Terminal token) const;

 private:
  struct Exceptions {
    std::vector<std::pair<LrAction, Terminal>> removed{};  ///< Ascending.
    std::vector<Terminal> errors{};                        ///< Ascending.
    LrConflictCounts counts{};
    std::vector<std::pair<Production, Terminal>> passed_over{};  ///< By Lemon, at a conflict. Ascending.
  };

  void settle_as_lemon(LrState state, Declarations declarations);
  void settle_as_lemon(LrState state, Terminal token, std::vector<Production> open,
                       Declarations declarations);

  void settle(LrState state, IdVector<Terminal, bool>& is_unshifted);
  void find_reachable();
  void collect_conflicts(LrState state, IdVector<Terminal, std::uint32_t>& reducers);

  const LrAutomaton& automaton_;
  IdVector<LrState, Exceptions> exceptions_;
  IdVector<LrState, bool> is_reachable_;
  std::vector<LrConflict> conflicts_;
  LrConflictCounts counts_;
  std::vector<Production> settled_;
};

}  // namespace gramprobe
