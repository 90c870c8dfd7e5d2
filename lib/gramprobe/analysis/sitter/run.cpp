#include "gramprobe/analysis/sitter/run.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "gramprobe/analysis/sitter/actions.hpp"

namespace gramprobe::sitter {
namespace {

/// A token may be empty, so a repetition of one could go on for ever. No grammar needs so many in a row.
constexpr std::uint32_t kMostEmptyTokens = 32;

/// In the steps of Earley's parser. It weighs memory as much as time.
constexpr std::uint64_t kStepsPerMove = 20;

class Stacks {
 public:
  Stacks(Automaton& automaton, const NextToken& next, Budget& budget)
      : automaton_(automaton), next_(next), budget_(budget) {}

  Run run(std::span<const State> starts, std::uint32_t offset) && {
    for (const State start : starts) {
      waiting_[{offset, 0}].emplace(start, nodes_.add({start}));
    }
    Tops farthest;
    while (!waiting_.empty() && !accepted_ && !budget_.exhausted()) {
      auto first = waiting_.extract(waiting_.begin());
      farthest = std::move(first.mapped());
      advance(first.key(), farthest);
    }
    Run result{.is_accepted = accepted_.has_value()};
    std::vector<TreeId> trees;
    for (NodeId node = accepted_.value_or(farthest.begin()->second); !nodes_[node].links.empty();
         node = nodes_[node].links.front().below) {
      trees.push_back(nodes_[node].links.front().tree);
    }
    write(std::move(trees), result);
    result.states.push_back(accepted_ ? state_at_end_ : farthest.begin()->first);
    for (const auto& [state, node] : farthest) {
      result.last_states.push_back(state);
    }
    return result;
  }

 private:
  using NodeId = Id<struct SitterNodeTag>;
  using TreeId = Id<struct SitterTreeTag>;
  using Tops = std::map<State, NodeId>;
  using Place = std::pair<std::uint32_t, std::uint32_t>;  ///< An offset, and the empty tokens read there.

  struct Tree {
    std::optional<Nonterminal> variable{};
    std::vector<TreeId> children{};  ///< The last first.
    Token token{};
    State state{};  ///< In which the token was asked for.
    std::int64_t dynamic = 0;
    bool has_rival = false;
  };

  struct Link {
    NodeId below;
    TreeId tree;
  };

  struct Node {
    State state{};
    std::vector<Link> links{};
  };

  /// The reductions from a node through one of its links, or through none for the first node of all.
  struct Task {
    NodeId node;
    std::optional<Link> link;
    State asker;
  };

  void advance(Place place, const Tops& tops) {
    std::map<Token, std::vector<Task>> tasks;
    for (const auto& [state, node] : tops) {
      const std::optional<Token> token = next_(state, place.first);
      if (!token) {
        continue;
      }
      for (const Link& link : nodes_[node].links) {
        tasks[*token].push_back({node, link, state});
      }
      if (nodes_[node].links.empty()) {
        tasks[*token].push_back({node, std::nullopt, state});
      }
    }
    for (auto& [token, open] : tasks) {
      const Place after{token.end, token.end == place.first ? place.second + 1 : 0};
      if (after.second <= kMostEmptyTokens) {
        act_on(token, after, std::move(open));
      }
    }
  }

  // Nothing but a whole input is empty, so a new link can be only the first of a path that reduces.
  void act_on(const Token& token, Place after, std::vector<Task> tasks) {
    Tops reduced;
    for (std::size_t done = 0; done < tasks.size() && budget_.spend(kStepsPerMove);) {
      const Task task = tasks[done++];
      const State state = nodes_[task.node].state;
      const Actions actions = actions_on(automaton_, state, token.terminal);
      for (const ItemId item : actions.reductions) {
        if (automaton_.info(item).variable) {
          reduce(task, automaton_.info(item), reduced, tasks);
        } else {
          accepted_ = task.node;
          state_at_end_ = task.asker;
        }
      }
      if (actions.shifts && (!task.link || task.link->tree == nodes_[task.node].links.front().tree)) {
        const NodeId target = node_for(automaton_.go(state, token.terminal), waiting_[after]);
        nodes_[target].links.push_back({task.node, trees_.add({.token = token, .state = task.asker})});
      }
    }
  }

  NodeId node_for(State state, Tops& tops) {
    const auto [entry, is_new] = tops.try_emplace(state, nodes_.size());
    return is_new ? nodes_.add({state}) : entry->second;
  }

  void reduce(const Task& task, const ItemInfo& item, Tops& reduced, std::vector<Task>& tasks) {
    std::vector<std::pair<NodeId, Tree>> paths{
        {task.node, {.variable = item.variable, .dynamic = item.dynamic}}};
    while (!paths.empty() && budget_.spend(kStepsPerMove)) {
      auto [node, tree] = std::move(paths.back());
      paths.pop_back();
      if (tree.children.size() == item.dot) {
        const NodeId target = node_for(automaton_.go(nodes_[node].state, *item.variable), reduced);
        if (const std::optional<Link> link = join(target, node, std::move(tree))) {
          tasks.push_back({target, link, task.asker});
        }
        continue;
      }
      for (const Link& link :
           tree.children.empty() ? std::span(&*task.link, 1) : std::span<const Link>(nodes_[node].links)) {
        Tree& longer = paths.emplace_back(link.below, tree).second;
        longer.children.push_back(link.tree);
        longer.dynamic += trees_[link.tree].dynamic;
      }
    }
  }

  /// Returns the link if it is new. If not, the better tree stays.
  std::optional<Link> join(NodeId top, NodeId below, Tree tree) {
    std::vector<Link>& links = nodes_[top].links;
    budget_.spend(links.size());
    const auto link = std::ranges::find(links, below, &Link::below);
    if (link == links.end()) {
      return links.emplace_back(Link{below, trees_.add(std::move(tree))});
    }
    Tree& old = trees_[link->tree];
    old.has_rival = old.has_rival || tree.dynamic == old.dynamic;
    if (tree.dynamic > old.dynamic && !leads_to(tree, link->tree)) {
      old = std::move(tree);
    }
    return std::nullopt;
  }

  /// By only children, as where a rule derives itself.
  [[nodiscard]] bool leads_to(const Tree& tree, TreeId other) const {
    const Tree* at = &tree;
    while (at->children.size() == 1 && at->children.front() != other) {
      at = &trees_[at->children.front()];
    }
    return at->children.size() == 1;
  }

  /// `pending` has the last tree first.
  void write(std::vector<TreeId> pending, Run& result) {
    const TreeId close(trees_.size());
    while (!pending.empty()) {
      const TreeId id = pending.back();
      pending.pop_back();
      if (id == close) {
        result.tree.emplace_back(kEndOfInput);
        continue;
      }
      const Tree& tree = trees_[id];
      result.has_two_trees = result.has_two_trees || tree.has_rival;
      if (!tree.variable) {
        result.tree.emplace_back(tree.token.terminal);
        result.tokens.push_back(tree.token);
        result.states.push_back(tree.state);
      } else if (automaton_.grammar().variables[*tree.variable].node) {
        result.tree.emplace_back(*tree.variable);
        pending.push_back(close);
      }
      pending.insert(pending.end(), tree.children.begin(), tree.children.end());
    }
  }

  Automaton& automaton_;
  const NextToken& next_;
  Budget& budget_;
  IdVector<NodeId, Node> nodes_;
  IdVector<TreeId, Tree> trees_;
  std::map<Place, Tops> waiting_;
  std::optional<NodeId> accepted_;
  State state_at_end_;
};

}  // namespace

Run run_parser(Automaton& automaton, std::span<const State> starts, std::uint32_t offset,
               const NextToken& next, Budget& budget) {
  return Stacks(automaton, next, budget).run(starts, offset);
}

Run run_parser(Automaton& automaton, std::span<const State> starts, Tokens tokens, Budget& budget) {
  const auto next = [&](State /*state*/, std::uint32_t position) -> std::optional<Token> {
    if (position == tokens.size()) {
      return Token{kEndOfInput, position, position};
    }
    return tokens[position] == kEndOfInput ? std::nullopt
                                           : std::optional(Token{tokens[position], position, position + 1});
  };
  return run_parser(automaton, starts, 0, next, budget);
}

}  // namespace gramprobe::sitter
