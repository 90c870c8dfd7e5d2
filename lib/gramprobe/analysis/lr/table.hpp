/// The actions of an LALR(1) parser, with conflicts settled as Bison settles them.
///
/// Where a shift and a reduction both have a precedence, the higher one stays. At equal levels `%left` keeps
/// the reduction, `%right` the shift, `%precedence` both, and `%nonassoc` makes the token an error. What is
/// left are the conflicts, which the parser settles by default: a shift first, or else the earliest
/// production. Only the exceptions to the automaton are stored. Time: linear in the lookaheads of states with
/// a choice.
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

class LrTable {
 public:
  enum class Declarations : bool { Ignored, Applied };

  /// Keeps a reference to `automaton`.
  LrTable(const LrAutomaton& automaton, Declarations declarations);

  [[nodiscard]] const LrAutomaton& automaton() const { return automaton_; }

  /// Those that the declarations leave. With none, no sentence has two trees that survive them.
  [[nodiscard]] const std::vector<LrConflict>& conflicts() const { return conflicts_; }

  /// The productions that took part in a conflict which the declarations settled, ascending.
  [[nodiscard]] const std::vector<Production>& settled() const { return settled_; }

  /// Do the declarations remove this action of the automaton?
  [[nodiscard]] bool forbids(LrState state, Terminal token, LrAction action) const;

  /// The lookaheads on which they remove a reduction, ascending.
  [[nodiscard]] std::vector<Terminal> forbidden_tokens(LrState state, Production production) const;
  [[nodiscard]] bool is_nonassoc_error(LrState state, Terminal token) const;

  /// What Bison's parser does; nothing for a syntax error.
  [[nodiscard]] std::optional<LrAction> choice(LrState state, Terminal token) const;

 private:
  struct Exceptions {
    std::vector<std::pair<LrAction, Terminal>> removed{};  ///< Ascending.
    std::vector<Terminal> errors{};                        ///< Ascending.
  };

  void settle(LrState state, IdVector<Terminal, bool>& is_unshifted);
  void collect_conflicts(LrState state, IdVector<Terminal, std::uint32_t>& actions);

  const LrAutomaton& automaton_;
  IdVector<LrState, Exceptions> exceptions_;
  std::vector<LrConflict> conflicts_;
  std::vector<Production> settled_;
};

}  // namespace gramprobe
