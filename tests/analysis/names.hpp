/// Between the names in an inline grammar and the ids that the analyses speak in.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "gramprobe/analysis/sets/terminal_set.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe::testing {

inline Nonterminal rule(const Grammar& grammar, std::string_view name) {
  return grammar.find(name).value().nonterminal();
}

inline Terminal token(const Grammar& grammar, std::string_view name) {
  return grammar.find(name).value().terminal();
}

/// In the first alternative of a rule.
inline Item item_of(const Grammar& grammar, std::string_view name, std::size_t position) {
  return grammar.item(grammar.alternatives(rule(grammar, name)).front(), position);
}

inline std::string shown(const Grammar& grammar, const TerminalSet& set) {
  return shown_tokens(grammar, set.tokens());
}

inline std::string spelled(const Grammar& grammar, DerivationView derivation) {
  return shown_tokens(grammar, yield_of(grammar, derivation));
}

}  // namespace gramprobe::testing
