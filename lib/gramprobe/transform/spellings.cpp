#include "gramprobe/transform/spellings.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/undefined_names.hpp"
#include "gramprobe/write/gbnf_writer.hpp"

namespace gramprobe {
namespace {

bool is_plain(char32_t character) {
  return character >= ' ' && character <= '~' && character != '"' && character != '\\';
}

std::string abnf_characters(const CharSet& characters) {
  const char32_t first = characters.ranges().front().first;
  const bool is_either_case =
      is_ascii_letter(first) && characters.size() == 2 && characters.contains(first ^ 0x20U);
  if (is_either_case || (characters.size() == 1 && is_plain(first) && !is_ascii_letter(first))) {
    return fmt::format("\"{}\"", static_cast<char>(characters.ranges().back().first));
  }
  std::vector<std::string> ranges;
  for (const CharSet::Range range : characters.ranges()) {
    ranges.push_back(fmt::format("%x{:02X}", std::uint32_t{range.first}));
    if (range.last != range.first) {
      ranges.back() += fmt::format("-{:02X}", std::uint32_t{range.last});
    }
  }
  return ranges.size() == 1 ? ranges.front() : fmt::format("({})", joined(ranges, " / "));
}

std::string w3c_characters(const CharSet& characters) {
  const auto code = [](char32_t character) { return fmt::format("#x{:X}", std::uint32_t{character}); };
  if (const char32_t only = characters.ranges().front().first; characters.size() == 1) {
    return is_plain(only) ? fmt::format("\"{}\"", static_cast<char>(only)) : code(only);
  }
  // Codes come last, since a letter after one would be read as another of its digits.
  std::string letters;
  std::string codes;
  for (const CharSet::Range range : characters.ranges()) {
    const bool is_legible = is_alphanumeric(range.first) && is_alphanumeric(range.last);
    const auto shown = [&](char32_t each) {
      return is_legible ? std::string(1, static_cast<char>(each)) : code(each);
    };
    (is_legible ? letters : codes) +=
        shown(range.first) + (range.last == range.first ? "" : "-" + shown(range.last));
  }
  return fmt::format("[{}{}]", letters, codes);
}

std::string in_case_of(std::string_view base, std::string_view suffix, const NotationTraits& traits) {
  std::string word(suffix);
  const auto capital = [](char byte) {
    return is_small_letter(byte) ? static_cast<char>(byte - 'a' + 'A') : byte;
  };
  const std::size_t joint = base.find_first_of("-_ ");
  const bool is_capitals = shape_of(base) == NameShape::Capitals;
  if (is_capitals) {
    std::ranges::transform(word, word.begin(), capital);
  }
  if (joint != std::string_view::npos) {
    return base.back() == base[joint] ? word : base[joint] + word;
  }
  if (!is_capitals && std::ranges::any_of(base, is_capital<char>)) {
    word.front() = capital(word.front());
    return word;
  }
  return std::string(traits.name_joint) + word;
}

}  // namespace

std::string epsilon_spelling(const Language& language) {
  if (!language.traits().is_informal) {
    return std::string(language.traits().epsilon);
  }
  for (const Rule& rule : language.syntax().rules) {
    for (const Alternative& alternative : rule.alternatives) {
      const std::string_view text = alternative.body.span.text();
      const bool is_sign = text.find_first_of("|:=>") == 0 || text.starts_with("-") || text == "→";
      if (alternative.body.items.empty() && !text.empty() && !is_sign) {
        return std::string(text);
      }
    }
  }
  return std::string(language.traits().epsilon);
}

std::string characters_spelling(const CharSet& characters, const NotationTraits& traits) {
  if (traits.has_escapes) {
    return gbnf_characters(characters);
  }
  return traits.has_percent_values ? abnf_characters(characters) : w3c_characters(characters);
}

std::string derived_name(std::string_view base, std::string_view suffix, std::size_t number,
                         const NotationTraits& traits) {
  constexpr std::size_t kMostPrimes = 2;
  if (traits.is_for_teaching && (shape_of(base) == NameShape::Letter || base.ends_with('\''))) {
    const std::string_view stem = base.substr(0, base.find('\''));
    return number <= kMostPrimes ? std::string(stem) + std::string(number, '\'')
                                 : fmt::format("{}{}", stem, number);
  }
  const bool has_angles = base.starts_with('<') && base.ends_with('>');
  const std::string_view inner =
      has_angles ? base.substr(1, base.size() - 2) : base.substr(0, base.find('\''));
  const std::string name = fmt::format("{}{}{}", inner, in_case_of(inner, suffix, traits),
                                       number == 1 ? "" : std::to_string(number));
  return has_angles ? fmt::format("<{}>", name) : name;
}

}  // namespace gramprobe
