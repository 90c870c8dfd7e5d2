#include "gramprobe/conflicts/counterexample.hpp"

#include <algorithm>

#include "gramprobe/base/interned_stacks.hpp"
#include "gramprobe/base/min_queue.hpp"
#include "gramprobe/base/tuple_set.hpp"

namespace gramprobe {
namespace {

constexpr std::uint64_t kTokenCost = 16;        ///< In moves, so that short sentences are found first.
constexpr std::uint64_t kMostTokens = 100'000;  ///< Yields can be astronomical, and costs must not overflow.
constexpr std::uint64_t kStepsToKeep = 8;       ///< Hashing and queueing a node.

using Stack = Id<struct PairStackTag>;
constexpr Stack kEmpty{0};

struct StackSize {
  std::size_t height = 0;
  TreeSize trees{};  ///< The shortest of all its symbols.
};

constexpr std::array<bool, 2> only(std::size_t side) {
  return {side == 0, side == 1};
}

}  // namespace

class CounterexampleSearch::Run {
 public:
  Run(const CounterexampleSearch& search, Tokens guide, Budget& budget)
      : search_(search), sets_(search.sets_), grammar_(sets_.grammar()), guide_(guide), budget_(budget) {}

  void begin(Production one, Production other) {
    offer({.stacks = {push(grammar_.rhs(one), kEmpty), push(grammar_.rhs(other), kEmpty)},
           .context = grammar_.lhs(one),
           .productions = {one, other}});
  }

  std::optional<Counterexample> finish() {
    while (!queue_.empty() && !has_two_trees() && budget_.spend()) {
      advance(queue_.pop().second);
    }
    return std::move(found_);
  }

 private:
  using NodeId = Id<struct PairNodeTag>;

  struct Node {
    std::array<Stack, 2> stacks{};
    Nonterminal context{};
    std::array<Production, 2> productions{};
    std::uint64_t read = 0;  ///< Tokens since the conflict.
    std::uint64_t cost = 0;  ///< Of the moves, and of the tokens before the conflict.
    std::optional<NodeId> parent{};
    PairMove move{};
  };

  [[nodiscard]] bool has_two_trees() const {
    return found_ && found_->outcome == Counterexample::Outcome::TwoTrees;
  }
  /// The first of `symbols` becomes the top.
  Stack push(Symbols symbols, Stack stack) {
    budget_.spend(2 * symbols.size());
    for (auto symbol = symbols.rbegin(); symbol != symbols.rend(); ++symbol) {
      stack = stacks_.push(stack, *symbol, [&](StackSize below) {
        return StackSize{below.height + 1, below.trees + sets_.yields().of(*symbol)};
      });
    }
    return stack;
  }

  [[nodiscard]] std::vector<Symbol> symbols_on(Stack stack) const {
    std::vector<Symbol> found;
    for (; stack != kEmpty; stack = stacks_.pop(stack)) {
      found.push_back(stacks_.top(stack));
    }
    return found;
  }

  [[nodiscard]] Symbol top(const Node& node, std::size_t side) const {
    return stacks_.top(node.stacks[side]);
  }

  [[nodiscard]] bool is_guided(const Node& node) const { return node.read < guide_.size(); }

  [[nodiscard]] Node child(NodeId parent, const PairMove& move) const {
    Node node = nodes_[parent];
    node.parent = parent;
    node.move = move;
    ++node.cost;
    return node;
  }

  void advance(NodeId id) {
    const Node node = nodes_[id];
    const Symbol left = top(node, 0);
    const Symbol right = top(node, 1);
    if (node.stacks[0] == kEmpty || node.stacks[1] == kEmpty) {
      climb(id);
    } else if (left == right) {
      advance_together(id, left);
    } else {
      // Expanding the higher rule first lets the two meet at a rule that both can start with.
      for (const std::size_t side : {0U, 1U}) {
        if (rank(top(node, side)) > 0 && rank(top(node, side)) >= rank(top(node, 1 - side))) {
          expand(id, only(side));
        } else if (sets_.is_nullable(top(node, side))) {
          read(id, {.kind = PairMove::Kind::Skip, .movers = only(side), .symbol = top(node, side)});
        }
      }
    }
  }

  [[nodiscard]] std::size_t rank(Symbol symbol) const {
    return symbol.is_terminal() ? 0 : 1 + search_.corner_order_.of[symbol.nonterminal().index()];
  }

  void advance_together(NodeId id, Symbol symbol) {
    const bool has_read = nodes_[id].read > 0;
    if (!has_read && sets_.first(symbol).contains(guide_.front())) {
      read(id, {.kind = PairMove::Kind::Open, .symbol = symbol});
    }
    if (has_read || sets_.is_nullable(symbol)) {
      read(id, {.kind = PairMove::Kind::Skip, .symbol = symbol});
    }
    if (symbol.is_terminal()) {
      return;
    }
    if (is_guided(nodes_[id]) && !found_) {
      expand(id, {true, true});
    }
    expand(id, only(0), kTokenCost / 2);
  }

  void read(NodeId parent, const PairMove& move) {
    Node node = child(parent, move);
    for (const std::size_t side : {0U, 1U}) {
      node.stacks[side] = move.movers[side] ? stacks_.pop(node.stacks[side]) : node.stacks[side];
    }
    node.read += std::max<std::uint64_t>(sets_.yields().of(move.symbol).tokens,
                                         move.kind == PairMove::Kind::Open ? 1 : 0);
    offer(node);
  }

  void expand(NodeId parent, std::array<bool, 2> movers, std::uint64_t penalty = 0) {
    const std::size_t mover = movers[0] ? 0 : 1;
    const Nonterminal symbol = top(nodes_[parent], mover).nonterminal();
    const Symbol rival = top(nodes_[parent], 1 - mover);
    std::span<const Production> productions = grammar_.alternatives(symbol);
    if (is_guided(nodes_[parent])) {
      productions = search_.table_.at(symbol, guide_[nodes_[parent].read]);
    } else if (rival.is_terminal()) {
      productions = search_.table_.at(symbol, rival.terminal());
    }
    for (const Production production : productions) {
      if (!budget_.spend() || !may_meet(sets_.predict(production), nodes_[parent].stacks[1 - mover])) {
        continue;
      }
      Node node = child(parent, {.movers = movers, .item = grammar_.first_item(production)});
      node.cost += penalty;
      for (const std::size_t side : {0U, 1U}) {
        if (movers[side]) {
          node.stacks[side] = push(grammar_.rhs(production), stacks_.pop(node.stacks[side]));
        }
      }
      offer(node);
    }
  }

  void climb(NodeId parent) {
    for (const Item use : grammar_.uses(nodes_[parent].context)) {
      const Production production = grammar_.production_of(use);
      if (!budget_.spend() || !sets_.contexts().is_useful(production)) {
        continue;
      }
      Node node = child(parent, {.kind = PairMove::Kind::Climb, .item = use});
      node.context = grammar_.lhs(production);
      node.cost += kTokenCost * std::min(sets_.yields().before(use).tokens, kMostTokens);
      const Stack rest = push(grammar_.after(use.next()), kEmpty);
      for (Stack& stack : node.stacks) {
        stack = rest == kEmpty ? stack : push(symbols_on(stack), rest);
      }
      offer(node);
    }
    // The end of the input can follow too, if what one parser still awaits can be empty.
    for (const std::size_t side : {0U, 1U}) {
      const Symbol symbol = top(nodes_[parent], side);
      if (sets_.is_nullable(symbol) && symbol.is_nonterminal()) {
        read(parent, {.kind = PairMove::Kind::Skip, .movers = only(side), .symbol = symbol});
      }
    }
  }

  /// False only if the stack cannot start with any of `tokens`.
  bool may_meet(const TerminalSet& tokens, Stack stack) {
    for (; stack != kEmpty; stack = stacks_.pop(stack)) {
      const TerminalSet& first = sets_.first(stacks_.top(stack));
      const TerminalSet& fewer = first.size() < tokens.size() ? first : tokens;
      const TerminalSet& more = first.size() < tokens.size() ? tokens : first;
      const auto shared = std::ranges::find_if(fewer, [&](Terminal token) { return more.contains(token); });
      budget_.spend(1 + static_cast<std::uint64_t>(shared - fewer.begin()) / 8);
      if (shared != fewer.end() || !sets_.is_nullable(stacks_.top(stack))) {
        return shared != fewer.end();
      }
    }
    return true;
  }

  /// False only if the two parsers cannot read the same next token.
  bool is_alive(const Node& node) {
    for (const std::size_t side : {0U, 1U}) {
      const TerminalSet* next = is_guided(node) ? &sets_.first(guide_[node.read]) : nullptr;
      const Stack rival = node.stacks[1 - side];
      if (next == nullptr && rival != kEmpty && !sets_.is_nullable(stacks_.top(rival))) {
        next = &sets_.first(stacks_.top(rival));
      }
      if (next == nullptr && rival == kEmpty && stacks_.summary(node.stacks[side]).trees.tokens > 0) {
        next = &sets_.follow(node.context);
      }
      if (next != nullptr && !may_meet(*next, node.stacks[side])) {
        return false;
      }
    }
    const bool needs_follow = is_guided(node) && (node.stacks[0] == kEmpty || node.stacks[1] == kEmpty);
    return !needs_follow || sets_.follow(node.context).contains(guide_[node.read]);
  }

  void offer(const Node& node) {
    const TreeSize rest =
        std::max(stacks_.summary(node.stacks[0]).trees, stacks_.summary(node.stacks[1]).trees);
    const std::uint64_t around = std::min(sets_.contexts().size(node.context).whole.tokens, kMostTokens);
    if (has_two_trees() || node.read + rest.tokens > kMostTokens || !is_alive(node)) {
      return;
    }
    if (node.stacks[0] == node.stacks[1] && (node.read > 0 || node.stacks[0] == kEmpty)) {
      record(node, Counterexample::Outcome::TwoTrees, symbols_on(node.stacks[0]));
      return;
    }
    if (!found_ && node.read > 0) {
      look_for_pump(node);
    }
    budget_.spend(kStepsToKeep);
    const auto place = static_cast<std::uint32_t>(std::min<std::uint64_t>(node.read, guide_.size()));
    if (seen_.add({node.stacks[0].index(), node.stacks[1].index(), node.context.index(), place}).is_new) {
      queue_.push(node.cost + kTokenCost * (node.read + rest.tokens + around), nodes_.add(node));
    }
  }

  void look_for_pump(const Node& node) {
    const Symbol left = top(node, 0);
    const Symbol opened = node.move.kind == PairMove::Kind::Open ? node.move.symbol : Symbol();
    if (opened.is_nonterminal() && search_.tails_[opened.nonterminal()]) {
      const Symbols tail = grammar_.after(*search_.tails_[opened.nonterminal()]);
      record(node, Counterexample::Outcome::LeftRecursion, {tail.begin(), tail.end()});
    } else if (left.is_nonterminal() && left == top(node, 1) && search_.pumps_.has_pump(left.nonterminal())) {
      record(node, Counterexample::Outcome::EndlessRule, {left});
    } else if (const std::size_t length = cycle_length(node); length > 0) {
      record(node, Counterexample::Outcome::Cycle, {});
      found_->cycle_start = found_->moves.size() - length;
    }
  }

  /// The number of moves, up to `node`, that read tokens and can be repeated; 0 if there are none. Each
  /// parser must be back at the same stack, or at the same top without having touched what lay under it.
  std::size_t cycle_length(const Node& node) {
    std::array lowest{stacks_.summary(node.stacks[0]).height, stacks_.summary(node.stacks[1]).height};
    std::size_t added_since = 0;  // By climbs, under both stacks.
    std::size_t length = 0;
    for (const Node* later = &node; later->parent; later = &nodes_[*later->parent]) {
      const Node& earlier = nodes_[*later->parent];
      ++length;
      added_since +=
          later->move.kind == PairMove::Kind::Climb ? grammar_.after(later->move.item).size() - 1 : 0;
      bool repeats = earlier.read < node.read && earlier.context == node.context;
      for (const std::size_t side : {0U, 1U}) {
        const Stack stack = earlier.stacks[side];
        const std::size_t height = stacks_.summary(stack).height + added_since;
        lowest[side] = std::min(lowest[side], height);
        const bool has_same_top =
            stack != kEmpty && lowest[side] == height && top(earlier, side) == top(node, side);
        repeats = repeats && (has_same_top || stack == node.stacks[side]);
      }
      if (repeats) {
        return length;
      }
    }
    budget_.spend(length / 2);
    return 0;
  }

  void record(const Node& node, Counterexample::Outcome outcome, std::vector<Symbol> rest) {
    Counterexample proof{.outcome = outcome,
                         .productions = node.productions,
                         .rest = std::move(rest),
                         .context = node.context,
                         .tokens = &sets_.follow(node.context)};
    for (const Node* at = &node; at->parent; at = &nodes_[*at->parent]) {
      proof.moves.push_back(at->move);
      if (at->move.kind == PairMove::Kind::Open) {
        proof.tokens = &sets_.first(at->move.symbol);
      }
    }
    std::reverse(proof.moves.begin(), proof.moves.end());
    found_ = std::move(proof);
  }

  const CounterexampleSearch& search_;
  const Sets& sets_;
  const Grammar& grammar_;
  Tokens guide_;
  Budget& budget_;
  InternedStacks<Stack, Symbol, StackSize> stacks_;
  IdVector<NodeId, Node> nodes_;
  TupleSet seen_;
  MinQueue<std::uint64_t, NodeId> queue_;
  std::optional<Counterexample> found_;
};

CounterexampleSearch::CounterexampleSearch(const Sets& sets, const LlTable& table, const Pumps& pumps)
    : sets_(sets), table_(table), pumps_(pumps), tails_(sets.grammar().nonterminals().size()) {
  const Grammar& grammar = sets.grammar();
  Digraph corners{.size = grammar.nonterminals().size()};
  for (const Item item : grammar.items()) {
    const Production production = grammar.production_of(item);
    const Nonterminal lhs = grammar.lhs(production);
    const Symbol symbol = grammar.symbol_at(item);
    if (symbol.is_terminal() || sets.yields().before(item).tokens > 0 ||
        !sets.yields().of(production).exists()) {
      continue;
    }
    corners.edges.emplace_back(lhs.index(), symbol.nonterminal().index());
    if (symbol == lhs && !tails_[lhs] && !sets.is_nullable_after(item.next())) {
      tails_[lhs] = item.next();
    }
  }
  corner_order_ = strong_components(corners);
}

std::optional<Counterexample> CounterexampleSearch::find(const Cell& cell, Tokens guide,
                                                         Budget& budget) const {
  Run run(*this, guide, budget);
  for (std::size_t second = 1; second < cell.productions.size() && !budget.exhausted(); ++second) {
    for (std::size_t first = 0; first < second && budget.spend(); ++first) {
      run.begin(cell.productions[first], cell.productions[second]);
    }
  }
  return run.finish();
}

}  // namespace gramprobe
