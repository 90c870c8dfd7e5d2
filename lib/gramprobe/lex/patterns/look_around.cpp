#include "gramprobe/lex/patterns/look_around.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/grammar/walk.hpp"

namespace gramprobe {
namespace {

using Look = Expression::Look;

/// In the order in which a backtracking matcher would come to them.
using Positions = std::vector<std::size_t>;

void keep_firsts(Positions& positions) {
  std::set<std::size_t> seen;
  std::erase_if(positions, [&](std::size_t at) { return !seen.insert(at).second; });
}

class PositionMatcher {
 public:
  PositionMatcher(std::string_view text, bool goes_back, Budget& budget)
      : text_(text), goes_back_(goes_back), budget_(budget) {}

  Positions after(const Expression& pattern, std::size_t from) {
    if (!budget_.spend()) {
      return {};
    }
    if (pattern.look != Look::None) {
      return holds(pattern, from) ? Positions{from} : Positions();
    }
    switch (pattern.kind) {
      case Expression::Kind::Sequence:
        return after_each(pattern.items, from);
      case Expression::Kind::Choice:
        return after_any(pattern.items, from);
      case Expression::Kind::Repeat:
        return after_repeat(pattern, from);
      default:
        return after_character(pattern.characters, from);
    }
  }

 private:
  bool holds(const Expression& look, std::size_t at) {
    PositionMatcher inner(text_, look.look == Look::Behind || look.look == Look::NotBehind, budget_);
    return inner.after(look.items.front(), at).empty() ==
           (look.look == Look::NotAhead || look.look == Look::NotBehind);
  }

  Positions after_each(const std::vector<Expression>& patterns, std::size_t from) {
    Positions all{from};
    for (std::size_t index = 0; index < patterns.size() && !all.empty(); ++index) {
      for (const std::size_t at : std::exchange(all, {})) {
        std::ranges::copy(after(patterns[goes_back_ ? patterns.size() - 1 - index : index], at),
                          std::back_inserter(all));
      }
      keep_firsts(all);
    }
    return all;
  }

  Positions after_any(const std::vector<Expression>& patterns, std::size_t from) {
    Positions all;
    for (const Expression& pattern : patterns) {
      std::ranges::copy(after(pattern, from), std::back_inserter(all));
    }
    return all;
  }

  /// Depth first. A lazy loop may end before it goes round, and a greedy one after.
  Positions after_repeat(const Expression& repeat, std::size_t from) {
    struct Visit {
      std::size_t at;
      std::uint32_t rounds;
      bool ends;
    };
    Positions all;
    std::set<std::pair<std::size_t, std::uint32_t>> seen;
    for (std::vector<Visit> waiting{{from, 0, false}}; !waiting.empty();) {
      const Visit visit = waiting.back();
      waiting.pop_back();
      all.insert(all.end(), visit.ends ? 1 : 0, visit.at);
      if (visit.ends || !seen.emplace(visit.at, visit.rounds).second) {
        continue;
      }
      const auto ending = std::ssize(waiting);
      if (visit.rounds >= repeat.least) {
        waiting.push_back({visit.at, 0, true});
      }
      const std::uint32_t rounds =
          repeat.most == kUnbounded ? std::min(visit.rounds + 1, repeat.least) : visit.rounds + 1;
      for (const std::size_t at :
           visit.rounds < repeat.most ? after(repeat.items.front(), visit.at) : Positions()) {
        waiting.insert(waiting.begin() + ending + (repeat.is_greedy && visit.rounds >= repeat.least ? 1 : 0),
                       {at, rounds, false});
      }
    }
    return all;
  }

  [[nodiscard]] Positions after_character(const CharSet& characters, std::size_t from) const {
    if (from == (goes_back_ ? 0 : text_.size())) {
      return {};
    }
    const std::size_t begin = goes_back_ ? previous(from) : from;
    std::size_t end = begin;
    return characters.contains(next_code_point(text_, end)) ? Positions{goes_back_ ? begin : end}
                                                            : Positions();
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
  Positions ends = PositionMatcher(text, false, budget).after(pattern, begin);
  bool is_lazy = false;
  walk(pattern, [&](const Expression& node) { is_lazy = is_lazy || !node.is_greedy; });
  ends.resize(is_lazy ? std::min<std::size_t>(ends.size(), 1) : ends.size());
  std::ranges::sort(ends);
  return ends;
}

}  // namespace gramprobe
