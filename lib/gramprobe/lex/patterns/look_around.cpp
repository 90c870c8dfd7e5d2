#include "gramprobe/lex/patterns/look_around.hpp"

#include <algorithm>
#include <iterator>
#include <set>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/grammar/walk.hpp"

namespace gramprobe {
namespace {

using Look = Expression::Look;
using Positions = std::set<std::size_t>;

class PositionMatcher {
 public:
  PositionMatcher(std::string_view text, bool goes_back, Budget& budget)
      : text_(text), goes_back_(goes_back), budget_(budget) {}

  Positions after(const Expression& pattern, Positions from) {
    if (from.empty() || !budget_.spend(from.size())) {
      return {};
    }
    if (pattern.look != Look::None) {
      std::erase_if(from, [&](std::size_t at) { return !holds(pattern, at); });
      return from;
    }
    switch (pattern.kind) {
      case Expression::Kind::Sequence:
        for (std::size_t index = 0; index < pattern.items.size(); ++index) {
          from = after(pattern.items[goes_back_ ? pattern.items.size() - 1 - index : index], std::move(from));
        }
        return from;
      case Expression::Kind::Choice:
        return after_any(pattern.items, from);
      case Expression::Kind::Repeat:
        return after_repeat(pattern, std::move(from));
      default:
        return after_character(pattern.characters, from);
    }
  }

 private:
  bool holds(const Expression& look, std::size_t at) {
    PositionMatcher inner(text_, look.look == Look::Behind || look.look == Look::NotBehind, budget_);
    return inner.after(look.items.front(), {at}).empty() ==
           (look.look == Look::NotAhead || look.look == Look::NotBehind);
  }

  Positions after_any(const std::vector<Expression>& patterns, const Positions& from) {
    Positions all;
    for (const Expression& pattern : patterns) {
      all.merge(after(pattern, from));
    }
    return all;
  }

  Positions after_repeat(const Expression& repeat, Positions fresh) {
    for (std::uint32_t count = 0; count < repeat.least; ++count) {
      fresh = after(repeat.items.front(), std::move(fresh));
    }
    Positions all = fresh;
    for (std::uint32_t count = repeat.least; count < repeat.most && !fresh.empty(); ++count) {
      fresh = after(repeat.items.front(), std::move(fresh));
      std::erase_if(fresh, [&](std::size_t at) { return !all.insert(at).second; });
    }
    return all;
  }

  [[nodiscard]] Positions after_character(const CharSet& characters, const Positions& from) const {
    Positions to;
    for (const std::size_t at : from) {
      if (at == (goes_back_ ? 0 : text_.size())) {
        continue;
      }
      const std::size_t begin = goes_back_ ? previous(at) : at;
      if (std::size_t end = begin; characters.contains(next_code_point(text_, end))) {
        to.insert(goes_back_ ? begin : end);
      }
    }
    return to;
  }

  [[nodiscard]] std::size_t previous(std::size_t at) const {
    do {
      --at;
    } while (at > 0 && (static_cast<unsigned char>(text_[at]) & 0xC0U) == 0x80U);
    return at;
  }

  std::string_view text_;
  bool goes_back_;
  Budget& budget_;
};

}  // namespace

bool looks_around(const Expression& pattern) {
  return pattern.look != Look::None || std::ranges::any_of(pattern.items, looks_around);
}

std::vector<std::size_t> ends_of_match(const Expression& pattern, std::string_view text, std::size_t begin,
                                       Budget& budget) {
  const Positions ends = PositionMatcher(text, false, budget).after(pattern, {begin});
  bool is_lazy = false;
  walk(pattern, [&](const Expression& node) { is_lazy = is_lazy || !node.is_greedy; });
  return {ends.begin(), is_lazy && !ends.empty() ? std::next(ends.begin()) : ends.end()};
}

}  // namespace gramprobe
