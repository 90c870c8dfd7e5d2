/// The second pass over textbook notation: from the text of a line to its symbols and bars.
#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include "gramprobe/read/common/guesses.hpp"

namespace gramprobe {

struct TextbookPiece {
  enum class Kind : std::uint8_t { Word, Quoted, Punctuation, Bar };

  Kind kind = Kind::Word;
  std::string text{};
  Span span{};
  bool is_glued = false;  ///< No space comes between it and the piece before.

  [[nodiscard]] bool is_bare(std::string_view spelling) const {
    return kind != Kind::Quoted && text == spelling;
  }
};

using Pieces = std::vector<TextbookPiece>;

/// What the whole file tells about each of its lines.
struct Conventions {
  std::set<std::string, std::less<>> rules{};
  std::set<std::string, std::less<>> tokens{};
  bool has_angle_names = false;
  bool has_hyphenated_names = false;
  bool has_semicolon_comments = false;
  bool has_plain_bars = false;  ///< A `|` with no backslash before it.
  bool is_latex = false;

  [[nodiscard]] bool knows(std::string_view name) const {
    return rules.contains(name) || tokens.contains(name);
  }
};

/// Words stay whole, and comments are dropped.
[[nodiscard]] Pieces split_line(const Span& line, const Conventions& conventions, Diagnostics& diagnostics,
                                Guesses& guesses);

/// A word of a grammar typed without spaces: `aSb` is three symbols, and `idE'` is two.
[[nodiscard]] Pieces split_word(const TextbookPiece& word, const Conventions& conventions);

}  // namespace gramprobe
