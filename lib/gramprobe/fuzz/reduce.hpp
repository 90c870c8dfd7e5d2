/// Shrinking a text on which a parser fails, with its label kept true.
///
/// First the plainest spelling that still fails is found, which tells whether lexemes or spacing matter. Then
/// the tree is shrunk; an invalid input is a tree and an edit, and the edit stays beside its tokens. Then
/// tokens are dropped, and last characters. The `Oracle` judges every candidate before the parser sees it.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "gramprobe/generate/generator.hpp"

namespace gramprobe {

struct Reduction {
  std::string text{};
  std::optional<Terminal> odd_token{};  ///< With a plain lexeme for this token, the parser does not fail.
  bool needs_its_spacing = false;       ///< With a space between tokens, it does not.
};

/// A step of `runs` is one call of `still_fails`, which must hold for the input itself.
[[nodiscard]] Reduction reduce(const Generator& generator, const TestInput& input, Budget& runs,
                               const std::function<bool(const std::string&)>& still_fails);

/// Up to `most` texts that are one step of that shrinking away from `text` and have its label, the boldest
/// first. Each has fewer tokens, or else fewer bytes, or else sorts earlier, so following them ends.
[[nodiscard]] std::vector<std::string> smaller_texts(const Generator& generator, const std::string& text,
                                                     std::size_t most);

}  // namespace gramprobe
