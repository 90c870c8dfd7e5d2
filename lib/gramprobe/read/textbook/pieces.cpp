#include "gramprobe/read/textbook/pieces.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/cursor.hpp"
#include "gramprobe/read/common/rule_head.hpp"

namespace gramprobe {
namespace {

using Kind = TextbookPiece::Kind;

bool is_bar(char32_t character) {
  return is_one_of(character, U"|∣│｜¦");
}

/// What can join its neighbours in one operator.
bool is_operator_character(char32_t character) {
  return is_one_of(character, U"!#$%&*+-./:<=>?@\\^~");
}

class LineSplitter {
 public:
  LineSplitter(const Span& line, const Conventions& conventions, Diagnostics& diagnostics, Guesses& guesses)
      : cursor_(line, diagnostics), conventions_(conventions), guesses_(guesses) {}

  Pieces run() && {
    for (skip_gap(); !cursor_.at_end() && !at_comment() && !at_dashed_comment(); skip_gap()) {
      begin_ = cursor_.offset();
      if (!read_latex_bar() && !read_angle_name() && !read_quoted() && !read_word()) {
        read_punctuation();
      }
    }
    return std::move(pieces_);
  }

 private:
  void skip_gap() {
    const std::size_t begin = cursor_.offset();
    do {
      cursor_.skip_white_space();
    } while (conventions_.is_latex && accept_latex_space());
    while (may_have_comments_ && cursor_.looking_at("/*")) {
      may_have_comments_ = cursor_.rest().find("*/", 2) != std::string_view::npos;
      if (may_have_comments_) {
        cursor_.skip_comment("/*", "*/");
        cursor_.skip_white_space();
      }
    }
    gap_ = cursor_.span_from(begin).text();
  }

  bool accept_latex_space() {
    constexpr std::array<std::string_view, 6> kSpaces{"\\\\", "\\,", "\\;", "\\ ", "\\quad", "\\qquad"};
    return std::ranges::any_of(kSpaces, [&](std::string_view each) { return cursor_.accept(each); });
  }

  /// Among plain bars, `\|` is rather a bar that is meant as a terminal.
  bool read_latex_bar() {
    Cursor ahead = cursor_;
    if (!ahead.accept("\\")) {
      return false;
    }
    const std::string_view command = ahead.accept("|") ? "|" : ahead.take_while(is_letter);
    if (command != "|" && command != "mid" && command != "vert") {
      return false;
    }
    cursor_ = ahead;
    const bool is_terminal = command == "|" && conventions_.has_plain_bars;
    add(is_terminal ? Kind::Punctuation : Kind::Bar, "|");
    if (is_terminal) {
      guesses_.tell("escaped bar", pieces_.back().span, "`\\|` was read as the terminal `|`",
                    "between alternatives, write `|`");
    } else if (command == "|" && !conventions_.is_latex) {
      guesses_.tell("escaped bar", pieces_.back().span, "`\\|` was read as a bar between alternatives",
                    "if it is a terminal, write `'|'`");
    }
    return true;
  }

  void add(Kind kind, std::string text) {
    pieces_.push_back({kind, std::move(text), cursor_.span_from(begin_), gap_.empty()});
  }

  [[nodiscard]] bool starts_alternative() const {
    return pieces_.empty() || pieces_.back().kind == Kind::Bar;
  }
  [[nodiscard]] bool at_gap() const { return cursor_.at_line_end() || is_blank(cursor_.peek()); }

  struct Remark {
    std::size_t plain_words = 0;  ///< Of two letters or more, and no symbol that we know.
    std::size_t other_words = 0;
    bool is_number = false;
  };

  /// What the text after a possible comment mark is like, up to the next bar.
  [[nodiscard]] Remark remark_after(Cursor ahead) const {
    constexpr std::size_t kFarEnough = 200;
    const std::size_t end = ahead.offset() + kFarEnough;
    Remark remark;
    while (!ahead.at_end() && ahead.offset() < end && !is_bar(ahead.peek()) && !ahead.looking_at("//")) {
      if (take_angle_name(ahead)) {
        ++remark.other_words;
      } else if (std::string word(take_word(ahead)); word.empty()) {
        ahead.take();
      } else {
        const bool is_plain = word.size() > 1 && word.find_first_of("aeiouyAEIOUY") != std::string::npos;
        remark.is_number = remark.other_words == 0 && is_digit(word.front()) && ahead.rest().size() <= 1;
        word += take_primes(ahead);
        ++(is_plain && !conventions_.knows(word) ? remark.plain_words : remark.other_words);
      }
    }
    return remark;
  }

  /// `#` and `//` are terminals in some grammars, so they start a comment only if prose follows.
  bool at_comment() {
    Cursor ahead = cursor_;
    const bool is_semicolon = conventions_.has_semicolon_comments && ahead.accept(";");
    const bool is_slashes = !is_semicolon && ahead.accept("//");
    if ((!is_semicolon && !is_slashes && !ahead.accept("#")) || (gap_.empty() && !is_slashes)) {
      return false;
    }
    const Span mark = ahead.span_from(cursor_.offset());
    const bool is_sigil = !is_slashes && !is_semicolon && !is_blank(ahead.peek());
    if (is_sigil && (starts_alternative() || has_part(ahead.rest(), '#'))) {
      return false;
    }
    const Remark remark = remark_after(ahead);
    const std::size_t words = remark.plain_words + remark.other_words;
    const bool is_set_apart = (gap_.size() > 1 || gap_ == "\t") && !starts_alternative();
    if (remark.plain_words > 1 || (is_set_apart && words > 0)) {
      return true;
    }
    const std::string name = ticked(mark.text());
    if ((remark.plain_words == 1 && !is_sigil) || (remark.is_number && !starts_alternative())) {
      tell_of_comment(mark);
      return true;
    }
    if (words > 0 && !is_sigil && !is_semicolon) {
      guesses_.tell(name + " terminal", mark, fmt::format("{} was read as a terminal", name),
                    "if it starts a comment, put two spaces before it");
    }
    return false;
  }

  /// `--` and `(*` are more often terminals, so they must stand apart, with nothing but prose after them.
  bool at_dashed_comment() {
    Cursor ahead = cursor_;
    if ((gap_.size() < 2 && gap_ != "\t") || starts_alternative() ||
        !(ahead.accept("--") || ahead.accept("(*"))) {
      return false;
    }
    const Span mark = ahead.span_from(cursor_.offset());
    const std::string_view rest = ahead.rest();
    const Remark remark = remark_after(ahead);
    const bool is_aligned = ahead.peek() != ' ' || is_blank(ahead.peek(1));  // As the symbols of a table are.
    if (is_aligned || remark.plain_words <= remark.other_words || has_part(rest, '|') ||
        (mark.text() == "(*" && !rest.ends_with("*)"))) {
      return false;
    }
    tell_of_comment(mark);
    return true;
  }

  void tell_of_comment(const Span& mark) {
    const std::string name = ticked(mark.text());
    guesses_.tell(name + " comment", mark, fmt::format("{} was read as the start of a comment", name),
                  "if it is a terminal, put it in quotes");
  }

  bool read_angle_name() {
    Cursor ahead = cursor_;
    std::optional<std::string> name = take_angle_name(ahead);
    if (!name) {
      return false;
    }
    Cursor primed = ahead;
    if (const std::string longer = *name + take_primes(primed); conventions_.knows(longer)) {
      name = longer;
      ahead = primed;
    }
    if (!conventions_.knows(*name) && !is_meant_as_name(ahead.span_from(begin_), *name)) {
      return false;
    }
    cursor_ = ahead;
    add(Kind::Word, std::move(*name));
    return true;
  }

  /// As against the brackets of `list < Type >`.
  bool is_meant_as_name(const Span& written, const std::string& name) {
    const std::string_view text = written.text();
    const bool opens_loosely = text[1] == ' ';
    const bool closes_loosely = text[text.size() - 2] == ' ';
    if (conventions_.has_angle_names) {
      return !(opens_loosely && closes_loosely) && !has_part(text, '"');
    }
    if (opens_loosely || closes_loosely || (gap_.empty() && !starts_alternative())) {
      return false;
    }
    const std::string inside = name.substr(1, name.size() - 2);
    if (conventions_.rules.contains(inside)) {
      guesses_.tell("angle brackets", written,
                    fmt::format("{} was read as `<`, {} and `>`", ticked(name), ticked(inside)),
                    "if just the rule is meant, drop the brackets", Severity::Warning);
    }
    return !conventions_.rules.contains(inside);
  }

  bool read_quoted() {
    if (straight_quote(cursor_.peek()) == 0) {
      return false;
    }
    if (cursor_.accept("'''") || cursor_.accept("\"\"\"")) {
      add(Kind::Quoted, std::string(cursor_.span_from(begin_).text().substr(0, 1)));
    } else if (std::optional<std::string> text = take_escaped_literal(cursor_)) {
      add(Kind::Quoted, std::move(*text));
    } else if (cursor_.accept("\"\n\"")) {
      add(Kind::Quoted, "\n");
    } else {
      cursor_.take();
      if (!at_gap()) {
        cursor_.report(cursor_.span_from(begin_), "this quote is not closed on its line");
      }
      add(Kind::Punctuation, std::string(cursor_.span_from(begin_).text()));
    }
    return true;
  }

  bool read_word() {
    std::string word(take_word(cursor_));
    if (word.empty()) {
      return read_marked_word();
    }
    Cursor primed = cursor_;
    std::string primes = take_primes(primed);
    if (const std::size_t hyphen = word.find('-');
        hyphen != std::string::npos && !conventions_.knows(word + primes) && is_difference(word, hyphen)) {
      word.resize(hyphen);
      cursor_.seek(begin_ + hyphen);
    } else if (!primes.empty() && !opens_quote(word, primes)) {
      word += primes;
      cursor_ = primed;
    }
    add(Kind::Word, std::move(word));
    return true;
  }

  /// `E-T`, as against `else-part`.
  [[nodiscard]] bool is_difference(std::string_view word, std::size_t hyphen) const {
    const auto is_operand = [&](std::string_view part) {
      return part.size() == 1 || conventions_.knows(part);
    };
    const bool left = is_operand(word.substr(0, hyphen));
    const bool right = is_operand(word.substr(hyphen + 1, word.find('-', hyphen + 1) - hyphen - 1));
    return conventions_.has_hyphenated_names ? left && right : left || right;
  }

  /// `E'+'T`, as against `E'+T'`.
  [[nodiscard]] bool opens_quote(const std::string& word, const std::string& primes) const {
    if (conventions_.knows(word + primes) || conventions_.knows(word.back() + primes)) {
      return false;
    }
    Cursor ahead = cursor_;
    const std::optional<std::string> text =
        straight_quote(ahead.peek()) != 0 ? take_escaped_literal(ahead) : std::nullopt;
    return text && !text->empty() && text->find_first_of(" \t|") == std::string::npos;
  }

  /// `#include`, `@base`, `\epsilon`, `%empty` or `#BEGIN#`.
  bool read_marked_word() {
    Cursor ahead = cursor_;
    const char32_t mark = ahead.take();
    const std::string_view word = ahead.take_while(is_name_character);
    const bool is_marked = is_one_of(mark, U"#@\\") || (mark == '%' && word == "empty");
    if (!is_marked || word.size() < 2 || conventions_.knows(word) ||
        (gap_.empty() && !starts_alternative() && mark == '@')) {
      return false;
    }
    if (mark == '#') {
      ahead.accept("#");
    }
    cursor_ = ahead;
    add(Kind::Punctuation, std::string(cursor_.span_from(begin_).text()));
    return true;
  }

  void read_punctuation() {
    if (const char32_t next = cursor_.peek(); next < ' ' || next == U'\uFFFD') {
      cursor_.report(cursor_.here(), next < ' '
                                         ? "this is a control character"
                                         : "a character was lost here when the file's encoding was changed");
    }
    if (cursor_.looking_at("||") && !starts_alternative() && cursor_.rest().size() > 2) {
      cursor_.accept("||");
      guesses_.tell("`||`", cursor_.span_from(begin_), "`||` was read as one terminal",
                    "for an empty alternative, write `| ε |`");
    } else if (cursor_.looking_at("|| ") && !gap_.empty()) {
      cursor_.accept("||");
    } else if (is_bar(cursor_.peek())) {
      cursor_.take();
      add(Kind::Bar, "|");
      return;
    } else {
      take_operator();
    }
    add(Kind::Punctuation, std::string(cursor_.span_from(begin_).text()));
  }

  /// Signs that stand between spaces are one terminal. Elsewhere only the well-known operators are.
  void take_operator() {
    constexpr std::array<std::string_view, 21> kOperators{
        "...", "::=", "==", "!=", "<=", ">=", ":=", "&&", "++", "--", "**",
        "->",  "=>",  "+=", "-=", "*=", "/=", "..", "::", "//", "<>"};
    if (!gap_.empty() || starts_alternative()) {
      if (!cursor_.take_while(is_operator_character).empty() && (at_gap() || is_bar(cursor_.peek()))) {
        return;
      }
      cursor_.seek(begin_);
    }
    if (std::ranges::none_of(kOperators, [&](std::string_view each) { return cursor_.accept(each); })) {
      cursor_.take();
    }
  }

  Cursor cursor_;
  const Conventions& conventions_;
  Guesses& guesses_;
  Pieces pieces_;
  std::string_view gap_;
  std::size_t begin_ = 0;
  bool may_have_comments_ = true;
};

/// The bytes of the first symbol in a word without spaces. `is_run_start` if no small letter comes before.
std::size_t first_symbol_size(std::string_view word, bool is_run_start, const Conventions& conventions) {
  constexpr std::size_t kLongestName = 16;
  constexpr std::array<std::string_view, 24> kWords{
      "id",    "num",   "int", "if",    "then", "else", "while", "do",     "and",   "or",  "not",  "true",
      "false", "begin", "end", "digit", "real", "char", "float", "number", "const", "var", "null", "nil"};
  for (std::size_t size = std::min(word.size(), kLongestName); size > 0; --size) {
    const std::string_view name = word.substr(0, size);
    if (conventions.knows(name) && !word.substr(size).starts_with('\'')) {
      return size;
    }
  }
  if (is_run_start) {
    const std::string_view run = word.substr(0, word.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
    if (std::ranges::count(kWords, run) > 0 || is_epsilon(run)) {
      return run.size();
    }
  }
  std::size_t size = 0;
  next_code_point(word, size);
  return std::min(word.find_first_not_of('\'', size), word.size());
}

}  // namespace

Pieces split_line(const Span& line, const Conventions& conventions, Diagnostics& diagnostics,
                  Guesses& guesses) {
  return LineSplitter(line, conventions, diagnostics, guesses).run();
}

Pieces split_word(const TextbookPiece& word, const Conventions& conventions) {
  const std::string_view text = word.text;
  if (word.kind != Kind::Word || text.starts_with('<') || is_epsilon(text) ||
      conventions.tokens.contains(text)) {
    return {word};
  }
  Pieces pieces;
  for (std::size_t at = 0; at < text.size();) {
    const bool is_run_start = at == 0 || is_capital(text[at - 1]) || text[at - 1] < 'A';
    const std::size_t end = at + first_symbol_size(text.substr(at), is_run_start, conventions);
    // Primes come last in a word, and only they may be spelled differently in the source.
    const Span span(word.span.source(), word.span.begin() + at,
                    end == text.size() ? word.span.end() : word.span.begin() + end);
    pieces.push_back({text[at] == '-' ? Kind::Punctuation : Kind::Word,
                      std::string(text.substr(at, end - at)), span, at > 0 || word.is_glued});
    at = end;
  }
  return pieces;
}

}  // namespace gramprobe
