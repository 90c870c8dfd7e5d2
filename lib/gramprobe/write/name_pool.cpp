#include "gramprobe/write/name_pool.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/read/common/rule_head.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kLongestTokenName = 40;

constexpr std::string_view kSigns = "\t\n\r !\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~";
constexpr std::array<std::string_view, kSigns.size()> kSignNames{
    "TAB",       "NEWLINE",  "RETURN", "SPACE",    "BANG",   "QUOTE",   "HASH",     "DOLLAR", "PERCENT",
    "AND",       "TICK",     "LPAREN", "RPAREN",   "STAR",   "PLUS",    "COMMA",    "MINUS",  "DOT",
    "SLASH",     "COLON",    "SEMI",   "LESS",     "EQUALS", "GREATER", "QUESTION", "AT",     "LBRACKET",
    "BACKSLASH", "RBRACKET", "CARET",  "BACKTICK", "LBRACE", "BAR",     "RBRACE",   "TILDE"};

bool is_ascii_word_character(char32_t character) {
  return character < 0x80 && is_word_character(character);
}

void end_word(std::string& name) {
  name += name.empty() || name.ends_with('_') ? "" : "_";
}

std::string without_last_underscore(std::string name) {
  name.resize(name.size() - (name.ends_with('_') ? 1 : 0));
  return name;
}

}  // namespace

NamePool::NamePool(const NotationTraits& target) : target_(target) {
  if (target.is_yacc) {
    taken_ = {"error", "YYerror", "YYEOF", "YYUNDEF"};
  }
}

bool NamePool::is_valid(std::string_view name) const {
  if (name.empty() || is_digit(static_cast<char32_t>(name.front()))) {
    return false;
  }
  if (target_.is_yacc) {
    return std::ranges::all_of(to_code_points(name), is_ascii_word_character);
  }
  Cursor cursor(make_source("", std::string(name)));
  if (target_.is_ebnf()) {
    return take_word(cursor) == name;
  }
  return take_primed_name(cursor).value_or(Expression()).text == name;
}

void NamePool::reserve(const std::string& name) {
  if (is_valid(name) && taken_.insert(name).second) {
    reserved_.insert(name);
  }
}

std::string NamePool::take_reserved(const std::string& name) {
  return reserved_.erase(name) > 0 ? name : take(name);
}

std::string NamePool::take(std::string_view wanted) {
  std::string name(wanted);
  if (is_valid(name) && taken_.insert(name).second) {
    return name;
  }
  std::string base = plain_name(wanted);
  if (!is_valid(base)) {
    base = without_last_underscore("symbol_" + base);
  }
  for (name = base; !taken_.insert(name).second;) {
    name = fmt::format("{}_{}", base, ++last_suffix_[base] + 1);
  }
  return name;
}

std::string plain_name(std::string_view name) {
  std::string plain;
  for (const char32_t character : to_code_points(name)) {
    if (is_ascii_word_character(character) && character != '_') {
      append_utf8(character, plain);
    } else {
      end_word(plain);
      plain += character == '\'' ? "prime_" : "";
    }
  }
  return without_last_underscore(std::move(plain));
}

std::string token_name_for(std::string_view text) {
  std::string name;
  const std::u32string characters = to_code_points(text);
  const bool has_word = std::ranges::any_of(characters, is_ascii_word_character);
  for (const char32_t character : std::u32string_view(characters).substr(0, kLongestTokenName)) {
    if (is_ascii_word_character(character)) {
      append_utf8(character >= 'a' ? character - 'a' + 'A' : character, name);
      continue;
    }
    end_word(name);
    const std::size_t sign =
        character < 0x80 ? kSigns.find(static_cast<char>(character)) : std::string_view::npos;
    if (sign == std::string_view::npos) {
      name += fmt::format("U{:04X}_", static_cast<std::uint32_t>(character));
    } else if (!has_word || name.empty()) {
      name.append(kSignNames[sign]).append("_");
    }
  }
  name = without_last_underscore(std::move(name));
  return name.empty() || is_digit(static_cast<char32_t>(name.front())) ? "TOKEN_" + name : name;
}

}  // namespace gramprobe
