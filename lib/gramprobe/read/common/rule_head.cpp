#include "gramprobe/read/common/rule_head.hpp"

#include <algorithm>
#include <array>
#include <map>

#include <unicode/utf16.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/read/common/builders.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kLongestName = 200;

/// `1.`, `(2)`, `[3a]`, `4`, or a bullet.
void skip_numbering(Cursor& cursor) {
  const std::size_t begin = cursor.offset();
  const bool is_bracketed = cursor.accept("(") || cursor.accept("[");
  cursor.skip_blanks();
  if (is_digit(cursor.peek()) || (is_bracketed && is_digit(cursor.peek(1)))) {
    cursor.take_while([&](char32_t each) {
      return is_digit(each) || each == '.' || (is_bracketed && (is_letter(each) || is_blank(each)));
    });
    if (cursor.accept(")") || cursor.accept("]") || (!is_bracketed && cursor.accept(":")) || !is_bracketed) {
      cursor.skip_blanks();
      return;
    }
  }
  cursor.seek(begin);
  if (cursor.accept("•") || cursor.accept("◦") || cursor.accept("- ") || cursor.accept("* ")) {
    cursor.skip_blanks();
  }
}

std::optional<RuleHead> take_name_and_arrow(Cursor& cursor) {
  std::optional<Expression> name = is_digit(cursor.peek()) ? std::nullopt : take_primed_name(cursor);
  if (!name) {
    return std::nullopt;
  }
  cursor.skip_blanks();
  if (cursor.accept("\n")) {
    cursor.skip_blanks();
  }
  const std::size_t arrow_begin = cursor.offset();
  const std::optional<Arrow> arrow = take_arrow(cursor);
  // A row of `=` underlines a title.
  if (!arrow || (arrow == Arrow::Equals && cursor.looking_at("="))) {
    return std::nullopt;
  }
  return RuleHead{std::move(name->text), name->span, *arrow, cursor.span_from(arrow_begin)};
}

/// Two surrogates, as JSON writes them, are one character. A lone one is none, so it is no escape.
char32_t take_escape_in_text(Cursor& cursor) {
  const std::size_t begin = cursor.offset();
  const char32_t first = take_escape(cursor);
  if (!U_IS_SURROGATE(first)) {
    return first;
  }
  const char32_t second = cursor.accept("\\") ? take_escape(cursor) : 0;
  if (U16_IS_LEAD(first) && U16_IS_TRAIL(second)) {
    return static_cast<char32_t>(U16_GET_SUPPLEMENTARY(first, second));
  }
  cursor.seek(begin);
  return '\\';
}

std::optional<std::string> take_literal(Cursor& cursor, bool has_escapes) {
  const char32_t open = cursor.take();
  std::string text;
  while (!cursor.at_line_end()) {
    const char32_t next = cursor.take();
    if (open < 0x80 ? next == open : straight_quote(next) == straight_quote(open)) {
      return text;
    }
    append_utf8(has_escapes && next == '\\' ? take_escape_in_text(cursor) : next, text);
  }
  return std::nullopt;
}

}  // namespace

bool is_name_character(char32_t character) {
  return is_word_character(character) || (character >= U'₀' && character <= U'₉');
}

bool is_epsilon(std::string_view word) {
  constexpr std::array<std::string_view, 16> kSpellings{
      "ε",      "ϵ",        "ɛ", "𝜀",       "𝜖",   "𝛆",         "є",
      "Є",      "Ɛ",        "ℇ", "epsilon", "eps", "\\epsilon", "\\varepsilon",
      "%empty", "<epsilon>"};
  return std::ranges::count(kSpellings, lower_case(word)) > 0;
}

std::optional<Arrow> take_arrow(Cursor& cursor) {
  // The last is the arrow that Word makes of `-->`.
  constexpr std::array<std::string_view, 21> kLong{
      "::==", "::=", "--->", "-->", "->", "==>", "=>",           "→",     "⟶",     "⇒", "⟹", "➔",
      "➝",    "↦",   "–>",   "—>",  "−>", "⩴",   "\\rightarrow", "\\to ", "\uF0E0"};
  if (std::ranges::any_of(kLong, [&](std::string_view arrow) { return cursor.accept(arrow); })) {
    return Arrow::Long;
  }
  if (cursor.accept(":=") || cursor.accept("≔")) {
    return Arrow::Assign;
  }
  if (cursor.accept(":::") || cursor.accept("::") || cursor.accept(":")) {
    return Arrow::Colon;
  }
  return cursor.accept("=") ? std::optional(Arrow::Equals) : std::nullopt;
}

std::optional<RuleHead> take_rule_head(Cursor& cursor) {
  const std::size_t begin = cursor.offset();
  skip_numbering(cursor);
  std::optional<RuleHead> head = take_name_and_arrow(cursor);
  if (!head) {
    cursor.seek(begin);
  }
  return head;
}

std::optional<std::string> take_angle_name(Cursor& cursor) {
  const std::size_t begin = cursor.offset();
  if (!cursor.accept("<") && !cursor.accept("⟨") && !cursor.accept("〈")) {
    return std::nullopt;
  }
  cursor.skip_blanks();
  std::string name = "<";
  const bool starts_well = is_name_character(cursor.peek());
  while (starts_well && !cursor.at_line_end() && name.size() < kLongestName) {
    const std::size_t gap = cursor.take_while(is_blank).size();
    if (cursor.accept(">") || cursor.accept("⟩") || cursor.accept("〉")) {
      return name + '>';
    }
    if (cursor.at_line_end() || cursor.looking_at("<") || cursor.looking_at("|")) {
      break;
    }
    name += gap > 0 ? " " : "";
    if (const std::string primes = take_primes(cursor); primes.empty()) {
      append_utf8(cursor.take(), name);
    } else {
      name += primes;
    }
  }
  cursor.seek(begin);
  return std::nullopt;
}

std::string_view take_word(Cursor& cursor) {
  const std::size_t begin = cursor.offset();
  while (!cursor.take_while(is_name_character).empty() && cursor.peek() == '-' &&
         is_name_character(cursor.peek(1)) && cursor.offset() - begin < kLongestName) {
    cursor.take();
  }
  return cursor.span_from(begin).text();
}

std::string take_primes(Cursor& cursor) {
  std::string primes;
  while (is_one_of(cursor.peek(), U"'’‘′´`″")) {
    primes += cursor.take() == U'″' ? "''" : "'";
  }
  return primes;
}

std::optional<Expression> take_primed_name(Cursor& cursor) {
  const std::size_t begin = cursor.offset();
  std::string name = take_angle_name(cursor).value_or("");
  name = name.empty() ? take_word(cursor) : name;
  if (name.empty()) {
    return std::nullopt;
  }
  name += take_primes(cursor);
  return make_name(std::move(name), cursor.span_from(begin));
}

char32_t take_escape(Cursor& cursor) {
  constexpr std::u32string_view kLetters = U"ntr\\'\"";
  constexpr std::u32string_view kMeanings = U"\n\t\r\\'\"";
  if (is_one_of(cursor.peek(), kLetters)) {
    return kMeanings[kLetters.find(cursor.take())];
  }
  const std::size_t begin = cursor.offset();
  const bool is_braced = cursor.accept("u{");
  if (is_braced || cursor.accept("x") || cursor.accept("u")) {
    const std::size_t width = cursor.span_from(begin).text() == "x" ? 2 : 4;
    const std::size_t first = cursor.offset();
    const char32_t code = cursor.take_number(16, is_braced ? 6 : width).value_or(kInvalidCodePoint);
    if (code <= kLastCodePoint && (is_braced ? cursor.accept("}") : cursor.offset() == first + width)) {
      return code;
    }
  }
  cursor.seek(begin);
  return '\\';
}

std::optional<std::string> take_escaped_literal(Cursor& cursor) {
  const std::size_t begin = cursor.offset();
  std::optional<std::string> raw = take_literal(cursor, false);
  const std::size_t raw_end = cursor.offset();
  cursor.seek(begin);
  std::optional<std::string> escaped = take_literal(cursor, true);
  const bool ends_well =
      cursor.at_line_end() || is_blank(cursor.peek()) || is_one_of(cursor.peek(), U"|)]}*+?,;.");
  // In `"\" | "x"` the escaped reading would close at the third quote.
  const bool swallows_gap =
      raw == "\\" && escaped && escaped->size() > 1 && is_blank(static_cast<char32_t>((*escaped)[1]));
  if (escaped && (cursor.offset() == raw_end || (ends_well && !swallows_gap))) {
    return escaped;
  }
  cursor.seek(raw ? raw_end : begin);
  return raw;
}

Arrow main_arrow(const SourcePtr& source) {
  Cursor cursor(source);
  std::map<Arrow, std::size_t> counts;
  const std::size_t last_close = source->text().rfind("*/");
  for (cursor.skip_white_space(); !cursor.at_end(); cursor.skip_white_space()) {
    if (last_close != std::string_view::npos && cursor.offset() < last_close && cursor.accept("/*")) {
      cursor.skip_past("*/");
      continue;
    }
    if (const std::optional<RuleHead> head = take_rule_head(cursor)) {
      Cursor after = cursor;
      after.skip_blanks();
      // In `G: S -> a` the colon ends a label.
      const std::optional<RuleHead> inner =
          head->arrow == Arrow::Colon ? take_rule_head(after) : std::nullopt;
      ++counts[inner && inner->arrow == Arrow::Long ? Arrow::Long : head->arrow];
    }
    cursor.skip_line();
  }
  // Headings and definitions in prose have colons and equals signs; they seldom have arrows.
  constexpr std::size_t kLongArrowWeight = 8;
  counts[Arrow::Long] *= kLongArrowWeight;
  return std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
}

}  // namespace gramprobe
