/// One run of the parser that tree-sitter would build, without its error recovery.
///
/// At a conflict it takes every action, on stacks that share their parts (Tomita's method). Unlike the GLR
/// parser of parse/engines, it has no list of tokens: each stack asks for the next one in its own state, so
/// stacks can stand at different places in the text. The one that is farthest back moves first.
/// Time: linear where there is no conflict, and polynomial at worst.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "gramprobe/analysis/sitter/automaton.hpp"
#include "gramprobe/base/budget.hpp"

namespace gramprobe::sitter {

struct Token {
  Terminal terminal{};
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  friend auto operator<=>(const Token&, const Token&) = default;
};

/// The token at an offset, `kEndOfInput` included, if there is any.
using NextToken = std::function<std::optional<Token>(State state, std::uint32_t offset)>;

struct Run {
  bool is_accepted = false;
  bool has_two_trees = false;  ///< And `prec.dynamic` does not choose.

  /// Those of the tree, or else of a stack that got farthest.
  std::vector<Token> tokens{};
  std::vector<State> states{};  ///< Before each token, and after the last.

  /// In preorder: the variables that have a `node`, each closed by `kEndOfInput`, and the tokens.
  std::vector<Symbol> tree{};
  std::vector<State> last_states{};  ///< Of all stacks that got farthest.
};

/// The result is of no use if the budget runs out.
[[nodiscard]] Run run_parser(Automaton& automaton, std::span<const State> starts, std::uint32_t offset,
                             const NextToken& next, Budget& budget);

/// The same on tokens that are given. Offsets are their positions.
[[nodiscard]] Run run_parser(Automaton& automaton, std::span<const State> starts, Tokens tokens,
                             Budget& budget);

}  // namespace gramprobe::sitter
