#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/review/markup.hpp"
#include "gramprobe/report/review/svg.hpp"

namespace gramprobe {
namespace {

constexpr int kBend = 10;
constexpr int kHalfBox = 11;

/// A piece of diagram whose track enters at (0, 0) and leaves at (width, 0).
struct Piece {
  int width = 0;
  int up = 0;
  int down = 0;
  std::string svg{};

  void place(const Piece& inner, int x, int y) {
    svg += fmt::format("<g transform=\"translate({} {})\">{}</g>", x, y, inner.svg);
    up = std::max(up, inner.up - y);
    down = std::max(down, inner.down + y);
  }

  void track(std::string_view path) { svg += fmt::format("<path d=\"{}\"/>", path); }
};

Piece box(std::string_view label, std::string_view kind, bool is_marked) {
  const std::string text = abridged(label, 40);
  const int width = static_cast<int>(display_width(text)) * kSvgColumn + 2 * kBend;
  return {width, kHalfBox, kHalfBox,
          fmt::format("<rect class=\"{}{}\" y=\"{}\" width=\"{}\" height=\"{}\" rx=\"{}\"/><text x=\"{}\" "
                      "y=\"4\">{}</text>",
                      kind, is_marked ? " marked" : "", -kHalfBox, width, 2 * kHalfBox,
                      kind == "name" ? 2 : kHalfBox, width / 2, xml_text(text))};
}

Piece in_series(const std::vector<Piece>& pieces) {
  Piece whole;
  for (const Piece& piece : pieces) {
    if (whole.width > 0) {
      whole.track(fmt::format("M{} 0h{}", whole.width, kBend));
      whole.width += kBend;
    }
    whole.place(piece, whole.width, 0);
    whole.width += piece.width;
  }
  return whole;
}

/// The first stays on the main line, and the others branch off below it.
Piece in_parallel(const std::vector<Piece>& pieces) {
  if (pieces.size() <= 1) {
    return in_series(pieces);
  }
  Piece whole{.width = std::ranges::max(pieces, {}, &Piece::width).width + 4 * kBend};
  for (const Piece& piece : pieces) {
    const bool is_first = &piece == pieces.data();
    const int y = is_first ? 0 : std::max(whole.down + piece.up + kBend, 2 * kBend);
    const int exit = 2 * kBend + piece.width;
    if (is_first) {
      whole.track(fmt::format("M0 0h{}M{} 0H{}", 2 * kBend, exit, whole.width));
    } else {
      whole.track(
          fmt::format("M0 0q{0} 0 {0} {0}V{1}q0 {0} {0} {0}M{2} {3}H{4}q{0} 0 {0} -{0}V{0}q0 -{0} {0} -{0}",
                      kBend, y - kBend, exit, y, whole.width - 2 * kBend));
    }
    whole.place(piece, 2 * kBend, y);
  }
  return whole;
}

/// A track leads back over the piece, with `count` on it if the rounds are limited.
Piece looped(const Piece& piece, std::string_view count) {
  Piece whole{.width = piece.width + 2 * kBend};
  whole.place(piece, kBend, 0);
  const int top = std::max(piece.up + kBend, 2 * kBend);
  whole.track(
      fmt::format("M0 0h{0}q-{0} 0 -{0} -{0}V-{1}q0 -{0} {0} -{0}h{2}q{0} 0 {0} {0}V-{0}q0 {0} -{0} {0}h{0}",
                  kBend, top - kBend, piece.width));
  whole.up = top;
  if (!count.empty()) {
    whole.svg += fmt::format("<text x=\"{}\" y=\"{}\">{}</text>", whole.width / 2, -top - 3, count);
    whole.up += 2 * kBend;
  }
  return whole;
}

class Railroad {
 public:
  explicit Railroad(std::span<const Span> marks) : marks_(marks) {}

  /// Recurses as deep as the expression, which is at most `kMaxNesting`.
  [[nodiscard]] Piece draw(const Expression& expression) const {
    using Kind = Expression::Kind;
    const bool is_marked = std::ranges::any_of(marks_, [&](const Span& mark) {
      const Span& span = expression.span;
      return mark.source() == span.source() && mark.begin() <= span.begin() && span.end() <= mark.end();
    });
    switch (expression.kind) {
      case Kind::Sequence:
        return expression.items.empty() && is_marked ? box("ε", "literal", true)
                                                     : in_series(draw_items(expression));
      case Kind::Choice:
        return in_parallel(draw_items(expression));
      case Kind::Repeat:
        return draw_repeat(expression);
      case Kind::Name:
        return box(expression.text, "name", is_marked);
      case Kind::Literal:
        return box(expression.text, "literal", is_marked);
      default:
        return box(expression.span.text(), "literal", is_marked);
    }
  }

 private:
  [[nodiscard]] std::vector<Piece> draw_items(const Expression& expression) const {
    std::vector<Piece> pieces;
    for (const Expression& item : expression.items) {
      pieces.push_back(draw(item));
    }
    return pieces;
  }

  [[nodiscard]] Piece draw_repeat(const Expression& repeat) const {
    Piece piece = repeat.most == 0 ? Piece() : draw(repeat.items.front());
    if (repeat.most == kUnbounded) {
      piece = looped(piece, repeat.least > 1 ? fmt::format("{}+", repeat.least) : "");
    } else if (repeat.most > 1) {
      piece = looped(piece, repeat.least == repeat.most ? std::to_string(repeat.most)
                                                        : fmt::format("{}–{}", repeat.least, repeat.most));
    }
    return repeat.least == 0 ? in_parallel({piece, Piece()}) : piece;
  }

  std::span<const Span> marks_;
};

}  // namespace

std::string railroad_svg(const Rule& rule, std::span<const Span> marks) {
  std::vector<Piece> alternatives;
  for (const Alternative& alternative : rule.alternatives) {
    alternatives.push_back(Railroad(marks).draw(alternative.body));
  }
  const Piece end{.width = 1, .up = kBend, .down = kBend, .svg = "<path d=\"M1 -7v14\"/>"};
  const Piece whole = in_series({end, in_parallel(alternatives), end});
  return fmt::format("<svg width=\"{0}\" height=\"{1}\" viewBox=\"-2 {2} {0} {1}\">{3}</svg>",
                     whole.width + 4, whole.up + whole.down + 4, -whole.up - 2, whole.svg);
}

}  // namespace gramprobe
