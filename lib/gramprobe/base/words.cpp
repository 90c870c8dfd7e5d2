#include "gramprobe/base/words.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"

namespace gramprobe {
namespace {

/// Insertions, deletions, replacements and swaps of neighbours between two names.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> two_above(to.size() + 1);
  std::vector<std::size_t> above(to.size() + 1);
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (std::size_t i = 1; i <= from.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t replace = above[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
      row[j] = std::min({replace, above[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string ticked(std::string_view name) {
  return fmt::format("`{}`", name);
}

std::string counted(std::size_t count, std::string_view noun, std::string_view plural) {
  std::string digits = std::to_string(count);
  for (std::size_t end = digits.size(); end > 3; end -= 3) {
    digits.insert(end - 3, 1, ',');
  }
  if (count != 1 && !plural.empty()) {
    return fmt::format("{} {}", digits, plural);
  }
  return fmt::format("{} {}{}", digits, noun, count == 1 ? "" : "s");
}

std::string listed(std::span<const std::string> items, std::string_view conjunction, std::size_t most) {
  if (items.size() <= 1) {
    return joined(items, "");
  }
  if (items.size() > most) {
    return fmt::format("{} {} {} more", joined(items.first(most - 1), ", "), conjunction,
                       items.size() - most + 1);
  }
  return fmt::format("{} {} {}", joined(items.first(items.size() - 1), ", "), conjunction, items.back());
}

std::string joined(std::span<const std::string> items, std::string_view separator) {
  std::string text;
  for (const std::string& item : items) {
    if (&item != items.data()) {
      text += separator;
    }
    text += item;
  }
  return text;
}

std::optional<std::string> nearest_name(std::string_view name, std::span<const std::string> candidates) {
  constexpr std::size_t kLongestName = 100;
  if (name.size() > kLongestName) {
    return std::nullopt;
  }
  std::size_t too_far = std::min<std::size_t>(name.size() / 3, 2) + 1;
  const std::string lowered = lower_case(name);
  std::optional<std::string> nearest;
  for (const std::string& candidate : candidates) {
    const std::size_t gap = std::max(name.size(), candidate.size()) - std::min(name.size(), candidate.size());
    if (gap >= too_far || candidate == name) {
      continue;
    }
    if (const std::size_t distance = edit_distance(lowered, lower_case(candidate)); distance < too_far) {
      too_far = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

}  // namespace gramprobe
