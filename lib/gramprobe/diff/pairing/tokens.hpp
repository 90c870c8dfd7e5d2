/// What a token of one grammar is in the other.
///
/// Both grammars are read over one alphabet of *letters*. A letter is a way for a piece of input to be a
/// token on each side: after `async` becomes a keyword, `(NAME, NAME)` and `(NAME, ASYNC)` are two letters.
/// Without scanners the letters come from the names; with them, from running the two scanners side by side.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gramprobe/diff/compare.hpp"
#include "gramprobe/diff/pairing/side.hpp"

namespace gramprobe::diff {

struct Letter {
  Both<std::optional<Terminal>> tokens{};  ///< None where it is no token at all.
  std::string lexeme{};                    ///< A shortest one; empty if any lexeme of the token will do.
};

struct TokenPairing {
  ComparedAs basis = ComparedAs::Tokens;
  std::vector<Letter> letters{};

  /// Both sides cut every input into the same pieces, so grammars that agree on letters agree on all input.
  bool is_exact = true;

  /// The scanner is unchanged, so even the parts of it that were not followed give the same tokens.
  bool is_same_scanner = false;

  /// The token that was most likely meant to be the same, by name or else by pattern.
  Both<IdVector<Terminal, std::optional<Terminal>>> partners{};

  /// Texts that one scanner does not read as the partner of what the other reads.
  std::vector<std::string> disputed_texts{};

  /// Whether the partners of a sentence's tokens tell what the other side makes of it, however it is spelled.
  [[nodiscard]] bool is_one_to_one() const { return is_exact && disputed_texts.empty(); }

  /// The partners of `tokens`, up to the first that has none.
  [[nodiscard]] Sentence translate(Version from, Tokens tokens) const;
};

/// Builds no scanner if the token rules are written the same.
[[nodiscard]] TokenPairing pair_tokens(const Sides& sides);

}  // namespace gramprobe::diff
