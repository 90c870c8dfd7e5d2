#include "gramprobe/transform/rule_place.hpp"

#include <algorithm>
#include <map>

#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/read/common/code.hpp"
#include "gramprobe/read/common/rule_head.hpp"

namespace gramprobe {
namespace {

class PlaceFinder {
 public:
  PlaceFinder(const Rule& rule, Notation notation, std::size_t limit)
      : rule_(rule),
        notation_(notation),
        text_(rule.span.source()->text()),
        cursor_(Span(rule.span.source(), rule.span.end(), limit), ignored_) {
    walk_rule(rule, [&](const Expression& node) {
      const bool is_symbol = node.items.empty() && node.kind != Expression::Kind::Sequence;
      if (node.span.source() != rule.span.source() || node.span.end() > limit) {
        return;
      }
      if ((is_symbol && node.span.text() != "{") || (node.items.empty() && node.span.text() == "#")) {
        symbol_ends_[node.span.begin()] = node.span.end();
      }
      last_ = std::max(last_, node.span.end());
    });
  }

  RulePlace run() && {
    find_begin();
    read_head();
    read_body();
    read_end();
    return std::move(place_);
  }

 private:
  [[nodiscard]] bool is(Notation notation) const { return notation_ == notation; }
  [[nodiscard]] bool has_code() const {
    return is(Notation::Bison) || is(Notation::Antlr) || is(Notation::Coco);
  }

  void find_begin() {
    constexpr std::size_t kLongestNumber = 200;
    const std::size_t name = rule_.span.begin();
    const std::size_t floor = name - std::min(name, kLongestNumber);
    const std::size_t stop =
        text_.substr(floor, name - floor).find_last_not_of(has_code() ? " \t" : " \t0123456789.()[]");
    if (stop == std::string_view::npos) {
      place_.begin = floor == 0 ? 0 : name;
    } else {
      place_.begin = text_[floor + stop] == '\n' ? floor + stop + 1 : name;
    }
    place_.name_end = rule_.span.end();
  }

  bool skip_comment() {
    const bool is_line_comment = is(Notation::Abnf)
                                     ? cursor_.looking_at(";")
                                     : cursor_.looking_at("//") || (!has_code() && cursor_.looking_at("#"));
    if (is_line_comment) {
      cursor_.skip_line();
      return true;
    }
    const bool has_pascal_comments = is(Notation::Iso) || is(Notation::Wirth) || is(Notation::Textbook);
    return !is(Notation::Abnf) &&
           (cursor_.skip_comment("/*", "*/") || (has_pascal_comments && cursor_.skip_comment("(*", "*)")));
  }

  /// Anything that means something to the notation's own tool, and nothing to the language.
  bool skip_code() {
    if (is(Notation::Coco)) {
      return cursor_.skip_comment("(.", ".)") || cursor_.skip_comment("<.", ".>") ||
             cursor_.skip_comment("<", ">") || cursor_.accept_word("SYNC") || cursor_.accept_word("WEAK");
    }
    if (!has_code()) {
      return false;
    }
    if (cursor_.looking_at("{")) {
      skip_braced_code(cursor_);
      return true;
    }
    if (cursor_.accept("%prec")) {
      cursor_.skip_white_space();
      take_code_token(cursor_);
      return true;
    }
    return cursor_.skip_comment("[", "]") || cursor_.accept("%dprec") || cursor_.accept("%merge") ||
           cursor_.accept("%expect") || cursor_.accept("#") || cursor_.accept("=");
  }

  void read_head() {
    for (; !cursor_.at_end(); cursor_.skip_white_space()) {
      place_.arrow_begin = cursor_.offset();
      if (take_arrow(cursor_)) {
        break;
      }
      if (!skip_comment() && !skip_code()) {
        cursor_.take();
      }
    }
    if (is(Notation::Abnf)) {
      cursor_.accept("/");
    }
    place_.arrow_end = place_.body_end = cursor_.offset();
    cursor_.skip_white_space();
    place_.body_begin = cursor_.offset();
  }

  /// A generator's rule goes on to its terminator. Any other ends with its last symbol and its brackets.
  [[nodiscard]] bool at_body_end() const {
    if (cursor_.at_end() || cursor_.offset() < last_) {
      return cursor_.at_end();
    }
    if (!has_code()) {
      return depth_ == 0;
    }
    const bool at_declaration =
        cursor_.looking_at("%") &&
        std::ranges::none_of(std::array{"%prec", "%empty", "%dprec", "%merge", "%expect", "%?"},
                             [&](const char* word) { return cursor_.looking_at(word); });
    return cursor_.looking_at(is(Notation::Coco) ? "." : ";") || at_declaration;
  }

  void read_body() {
    std::size_t comments_inside = 0;
    for (; !at_body_end(); cursor_.skip_white_space()) {
      const std::size_t begin = cursor_.offset();
      if (const auto symbol = symbol_ends_.find(begin);
          symbol != symbol_ends_.end() && symbol->second > begin) {
        cursor_.seek(symbol->second);
      } else if (skip_comment()) {
        place_.comments.push_back(cursor_.span_from(begin).text());
        continue;
      } else if (skip_code()) {
        place_.code.push_back(begin);
      } else {
        take_sign();
      }
      place_.body_end = cursor_.offset();
      comments_inside = place_.comments.size();
    }
    place_.comments.resize(comments_inside);
    place_.body_begin = std::min(place_.body_begin, place_.body_end);
  }

  void take_sign() {
    const std::size_t begin = cursor_.offset();
    const char32_t sign = cursor_.take();
    if (sign == '(' && !is(Notation::Textbook)) {
      ++depth_;
    } else if (sign == ')' && depth_ > 0) {
      --depth_;
    } else if (depth_ == 0 && (sign == '|' || sign == '/')) {
      place_.bars.push_back(begin);
    }
  }

  /// The `(3)` that a textbook puts after each rule.
  bool take_number() {
    cursor_.seek(place_.body_end);
    cursor_.skip_blanks();
    return is(Notation::Textbook) && cursor_.accept("(") && cursor_.take_number() && cursor_.accept(")");
  }

  bool take_terminator() {
    cursor_.seek(place_.body_end);
    do {
      cursor_.skip_white_space();
    } while (skip_comment());
    const bool is_on_line = text_.substr(place_.body_end, cursor_.offset() - place_.body_end).find('\n') ==
                            std::string_view::npos;
    return is_one_of(cursor_.peek(), U";.,") && cursor_.take() != 0 &&
           (!is(Notation::Textbook) || is_on_line || cursor_.at_line_end());
  }

  void read_end() {
    place_.end = take_number() || take_terminator() ? cursor_.offset() : place_.body_end;
    cursor_.seek(place_.end);
    do {
      place_.line_end = cursor_.offset();
      cursor_.skip_blanks();
    } while (skip_comment());
    if (cursor_.looking_at("\n")) {
      place_.line_end = cursor_.offset();
    }
  }

  const Rule& rule_;
  Notation notation_;
  std::string_view text_;
  Diagnostics ignored_;
  Cursor cursor_;
  std::map<std::size_t, std::size_t> symbol_ends_;
  std::size_t last_ = 0;
  std::size_t depth_ = 0;
  RulePlace place_;
};

}  // namespace

RulePlace place_of(const Rule& rule, Notation notation, std::size_t limit) {
  return PlaceFinder(rule, notation, limit).run();
}

}  // namespace gramprobe
