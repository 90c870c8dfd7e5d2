/// Making one choice among alternatives deterministic.
///
/// This is the subset construction, on sentential forms. Forms with the same first symbol are left-factored.
/// Where different first symbols can start with one token, or a symbol is followed by a token of its tail
/// (lookaheads.hpp), it is replaced by its alternatives, outermost first. What is left to match becomes a new
/// rule, and a set of forms that was met before is that rule again, which is how loops close:
///
///     S -> A a    A -> a | ε     gives     {A a} = {a a, a} = a {a, ε}
///
/// It need not end, since not every language is LL(1). So it stops at a limit on size.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "gramprobe/transform/lookaheads.hpp"

namespace gramprobe {

/// Alternatives of one rule that must be rewritten together: `a b` and `a d` in `A -> a b | c | a d`.
struct FormConflict {
  std::vector<std::size_t> members{};  ///< Ascending indices of forms.
  std::vector<Terminal> tokens{};      ///< On which they conflict.

  /// A symbol in them that is followed by a token of its tail, if that is the only trouble.
  std::optional<Nonterminal> unfinished{};
};

[[nodiscard]] std::vector<FormConflict> find_form_conflicts(const Lookaheads& facts, const Forms& forms,
                                                            Budget& budget);

struct FactoringLimits {
  std::size_t growth = 0;   ///< In symbols.
  bool substitutes = true;  ///< False takes out literal common prefixes, and leaves what conflicts then.
};

struct Factoring {
  enum class Outcome : std::uint8_t { Done, TooLarge, Blocked };

  Outcome outcome = Outcome::Done;
  Nonterminal blocker{};  ///< It is opaque or left-recursive, and would have had to be substituted.

  Forms forms{};               ///< In place of those that conflict.
  std::vector<Forms> added{};  ///< New rules, numbered on from the workbench's.

  std::vector<Nonterminal> substituted{};  ///< Because of how they start.
  std::vector<Nonterminal> extended{};     ///< Because of what follows them.
  bool has_factored = false;
  bool has_merged = false;  ///< Two ways to match one thing have become one.

  /// The conflicting cells that the new rules have, given what can follow `rule` now.
  std::size_t conflicts_left = 0;
};

[[nodiscard]] Factoring factor(const Workbench& bench, const Lookaheads& facts, Nonterminal rule, Forms forms,
                               FactoringLimits limits, Budget& budget);

}  // namespace gramprobe
