/// One way to make a text smaller, and the ways that need no tree.
///
/// A cut works on bytes, so all that it does not touch stays as the user wrote it. In `f(1, g(x))`, the cut
/// of the whole that keeps `g(x)` gives `g(x)`, and one of `1, ` that keeps nothing gives `f(g(x))`. Each
/// function here gives a number of cuts that is linear in the text.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/lex/scan/scanned_text.hpp"

namespace gramprobe {

/// Up to so many tokens, every pair of places is worth a cut, which is some hundreds.
inline constexpr std::size_t kFewTokens = 40;

/// New text that goes round what a cut keeps.
struct Filler {
  std::string before{};
  std::string after{};
};

struct Cut {
  Lexeme whole{};
  Lexeme kept{whole.end, whole.end};  ///< Lies within `whole`.
  const Filler* filler = nullptr;

  /// Smaller cuts can do the same in steps, so it is left out when it is likely to fail.
  bool is_shortcut = false;

  /// `whole` is a word, and the cut is made wherever that word stands.
  bool is_everywhere = false;
};

using Cuts = std::vector<Cut>;

/// What brackets, commas and indentation suggest of a tree, for a text that has none.
[[nodiscard]] Cuts layout_cuts(std::string_view text, std::span<const Lexeme> tokens);

/// Runs of lines and of tokens.
[[nodiscard]] Cuts token_cuts(std::string_view text, std::span<const Lexeme> tokens);

/// Each word that comes more than once, down to its first letter. So a name and its uses stay alike.
[[nodiscard]] Cuts word_cuts(std::string_view text);

/// Runs of characters within each token, and within what stands between two.
[[nodiscard]] Cuts character_cuts(std::string_view text, std::span<const Lexeme> tokens);

/// The cut itself, or if it is made everywhere, one for each place in order.
[[nodiscard]] Cuts places_of(const Cut& cut, std::string_view text);

}  // namespace gramprobe
