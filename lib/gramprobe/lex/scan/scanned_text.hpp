/// What scanning gives.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "gramprobe/grammar/symbols.hpp"

namespace gramprobe {

/// The bytes of one token in the scanned text.
struct Lexeme {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

/// A place where the scanner's code decides, and what it was taken to do there.
struct AssumedMatch {
  Lexeme place{};
  Terminal token{};  ///< `kEndOfInput` if it gives none.
};

struct ScannedText {
  Sentence tokens{};
  std::vector<Lexeme> lexemes{};              ///< One for each token, unless they were dropped.
  std::optional<std::size_t> error_offset{};  ///< Where no token matches. `tokens` are those before it.
  std::vector<AssumedMatch> assumed{};
  bool has_given_up = false;  ///< Other choices may make a sentence, where these tokens are none.
  std::uint64_t steps = 0;    ///< Of the search among such choices, as a `Budget` counts them.
};

/// Positions take twice the memory of the tokens, and only errors and trees need them.
enum class Lexemes : std::uint8_t { Keep, Drop };

}  // namespace gramprobe
