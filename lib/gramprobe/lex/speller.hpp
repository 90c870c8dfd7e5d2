/// From tokens to text that scans back to exactly those tokens.
///
/// A greedy pass takes a lexeme for each token, with a separator where its `Seam` asks for one. That nearly
/// always works. If not (a mode must be entered by skipped text, or an earlier lexeme was a bad choice), a
/// best-first search goes through pairs of position and seam, each once, within a budget that is linear in
/// the number of tokens.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "gramprobe/base/random.hpp"
#include "gramprobe/lex/lexeme_book.hpp"
#include "gramprobe/lex/scanner.hpp"
#include "gramprobe/lex/spacing.hpp"

namespace gramprobe {

struct SpellingOrder {
  Tokens tokens{};
  std::span<const std::string_view> kept{};  ///< The lexeme that a token must have, where one is not empty.
  Spacing spacing = Spacing::Readable;
  Random* random = nullptr;  ///< Null for plain lexemes.
};

/// Replaces `text`. False if no spelling was found.
[[nodiscard]] bool spell_tokens(const TokenMachine& machine, const Scanner& scanner, const LexemeBook& book,
                                const SpellingOrder& order, std::string& text);

}  // namespace gramprobe
