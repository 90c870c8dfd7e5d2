#include "gramprobe/report/review/line_hash.hpp"

#include <cstdint>
#include <unordered_map>

#include <fmt/core.h>
#include <unicode/utf16.h>

#include "gramprobe/base/utf8.hpp"

namespace gramprobe {

std::vector<std::string> line_hashes(const Source& source) {
  constexpr std::size_t kWindow = 100;
  constexpr std::uint64_t kBase = 37;
  std::u16string units;
  std::vector<std::size_t> starts{0};
  for (const char32_t character : to_code_points(source.text())) {
    if (U16_LENGTH(character) == 2) {
      units += {U16_LEAD(character), U16_TRAIL(character)};
    } else if (character != ' ' && character != '\t') {
      units += static_cast<char16_t>(character);
    }
    if (character == '\n') {
      starts.push_back(units.size());
    }
  }
  units += u'\xFFFF';
  units.append(kWindow, 0);
  std::unordered_map<std::uint64_t, std::size_t> counts;
  std::vector<std::string> hashes;
  for (const std::size_t start : starts) {
    std::uint64_t hash = 0;
    for (const char16_t unit : std::u16string_view(units).substr(start, kWindow)) {
      hash = hash * kBase + unit;
    }
    hashes.push_back(fmt::format("{:x}:{}", hash, ++counts[hash]));
  }
  return hashes;
}

}  // namespace gramprobe
