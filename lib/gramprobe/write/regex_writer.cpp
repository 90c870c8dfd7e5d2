#include "gramprobe/write/regex_writer.hpp"

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/lower/labels.hpp"
#include "gramprobe/write/rule_writer.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;

constexpr std::u32string_view kSpecial = U"\\/.|*+?()[]{}^$";
constexpr std::u32string_view kSpecialInClass = U"\\/[]^-";

std::string escaped(char32_t character, std::u32string_view special) {
  if (const std::size_t index = std::u32string_view(U"\n\r\t").find(character);
      index != std::u32string_view::npos) {
    return {'\\', std::string_view("nrt")[index]};
  }
  if (character < ' ' || character >= 0x7F) {
    return fmt::format("\\u{{{:X}}}", static_cast<std::uint32_t>(character));
  }
  const std::string plain(1, static_cast<char>(character));
  return special.find(character) == std::u32string_view::npos ? plain : "\\" + plain;
}

std::string class_of(const CharSet& characters) {
  if (characters.size() == 1) {
    return escaped(characters.ranges().front().first, kSpecial);
  }
  if (characters.empty() || characters == CharSet::any()) {
    return characters.empty() ? "[^\\s\\S]" : "[\\s\\S]";
  }
  const bool is_negated = characters.contains(kLastCodePoint);
  const CharSet members = is_negated ? characters.complement() : characters;
  std::string text = is_negated ? "[^" : "[";
  for (const CharSet::Range& range : members.ranges()) {
    text += escaped(range.first, kSpecialInClass);
    text += range.last > range.first + 1 ? "-" : "";
    text += range.last > range.first ? escaped(range.last, kSpecialInClass) : "";
  }
  return text + "]";
}

std::string literal_of(const Expression& literal) {
  std::string text;
  for (const char32_t character : to_code_points(literal.text)) {
    text += escaped(character, kSpecial);
  }
  return literal.ignores_case ? "(?i:" + text + ")" : text;
}

bool is_one_character(const Expression& pattern) {
  return pattern.kind == Kind::Characters || (pattern.kind == Kind::Literal && pattern.text.size() == 1);
}

void append(const Expression& pattern, bool is_grouped, std::string& out) {
  out += is_grouped ? "(" : "";
  if (pattern.kind == Kind::Characters) {
    out += class_of(pattern.characters);
  } else if (pattern.kind == Kind::Literal) {
    out += literal_of(pattern);
  } else if (pattern.kind == Kind::Repeat) {
    append(pattern.items.front(), !is_one_character(pattern.items.front()), out);
    out += repeat_suffix(pattern) + (pattern.is_greedy ? "" : "?");
  } else {
    for (const Expression& item : pattern.items) {
      out += pattern.kind == Kind::Choice && &item != &pattern.items.front() ? "|" : "";
      append(item, pattern.kind == Kind::Sequence && item.kind == Kind::Choice, out);
    }
  }
  out += is_grouped ? ")" : "";
}

}  // namespace

std::string write_regex(const Expression& pattern) {
  std::string text;
  append(pattern, false, text);
  return "/" + (text.empty() ? "()" : text) + "/";
}

}  // namespace gramprobe
