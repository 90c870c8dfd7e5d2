/// Where an invalid input goes wrong, and the small edits that would make it valid.
#pragma once

#include <optional>
#include <vector>

#include "gramprobe/generate/generator.hpp"

namespace gramprobe {

/// In the tokens that these functions take, `kEndOfInput` stands for a character that no token matches.
struct ErrorSite {
  std::size_t position = 0;         ///< Of the first token that cannot be read.
  Terminal previous{};              ///< `kEndOfInput` at the start.
  std::optional<Terminal> found{};  ///< Nothing at the end.
  Sentence expected{};
  bool follows_sentence = false;
};

/// Nothing if the rules derive the tokens, or the parser gave up.
[[nodiscard]] std::optional<ErrorSite> error_site(const Oracle& oracle, Tokens tokens);

/// Up to `most` sentences that are a few tokens away from `tokens`, the likeliest first. Each comes with the
/// edit that leads back; its text is left empty.
[[nodiscard]] std::vector<TestInput> nearest_sentences(const Oracle& oracle, Tokens tokens, std::size_t most);

}  // namespace gramprobe
