/// Small things that each notation writes in its own way.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// An empty alternative: as the file has one, or else as is usual.
[[nodiscard]] std::string epsilon_spelling(const Language& language);

/// One of `characters`, in ABNF or else as W3C writes it.
[[nodiscard]] std::string characters_spelling(const CharSet& characters, const NotationTraits& traits);

/// The `number`th name, from 1, for a rule that is split off `base`, in the style of that: `E'`,
/// `<expr-rest>`, `ExprRest2`.
[[nodiscard]] std::string derived_name(std::string_view base, std::string_view suffix, std::size_t number,
                                       const NotationTraits& traits);

}  // namespace gramprobe
