/// The scanner's state at the end of a partly spelled text, which decides what may be written next.
///
/// A scanner takes the longest match, so `if` and then `x` would scan as the one name `ifx`. A boundary keeps
/// the automaton's state for each earlier match that is *reading on*: more text could still make it longer.
/// With the tokens `.` and `...`, both dots of `..` are reading on. A third would complete the first one's
/// `...`, so it is refused. This is exact, and mostly costs one AND of two words.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "gramprobe/lex/patterns/modes.hpp"
#include "gramprobe/lex/spell/piece.hpp"

namespace gramprobe {

class Boundary {
 public:
  /// The state in which the next piece must start.
  [[nodiscard]] DfaState start(const TokenMachine& machine) const {
    return machine.start(modes_.top, at_line_start_);
  }

  [[nodiscard]] Mode mode() const { return modes_.top; }

  /// After a `more`: what comes next is part of the same token.
  [[nodiscard]] bool is_inside_token() const { return is_inside_token_; }

  /// False once an unproven piece was added.
  [[nodiscard]] bool is_proven() const { return is_proven_; }

  /// What a match that is reading on can take next.
  [[nodiscard]] ClassBits open() const { return open_; }

  /// Whether one AND shows that a piece which starts in `start()` fits.
  [[nodiscard]] bool plainly_takes(const Piece& piece) const {
    return (open_ & piece.first) == 0 && piece.is_simple;
  }

  /// The last of some pieces has been added, and each plainly fitted.
  void move_past(const Piece& piece) {
    reading_ = {piece.end};
    open_ = piece.open;
    at_line_start_ = piece.ends_line;
    is_inside_token_ = false;
    needs_text_ = false;
  }

  /// Moves over a piece if it fits. If not, the boundary is of no further use.
  [[nodiscard]] bool add(const Piece& piece, const TokenMachine& machine, ModeStacks& stacks);

  [[nodiscard]] bool can_end(const TokenMachine& machine) const;

  friend auto operator<=>(const Boundary&, const Boundary&) = default;

 private:
  /// A piece that would leave more matches reading on than this is refused.
  static constexpr std::size_t kMostReading = 8;

  std::array<DfaState, kMostReading> reading_{};  ///< Filled up with the dead state.
  ClassBits open_ = 0;
  DfaState awaited_;  ///< See `Piece::awaits`.
  ModeStack modes_;
  bool at_line_start_ = true;
  bool is_inside_token_ = false;
  bool needs_text_ = false;   ///< The last piece was empty, and a scanner stops at the end of the text.
  bool has_ended_ = false;    ///< Only rules for the end can follow,
  bool is_finished_ = false;  ///< and now not even those.
  bool is_proven_ = true;
};

}  // namespace gramprobe
