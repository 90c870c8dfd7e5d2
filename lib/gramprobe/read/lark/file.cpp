#include "gramprobe/read/lark/file.hpp"

#include <algorithm>
#include <utility>

#include "gramprobe/lex/patterns/regex.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/code.hpp"

namespace gramprobe::lark {
namespace {

/// Lark takes one backslash off each quote, even from an escaped backslash before it.
Span as_lark_compiles(const Span& pattern) {
  if (!has_part(pattern.text(), R"(\\")")) {
    return pattern;
  }
  std::string text(pattern.text());
  for (std::size_t at = text.find("\\\""); at != std::string::npos; at = text.find("\\\"", at + 1)) {
    text.erase(at, 1);
  }
  return {make_source(pattern.source()->path(), text), 0, text.size()};
}

class Parser {
 public:
  Parser(const SourcePtr& source, Diagnostics& diagnostics) : cursor_(source, diagnostics) {}

  File run() && {
    for (skip_lines(); !cursor_.at_end(); skip_lines()) {
      cursor_.attempt([&] { read_item(); }, [&] { skip_item(); });
    }
    return std::move(file_);
  }

 private:
  void skip_gap() {
    for (cursor_.skip_blanks(); cursor_.accept("\\\n"); cursor_.skip_blanks()) {
    }
    if (cursor_.looking_at("//") || cursor_.looking_at("#")) {
      cursor_.skip_line();
    }
  }

  void skip_lines() {
    for (skip_gap(); cursor_.accept("\n"); skip_gap()) {
    }
  }

  void skip_item() {
    do {
      cursor_.skip_line();
    } while (accept_bar());
  }

  bool accept(std::string_view text) {
    skip_gap();
    return cursor_.accept(text);
  }

  /// It may stand on a later line.
  bool accept_bar() {
    const std::size_t before = cursor_.offset();
    skip_lines();
    const bool has_bar = cursor_.accept("|");
    cursor_.seek(has_bar ? cursor_.offset() : before);
    return has_bar;
  }

  Expression take_name() {
    skip_gap();
    const std::size_t begin = cursor_.offset();
    const std::string name(cursor_.take_while(is_word_character));
    if (name.empty()) {
      cursor_.fail_expecting("a name");
    }
    return make_name(name, cursor_.span_from(begin));
  }

  void read_item() {
    if (cursor_.accept_word("%import")) {
      read_import();
    } else if (cursor_.accept_word("%ignore")) {
      const std::size_t begin = cursor_.offset();
      std::vector<Expression> bodies = read_alternatives();
      file_.ignored.push_back(make_choice(std::move(bodies), cursor_.span_from(begin)));
    } else if (cursor_.accept_word("%declare")) {
      for (skip_gap(); !cursor_.at_line_end(); skip_gap()) {
        const Expression name = take_name();
        file_.definitions.push_back({Definition::Kind::Declare, name.text, name.span});
      }
    } else if (cursor_.accept_word("%override")) {
      read_definition(Definition::Kind::Override);
    } else {
      read_definition(cursor_.accept_word("%extend") ? Definition::Kind::Extend : Definition::Kind::New);
    }
    skip_gap();
    if (!cursor_.at_line_end()) {
      cursor_.fail_expecting("the end of the line");
    }
  }

  void read_import() {
    skip_gap();
    const std::size_t begin = cursor_.offset();
    const std::string path(
        cursor_.take_while([](char32_t each) { return is_word_character(each) || each == '.'; }));
    const Span span = cursor_.span_from(begin);
    if (accept("(")) {
      do {
        const std::string name = take_name().text;
        file_.imports.push_back({path, name, name, span});
      } while (accept(","));
      cursor_.expect(")");
      return;
    }
    const std::size_t dot = path.rfind('.');
    if (dot == std::string::npos || dot == 0) {
      cursor_.fail(span, "an import needs a file and a name, as in `common.INT`");
    }
    const std::string name = path.substr(dot + 1);
    file_.imports.push_back({path.substr(0, dot), name, accept("->") ? take_name().text : name, span});
  }

  void read_definition(Definition::Kind kind) {
    skip_gap();
    cursor_.take_while([](char32_t each) { return each == '!' || each == '?'; });
    const Expression name = take_name();
    Definition definition{kind, name.text, name.span};
    if (accept("{")) {
      do {
        definition.parameters.push_back(take_name().text);
      } while (accept(","));
      cursor_.expect("}");
    }
    if (accept(".")) {
      const bool is_negative = !accept("+") && accept("-");
      definition.priority = std::int64_t{cursor_.take_number().value_or(0)} * (is_negative ? -1 : 1);
    }
    skip_gap();
    const std::size_t arrow = cursor_.offset();
    cursor_.expect(":");
    layout_ = {cursor_.span_from(arrow)};
    definition.bodies = read_alternatives();
    if (is_terminal_name(name.text) && definition.bodies.size() == 1 &&
        definition.bodies[0].span.text().empty()) {
      cursor_.report(name.span, "this terminal has no pattern", "`%declare` makes one that only code gives");
    }
    definition.layout = std::move(layout_);
    definition.layout.body_limit = cursor_.offset();
    file_.definitions.push_back(std::move(definition));
  }

  std::vector<Expression> read_alternatives() {
    const Cursor::Nesting nesting(cursor_);
    std::vector<Expression> alternatives;
    do {
      skip_gap();
      Span span = cursor_.span_from(cursor_.offset());
      std::vector<Expression> items;
      for (; !cursor_.at_line_end() && !is_one_of(cursor_.peek(), U"|)]") && !cursor_.looking_at("->");
           skip_gap()) {
        const std::size_t begin = cursor_.offset();
        items.push_back(read_repeat(read_atom(), begin));
        span = cursor_.span_from(span.begin());
      }
      if (accept("->")) {
        const std::size_t alias = cursor_.offset() - 2;
        take_name();
        layout_.code.push_back(cursor_.span_from(alias));
      } else {
        cursor_.seek(span.end());
      }
      alternatives.push_back(make_sequence(std::move(items), span));
    } while (accept_bar());
    return alternatives;
  }

  Expression read_repeat(Expression item, std::size_t begin) {
    const std::size_t end = cursor_.offset();
    std::uint32_t least = 0;
    std::uint32_t most = kUnbounded;
    if (accept("~")) {
      least = take_count();
      const std::size_t after_least = cursor_.offset();
      const bool is_range = accept("..");
      cursor_.seek(is_range ? cursor_.offset() : after_least);
      most = is_range ? take_count() : least;
    } else if (accept("+")) {
      least = 1;
    } else if (accept("?")) {
      most = 1;
    } else if (!accept("*")) {
      cursor_.seek(end);
      return item;
    }
    if (least > most) {
      cursor_.fail(cursor_.span_from(begin), "the first count is above the second");
    }
    return make_repeat(std::move(item), least, most, cursor_.span_from(begin));
  }

  std::uint32_t take_count() {
    skip_gap();
    const std::optional<std::uint32_t> count = cursor_.take_count();
    if (!count) {
      cursor_.fail_expecting("a count");
    }
    return *count;
  }

  Expression read_atom() {
    const std::size_t begin = cursor_.offset();
    if (const bool is_option = cursor_.accept("["); is_option || cursor_.accept("(")) {
      std::vector<Expression> alternatives = read_alternatives();
      skip_gap();
      cursor_.expect(is_option ? "]" : ")");
      Expression group = make_choice(std::move(alternatives), cursor_.span_from(begin));
      return is_option ? make_repeat(std::move(group), 0, 1, cursor_.span_from(begin)) : group;
    }
    if (cursor_.peek() == '"') {
      return read_string_or_range();
    }
    return cursor_.peek() == '/' ? read_regex() : read_name_or_template();
  }

  Expression read_name_or_template() {
    const Cursor::Nesting nesting(cursor_);
    Expression name = take_name();
    if (!accept("{")) {
      cursor_.seek(name.span.end());
      return name;
    }
    do {
      skip_gap();
      name.items.push_back(read_atom());
    } while (accept(","));
    cursor_.expect("}");
    name.span = cursor_.span_from(name.span.begin());
    return name;
  }

  /// As in Python, a backslash that starts no escape is itself.
  std::string take_string() {
    const std::size_t begin = cursor_.offset();
    std::string text;
    for (cursor_.expect("\""); !cursor_.accept("\"");) {
      cursor_.fail_at_line_end(begin, "this quote");
      char32_t character = cursor_.take();
      if (character == '\\' && is_one_of(cursor_.peek(), U"uU")) {
        character = std::min<char32_t>(cursor_.take_number(16, cursor_.take() == 'u' ? 4 : 8).value_or('?'),
                                       kLastCodePoint);
      } else if (character == '\\' && is_one_of(cursor_.peek(), U"nftrx\"\\")) {
        character = take_c_escape(cursor_);
      }
      append_utf8(character, text);
    }
    return text;
  }

  [[nodiscard]] Expression pattern_from(std::size_t begin, Expression pattern) const {
    Expression node{.span = cursor_.span_from(begin),
                    .spelling = std::string(cursor_.span_from(begin).text())};
    node.items.push_back(std::move(pattern));
    return node;
  }

  Expression read_string_or_range() {
    const std::size_t begin = cursor_.offset();
    const std::string text = take_string();
    const std::size_t end = cursor_.offset();
    if (accept("..")) {
      skip_gap();
      const std::u32string ends = to_code_points(text + take_string());
      if (ends.size() != 2 || ends.front() > ends.back()) {
        cursor_.fail(cursor_.span_from(begin), "a range must go from one character up to another");
      }
      return pattern_from(begin, make_characters({ends.front(), ends.back()}, cursor_.span_from(begin)));
    }
    cursor_.seek(end);
    if (text.empty()) {
      cursor_.report(cursor_.span_from(begin), "Lark has no empty string",
                     "leave it out: an alternative with nothing in it matches the empty text");
    }
    Expression literal = make_literal(text, cursor_.span_from(begin));
    literal.ignores_case = cursor_.accept("i");
    return literal.ignores_case ? pattern_from(begin, std::move(literal)) : literal;
  }

  Expression read_regex() {
    const std::size_t begin = cursor_.offset();
    for (cursor_.take(); cursor_.peek() != '/';) {
      if (cursor_.at_end()) {
        cursor_.fail(Span(cursor_.source(), begin, begin + 1), "this pattern is not closed with `/`");
      }
      if (cursor_.take() == '\\') {
        cursor_.take();
      }
    }
    const Span inside = as_lark_compiles(cursor_.span_from(begin + 1));
    cursor_.take();
    const std::string_view flags =
        cursor_.take_while([](char32_t each) { return is_one_of(each, U"imslux"); });
    return pattern_from(begin, parse_regex(inside, {.ignores_case = has_part(flags, 'i'),
                                                    .dot_matches_newline = has_part(flags, 's'),
                                                    .is_verbose = has_part(flags, 'x'),
                                                    .is_python = true,
                                                    .is_multiline = has_part(flags, 'm')}));
  }

  Cursor cursor_;
  File file_;
  RuleLayout layout_;
};

}  // namespace

bool is_terminal_name(std::string_view name) {
  const std::size_t first =
      name.find_first_not_of('_', name.rfind("__") == std::string_view::npos ? 0 : name.rfind("__"));
  return first != std::string_view::npos && is_capital(name[first]);
}

File read_file(const SourcePtr& source, Diagnostics& diagnostics) {
  return Parser(source, diagnostics).run();
}

}  // namespace gramprobe::lark
