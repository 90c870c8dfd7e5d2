/// What some names lead to, before there is a `Grammar` to ask. Time: O(n log n) in the uses.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// For each name, those that its definition has.
using NameUses = std::map<std::string, std::vector<std::string>>;

/// The roots are among them, and so are names that have no definition.
[[nodiscard]] std::set<std::string> names_reached(const NameUses& uses, std::set<std::string> roots);
[[nodiscard]] std::set<std::string> names_reached(const std::vector<Rule>& rules,
                                                  std::set<std::string> roots);

}  // namespace gramprobe
