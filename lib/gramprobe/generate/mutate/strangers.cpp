#include "gramprobe/generate/mutate/strangers.hpp"

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/grammar/walk.hpp"

namespace gramprobe {
namespace {

/// A Unicode category has hundreds of ranges, and its first ones are as telling as the rest.
constexpr std::size_t kMostNeighbours = 48;

bool can_be_written(char32_t character) {
  constexpr char32_t kFirstSurrogate = 0xD800;
  constexpr char32_t kLastSurrogate = 0xDFFF;
  return character <= kLastCodePoint && (character < kFirstSurrogate || character > kLastSurrogate);
}

void add_stranger(char32_t character, std::u32string& all) {
  if (can_be_written(character) && all.find(character) == std::u32string::npos) {
    all += character;
  }
}

}  // namespace

CharSet characters_of(const TerminalInfo& terminal) {
  CharSet characters = terminal.characters;
  for (const char32_t character : to_code_points(terminal.text)) {
    characters.add(character, character);
  }
  return characters;
}

std::string to_utf8(std::u32string_view characters) {
  std::string text;
  for (const char32_t character : characters) {
    append_utf8(character, text);
  }
  return text;
}

std::u32string neighbours_of(const CharSet& characters) {
  std::u32string neighbours;
  for (const CharSet::Range& range : characters.ranges()) {
    if (neighbours.size() < kMostNeighbours) {
      add_stranger(range.first - 1, neighbours);
      add_stranger(range.last + 1, neighbours);
    }
  }
  return neighbours;
}

std::u32string foreign_characters(const Language& language) {
  // A control character, DEL, two spaces of Latin-1, a line separator, and a character of four bytes.
  constexpr std::u32string_view kTricky = U"\x01\x7F\u0085\u00A0\u2028\U0001F600";
  CharSet named;
  for (const Terminal terminal : language.grammar().terminals()) {
    named.add(characters_of(language.grammar().info(terminal)));
  }
  std::u32string all = neighbours_of(named);
  for (const TokenRule& rule : language.syntax().lexical.rules) {
    walk(rule.pattern, [&](const Expression& part) {
      std::ranges::for_each(neighbours_of(part.characters), [&](char32_t each) { add_stranger(each, all); });
    });
  }
  for (const char32_t character : kTricky) {
    if (!named.contains(character)) {
      add_stranger(character, all);
    }
  }
  return all;
}

}  // namespace gramprobe
