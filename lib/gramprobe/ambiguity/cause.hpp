/// Naming what two trees disagree about, so that each cause is reported once and with its usual cure.
#pragma once

#include <tuple>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/ambiguity/method.hpp"

namespace gramprobe::ambiguity {

/// Of two trees that differ at their roots, in the production or in how it divides the tokens.
[[nodiscard]] AmbiguityCause cause_of(const Grammar& grammar, const TreePair& core);

/// Equal for causes with one cure. Twenty operators without precedence are one cause, not 190.
using CauseKey = std::tuple<AmbiguityKind, std::uint32_t, std::uint32_t>;

[[nodiscard]] CauseKey key_of(const Grammar& grammar, const AmbiguityCause& cause);

/// The first two things that a bottom-up parser must choose between: an item that it reduces, or shifts a
/// token in. One such choice often shows as several overlaps further up.
using Parting = std::array<Item, 2>;

[[nodiscard]] Parting parting_of(const Grammar& grammar, const TreePair& core);

}  // namespace gramprobe::ambiguity
