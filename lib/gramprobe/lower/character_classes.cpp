#include "gramprobe/lower/character_classes.hpp"

#include <algorithm>
#include <optional>

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/partition.hpp"

namespace gramprobe {
namespace {

/// Stretch `i` runs from `cuts[i]` up to `cuts[i + 1]`.
std::vector<std::size_t> stretches_of(const CharSet& set, const std::vector<char32_t>& cuts) {
  std::vector<std::size_t> stretches;
  for (const CharSet::Range range : set.ranges()) {
    for (auto cut = std::ranges::lower_bound(cuts, range.first); *cut <= range.last; ++cut) {
      stretches.push_back(static_cast<std::size_t>(cut - cuts.begin()));
    }
  }
  return stretches;
}

/// `previous_is_code` keeps `#x0A` followed by `B` from reading as `#x0AB`.
std::string shown(char32_t character, std::string_view special, bool& previous_is_code) {
  const auto ascii = static_cast<char>(character);
  previous_is_code = character <= ' ' || character > '~' || special.find(ascii) != std::string_view::npos ||
                     (previous_is_code && is_hex_digit(ascii));
  return previous_is_code ? fmt::format("#x{:02X}", static_cast<std::uint32_t>(character))
                          : std::string(1, ascii);
}

}  // namespace

CharacterClasses disjoint_classes(const std::map<CharSet, Span>& sets, SizeLimit& limit) {
  std::vector<char32_t> cuts;
  for (const auto& entry : sets) {
    for (const CharSet::Range range : entry.first.ranges()) {
      cuts.insert(cuts.end(), {range.first, static_cast<char32_t>(range.last + 1)});
    }
  }
  sort_distinct(cuts);

  CharacterClasses result;
  Partition partition(cuts.size());
  std::vector<bool> is_covered(cuts.size());
  for (const auto& [set, span] : sets) {
    const std::vector<std::size_t>& stretches = result.parts[set] = stretches_of(set, cuts);
    limit.charge(stretches.size(), span);
    partition.split(stretches);
    for (const std::size_t stretch : stretches) {
      is_covered[stretch] = true;
    }
  }

  std::vector<std::optional<std::size_t>> class_of_block(partition.block_count());
  std::vector<std::size_t> class_of(cuts.size());
  for (std::size_t stretch = 0; stretch < cuts.size(); ++stretch) {
    if (!is_covered[stretch]) {
      continue;
    }
    std::optional<std::size_t>& index = class_of_block[partition.block_of(stretch)];
    if (!index) {
      index = result.classes.size();
      result.classes.emplace_back();
    }
    class_of[stretch] = *index;
    result.classes[*index].add(cuts[stretch], cuts[stretch + 1] - 1);
  }
  for (auto& entry : result.parts) {
    for (std::size_t& part : entry.second) {
      part = class_of[part];
    }
    sort_distinct(entry.second);
  }
  return result;
}

std::string class_name(const CharSet& characters) {
  constexpr std::size_t kLongest = 48;
  bool is_code = false;
  if (characters.size() == 1) {
    const std::string only = shown(characters.ranges().front().first, "", is_code);
    return is_code ? only : fmt::format("{0}{1}{0}", only == "'" ? '"' : '\'', only);
  }
  constexpr std::string_view kSpecial = "#-[]^";
  std::string name = "[";
  for (const CharSet::Range range : characters.ranges()) {
    if (name.size() > kLongest) {
      return name + "…]";
    }
    name += shown(range.first, kSpecial, is_code);
    if (range.last > range.first + 1) {
      name += '-';
      is_code = false;
    }
    if (range.last > range.first) {
      name += shown(range.last, kSpecial, is_code);
    }
  }
  return name + "]";
}

}  // namespace gramprobe
