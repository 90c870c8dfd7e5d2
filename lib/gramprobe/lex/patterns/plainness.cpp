#include "gramprobe/lex/patterns/plainness.hpp"

#include <algorithm>
#include <string_view>

#include <unicode/uchar.h>

namespace gramprobe {
namespace {

constexpr std::u32string_view kAsciiByPlainness =
    U"abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ_\"'+-*/=.,;:()[]{}<>!?#%&@$^|~`\\ ";
constexpr std::u32string_view kWhiteSpaceByPlainness = U"\n\t\r";
constexpr std::uint32_t kLetterCost = 1000;

/// A range is searched this far for a character that can be seen.
constexpr char32_t kSearchWidth = 128;

}  // namespace

std::uint32_t oddness_of(char32_t character) {
  if (const std::size_t rank = kAsciiByPlainness.find(character); rank != std::u32string_view::npos) {
    return kLetterCost + static_cast<std::uint32_t>(rank);
  }
  if (const std::size_t rank = kWhiteSpaceByPlainness.find(character); rank != std::u32string_view::npos) {
    return kLetterCost * (4 + static_cast<std::uint32_t>(rank));
  }
  const auto code_point = static_cast<UChar32>(character);
  if (u_isalnum(code_point) != 0) {
    return kLetterCost * 7;
  }
  return kLetterCost * (u_isgraph(code_point) != 0 ? 8 : 30);
}

char32_t plainest_in(const CharSet& characters) {
  char32_t plainest = characters.ranges().front().first;
  std::uint32_t least = oddness_of(plainest);
  for (const CharSet::Range& range : characters.ranges()) {
    if (range.first >= 0x80 && least <= kLetterCost * 7) {
      break;
    }
    for (char32_t each = range.first; each <= std::min<char32_t>(range.last, range.first + kSearchWidth);
         ++each) {
      if (const std::uint32_t oddness = oddness_of(each); oddness < least) {
        least = oddness;
        plainest = each;
      }
    }
  }
  return plainest;
}

}  // namespace gramprobe
