#include <fmt/core.h>

#include "gramprobe/lex/patterns/regex.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/token_lines.hpp"
#include "gramprobe/read/overlay/overlay.hpp"

namespace gramprobe {
namespace {

class OverlayReader {
 public:
  explicit OverlayReader(const SourcePtr& source) : cursor_(source, diagnostics_) {}

  Overlay run() {
    for (skip_trivia(); !cursor_.at_end(); skip_trivia()) {
      cursor_.attempt([&] { read_statement(); }, [&] { skip_statement(); });
    }
    if (has_errors(diagnostics_)) {
      throw InputError(std::move(diagnostics_));
    }
    return std::move(overlay_);
  }

 private:
  void skip_trivia() {
    for (cursor_.skip_white_space(); cursor_.looking_at("#"); cursor_.skip_white_space()) {
      cursor_.skip_line();
    }
  }

  /// A statement goes on while its lines are indented.
  bool at_statement_end() {
    skip_trivia();
    return cursor_.at_end() || cursor_.source()->text()[cursor_.offset() - 1] == '\n';
  }

  void skip_statement() {
    do {
      cursor_.skip_line();
    } while (!at_statement_end());
  }

  void read_statement() {
    if (cursor_.accept_word("%remove")) {
      read_removal();
    } else if (!cursor_.looking_at("%")) {
      read_rule();
    } else if (!read_token_line(cursor_, overlay_.definitions)) {
      cursor_.fail_expecting("`%remove`, `%token`, `%skip` or a rule");
    }
  }

  Expression read_name() {
    const std::size_t begin = cursor_.offset();
    if (cursor_.accept("<")) {
      cursor_.take_while([](char32_t each) { return each != '>' && each != '\n'; });
      cursor_.expect(">");
    } else if (is_word_character(cursor_.peek())) {
      cursor_.take_while(
          [](char32_t each) { return is_word_character_or_hyphen(each) || is_one_of(each, U".'"); });
    } else {
      cursor_.fail_expecting("a name");
    }
    const Span span = cursor_.span_from(begin);
    return {.kind = Expression::Kind::Name, .span = span, .text = std::string(span.text())};
  }

  Expression read_symbol() {
    if (straight_quote(cursor_.peek()) == 0) {
      return read_name();
    }
    const std::size_t begin = cursor_.offset();
    const std::optional<std::string> text = take_escaped_literal(cursor_);
    if (!text || text->empty()) {
      cursor_.fail(cursor_.span_from(begin), "a literal must be in closed quotes, and not empty",
                   "`()` matches nothing");
    }
    return make_literal(*text, cursor_.span_from(begin));
  }

  void read_removal() {
    Overlay::Removal removal;
    while (removal.symbols.empty() || !at_statement_end()) {
      cursor_.skip_blanks();
      if (!removal.symbols.empty() && !removal.from && cursor_.accept_word("from")) {
        cursor_.skip_blanks();
        removal.from = read_name();
      } else if (removal.from) {
        cursor_.fail_expecting("the end of the line");
      } else {
        removal.symbols.push_back(read_symbol());
      }
    }
    overlay_.removals.push_back(std::move(removal));
  }

  void read_rule() {
    const Expression name = read_name();
    cursor_.skip_blanks();
    if (!cursor_.accept("::=")) {
      cursor_.fail_expecting("`::=`",
                             "an overlay has one syntax, whatever the grammar's: `name ::= a 'b' | c*`");
    }
    Rule rule{.name = name.text, .span = name.span};
    for (Expression& body : read_alternatives()) {
      rule.alternatives.push_back({std::move(body)});
    }
    if (!at_statement_end()) {
      cursor_.fail_expecting("the end of the rule");
    }
    overlay_.definitions.rules.push_back(std::move(rule));
  }

  std::vector<Expression> read_alternatives() {
    const Cursor::Nesting nesting(cursor_);
    std::vector<Expression> alternatives;
    do {
      Expression sequence{.span = cursor_.span_from(cursor_.offset())};
      while (!at_statement_end() && !is_one_of(cursor_.peek(), U"|)")) {
        sequence.items.push_back(read_item());
        sequence.span = sequence.items.front().span.through(sequence.items.back().span);
      }
      alternatives.push_back(std::move(sequence));
    } while (!at_statement_end() && cursor_.accept("|"));
    return alternatives;
  }

  Expression read_item() {
    const std::size_t begin = cursor_.offset();
    Expression item = read_atom();
    if (!is_one_of(cursor_.peek(), U"?*+")) {
      return item;
    }
    const char32_t sign = cursor_.take();
    return {.kind = Expression::Kind::Repeat,
            .span = cursor_.span_from(begin),
            .items = {std::move(item)},
            .least = sign == '+' ? 1U : 0U,
            .most = sign == '?' ? 1U : kUnbounded};
  }

  Expression read_atom() {
    const std::size_t begin = cursor_.offset();
    if (cursor_.accept("(")) {
      std::vector<Expression> alternatives = read_alternatives();
      if (!cursor_.accept(")")) {
        cursor_.fail(Span(cursor_.source(), begin, begin + 1), "this `(` is not closed");
      }
      Expression group = alternatives.size() == 1
                             ? std::move(alternatives.front())
                             : Expression{.kind = Expression::Kind::Choice, .items = alternatives};
      group.span = cursor_.span_from(begin);
      return group;
    }
    if (!cursor_.looking_at("[")) {
      return read_symbol();
    }
    while (!cursor_.accept("]")) {
      cursor_.fail_at_line_end(begin, "this class");
      cursor_.accept("\\");
      cursor_.take();
    }
    return parse_regex(cursor_.span_from(begin), {});
  }

  Diagnostics diagnostics_;
  Cursor cursor_;
  Overlay overlay_;
};

}  // namespace

Overlay read_overlay(const SourcePtr& source) {
  return OverlayReader(source).run();
}

}  // namespace gramprobe
