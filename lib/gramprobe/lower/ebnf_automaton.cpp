#include "gramprobe/lower/ebnf_automaton.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace gramprobe {
namespace {

using Kind = Expression::Kind;
using State = RuleAutomaton::State;
using Edge = RuleAutomaton::Edge;

/// What one automaton under construction shares with those of the differences inside it.
struct Expansion {
  const SymbolTable& table;
  SizeLimit& limit;
  Span cause{};
  std::unordered_set<Nonterminal> open_rules{};
  std::size_t depth = 0;
  bool is_regular = true;
};

/// A nondeterministic automaton that accepts what leads to `kAccept` and does not also lead to `kReject`.
/// It has one path for each tree of the expression.
class Draft {
 public:
  static constexpr State kFirst{0};
  static constexpr State kAccept{1};
  static constexpr State kReject{2};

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
    connect(except.items[0], kFirst, kAccept);
    connect(except.items[1], kFirst, kReject);
    return {.all = finish(1), .ambiguous = finish(2)};
  }

  /// For the strings with at least so many paths. A subset holds a state once for each path, up to that many.
  RuleAutomaton finish(std::ptrdiff_t paths) {
    RuleAutomaton automaton;
    std::vector<std::vector<State>> subsets{{kFirst}};
    std::map<std::vector<State>, State> known{{subsets.front(), State(0)}};
    while (automaton.states.size() < subsets.size()) {
      const std::vector<State> members = closure(subsets[automaton.states.size()], paths);
      RuleAutomaton::StateInfo state{.accepts = std::ranges::count(members, kAccept) == paths &&
                                                !std::ranges::binary_search(members, kReject)};
      for (Move& move : moves(members, paths)) {
        const auto [entry, is_new] = known.emplace(move.targets, subsets.size());
        if (is_new) {
          subsets.push_back(std::move(move.targets));
        }
        state.edges.push_back({move.symbol, entry->second, move.written});
      }
      automaton.states.add(std::move(state));
    }
    return minimised(std::move(automaton));
  }

 private:
  struct Node {
    std::vector<Edge> edges{};
    std::vector<State> free_moves{};
  };

  struct Move {
    Symbol symbol{};
    const Expression* written{};
    std::vector<State> targets{};
  };

  State add_state() { return nodes_.add({}); }
  void link(State from, State to) { nodes_[from].free_moves.push_back(to); }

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
        nodes_[from].edges.push_back({symbol, next, &leaf});
      }
      from = next;
    }
  }

  void embed(const RuleAutomaton& inner, State from, State to) {
    const std::size_t offset = nodes_.size();
    link(from, State(offset));
    for (const RuleAutomaton::StateInfo& state : inner.states) {
      const State copy = nodes_.add({.edges = state.edges});
      for (Edge& edge : nodes_[copy].edges) {
        edge.target = State(offset + edge.target.index());
      }
      if (state.accepts) {
        link(copy, to);
      }
    }
  }

  /// In ascending order.
  std::vector<State> closure(std::vector<State> members, std::ptrdiff_t paths) {
    std::unordered_map<State, std::ptrdiff_t> arrivals;
    for (const State member : members) {
      ++arrivals[member];
    }
    for (std::size_t next = 0; next < members.size(); ++next) {
      const Node& node = nodes_[members[next]];
      expansion_.limit.charge(1 + node.edges.size() + node.free_moves.size(), expansion_.cause);
      for (const State target : node.free_moves) {
        if (++arrivals[target] <= paths) {
          members.push_back(target);
        }
      }
    }
    std::ranges::sort(members);
    return members;
  }

  /// In source order.
  [[nodiscard]] std::vector<Move> moves(const std::vector<State>& members, std::ptrdiff_t paths) const {
    std::vector<Move> moves;
    std::map<Symbol, std::size_t> by_symbol;
    for (const State member : members) {
      for (const Edge& edge : nodes_[member].edges) {
        const auto [entry, is_new] = by_symbol.emplace(edge.symbol, moves.size());
        if (is_new) {
          moves.push_back({edge.symbol, edge.written});
        }
        moves[entry->second].targets.push_back(edge.target);
      }
    }
    for (Move& move : moves) {
      std::ranges::sort(move.targets);
      std::vector<State> kept;
      for (const State target : move.targets) {
        if (std::ssize(kept) < paths || *(kept.end() - paths) != target) {
          kept.push_back(target);
        }
      }
      move.targets = std::move(kept);
    }
    std::ranges::stable_sort(moves, {}, [](const Move& move) { return move.written->span.begin(); });
    return moves;
  }

  Expansion& expansion_;
  bool expands_rules_;
  IdVector<State, Node> nodes_{3};
};

}  // namespace

RuleAutomaton rule_automaton(std::span<const Expression* const> bodies, const SymbolTable& table,
                             SizeLimit& limit) {
  Expansion expansion{
      .table = table, .limit = limit, .cause = bodies.empty() ? Span() : bodies.front()->span};
  Draft draft(expansion, false);
  for (const Expression* body : bodies) {
    draft.connect(*body, Draft::kFirst, Draft::kAccept);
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
