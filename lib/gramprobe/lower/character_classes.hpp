/// The fewest disjoint classes of characters from which some sets can all be put together.
///
/// `[a-z]` and `[a-f0-9]` give `[0-9]`, `[a-f]` and `[g-z]`. With these as terminals, two alternatives that
/// can start with one character start with one terminal. Time: the total number of stretches that the sets
/// cover.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "gramprobe/base/char_set.hpp"
#include "gramprobe/lower/size_limit.hpp"

namespace gramprobe {

struct CharacterClasses {
  std::vector<CharSet> classes{};                       ///< By first character.
  std::map<CharSet, std::vector<std::size_t>> parts{};  ///< For each set, the classes that make it up.
};

/// Each set comes with a place where it is written.
[[nodiscard]] CharacterClasses disjoint_classes(const std::map<CharSet, Span>& sets, SizeLimit& limit);

}  // namespace gramprobe
