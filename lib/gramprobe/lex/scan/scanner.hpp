/// From text to tokens, at one table look-up for each character.
///
/// Where a token ends, the table does not stop: its entry says "that was a NUMBER" and goes straight to the
/// state that the next token has after this character. So the loop has no branch that depends on where tokens
/// end, and nothing to mispredict. What the table cannot do (backing up, a change of mode, a state that is
/// not built yet, an error) it leaves to a `Matcher`, for one token. From the first place where there is a
/// choice, the rest of the text goes to `finish_reading`. Time up to there: linear in the text.
#pragma once

#include <array>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string_view>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/lex/scan/scanned_text.hpp"
#include "gramprobe/lex/scan/table_rivals.hpp"
#include "gramprobe/lex/scan/token_machine.hpp"

namespace gramprobe {

class Scanner {
 public:
  /// Keeps both references.
  Scanner(const TokenMachine& machine, const Grammar& grammar);
  Scanner(const Scanner&) = delete;
  Scanner& operator=(const Scanner&) = delete;

  [[nodiscard]] ScannedText scan(std::string_view text, Lexemes lexemes) const;

 private:
  class Run;

  struct Entry {
    std::uint32_t row = 0;    ///< Where the next state's entries start; 0 leaves the token to the matcher.
    std::uint32_t ended = 0;  ///< 0 inside a token; else the terminal that ended, above two flags.
  };

  [[nodiscard]] std::uint32_t row_of(DfaState state) const;
  void fill_row(DfaState state);

  const Sets& sets() const;

  const TokenMachine& machine_;
  const Grammar& grammar_;
  mutable std::once_flag has_sets_;
  mutable std::optional<Sets> sets_;  ///< Made on first use, since most scanners leave no choice.
  std::optional<TableRivals> rivals_;
  std::size_t width_;
  std::vector<Entry> table_;

  /// Each ASCII character's entry in row 0. With these, one load is all that stands between a row and the
  /// next.
  std::array<const Entry*, 128> columns_{};
};

}  // namespace gramprobe
