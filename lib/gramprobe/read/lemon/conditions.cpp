#include "gramprobe/read/lemon/conditions.hpp"

#include <algorithm>
#include <vector>

namespace gramprobe::lemon {
namespace {

bool read_condition(Cursor& line);

bool read_term(Cursor& line) {
  bool is_negated = false;
  for (line.skip_blanks(); line.accept("!"); line.skip_blanks()) {
    is_negated = !is_negated;
  }
  if (line.accept("(")) {
    const Cursor::Nesting nesting(line);
    const bool inner = read_condition(line);
    line.expect(")");
    return inner != is_negated;
  }
  if (line.take_while(is_word_character).empty()) {
    line.fail_expecting("a name");
  }
  return is_negated;
}

/// Lemon stops at the first operator that its left side decides, so `A && B || C` is `A && (B || C)`.
bool read_condition(Cursor& line) {
  bool value = read_term(line);
  bool is_decided = false;
  for (line.skip_blanks(); line.looking_at("||") || line.looking_at("&&"); line.skip_blanks()) {
    is_decided = is_decided || value == line.looking_at("||");
    line.seek(line.offset() + 2);
    const bool next = read_term(line);
    value = is_decided ? value : next;
  }
  return value;
}

class Conditions {
 public:
  explicit Conditions(Cursor& cursor) : cursor_(cursor), chosen_{std::string(cursor.source()->text())} {}

  ChosenText run() && {
    while (!cursor_.at_end()) {
      const std::size_t begin = cursor_.offset();
      const bool is_directive = read_directive();
      cursor_.skip_line();
      if (is_directive || !is_kept()) {
        std::fill_n(chosen_.text.data() + begin, cursor_.offset() - begin, ' ');
      }
      cursor_.take();
    }
    if (!open_.empty()) {
      cursor_.fail(open_.back().place, "this condition has no `%endif`");
    }
    return std::move(chosen_);
  }

 private:
  struct Open {
    Span place;
    bool is_reached;
    bool holds;
  };

  [[nodiscard]] bool is_kept() const {
    return open_.empty() || (open_.back().is_reached && open_.back().holds);
  }

  bool read_directive() {
    const Span place = cursor_.looking_at("%") ? cursor_.rest_of_line() : Span();
    if (const bool is_not = cursor_.accept("%ifndef ");
        is_not || cursor_.accept("%ifdef ") || cursor_.accept("%if ")) {
      chosen_.first_condition = chosen_.first_condition ? chosen_.first_condition : place;
      open_.push_back({place, is_kept(), is_kept() && read_line() != is_not});
      return true;
    }
    const bool is_else = cursor_.accept_word("%else");
    if (!is_else && !cursor_.accept_word("%endif")) {
      return false;
    }
    if (is_else && open_.empty()) {
      cursor_.fail(place, "this `%else` has no `%if`");
    }
    if (is_else) {
      open_.back().holds = !open_.back().holds;
    } else if (!open_.empty()) {  // Lemon passes over one too many.
      open_.pop_back();
    }
    return true;
  }

  bool read_line() {
    const bool holds = read_condition(cursor_);
    if (!cursor_.at_line_end()) {
      cursor_.fail_expecting("`&&`, `||` or the end of the line");
    }
    return holds;
  }

  Cursor& cursor_;
  ChosenText chosen_;
  std::vector<Open> open_;
};

}  // namespace

ChosenText apply_conditions(Cursor& cursor) {
  return Conditions(cursor).run();
}

}  // namespace gramprobe::lemon
