#include "gramprobe/parse/engines/glr.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>
#include <vector>

namespace gramprobe {
namespace {

using StackNode = Id<struct StackNodeTag>;
using StackEdge = Id<struct StackEdgeTag>;
using Suffix = Id<struct SuffixTag>;

constexpr std::uint64_t kStepsPerLink = 10;    ///< About its time in steps of the other engines.
constexpr std::size_t kMostLinks = 4'000'000;  ///< With their nodes and edges, at most about a gigabyte.

/// All stacks and all trees.
struct Forest {
  struct Node {
    LrState state{};
    std::vector<StackEdge> edges{};
    std::vector<Suffix> waiting{};  ///< Reductions that must also go down any edge that is added.
  };

  /// One symbol on a stack. A nonterminal has a whole right-hand side for each way in which it matched.
  struct Edge {
    StackNode below{};
    std::vector<Suffix> options{};
  };

  struct Link {
    StackEdge first{};
    Suffix rest{};
  };

  /// The symbols after `item`, from `node` up to the top of the stack, with a link for each place at which
  /// the first of them can end.
  struct SuffixInfo {
    StackNode node{};
    Item item{};
    std::vector<Link> links{};
  };

  IdVector<StackNode, Node> nodes{};
  IdVector<StackEdge, Edge> edges{};
  IdVector<Suffix, SuffixInfo> suffixes{};
};

class GraphStack {
 public:
  /// The nodes that have shifted a token, each with the state that it leads to.
  using Shifts = std::vector<std::pair<StackNode, LrState>>;

  GraphStack(const LrTable& table, Nonterminal start, Budget& budget)
      : table_(table),
        automaton_(table.automaton()),
        grammar_(automaton_.grammar()),
        initial_(automaton_.initial(start).value()),
        budget_(budget) {}

  [[nodiscard]] const Forest& forest() const { return forest_; }
  [[nodiscard]] bool has_room() const { return links_ < kMostLinks && !budget_.exhausted(); }

  [[nodiscard]] bool has_looped() const { return has_looped_; }

  /// Makes every reduction that `token` allows after `shifts`, or at the start if there are none. No older
  /// node changes, so this can be tried with one token after another. The end of the input is read again
  /// until a stack accepts, and only that one is returned.
  Shifts read(const Shifts& shifts, Terminal token) {
    Shifts further = read_once(shifts, token);
    for (std::size_t times = 0; token == automaton_.end() && !further.empty() && has_room(); ++times) {
      const auto accepting =
          std::ranges::find_if(further, [&](const auto& shift) { return automaton_.is_final(shift.second); });
      if (accepting != further.end()) {
        return {*accepting};
      }
      if (times == most_idle_moves(grammar_)) {
        has_looped_ = true;
        return {};
      }
      further = read_once(further, token);
    }
    return further;
  }

 private:
  Shifts read_once(const Shifts& shifts, Terminal token) {
    token_ = token;
    first_top_ = StackNode(forest_.nodes.size());
    tops_.clear();
    gotos_.clear();
    suffixes_.clear();
    Suffix next(forest_.suffixes.size());
    if (shifts.empty()) {
      top_for(initial_);
    }
    for (const auto& [below, state] : shifts) {
      add_edge(state, below);
    }
    for (; next.index() < forest_.suffixes.size() && has_room(); next = next.next()) {
      go_down(next);
    }
    Shifts further;
    for (const auto& [state, node] : tops_) {
      if (table_.shifts(state, token)) {
        further.emplace_back(node, automaton_.go(state, token));
      }
    }
    return further;
  }

  StackNode top_for(LrState state) {
    const auto [entry, is_new] = tops_.try_emplace(state, forest_.nodes.size());
    if (is_new) {
      forest_.nodes.add({state});
      for (const auto& [production, lookaheads] : automaton_.reductions(state)) {
        if (lookaheads->contains(token_) && !table_.forbids(state, token_, production)) {
          suffix_for(entry->second, grammar_.item(production, grammar_.rhs(production).size()));
        }
      }
    }
    return entry->second;
  }

  Suffix suffix_for(StackNode node, Item item) {
    ++links_;
    budget_.spend(kStepsPerLink);
    const auto [entry, is_new] = suffixes_.try_emplace({node, item}, forest_.suffixes.size());
    if (is_new) {
      forest_.suffixes.add({node, item});
    }
    return entry->second;
  }

  StackEdge add_edge(LrState state, StackNode below) {
    const StackNode top = top_for(state);
    const StackEdge edge = forest_.edges.add({below});
    forest_.nodes[top].edges.push_back(edge);
    for (const Suffix rest : forest_.nodes[top].waiting) {
      link(edge, rest);
    }
    return edge;
  }

  void link(StackEdge first, Suffix rest) {
    const Suffix longer =
        suffix_for(forest_.edges[first].below, Item(forest_.suffixes[rest].item.index() - 1));
    forest_.suffixes[longer].links.push_back({first, rest});
  }

  void go_down(Suffix suffix) {
    const StackNode node = forest_.suffixes[suffix].node;
    const Item item = forest_.suffixes[suffix].item;
    if (grammar_.position_of(item) == 0) {
      const Nonterminal symbol = grammar_.owner_of(item);
      const auto [entry, is_new] = gotos_.try_emplace({node, symbol});
      if (is_new) {
        entry->second = add_edge(automaton_.go(forest_.nodes[node].state, symbol), node);
      }
      forest_.edges[entry->second].options.push_back(suffix);
      return;
    }
    if (node >= first_top_) {
      forest_.nodes[node].waiting.push_back(suffix);
    }
    for (const StackEdge edge : forest_.nodes[node].edges) {
      link(edge, suffix);
    }
  }

  const LrTable& table_;
  const LrAutomaton& automaton_;
  const Grammar& grammar_;
  LrState initial_;
  Budget& budget_;
  Forest forest_;
  std::size_t links_ = 0;
  bool has_looped_ = false;

  // Of the position at hand.
  Terminal token_;
  StackNode first_top_;
  std::map<LrState, StackNode> tops_;
  std::map<std::pair<StackNode, Nonterminal>, StackEdge> gotos_;
  std::map<std::pair<StackNode, Item>, Suffix> suffixes_;
};

/// Applies `%dprec` and `%merge` from the root down, so a choice inside a tree that loses is never made.
class TreeChooser {
 public:
  TreeChooser(const Grammar& grammar, const Forest& forest, Budget& budget)
      : grammar_(grammar), forest_(forest), budget_(budget) {}

  ShiftReduceResult choose(StackEdge root) {
    ShiftReduceResult result{{.verdict = Verdict::Accepted}};
    review(root, result);
    if (result.is_unsettled) {
      result.stops_at = certain_stop(root);
    }
    if (!build(root, Pick::Best, result.derivation)) {
      result.is_ambiguous = result.is_unsettled = true;
      build(root, Pick::First, result.derivation);
    }
    if (budget_.exhausted() || result.derivation.size() > kTreeLimit) {
      return {budget_.exhausted() ? gave_up() : gave_up(std::string(kTreeTooLarge))};
    }
    return result;
  }

 private:
  /// A first option uses only edges that are older than its own, so those never go round a cycle.
  enum class Pick : bool { First, Best };

  [[nodiscard]] Production production_of(Suffix option) const {
    return grammar_.production_of(forest_.suffixes[option].item);
  }
  [[nodiscard]] const GlrChoice& choice_of(Suffix option) const {
    return grammar_.info(production_of(option)).glr;
  }

  [[nodiscard]] Suffix best_of(StackEdge edge) const {
    return std::ranges::max(forest_.edges[edge].options, {},
                            [&](Suffix option) { return choice_of(option).rank; });
  }

  [[nodiscard]] bool divides_in_two_ways(Suffix suffix) const {
    while (forest_.suffixes[suffix].links.size() == 1) {
      suffix = forest_.suffixes[suffix].links.front().rest;
    }
    return !forest_.suffixes[suffix].links.empty();
  }

  [[nodiscard]] bool is_settled(StackEdge edge) const {
    const std::vector<Suffix>& options = forest_.edges[edge].options;
    for (auto one = options.begin(); one != options.end(); ++one) {
      const auto is_decided = [&](Suffix other) { return settles(choice_of(*one), choice_of(other)); };
      if (!std::all_of(divides_in_two_ways(*one) ? one : one + 1, options.end(), is_decided)) {
        return false;
      }
    }
    return true;
  }

  /// Bison compares each way with the best so far. So it meets an undecided pair in every order just if only
  /// some ways have a `%dprec`, or the ways of the highest rank do not merge. Nothing under a `%merge` is
  /// certain: Bison may hand the readings of a child to that function one by one, and never compare them.
  [[nodiscard]] std::optional<Production> certain_stop(StackEdge root) const {
    IdVector<StackEdge, bool> is_seen(forest_.edges.size());
    for (std::vector<StackEdge> pending{root}; !pending.empty();) {
      const StackEdge edge = pending.back();
      pending.pop_back();
      if (forest_.edges[edge].options.empty() || is_seen[edge]) {
        continue;
      }
      is_seen[edge] = true;
      const Suffix best = best_of(edge);
      bool is_merged = false;
      for (const Suffix option : forest_.edges[edge].options) {
        const bool is_rival = option != best || divides_in_two_ways(best);
        if (is_rival && !settles(choice_of(best), choice_of(option))) {
          return production_of(best);
        }
        is_merged = is_merged || (is_rival && choice_of(option).rank == choice_of(best).rank);
      }
      for (Suffix rest = best; !is_merged && !forest_.suffixes[rest].links.empty();) {
        pending.push_back(forest_.suffixes[rest].links.front().first);
        rest = forest_.suffixes[rest].links.front().rest;
      }
    }
    return std::nullopt;
  }

  void review(StackEdge root, ShiftReduceResult& result) const {
    IdVector<StackEdge, bool> is_reviewed(forest_.edges.size());
    IdVector<Suffix, bool> is_seen(forest_.suffixes.size());
    std::vector<Suffix> pending;
    const auto visit = [&](StackEdge edge) {
      if (is_reviewed[edge] || forest_.edges[edge].options.empty()) {
        return;
      }
      is_reviewed[edge] = true;
      const std::size_t before = pending.size();
      const std::uint32_t rank = choice_of(best_of(edge)).rank;
      std::ranges::copy_if(forest_.edges[edge].options, std::back_inserter(pending),
                           [&](Suffix option) { return choice_of(option).rank == rank; });
      result.is_unsettled = result.is_unsettled || !is_settled(edge);
      result.is_ambiguous = result.is_ambiguous || result.is_unsettled || pending.size() > before + 1 ||
                            divides_in_two_ways(pending.back());
    };
    for (visit(root); !pending.empty() && !result.is_unsettled;) {
      const Suffix suffix = pending.back();
      pending.pop_back();
      for (const auto& [first, rest] : forest_.suffixes[suffix].links) {
        visit(first);
        if (!is_seen[rest]) {
          is_seen[rest] = true;
          pending.push_back(rest);
        }
      }
    }
  }

  /// False if the options that it picks go round a cycle.
  bool build(StackEdge root, Pick pick, Derivation& derivation) {
    derivation.clear();
    IdVector<StackEdge, bool> is_open(forest_.edges.size());
    std::vector<std::pair<StackEdge, Suffix>> open;
    const auto enter = [&](StackEdge edge) {
      is_open[edge] = true;
      open.emplace_back(edge, pick == Pick::Best ? best_of(edge) : forest_.edges[edge].options.front());
      derivation.push_back(production_of(open.back().second));
    };
    for (enter(root); !open.empty() && budget_.spend() && derivation.size() <= kTreeLimit;) {
      const std::vector<Forest::Link>& links = forest_.suffixes[open.back().second].links;
      if (links.empty()) {
        is_open[open.back().first] = false;
        open.pop_back();
        continue;
      }
      const auto [first, rest] = links.front();
      open.back().second = rest;
      if (is_open[first]) {
        return false;
      }
      if (!forest_.edges[first].options.empty()) {
        enter(first);
      }
    }
    return true;
  }

  const Grammar& grammar_;
  const Forest& forest_;
  Budget& budget_;
};

}  // namespace

bool settles(const GlrChoice& one, const GlrChoice& other) {
  if (one.rank == other.rank) {
    return !one.merger.empty() && one.merger == other.merger;
  }
  return one.rank != 0 && other.rank != 0;
}

ShiftReduceResult glr_parse(const LrTable& table, Nonterminal start, Tokens tokens, Want want,
                            Budget& budget) {
  const Grammar& grammar = table.automaton().grammar();
  GraphStack stack(table, start, budget);
  GraphStack::Shifts shifts;
  ShiftReduceResult result;
  for (; result.position <= tokens.size() && stack.has_room(); ++result.position) {
    const std::optional<Terminal> token = lookahead_at(table.automaton(), tokens, result.position);
    GraphStack::Shifts further = token ? stack.read(shifts, *token) : GraphStack::Shifts();
    if (further.empty()) {
      break;
    }
    shifts = std::move(further);
  }
  if (stack.has_looped() && stack.has_room()) {
    return {gave_up(std::string(kReadsNothing))};
  }
  const bool is_accepted = result.position > tokens.size();
  if (!is_accepted && want != Want::Verdict) {
    result.expected = tokens_that_fit(table.automaton(),
                                      [&](Terminal token) { return !stack.read(shifts, token).empty(); });
  }
  if (!stack.has_room()) {
    return {budget.exhausted() ? gave_up() : gave_up("its stacks pass the limit of 4,000,000 links")};
  }
  if (is_accepted) {
    const StackEdge root = stack.forest().nodes[shifts.front().first].edges.front();
    result = want == Want::Verdict ? ShiftReduceResult{{.verdict = Verdict::Accepted}}
                                   : TreeChooser(grammar, stack.forest(), budget).choose(root);
    result.position = tokens.size();
  }
  return result;
}

}  // namespace gramprobe
