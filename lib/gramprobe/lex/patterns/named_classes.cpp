#include "gramprobe/lex/patterns/named_classes.hpp"

#include <array>
#include <utility>

#include "gramprobe/lex/patterns/unicode.hpp"

namespace gramprobe {
namespace {

using namespace std::string_view_literals;

/// A name, and the first and last character of each range.
constexpr std::array<std::pair<std::string_view, std::string_view>, 12> kNamedClasses{{
    {"alnum", "09AZaz"},
    {"alpha", "AZaz"},
    {"blank", "\t\t  "},
    {"cntrl", "\0\x1F\x7F\x7F"sv},
    {"digit", "09"},
    {"graph", "!~"},
    {"lower", "az"},
    {"print", " ~"},
    {"punct", "!/:@[`{~"},
    {"space", "\t\r  "},
    {"upper", "AZ"},
    {"xdigit", "09AFaf"},
}};

CharSet ranges_of(std::string_view ends) {
  CharSet characters;
  for (std::size_t at = 0; at + 1 < ends.size(); at += 2) {
    characters.add(static_cast<char32_t>(ends[at]), static_cast<char32_t>(ends[at + 1]));
  }
  return characters;
}

}  // namespace

std::optional<CharSet> posix_class(std::string_view name) {
  for (const auto& [known, ends] : kNamedClasses) {
    if (known == name) {
      return ranges_of(ends);
    }
  }
  return std::nullopt;
}

std::optional<CharSet> shorthand_class(char32_t letter) {
  switch (letter) {
    case 'd':
      return posix_class("digit");
    case 'w':
      return ranges_of("09AZ__az");
    case 's':
      return posix_class("space");
    case 'D':
    case 'W':
    case 'S':
      return shorthand_class(letter - 'A' + 'a')->complement();
    default:
      return std::nullopt;
  }
}

std::optional<CharSet> unicode_shorthand(char32_t letter) {
  if (letter == 'D' || letter == 'W' || letter == 'S') {
    return unicode_shorthand(letter - 'A' + 'a')->complement();
  }
  std::optional<CharSet> characters = shorthand_class(letter);
  if (characters) {
    characters->add(*unicode_property(letter == 's' ? "White_Space" : (letter == 'd' ? "Nd" : "N")));
    characters->add(letter == 'w' ? *unicode_property("L") : CharSet());
  }
  return characters;
}

}  // namespace gramprobe
