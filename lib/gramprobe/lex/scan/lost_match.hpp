/// A token that matches at some place in a text, and that the scanner passed over for another.
///
/// With `WORD : [a-z0-9]+ ; NUM : [0-9]+ ;` the text `42` is a WORD, though the parser may want a NUM. A
/// scanner knows nothing of that wish: the longest match wins, and then the earlier rule.
/// Time: the length of the token, for each mode.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "gramprobe/lex/scan/token_machine.hpp"

namespace gramprobe {

struct LostMatch {
  Terminal terminal{};
  std::size_t length = 0;  ///< In bytes.
  friend bool operator==(const LostMatch&, const LostMatch&) = default;
};

/// The longest match of one of `wanted` where the bytes from `begin` to `end` were scanned as `token`. The
/// mode there is not known, so this gives nothing unless all modes that would scan that token agree.
[[nodiscard]] std::optional<LostMatch> find_lost_match(const TokenMachine& machine, std::string_view text,
                                                       std::size_t begin, std::size_t end, Terminal token,
                                                       Tokens wanted);

}  // namespace gramprobe
