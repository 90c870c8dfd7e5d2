#include "gramprobe/lower/character_classes.hpp"

#include <algorithm>
#include <optional>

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

}  // namespace gramprobe
