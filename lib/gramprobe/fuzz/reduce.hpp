/// Shrinking a text on which a parser fails, with its label kept true.
///
/// First the plainest spelling that still fails is found, among the spacings that the generator may use. Then
/// the tree is shrunk; an invalid input is a tree and an edit, and the edit stays beside its tokens. Then
/// tokens are dropped, and last characters. The `Oracle` judges every candidate before the parser sees it.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "gramprobe/generate/generator.hpp"

namespace gramprobe {

/// A text whose label is known, with its tree, or else that of the nearest sentence if there is one.
[[nodiscard]] TestInput labelled(const Oracle& oracle, std::string text, bool is_valid);

/// Offers ever smaller texts to `still_fails`, which must hold for the input itself; so the result is the
/// last one that it was true of. A step of `runs` is one call of it.
void reduce(const Generator& generator, const TestInput& input, Budget& runs,
            const std::function<bool(const std::string&)>& still_fails);

/// Up to `most` texts that are one step of that shrinking away from `text` and have its label, the boldest
/// first. Each has fewer tokens, or else fewer bytes, or else sorts earlier, so following them ends.
[[nodiscard]] std::vector<std::string> smaller_texts(const Generator& generator, const std::string& text,
                                                     std::size_t most);

}  // namespace gramprobe
