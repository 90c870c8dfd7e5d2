/// Witnesses as a user sees them: text to paste into their own parser, and trees.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// The sentence as real input, if it has one. Token rules that pass a limit cost a witness its text, not the
/// user the verdict.
[[nodiscard]] std::optional<std::string> witness_text(const Language& language, Tokens tokens);

/// The same, for showing beside the token names. Nothing if it has none, or if its token names already are
/// that input.
[[nodiscard]] std::optional<std::string> pasteable_text(const Language& language, Tokens tokens);

/// `printable`, and with escapes for the spaces and invisible characters beyond ASCII: an input may hinge on
/// one.
[[nodiscard]] std::string visible(std::string_view text);

/// Adds a row of `title` and the tokens, with `•` at `mark` if given, and a row with the text if it differs.
void add_sentence_rows(const Language& language, std::string title, Tokens tokens,
                       std::optional<std::size_t> mark, Note& note);

/// The subtrees at `fork` of two derivations: in the user's rules alone if that shows a difference, else with
/// `?`, `*` and groups.
[[nodiscard]] std::vector<Tree> differing_trees(const Grammar& grammar,
                                                const std::array<Derivation, 2>& derivations,
                                                std::size_t fork);

}  // namespace gramprobe
