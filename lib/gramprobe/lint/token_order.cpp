#include "gramprobe/lint/token_order.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <vector>

#include "gramprobe/base/tuple_set.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {
namespace {

/// Bounds the graph at about 100 MB. SQL scanners with a thousand keywords need under a tenth of it.
constexpr std::size_t kMostOrderEdges = 10'000'000;

using StepKind = TokenRule::ModeChange::Kind;

std::set<Mode> modes_that_push(const TokenMachine& machine) {
  std::set<Mode> modes;
  for (const Mode mode : machine.modes()) {
    for (const PatternId id : machine.rules_in(mode, true)) {
      Mode current = mode;
      for (const ModeStep& step : machine.rule(id).mode_steps) {
        if (step.kind == StepKind::Push) {
          modes.insert(current);
        }
        current = step.kind == StepKind::Pop ? current : step.mode;
      }
    }
  }
  return modes;
}

/// The vertices are the terminals, then one for "after each terminal", then the positions. An edge says that
/// whatever token can come next from its end can come next from its start.
class OrderGraph {
 public:
  OrderGraph(const TokenMachine& machine, std::size_t terminal_count)
      : machine_(machine),
        dfa_(machine.dfa()),
        terminal_count_(terminal_count),
        popped_(modes_that_push(machine)) {}

  std::optional<Digraph> build() && {
    link_to_mode(after(kEndOfInput), kInitialMode, kDeadState);
    for (std::size_t next = 0; next < positions_.size(); ++next) {
      if (graph_.edges.size() > kMostOrderEdges) {
        return std::nullopt;
      }
      visit(vertex_at(next),
            {DfaState(positions_[next][0]), DfaState(positions_[next][1]), positions_[next][2] != 0});
    }
    graph_.size = vertex_at(positions_.size());
    return std::move(graph_);
  }

 private:
  using Vertex = Digraph::Vertex;

  struct Position {
    DfaState state;    ///< Of the match under way.
    DfaState earlier;  ///< Of the match before, carried on over the same characters.
    bool has_text = false;
  };

  [[nodiscard]] Vertex after(Terminal token) const {
    return static_cast<Vertex>(terminal_count_ + token.index());
  }
  [[nodiscard]] Vertex vertex_at(std::size_t index) const {
    return static_cast<Vertex>(2 * terminal_count_ + index);
  }

  void link(Vertex from, const Position& to) {
    const auto added = positions_.add({to.state.index(), to.earlier.index(), to.has_text ? 1U : 0U});
    if (const Digraph::Edge edge(from, vertex_at(added.number));
        graph_.edges.empty() || graph_.edges.back() != edge) {
      graph_.edges.push_back(edge);
    }
  }

  void link_to_mode(Vertex from, Mode mode, DfaState earlier) {
    link(from, {machine_.start(mode, false), earlier});
    link(from, {machine_.start(mode, true), earlier});
  }

  [[nodiscard]] bool surely_matches(DfaState state) const {
    return std::ranges::any_of(dfa_.matches(state),
                               [&](PatternId id) { return !machine_.rule(id).is_guarded; });
  }

  /// One state for all that forbid the same texts, as the ends of a thousand keywords do.
  DfaState representative(DfaState ended) {
    std::vector<std::pair<CharClass, DfaState>> behaviour;
    for (const Dfa::Edge& edge : dfa_.edges(ended)) {
      behaviour.emplace_back(edge.on, surely_matches(edge.target) ? kDeadState : edge.target);
    }
    return behaviour.empty() ? kDeadState
                             : representatives_.try_emplace(std::move(behaviour), ended).first->second;
  }

  void end_match(Vertex from, PatternId id, Mode mode, DfaState ended) {
    const ScanRule& rule = machine_.rule(id);
    if (rule.action == ScanRule::Action::Reject) {
      return;
    }
    if (rule.action == ScanRule::Action::Emit) {
      graph_.edges.emplace_back(from, rule.terminal.index());
      from = after(rule.terminal);
    }
    const DfaState earlier = rule.trailing ? kDeadState : representative(ended);
    if (rule.mode_steps.empty() || rule.mode_steps.back().kind != StepKind::Pop) {
      link_to_mode(from, rule.mode_steps.empty() ? mode : rule.mode_steps.back().mode, earlier);
      return;
    }
    for (const Mode below : popped_) {
      link_to_mode(from, below, earlier);
    }
  }

  void visit(Vertex vertex, const Position& at) {
    const Mode mode = machine_.mode_of(at.state);
    if (!dfa_.is_expanded(at.state)) {
      for (const PatternId id : dfa_.contenders(at.state)) {
        end_match(vertex, id, mode, kDeadState);
      }
      return;
    }
    for (const PatternId id : dfa_.matches(at.state)) {
      if (at.has_text || !machine_.rule(id).mode_steps.empty()) {
        end_match(vertex, id, mode, at.has_text ? at.state : kDeadState);
      }
      if (at.has_text && !machine_.rule(id).is_guarded) {
        break;
      }
    }
    const bool is_watched = at.earlier != kDeadState && dfa_.is_expanded(at.earlier);
    for (const Dfa::Edge& edge : dfa_.edges(at.state)) {
      const DfaState earlier = is_watched ? dfa_.next(at.earlier, edge.on) : kDeadState;
      if (!surely_matches(earlier)) {
        link(vertex, {edge.target, earlier, true});
      }
    }
  }

  const TokenMachine& machine_;
  const Dfa& dfa_;
  std::size_t terminal_count_;
  std::set<Mode> popped_;
  std::map<std::vector<std::pair<CharClass, DfaState>>, DfaState> representatives_;
  TupleSet positions_;
  Digraph graph_;
};

}  // namespace

std::optional<TokenOrder> TokenOrder::of(const TokenMachine& machine, std::size_t terminal_count) {
  if (!machine.is_self_contained()) {
    return std::nullopt;
  }
  try {
    const std::optional<Digraph> inclusions = OrderGraph(machine, terminal_count).build();
    return inclusions ? std::optional(TokenOrder(*inclusions, terminal_count)) : std::nullopt;
  } catch (const LimitError&) {
    return std::nullopt;
  }
}

}  // namespace gramprobe
