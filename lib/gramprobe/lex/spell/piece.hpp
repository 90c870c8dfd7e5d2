/// A *piece* is the text of one match of one token rule, with what the scanner does on it.
///
/// `x = 1` is five pieces: three lexemes, and two spaces that a rule skips. The speller puts text together
/// from pieces that were made ahead, so it need not scan what it writes.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "gramprobe/lex/scan/token_machine.hpp"

namespace gramprobe {

/// Classes folded into 64 bits. Sets whose bits do not meet are disjoint.
using ClassBits = std::uint64_t;
inline constexpr ClassBits kAllClasses = ~ClassBits{0};

[[nodiscard]] inline ClassBits bit_of(CharClass id) {
  return ClassBits{1} << (id.index() % 64);
}

/// The classes on which a match could go on from `state`.
[[nodiscard]] ClassBits open_classes(const Dfa& dfa, DfaState state);

struct Piece {
  static constexpr std::size_t kHeadBytes = 16;

  // What writing a piece takes comes first, within one line of the cache.
  std::array<char, kHeadBytes> head{};  ///< The text's first bytes: a copy of fixed size takes no branch.
  ClassBits first = 0;                  ///< The class of the first character.
  ClassBits open = 0;                   ///< `open_classes(end)`.
  bool is_simple = false;               ///< Proven, not empty, of a simple rule, and free to stand anywhere.
  bool ends_line = false;
  bool ends_text = false;  ///< The match includes the end of the input.
  bool is_proven = true;   ///< If not, only scanning the whole text tells whether it matches as meant.
  DfaState awaits{};       ///< From here the text that follows must complete a trailing context; or dead.
  std::string text{};
  const ScanRule* rule = nullptr;
  DfaState start{};
  DfaState end{};  ///< Where the scanner stands after the text.
};

/// The state that `text` leads to from `start`; nothing if that takes a state that was not built.
[[nodiscard]] std::optional<DfaState> state_after(const TokenMachine& machine, DfaState start,
                                                  std::string_view text);

/// `text` must lead from `start` to `end`, where `rule` wins; or else `end` is dead, and the piece unproven.
[[nodiscard]] Piece make_piece(const TokenMachine& machine, const ScanRule& rule, std::string text,
                               DfaState start, DfaState end, bool ends_text = false);

}  // namespace gramprobe
