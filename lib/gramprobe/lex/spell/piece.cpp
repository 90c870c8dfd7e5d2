#include "gramprobe/lex/spell/piece.hpp"

#include <utility>

namespace gramprobe {

ClassBits open_classes(const Dfa& dfa, DfaState state) {
  ClassBits bits = 0;
  for (const Dfa::Edge& edge : dfa.edges(state)) {
    bits |= bit_of(edge.on);
  }
  return bits;
}

std::optional<DfaState> state_after(const TokenMachine& machine, DfaState start, std::string_view text) {
  const Dfa& dfa = machine.dfa();
  DfaState state = start;
  for (std::size_t offset = 0; offset < text.size() && dfa.is_expanded(state);) {
    state = dfa.next(state, machine.alphabet().take(text, offset));
  }
  return dfa.is_expanded(state) ? std::optional(state) : std::nullopt;
}

Piece make_piece(const TokenMachine& machine, const ScanRule& rule, std::string text, DfaState start,
                 DfaState end, bool ends_text) {
  Piece piece{.ends_text = ends_text, .text = std::move(text), .rule = &rule, .start = start, .end = end};
  piece.text.copy(piece.head.data(), piece.head.size());
  std::size_t offset = 0;
  piece.first = piece.text.empty() ? kAllClasses : bit_of(machine.alphabet().take(piece.text, offset));
  piece.open = ends_text ? kAllClasses : open_classes(machine.dfa(), end);
  piece.is_proven = end != kDeadState;
  piece.is_simple = piece.is_proven && rule.is_simple() && !piece.text.empty() && !ends_text;
  piece.ends_line = piece.text.ends_with('\n');
  return piece;
}

}  // namespace gramprobe
