#include "gramprobe/lex/patterns/unicode.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <unicode/uchar.h>
#include <unicode/uniset.h>

namespace gramprobe {
namespace {

/// No letter past this has two cases.
constexpr UChar32 kLastCasedLetter = 0x1EFFF;

std::optional<CharSet> look_up(std::string_view property, std::string_view value) {
  icu::UnicodeSet found;
  UErrorCode status = U_ZERO_ERROR;
  found.applyPropertyAlias(icu::UnicodeString::fromUTF8(std::string(property)),
                           icu::UnicodeString::fromUTF8(std::string(value)), status);
  if (U_FAILURE(status) != 0) {
    return std::nullopt;
  }
  CharSet characters;
  for (std::int32_t range = 0; range < found.getRangeCount(); ++range) {
    characters.add(static_cast<char32_t>(found.getRangeStart(range)),
                   static_cast<char32_t>(found.getRangeEnd(range)));
  }
  return characters;
}

/// ANTLR's own property, which sorts emoji by how they are drawn unless a selector says otherwise.
std::optional<CharSet> emoji_presentation(std::string_view value) {
  const CharSet emoji = look_up("Emoji", "").value_or(CharSet());
  const CharSet drawn = look_up("Emoji_Presentation", "").value_or(CharSet());
  if (value == "EmojiDefault") {
    return emoji.intersection(drawn);
  }
  if (value == "TextDefault") {
    return emoji.without(drawn);
  }
  return value == "Text" ? std::optional(emoji.complement()) : std::nullopt;
}

using CasePair = std::pair<char32_t, char32_t>;

std::vector<CasePair> list_case_pairs() {
  std::vector<CasePair> pairs;
  for (UChar32 letter = 0; letter <= kLastCasedLetter; ++letter) {
    for (const UChar32 other : {u_toupper(letter), u_tolower(letter)}) {
      if (other != letter && (other < 0x80) == (letter < 0x80)) {
        pairs.emplace_back(letter, other);
      }
    }
  }
  return pairs;
}

}  // namespace

std::optional<CharSet> unicode_property(std::string_view name) {
  if (const std::size_t equals = name.find('='); equals != std::string_view::npos) {
    const std::string_view property = name.substr(0, equals);
    const std::string_view value = name.substr(equals + 1);
    return property == "EmojiPresentation" ? emoji_presentation(value) : look_up(property, value);
  }
  if (std::optional<CharSet> found = look_up(name, "")) {
    return found;
  }
  if (name.starts_with("In") || name.starts_with("in")) {
    return look_up("Block", name.substr(2));
  }
  return name.starts_with("Is") ? look_up(name.substr(2), "") : std::nullopt;
}

CharSet with_both_cases(const CharSet& characters) {
  static const std::vector<CasePair> pairs = list_case_pairs();
  CharSet both = characters;
  for (const CharSet::Range& range : characters.ranges()) {
    auto pair = std::lower_bound(pairs.begin(), pairs.end(), CasePair{range.first, 0});
    for (; pair != pairs.end() && pair->first <= range.last; ++pair) {
      both.add(pair->second, pair->second);
    }
  }
  return both;
}

}  // namespace gramprobe
