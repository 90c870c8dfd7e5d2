/// Which token the scanner can give directly after which.
///
/// With `AT: '@'` and `REST: ~[\n]+`, no text scans to `AT REST`: whatever `REST` could match would have made
/// the match that began at `@` longer. This is found by running the scanner's automaton beside a second copy
/// of itself, which carries on with the match before and must never accept again.
///
/// It errs only towards "can": it remembers one earlier match, and takes a popped mode to be any that pushes.
/// So "cannot" is a proof. Time: about linear in the automaton.
#pragma once

#include <optional>

#include "gramprobe/analysis/sets/terminal_set.hpp"
#include "gramprobe/lex/scan/token_machine.hpp"

namespace gramprobe {

class TokenOrder {
 public:
  /// Nothing if the automaton is too large.
  [[nodiscard]] static std::optional<TokenOrder> of(const TokenMachine& machine, std::size_t terminal_count);

  /// `kEndOfInput` stands for the start of the text. Tokens with equal sets give the same object.
  [[nodiscard]] const TerminalSet& after(Terminal token) const {
    return solution_[terminal_count_ + token.index()];
  }

 private:
  TokenOrder(const Digraph& inclusions, std::size_t terminal_count)
      : terminal_count_(static_cast<Digraph::Vertex>(terminal_count)),
        solution_(inclusions, terminal_count) {}

  Digraph::Vertex terminal_count_;
  InclusionSolution solution_;
};

}  // namespace gramprobe
