#include "gramprobe/read/overlay/constraint_lines.hpp"

#include <array>

namespace gramprobe {
namespace {

class ConstraintReader {
 public:
  explicit ConstraintReader(Cursor& cursor) : cursor_(cursor) {}

  Constraint read(Constraint::Kind kind) {
    Constraint constraint{.kind = kind, .places = read_places()};
    if (kind == Constraint::Kind::Defined) {
      expect("by", "say where names are defined: `%defined use/NAME by declaration/NAME`");
      read_definitions(constraint);
    }
    if (kind == Constraint::Kind::Only) {
      expect("in", "say where it may stand: `%only 'break' in loop`");
    }
    const bool has_scopes = kind != Constraint::Kind::Tight && kind != Constraint::Kind::Spaced;
    if (kind == Constraint::Kind::Only || (has_scopes && accept("in"))) {
      constraint.scopes = read_places();
    }
    if (has_scopes && accept("not")) {
      expect("across", "");
      constraint.barriers = read_places();
    }
    if (!overlay::at_statement_end(cursor_)) {
      cursor_.fail_expecting("the end of the constraint");
    }
    return constraint;
  }

 private:
  /// Not the start of a longer name, such as `in-list`.
  bool is_at(std::string_view keyword) {
    return !overlay::at_statement_end(cursor_) && is_word_character(cursor_.peek()) &&
           [ahead = cursor_]() mutable { return overlay::read_name(ahead).text; }() == keyword;
  }

  bool accept(std::string_view keyword) { return is_at(keyword) && cursor_.accept(keyword); }

  void expect(std::string_view keyword, const std::string& help) {
    const std::size_t end = cursor_.offset();
    if (!accept(keyword)) {
      cursor_.seek(end);
      cursor_.fail_expecting("`" + std::string(keyword) + "`", help);
    }
  }

  /// So that an error points at this statement, and not at the next.
  bool goes_on() const {
    Cursor ahead = cursor_;
    return !overlay::at_statement_end(ahead);
  }

  Constraint::Word read_word() {
    if (!goes_on() || overlay::at_statement_end(cursor_)) {
      cursor_.fail_expecting("a name or a literal");
    }
    const Expression symbol = overlay::read_symbol(cursor_);
    return {symbol.text, symbol.kind == Expression::Kind::Literal, symbol.span};
  }

  std::string read_mark() {
    const Constraint::Word mark = read_word();
    if (!mark.is_literal) {
      cursor_.fail(mark.span, "a mark is text in quotes", "as in `PrefixedName before ':'`");
    }
    return mark.text;
  }

  Constraint::Step read_step() {
    Constraint::Step step{read_word()};
    if (cursor_.accept("[")) {
      do {
        step.with_one_of.push_back(read_word());
        cursor_.skip_blanks();
      } while (!cursor_.accept("]"));
    }
    return step;
  }

  Constraint::Place read_place() {
    Constraint::Place place;
    do {
      place.path.push_back(read_step());
    } while (cursor_.accept("/"));
    place.after = goes_on() && accept("after") ? read_mark() : "";
    place.before = goes_on() && accept("before") ? read_mark() : "";
    return place;
  }

  std::vector<Constraint::Place> read_places() {
    std::vector<Constraint::Place> places;
    do {
      places.push_back(read_place());
    } while (goes_on() && !is_at("by") && !is_at("in") && !is_at("not"));
    return places;
  }

  void read_definitions(Constraint& constraint) {
    for (Constraint::Place& place : read_places()) {
      if (const Constraint::Word& first = place.path.front().symbol; first.is_literal) {
        constraint.predefined.push_back(first.text);
      } else {
        constraint.definitions.push_back(std::move(place));
      }
    }
  }

  Cursor& cursor_;
};

}  // namespace

std::optional<Constraint> read_constraint(Cursor& cursor) {
  using enum Constraint::Kind;
  for (const auto& [word, kind] :
       std::array{std::pair("%same", Same), std::pair("%unique", Unique), std::pair("%defined", Defined),
                  std::pair("%only", Only), std::pair("%tight", Tight), std::pair("%spaced", Spaced)}) {
    if (cursor.accept_word(word)) {
      return ConstraintReader(cursor).read(kind);
    }
  }
  return std::nullopt;
}

}  // namespace gramprobe
