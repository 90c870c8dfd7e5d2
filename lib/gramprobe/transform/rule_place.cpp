#include "gramprobe/transform/rule_place.hpp"

#include <algorithm>
#include <map>

#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/read/common/rule_head.hpp"

namespace gramprobe {
namespace {

class PlaceFinder {
 public:
  PlaceFinder(std::span<const Rule* const> parts, const NotationTraits& traits, std::size_t limit)
      : traits_(traits),
        place_{.name = parts.front()->span, .arrow = parts.front()->layout.arrow},
        text_(place_.name.source()->text()),
        cursor_(Span(place_.name.source(), place_.arrow.end(), limit)) {
    for (const Rule* part : parts) {
      place_.alternatives += part->alternatives.size();
      walk_rule(*part, [&](const Expression& node) { note_node(node, limit); });
      for (const Span& code : part->layout.code) {
        recorded_ends_[code.begin()] = code.end();
        place_.code.push_back(code.begin());
      }
      last_ = part->layout.body_limit.value_or(last_);
    }
  }

  RulePlace run() && {
    find_begin();
    read_body();
    read_end();
    return std::move(place_);
  }

 private:
  void note_node(const Expression& node, std::size_t limit) {
    if (node.span.source() != place_.name.source() || node.span.end() > limit) {
      return;
    }
    // A `#` that stands for ε must not be taken for a comment.
    if (node.items.empty() && (node.kind != Expression::Kind::Sequence || node.span.text() == "#")) {
      recorded_ends_[node.span.begin()] = node.span.end();
    }
    last_ = std::max(last_, node.span.end());
  }

  void find_begin() {
    constexpr std::size_t kLongestNumber = 200;
    const std::size_t name = place_.name.begin();
    const std::size_t floor = name - std::min(name, kLongestNumber);
    const std::size_t stop =
        text_.substr(floor, name - floor).find_last_not_of(traits_.has_code ? " \t" : " \t0123456789.()[]");
    if (stop == std::string_view::npos) {
      place_.begin = floor == 0 ? 0 : name;
    } else {
      place_.begin = text_[floor + stop] == '\n' ? floor + stop + 1 : name;
    }
  }

  bool skip_comment() {
    return std::ranges::any_of(traits_.comments, [&](const Delimiters& form) {
      if (form.open.empty() || !cursor_.accept(form.open)) {
        return false;
      }
      if (form.close.empty()) {
        cursor_.skip_line();
      } else {
        cursor_.skip_past(form.close);
      }
      return true;
    });
  }

  /// Without a limit from the reader, a body ends with its last symbol and the parentheses around that.
  [[nodiscard]] bool at_body_end() const {
    return cursor_.at_end() || (cursor_.offset() >= last_ && (traits_.has_code || depth_ == 0));
  }

  void read_body() {
    place_.body_end = cursor_.offset();
    cursor_.skip_white_space();
    place_.body_begin = cursor_.offset();
    std::size_t comments_inside = 0;
    for (; !at_body_end(); cursor_.skip_white_space()) {
      const std::size_t begin = cursor_.offset();
      if (const auto known = recorded_ends_.find(begin);
          known != recorded_ends_.end() && known->second > begin) {
        cursor_.seek(known->second);
      } else if (skip_comment()) {
        place_.comments.push_back(cursor_.span_from(begin).text());
        continue;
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
    if (sign == '(' && !traits_.is_informal) {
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
    return traits_.is_informal && cursor_.accept("(") && cursor_.take_number() && cursor_.accept(")");
  }

  bool take_terminator() {
    cursor_.seek(place_.body_end);
    do {
      cursor_.skip_white_space();
    } while (skip_comment());
    const bool is_on_line = text_.substr(place_.body_end, cursor_.offset() - place_.body_end).find('\n') ==
                            std::string_view::npos;
    return is_one_of(cursor_.peek(), U";.,") && cursor_.take() != 0 &&
           (!traits_.is_informal || is_on_line || cursor_.at_line_end());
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

  const NotationTraits& traits_;
  RulePlace place_;
  std::string_view text_;
  Cursor cursor_;
  std::map<std::size_t, std::size_t> recorded_ends_;  ///< Of symbols and code, by where they begin.
  std::size_t last_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

RulePlace place_of(std::span<const Rule* const> parts, const NotationTraits& traits, std::size_t limit) {
  return PlaceFinder(parts, traits, limit).run();
}

}  // namespace gramprobe
