#include "gramprobe/lower/ebnf_automaton.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace gramprobe {
namespace {

using Kind = Expression::Kind;
using State = RuleAutomaton::State;

/// What one automaton under construction shares with those of the differences inside it.
struct Expansion {
  const SymbolTable& table;
  SizeLimit& limit;
  Span cause{};
  std::unordered_set<Nonterminal> open_rules{};
  std::size_t depth = 0;
  bool is_regular = true;
};

/// Thompson's construction, with one path for each tree of the expression.
class Draft {
 public:
  Draft(Expansion& expansion, bool expands_rules) : expansion_(expansion), expands_rules_(expands_rules) {}

  /// Adds no edge into `from` and none out of `to`, so alternatives can share both.
  void connect(const Expression& expression, State from, State to) {
    constexpr std::size_t kDeepest = 5 * kMaxNesting;
    expansion_.limit.charge(1, expansion_.cause);
    expansion_.is_regular = expansion_.is_regular && expansion_.depth < kDeepest;
    if (expansion_.is_regular) {
      ++expansion_.depth;
      connect_by_kind(expression, from, to);
      --expansion_.depth;
    }
  }

  DifferenceAutomata difference(const Expression& except) {
    connect(except.items[0], RuleNfa::kFirst, RuleNfa::kAccept);
    connect(except.items[1], RuleNfa::kFirst, RuleNfa::kReject);
    return {.all = finish(1), .ambiguous = finish(2)};
  }

  /// For the strings with at least so many paths.
  [[nodiscard]] RuleAutomaton finish(std::ptrdiff_t paths) const {
    const auto charge = [&](std::size_t steps, std::size_t) {
      expansion_.limit.charge(steps, expansion_.cause);
    };
    return minimal_automaton(nfa_, charge, paths);
  }

 private:
  State add_state() { return nfa_.nodes.add({}); }
  void link(State from, State to) { nfa_.nodes[from].free_moves.push_back(to); }

  State extend(const Expression& expression, State from) {
    const State to = add_state();
    connect(expression, from, to);
    return to;
  }

  void connect_by_kind(const Expression& expression, State from, State to) {
    const std::vector<Expression>& items = expression.items;
    if (expression.kind == Kind::Sequence && items.empty()) {
      link(from, to);
    } else if (expression.kind == Kind::Sequence) {
      for (const Expression& item : std::span(items).first(items.size() - 1)) {
        from = extend(item, from);
      }
      connect(items.back(), from, to);
    } else if (expression.kind == Kind::Choice) {
      for (const Expression& item : items) {
        connect(item, from, to);
      }
    } else if (expression.kind == Kind::Repeat) {
      connect_repeat(expression, from, to);
    } else if (expression.kind == Kind::Except) {
      const DifferenceAutomata inner = Draft(expansion_, true).difference(expression);
      embed(inner.all, from, to);
      embed(inner.ambiguous, from, to);
    } else {
      connect_leaf(expression, from, to);
    }
  }

  void connect_repeat(const Expression& repeat, State from, State to) {
    const Expression& item = repeat.items.front();
    const bool loops = repeat.most == kUnbounded;
    const std::uint32_t copies = loops ? std::max(repeat.least, 1U) : repeat.most;
    for (std::uint32_t done = 0; done < copies; ++done) {
      if (done >= repeat.least) {
        link(from, to);
      }
      const State entry = add_state();
      link(from, entry);
      from = extend(item, entry);
      if (loops && done + 1 == copies) {
        link(from, entry);
      }
    }
    link(from, to);
  }

  void connect_leaf(const Expression& leaf, State from, State to) {
    if (expands_rules_ && leaf.kind == Kind::Name) {
      if (const std::optional<Nonterminal> rule = expansion_.table.find_rule(leaf.text)) {
        expansion_.is_regular = expansion_.open_rules.insert(*rule).second;
        for (const Expression* body : expansion_.table.bodies(*rule)) {
          connect(*body, from, to);
        }
        expansion_.open_rules.erase(*rule);
        return;
      }
    }
    const std::vector<SymbolSet> positions = expansion_.table.positions(leaf);
    for (const SymbolSet& symbols : positions) {
      expansion_.limit.charge(symbols.size(), expansion_.cause);
      const State next = &symbols == &positions.back() ? to : add_state();
      for (const Symbol symbol : symbols) {
        nfa_.nodes[from].edges.push_back({symbol, next, &leaf});
      }
      from = next;
    }
  }

  void embed(const RuleAutomaton& inner, State from, State to) {
    const std::size_t offset = nfa_.nodes.size();
    link(from, State(offset));
    for (const RuleAutomaton::StateInfo& state : inner.states) {
      const State copy = nfa_.nodes.add({.edges = state.edges});
      for (RuleAutomaton::Edge& edge : nfa_.nodes[copy].edges) {
        edge.target = State(offset + edge.target.index());
      }
      if (state.accepts) {
        link(copy, to);
      }
    }
  }

  Expansion& expansion_;
  bool expands_rules_;
  RuleNfa nfa_;
};

}  // namespace

RuleAutomaton rule_automaton(std::span<const Expression* const> bodies, const SymbolTable& table,
                             SizeLimit& limit) {
  Expansion expansion{
      .table = table, .limit = limit, .cause = bodies.empty() ? Span() : bodies.front()->span};
  Draft draft(expansion, false);
  for (const Expression* body : bodies) {
    draft.connect(*body, RuleNfa::kFirst, RuleNfa::kAccept);
  }
  if (!expansion.is_regular) {
    throw LimitError(expansion.cause, "this rule is nested too deeply to be read as an automaton");
  }
  return draft.finish(1);
}

std::optional<DifferenceAutomata> difference_automata(const Expression& except, const SymbolTable& table,
                                                      SizeLimit& limit) {
  Expansion expansion{.table = table, .limit = limit, .cause = except.span};
  DifferenceAutomata automata = Draft(expansion, true).difference(except);
  return expansion.is_regular ? std::optional(std::move(automata)) : std::nullopt;
}

}  // namespace gramprobe
