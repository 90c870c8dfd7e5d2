#include "gramprobe/read/common/character_forms.hpp"

#include <algorithm>
#include <array>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/read/common/rule_head.hpp"

namespace gramprobe {
namespace {

constexpr std::array<std::string_view, 6> kUsualRanges{"a-z", "A-Z", "0-9", "1-9", "a-f", "A-F"};

/// A code, or one character in quotes. If there is neither, the cursor is left anywhere.
std::optional<char32_t> take_one_character(Cursor& cursor) {
  if (straight_quote(cursor.peek()) == 0) {
    const std::optional<char32_t> code = take_character_code(cursor);
    return code > kLastCodePoint ? std::nullopt : code;
  }
  const std::u32string text = to_code_points(take_escaped_literal(cursor).value_or(""));
  return text.size() == 1 ? std::optional(text.front()) : std::nullopt;
}

/// `0123456789abcdef` or `xyz`: runs of neighbours, as no name is.
bool lists_an_alphabet(std::string_view text) {
  constexpr std::array<std::string_view, 5> kStarts{"012", "123", "abc", "ABC", "xyz"};
  const auto breaks_run = [](char first, char second) {
    return second != first + 1 && second != '0' && second != 'a' && second != 'A';
  };
  return std::ranges::count(kStarts, text.substr(0, 3)) > 0 &&
         std::ranges::adjacent_find(text, breaks_run) == text.end();
}

}  // namespace

bool is_usual_range(char32_t first, char32_t last) {
  return std::ranges::any_of(kUsualRanges, [&](std::string_view range) {
    return static_cast<char32_t>(range.front()) == first && static_cast<char32_t>(range.back()) == last;
  });
}

bool at_character_class(const Cursor& cursor) {
  constexpr std::size_t kLongest = 400;
  const std::string_view rest = cursor.rest().substr(0, kLongest);
  const std::size_t close = rest.starts_with('[') ? rest.find_first_of("]\n") : std::string_view::npos;
  if (close == std::string_view::npos || close == 1 || rest[close] != ']') {
    return false;
  }
  const std::string_view inside = rest.substr(1, close - 1);
  const bool has_quotes = inside.find_first_of("'\"") != std::string_view::npos;
  const bool is_constraint = lower_case(inside).find("c: ") <= 3;  // XML's `[ VC: ... ]` is no option either.
  if (inside.starts_with('^') || has_part(inside, "#x") || is_constraint ||
      (!has_quotes && has_part(inside, '\\'))) {
    return true;
  }
  for (const std::string_view range : kUsualRanges) {
    if (has_part(inside, range) && inside.find_first_of(" <") == std::string_view::npos &&
        (inside.starts_with(range) || inside.ends_with(range) || !is_alphanumeric(inside.front()))) {
      return true;
    }
  }
  const bool is_one_range =
      inside.size() == 3 && inside[1] == '-' && is_alphanumeric(inside[0]) && inside[0] < inside[2];
  return is_one_range || lists_an_alphabet(inside) || inside == "+-" || inside == "-+" || inside == "eE" ||
         inside == "Ee" || inside == "01";
}

std::optional<char32_t> take_character_code(Cursor& cursor) {
  const std::size_t begin = cursor.offset();
  const bool is_unicode = cursor.accept("U+");
  const std::optional<char32_t> code =
      is_unicode || cursor.accept("#x") ? cursor.take_number(16) : std::nullopt;
  if (!code || (is_unicode && cursor.offset() - begin < std::string_view("U+0041").size())) {
    cursor.seek(begin);
    return std::nullopt;
  }
  return code;
}

std::optional<CharSet> take_dashed_range(Cursor& cursor) {
  Cursor ahead = cursor;
  const bool is_code = straight_quote(ahead.peek()) == 0;
  const std::optional<char32_t> first = take_one_character(ahead);
  const bool is_glued = ahead.take_while(is_blank).empty();
  if (!first || !is_one_of(ahead.take(), U"-−–")) {
    return std::nullopt;
  }
  ahead.skip_blanks();
  const std::optional<char32_t> last = take_one_character(ahead);
  if (!last || *first >= *last || !(is_glued || is_code || is_usual_range(*first, *last))) {
    return std::nullopt;
  }
  cursor.seek(ahead.offset());
  return CharSet(*first, *last);
}

std::optional<CharSet> take_quoted_class(Cursor& cursor) {
  Cursor ahead = cursor;
  if (!ahead.accept("[")) {
    return std::nullopt;
  }
  CharSet characters;
  bool has_range = false;
  for (ahead.skip_blanks(); !ahead.accept("]");
       ahead.take_while([](char32_t each) { return each == ',' || is_blank(each); })) {
    if (straight_quote(ahead.peek()) == 0) {
      return std::nullopt;
    }
    if (const std::optional<CharSet> range = take_dashed_range(ahead)) {
      characters.add(*range);
      has_range = true;
    } else if (const std::optional<char32_t> single = take_one_character(ahead)) {
      characters.add(*single, *single);
    } else {
      return std::nullopt;
    }
  }
  if (!has_range) {
    return std::nullopt;
  }
  cursor.seek(ahead.offset());
  return characters;
}

}  // namespace gramprobe
