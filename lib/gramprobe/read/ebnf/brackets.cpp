#include "gramprobe/read/ebnf/brackets.hpp"

#include <algorithm>

namespace gramprobe {
namespace {

struct BracketClues {
  bool has_name = false;
  bool has_short_name = false;  ///< One letter, which may well be meant as a character.
  bool has_word = false;
  bool has_literal = false;
  bool has_stray_sign = false;  ///< No operator of EBNF.
};

BracketClues clues_in(const Span& inside, const Survey& survey) {
  Cursor cursor(inside);
  BracketClues clues;
  std::size_t depth = 0;
  for (cursor.skip_blanks(); !cursor.at_end(); cursor.skip_blanks()) {
    if (straight_quote(cursor.peek()) != 0) {
      const std::optional<std::string> text = take_escaped_literal(cursor);
      if (!text) {
        break;  // A quote as a character, or the start of `']'`.
      }
      clues.has_literal = clues.has_literal || !text->empty();
    } else if (take_angle_name(cursor)) {
      clues.has_name = true;
    } else if (const std::string_view word = take_word(cursor); word.empty()) {
      const char32_t sign = cursor.take();
      if (is_one_of(sign, U")}") && depth-- == 0) {
        return {.has_stray_sign = true};  // No option closes what it has not opened.
      }
      depth += is_one_of(sign, U"({") ? 1U : 0U;
      clues.has_stray_sign = !is_one_of(sign, U"|([{})*+?,") || clues.has_stray_sign;
    } else if (survey.names.contains(word)) {
      (word.size() > 1 ? clues.has_name : clues.has_short_name) = true;
    } else {
      clues.has_word = clues.has_word || !has_part(word, '-');
    }
  }
  return clues;
}

/// Lists of letters are mostly in order, or have both cases, or no vowel.
bool reads_like_word(std::string_view text) {
  const auto is_within = [&](char low, char high) {
    return std::ranges::all_of(text, [&](char each) { return each == '_' || (low <= each && each <= high); });
  };
  return (is_within('a', 'z') || is_within('A', 'Z')) && !std::ranges::is_sorted(text) &&
         text.find_first_of("aeiouAEIOU") != std::string_view::npos;
}

}  // namespace

BracketContent bracket_content(const Cursor& cursor, const Survey& survey) {
  constexpr std::size_t kFarEnough = 400;
  const std::string_view rest = cursor.rest().substr(1, kFarEnough);
  const std::string_view inside = rest.substr(0, rest.find_first_of("]\n"));
  if (inside.starts_with('^')) {
    return BracketContent::Characters;
  }
  const std::size_t begin = cursor.offset() + 1;
  const BracketClues clues = clues_in(Span(cursor.source(), begin, begin + inside.size()), survey);
  // A class has no reason to hold a space or a quote twice.
  const bool is_spaced_out = clues.has_word && std::ranges::count(inside, ' ') > 1;
  const bool is_well_formed =
      !clues.has_stray_sign && (clues.has_literal || clues.has_short_name || is_spaced_out);
  if (clues.has_name || is_well_formed) {
    return BracketContent::Symbols;
  }
  return reads_like_word(inside) ? BracketContent::Word : BracketContent::Characters;
}

}  // namespace gramprobe
