/// From JavaCC's tokens and their code to the rules of a scanner.
///
/// An action with several outcomes, such as `{ if (--depth == 0) SwitchTo(DEFAULT); }`, becomes a guarded
/// rule for each. A `SwitchTo` in the parser's code may happen between any two tokens.
#pragma once

#include "gramprobe/read/javacc/tokens.hpp"

namespace gramprobe::javacc {

struct BuiltScanner {
  LexicalSyntax lexical{};
  std::vector<Span> unfollowed{};  ///< The code whose outcome is not certain.
};

/// `switches` are the places in the parser's code that change the state, each with its deed.
[[nodiscard]] BuiltScanner build_scanner(const TokenTable& tokens, const ScannerOptions& options,
                                         JavaCode& java, std::span<const std::pair<Span, Deed>> switches);

}  // namespace gramprobe::javacc
