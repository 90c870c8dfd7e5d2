#include "gramprobe/parse/engines/backtrack.hpp"

#include <algorithm>
#include <cstdint>

#include <fmt/core.h>

#include "gramprobe/base/digraph.hpp"
#include "gramprobe/base/words.hpp"

namespace gramprobe {

class BacktrackingParser::Search {
 public:
  Search(const BacktrackingParser& parser, Tokens tokens, const Tracer& tracer)
      : parser_(parser),
        grammar_(parser.grammar_),
        tokens_(tokens),
        tracer_(tracer),
        innermost_(grammar_.nonterminals().size(), kBottom) {
    slots_.push_back({});
    for (std::size_t position = 0; position < tokens.size(); ++position) {
      places_.emplace_back(tokens[position], static_cast<Position>(position));
    }
    std::ranges::sort(places_);
    slots_.back().latest = static_cast<Position>(tokens.size());
  }

  DerivationList run(Nonterminal start, std::size_t most, Budget& budget) {
    DerivationList found;
    push(start);
    while (budget.spend() && slots_.size() <= kStackLimit) {
      if (top_ == kBottom && position() == tokens_.size()) {
        trace(TraceStep::Action::Accept);
        found.derivations.push_back(derivation());
        if (found.derivations.size() == most) {
          break;
        }
      } else if (step()) {
        continue;
      } else {
        trace(TraceStep::Action::Backtrack);
      }
      if (!take_next_alternative()) {
        found.is_complete = true;
        break;
      }
    }
    return found;
  }

 private:
  using SlotId = Id<struct SlotTag>;
  using Position = std::int32_t;

  static constexpr SlotId kBottom{0};
  static constexpr std::size_t kTracedDepth = 64;

  /// A symbol on the stack, or the mark where an expanded nonterminal ends. The stack is a linked list that
  /// is never changed, so going back only needs the old top.
  struct Slot {
    Symbol symbol{};
    SlotId below{};
    Position latest =
        0;  ///< After this position, the input cannot supply what the stack holds from here down.

    bool is_mark = false;
    Position begin = 0;
    SlotId outer{};           ///< The mark of the nearest ancestor with the same nonterminal.
    Position inner_end = -1;  ///< Where the same nonterminal, begun at the same token, ended inside this one.
  };

  /// An expansion, and all that is needed to make it again with its next alternative.
  struct Choice {
    SlotId slot;
    SlotId mark;
    std::uint32_t alternatives_tried;
    std::size_t closed_count;
  };

  /// A mark that was passed, with what that overwrote.
  struct Closed {
    SlotId mark;
    Position outer_inner_end;
  };

  Slot& at(SlotId id) { return slots_[id.index()]; }
  [[nodiscard]] std::size_t position() const { return static_cast<std::size_t>(position_); }

  void push(Symbol symbol) {
    Position latest = at(top_).latest;
    if (symbol.is_nonterminal()) {
      latest -= parser_.is_nullable_[symbol.index()] ? 0 : 1;
    } else {
      const auto next = std::ranges::lower_bound(places_, std::pair(symbol.terminal(), latest));
      latest = next != places_.begin() && (next - 1)->first == symbol.terminal() ? (next - 1)->second : -1;
    }
    slots_.push_back({.symbol = symbol, .below = top_, .latest = latest});
    top_ = SlotId(slots_.size() - 1);
  }

  /// Makes one move; false at a dead end.
  bool step() {
    if (top_ == kBottom) {
      return false;
    }
    const Slot& slot = at(top_);
    if (slot.is_mark) {
      return close();
    }
    if (slot.symbol.is_nonterminal()) {
      return open();
    }
    if (position() == tokens_.size() || slot.symbol != tokens_[position()]) {
      return false;
    }
    trace(TraceStep::Action::Match);
    ++position_;
    top_ = slot.below;
    return true;
  }

  bool open() {
    Slot mark = at(top_);
    const Nonterminal symbol = mark.symbol.nonterminal();
    mark.is_mark = true;
    mark.begin = position_;
    mark.outer = innermost_[symbol];
    mark.latest = at(mark.below).latest;
    if (repeats_outer(mark)) {
      mark.latest = std::min(mark.latest, at(mark.outer).latest - 1);
      if (position_ > std::min(mark.latest, at(top_).latest)) {
        return false;
      }
    }
    slots_.push_back(mark);
    innermost_[symbol] = SlotId(slots_.size() - 1);
    choices_.push_back({top_, innermost_[symbol], 0, closed_.size()});
    return expand(choices_.back());
  }

  bool close() {
    const Slot& mark = at(top_);
    if (mark.inner_end == position_) {
      return false;
    }
    closed_.push_back({top_, at(mark.outer).inner_end});
    if (repeats_outer(mark)) {
      at(mark.outer).inner_end = position_;
    }
    innermost_[mark.symbol.nonterminal()] = mark.outer;
    top_ = mark.below;
    return true;
  }

  bool repeats_outer(const Slot& mark) { return mark.outer != kBottom && at(mark.outer).begin == mark.begin; }

  /// Takes the choice's next alternative, if it has one.
  bool expand(Choice& choice) {
    const auto alternatives = grammar_.alternatives(at(choice.mark).symbol.nonterminal());
    if (choice.alternatives_tried == alternatives.size()) {
      return false;
    }
    const Production production = alternatives[choice.alternatives_tried++];
    position_ = at(choice.mark).begin;
    top_ = choice.slot;
    trace(TraceStep::Action::Expand, production);
    top_ = choice.mark;
    slots_.resize(choice.mark.next().index());
    const Symbols rhs = grammar_.rhs(production);
    std::for_each(rhs.rbegin(), rhs.rend(), [&](Symbol symbol) { push(symbol); });
    return true;
  }

  bool take_next_alternative() {
    for (; !choices_.empty(); choices_.pop_back()) {
      Choice& choice = choices_.back();
      for (; closed_.size() > choice.closed_count; closed_.pop_back()) {
        const Slot& mark = at(closed_.back().mark);
        at(mark.outer).inner_end = closed_.back().outer_inner_end;
        innermost_[mark.symbol.nonterminal()] = closed_.back().mark;
      }
      if (expand(choice)) {
        return true;
      }
      innermost_[at(choice.mark).symbol.nonterminal()] = at(choice.mark).outer;
    }
    return false;
  }

  Derivation derivation() {
    Derivation productions;
    for (const Choice& choice : choices_) {
      const auto alternatives = grammar_.alternatives(at(choice.mark).symbol.nonterminal());
      productions.push_back(alternatives[choice.alternatives_tried - 1]);
    }
    return productions;
  }

  void trace(TraceStep::Action action, Production production = {}) {
    if (!tracer_) {
      return;
    }
    std::vector<Symbol> stack;
    for (SlotId id = top_; id != kBottom && stack.size() < kTracedDepth; id = at(id).below) {
      if (!at(id).is_mark) {
        stack.push_back(at(id).symbol);
      }
    }
    std::reverse(stack.begin(), stack.end());
    tracer_({.action = action, .stack = stack, .position = position(), .production = production});
  }

  const BacktrackingParser& parser_;
  const Grammar& grammar_;
  Tokens tokens_;
  const Tracer& tracer_;
  std::vector<std::pair<Terminal, Position>> places_;  ///< Where each token occurs, sorted.

  std::vector<Slot> slots_;
  SlotId top_ = kBottom;
  Position position_ = 0;
  IdVector<Nonterminal, SlotId> innermost_;  ///< The nearest mark of each nonterminal on the stack.
  std::vector<Choice> choices_;
  std::vector<Closed> closed_;
};

BacktrackingParser::BacktrackingParser(const Grammar& grammar) : grammar_(grammar) {
  HornClauses<Symbol> clauses(grammar.symbol_bound());
  for (const Production production : grammar.productions()) {
    clauses.add(grammar.lhs(production), grammar.rhs(production));
  }
  is_nullable_ = std::move(clauses).solve();
}

ParseResult BacktrackingParser::parse(Nonterminal start, Tokens tokens, Budget& budget,
                                      const Tracer& tracer) const {
  DerivationList found = list(start, tokens, 1, budget, tracer);
  if (!found.derivations.empty()) {
    return {.verdict = Verdict::Accepted, .derivation = std::move(found.derivations.front())};
  }
  if (found.is_complete) {
    return {.verdict = Verdict::Rejected};
  }
  return budget.exhausted()
             ? gave_up()
             : gave_up(fmt::format("its stack passed the limit of {}", counted(kStackLimit, "symbol")));
}

DerivationList BacktrackingParser::list(Nonterminal start, Tokens tokens, std::size_t most, Budget& budget,
                                        const Tracer& tracer) const {
  return Search(*this, tokens, tracer).run(start, most, budget);
}

}  // namespace gramprobe
