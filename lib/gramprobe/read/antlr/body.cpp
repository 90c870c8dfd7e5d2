#include "gramprobe/read/antlr/body.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include <fmt/core.h>
#include <unicode/utf.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/read/antlr/pieces.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/code.hpp"

namespace gramprobe::antlr {
namespace {

using Kind = Expression::Kind;

class BodyReader {
 public:
  BodyReader(Cursor& cursor, BodyStyle style, std::vector<Span>& predicates, std::vector<Span>& code)
      : cursor_(cursor), style_(style), predicates_(predicates), code_(code) {}

  std::vector<WrittenAlternative> read_alternatives() {
    std::vector<WrittenAlternative> alternatives;
    do {
      alternatives.push_back(read_alternative());
    } while (accept_next(cursor_, "|"));
    return alternatives;
  }

 private:
  /// From `begin` to the end of the last element, without the white space that looking ahead has skipped.
  [[nodiscard]] Span span_from(std::size_t begin) const {
    return {cursor_.source(), begin, std::max(begin, end_)};
  }

  Span finish(std::size_t begin) {
    end_ = cursor_.offset();
    return span_from(begin);
  }

  /// Runs `skip`, and records as code whatever that passes.
  void skip_as_code(const std::function<void(Cursor&)>& skip) {
    cursor_.skip_c_trivia();
    const std::size_t begin = cursor_.offset();
    skip(cursor_);
    if (cursor_.offset() > begin) {
      code_.push_back(cursor_.span_from(begin));
    }
  }

  Options read_options() {
    Options options = take_element_options(cursor_);
    for (const auto& [name, value] : options) {
      if (value) {
        code_.push_back(value);
      }
    }
    return options;
  }

  bool at_alternative_end() {
    cursor_.skip_c_trivia();
    return cursor_.at_end() || cursor_.looking_at("->") || is_one_of(cursor_.peek(), U"|);#");
  }

  WrittenAlternative read_alternative() {
    WrittenAlternative alternative;
    const Options options = read_options();
    alternative.is_right_associative = options.contains("assoc") && options.at("assoc").text() == "right";
    cursor_.skip_c_trivia();
    const std::size_t begin = cursor_.offset();
    std::vector<Expression> items;
    bool is_guarded = false;
    while (!at_alternative_end()) {
      if (cursor_.peek() != '{') {
        items.push_back(read_element());
      } else if (read_code(alternative.commands) && items.empty()) {
        is_guarded = true;
      }
    }
    alternative.body = make_sequence(std::move(items), span_from(begin));
    alternative.body.is_guarded = alternative.body.is_guarded || is_guarded;
    if (cursor_.accept("#")) {
      code_.push_back(take_name(cursor_, "a label"));
    } else if (style_.is_lexer_rule && cursor_.accept("->")) {
      std::ranges::move(take_commands(cursor_), std::back_inserter(alternative.commands));
    }
    return alternative;
  }

  /// An action or a predicate. Returns whether it was a predicate.
  bool read_code(Commands& commands) {
    const std::size_t begin = cursor_.offset();
    skip_as_code(skip_braced_code);
    const bool is_predicate = accept_next(cursor_, "?");
    if (is_predicate) {
      predicates_.push_back(cursor_.span_from(begin));
    } else if (style_.is_lexer_rule) {
      std::ranges::move(commands_in_action(code_.back()), std::back_inserter(commands));
    }
    read_options();
    return is_predicate;
  }

  Expression read_element() {
    skip_label();
    const std::size_t begin = cursor_.offset();
    Expression atom = read_atom();
    read_options();
    cursor_.skip_c_trivia();
    const char32_t suffix = cursor_.peek();
    if (suffix != '?' && suffix != '*' && suffix != '+') {
      return atom;
    }
    cursor_.take();
    Span span = finish(begin);
    const bool is_lazy = accept_next(cursor_, "?");
    Expression repeat = make_repeat(std::move(atom), suffix == '+' ? 1 : 0, suffix == '?' ? 1 : kUnbounded,
                                    is_lazy ? finish(begin) : span);
    repeat.is_greedy = !is_lazy;
    return repeat;
  }

  void skip_label() {
    const std::size_t begin = cursor_.offset();
    if (is_letter(cursor_.peek()) || cursor_.peek() == '_') {
      const Span label = take_name(cursor_, "a name");
      if (accept_next(cursor_, "+=") || cursor_.accept("=")) {
        code_.push_back(label);
        cursor_.skip_c_trivia();
        return;
      }
    }
    cursor_.seek(begin);
  }

  Expression read_atom() {
    const Cursor::Nesting nesting(cursor_);
    const std::size_t begin = cursor_.offset();
    if (cursor_.accept("(")) {
      return read_group(begin);
    }
    if (cursor_.accept("~")) {
      cursor_.skip_c_trivia();
      Expression excluded = read_atom();
      return negate(std::move(excluded), span_from(begin));
    }
    if (cursor_.accept(".")) {
      return anything(finish(begin));
    }
    if (cursor_.peek() == '\'') {
      return read_literal_or_range();
    }
    if (style_.is_lexer_rule && cursor_.peek() == '[') {
      CharSet characters = take_set(cursor_, style_.ignores_case);
      return make_characters(std::move(characters), finish(begin));
    }
    if (cursor_.peek() == '"') {
      cursor_.fail(cursor_.here(), "ANTLR's literals stand in single quotes");
    }
    if (cursor_.peek() == '[') {
      cursor_.fail(cursor_.here(), "a set of characters can stand only in a lexer rule",
                   "a lexer rule's name starts with a capital");
    }
    return read_reference();
  }

  [[nodiscard]] Expression anything(Span span) const {
    if (style_.is_lexer_rule) {
      return make_characters(CharSet::any(), std::move(span));
    }
    return {.kind = Kind::AnyToken, .span = std::move(span)};
  }

  Expression read_reference() {
    const Span name = take_name(cursor_, "a name, a literal, a group or `;`");
    finish(name.begin());
    if (accept_next(cursor_, ":")) {
      cursor_.seek(name.begin());
      cursor_.fail(name, fmt::format("expected `;` before the rule {}", ticked(name.text())));
    }
    if (name.text() == "EOF") {
      return make_end_of_input(name);
    }
    if (!style_.is_lexer_rule && !is_token_name(name.text())) {
      skip_as_code(skip_arguments);
    }
    return make_name(std::string(name.text()), name);
  }

  Expression read_group(std::size_t begin) {
    skip_as_code(take_prequel);
    accept_next(cursor_, ":");
    std::vector<Expression> bodies;
    for (WrittenAlternative& alternative : read_alternatives()) {
      bodies.push_back(std::move(alternative.body));
    }
    if (!cursor_.accept(")")) {
      cursor_.fail(Span(cursor_.source(), begin, begin + 1), "this `(` is never closed");
    }
    // Even around one item the group stays, since `A : ('a');` does not make `'a'` another name for `A`.
    const Kind kind = bodies.size() == 1 ? Kind::Sequence : Kind::Choice;
    const bool is_guarded = bodies.size() == 1 && bodies.front().is_guarded;
    return {.kind = kind, .span = finish(begin), .items = std::move(bodies), .is_guarded = is_guarded};
  }

  Expression read_literal_or_range() {
    const std::size_t begin = cursor_.offset();
    const std::u32string first = take_literal(cursor_);
    const Span span = finish(begin);
    if (!accept_next(cursor_, "..")) {
      return literal_of(first, span);
    }
    cursor_.skip_c_trivia();
    if (cursor_.peek() != '\'') {
      cursor_.fail_expecting("a literal");
    }
    const std::u32string last = take_literal(cursor_);
    finish(begin);
    if (!style_.is_lexer_rule) {
      cursor_.fail(span_from(begin), "a range of characters can stand only in a lexer rule");
    }
    if (first.size() != 1 || last.size() != 1 || last < first) {
      cursor_.fail(span_from(begin), "a range must go from one character up to another");
    }
    return make_characters(range_of(first.front(), last.front(), style_.ignores_case), span_from(begin));
  }

  [[nodiscard]] CharSet set_of(const Expression& literal) const {
    const char32_t only = to_code_points(literal.text).front();
    return range_of(only, only, style_.ignores_case);
  }

  [[nodiscard]] Expression literal_of(const std::u32string& characters, const Span& span) const {
    std::string text;
    for (const char32_t character : characters) {
      if (U_IS_SURROGATE(character)) {  // UTF-8 cannot hold it, and no text does.
        return make_characters(CharSet(character), span);
      }
      append_utf8(character, text);
    }
    Expression literal = make_literal(std::move(text), span);
    literal.ignores_case = style_.ignores_case;
    return literal;
  }

  /// The leaves of nested groups, but for `EOF`, which `~` never matches anyway.
  void collect_members(Expression set, std::vector<Expression>& members) {
    if (set.kind == Kind::Choice || (set.kind == Kind::Sequence && set.items.size() == 1)) {
      for (Expression& item : set.items) {
        collect_members(std::move(item), members);
      }
    } else if (set.kind == Kind::Sequence || set.kind == Kind::Repeat ||
               (set.kind == Kind::Name && !is_token_name(set.text)) ||
               (set.kind == Kind::Literal && style_.is_lexer_rule && to_code_points(set.text).size() != 1)) {
      cursor_.fail(set.span, fmt::format("`~` can leave out only single {}",
                                         style_.is_lexer_rule ? "characters" : "tokens"));
    } else if (set.kind != Kind::EndOfInput) {
      members.push_back(std::move(set));
    }
  }

  Expression negate(Expression excluded, const Span& span) {
    const Span excluded_span = excluded.span;
    std::vector<Expression> members;
    collect_members(std::move(excluded), members);
    Expression rest = anything(span);
    if (style_.is_lexer_rule) {
      std::erase_if(members, [&](const Expression& member) {
        const bool is_literal = member.kind == Kind::Literal;
        rest.characters = rest.characters.without(is_literal ? set_of(member) : member.characters);
        return is_literal || member.kind == Kind::Characters;
      });
    }
    if (members.empty()) {
      return rest;
    }
    return make_except(std::move(rest), make_choice(std::move(members), excluded_span), span);
  }

  Cursor& cursor_;
  BodyStyle style_;
  std::vector<Span>& predicates_;
  std::vector<Span>& code_;
  std::size_t end_ = 0;
};

}  // namespace

std::vector<WrittenAlternative> take_alternatives(Cursor& cursor, BodyStyle style,
                                                  std::vector<Span>& predicates, std::vector<Span>& code) {
  return BodyReader(cursor, style, predicates, code).read_alternatives();
}

}  // namespace gramprobe::antlr
