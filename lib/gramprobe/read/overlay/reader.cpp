#include <fmt/core.h>

#include "gramprobe/lex/patterns/regex.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/token_lines.hpp"
#include "gramprobe/read/overlay/constraint_lines.hpp"
#include "gramprobe/read/overlay/overlay.hpp"

namespace gramprobe {
namespace {

class OverlayReader {
 public:
  explicit OverlayReader(const SourcePtr& source) : cursor_(source, diagnostics_) {}

  Overlay run() {
    while (!at_statement_end() || !cursor_.at_end()) {
      cursor_.attempt([&] { read_statement(); }, [&] { skip_statement(); });
    }
    if (has_errors(diagnostics_)) {
      throw InputError(std::move(diagnostics_));
    }
    return std::move(overlay_);
  }

 private:
  bool at_statement_end() { return overlay::at_statement_end(cursor_); }

  void skip_statement() {
    do {
      cursor_.skip_line();
    } while (!at_statement_end());
  }

  void read_statement() {
    if (cursor_.accept_word("%remove")) {
      read_removal();
    } else if (std::optional<Constraint> constraint = read_constraint(cursor_)) {
      overlay_.definitions.constraints.push_back(std::move(*constraint));
    } else if (!cursor_.looking_at("%")) {
      read_rule();
    } else if (!read_token_line(cursor_, overlay_.definitions)) {
      cursor_.fail_expecting("`%remove`, `%token`, `%skip`, a constraint or a rule");
    }
  }

  void read_removal() {
    Overlay::Removal removal;
    while (removal.symbols.empty() || !at_statement_end()) {
      cursor_.skip_blanks();
      if (!removal.symbols.empty() && !removal.from && cursor_.accept_word("from")) {
        cursor_.skip_blanks();
        removal.from = overlay::read_name(cursor_);
      } else if (removal.from) {
        cursor_.fail_expecting("the end of the line");
      } else {
        removal.symbols.push_back(overlay::read_symbol(cursor_));
      }
    }
    overlay_.removals.push_back(std::move(removal));
  }

  void read_rule() {
    const Expression name = overlay::read_name(cursor_);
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
    return make_repeat(std::move(item), sign == '+' ? 1 : 0, sign == '?' ? 1 : kUnbounded,
                       cursor_.span_from(begin));
  }

  Expression read_atom() {
    const std::size_t begin = cursor_.offset();
    if (cursor_.accept("(")) {
      std::vector<Expression> alternatives = read_alternatives();
      if (!cursor_.accept(")")) {
        cursor_.fail(Span(cursor_.source(), begin, begin + 1), "this `(` is not closed");
      }
      Expression group = make_choice(std::move(alternatives), {});
      group.span = cursor_.span_from(begin);
      return group;
    }
    if (!cursor_.looking_at("[")) {
      return overlay::read_symbol(cursor_);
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
