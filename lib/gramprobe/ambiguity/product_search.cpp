#include "gramprobe/ambiguity/product_search.hpp"

#include <algorithm>
#include <bit>
#include <deque>

#include "gramprobe/ambiguity/completion.hpp"
#include "gramprobe/ambiguity/shrink.hpp"
#include "gramprobe/base/min_queue.hpp"
#include "gramprobe/parse/engines/earley.hpp"

namespace gramprobe::ambiguity {
namespace {

constexpr std::uint64_t kStepsPerPair = 14;                ///< Hashing and queueing one.
constexpr std::uint64_t kStepsToShrinkAMeeting = 500'000;  ///< Shrinking parses, so it needs a bound.
constexpr std::uint64_t kFirstConflictAllowance = 10'000;  ///< Small, so that easy conflicts are done first.
constexpr std::uint64_t kAllowanceForCauses = 200'000;  ///< With a witness known, harder conflicts are left.

/// The trees on the two stacks, one for each symbol.
class Forests {
 public:
  explicit Forests(const Sets& sets) : sets_(sets) {}

  void shift(Symbols symbols) {
    for (const Symbol symbol : symbols) {
      trees_[0].push_back(shortest(symbol));
      trees_[1].push_back(trees_[0].back());
    }
  }

  void reduce(std::size_t side, Production production) {
    const Symbols rhs = sets_.grammar().rhs(production);
    std::deque<Derivation>& trees = trees_[side];
    while (trees.size() < rhs.size()) {
      trees_[0].push_front(shortest(rhs[rhs.size() - trees.size() - 1]));
      trees_[1].push_front(trees_[0].front());
    }
    Derivation parent{production};
    const auto children = trees.end() - static_cast<std::ptrdiff_t>(rhs.size());
    std::for_each(children, trees.end(),
                  [&](const Derivation& child) { parent.insert(parent.end(), child.begin(), child.end()); });
    trees.erase(children, trees.end());
    trees.push_back(std::move(parent));
  }

  /// Nothing if they are too large.
  std::optional<TreePair> take() {
    return size_.can_build()
               ? std::optional(TreePair{std::move(trees_[0].back()), std::move(trees_[1].back())})
               : std::nullopt;
  }

 private:
  Derivation shortest(Symbol symbol) {
    Derivation tree;
    size_ = size_ + sets_.yields().of(symbol);
    if (size_.can_build()) {
      sets_.yields().append_derivation(symbol, tree);
    }
    return tree;
  }

  const Sets& sets_;
  std::array<std::deque<Derivation>, 2> trees_;
  TreeSize size_;
};

class Frontier {
 public:
  enum class Order : bool { Length, Choices };

  Frontier(const ProductTables& tables, Order order)
      : tables_(tables),
        order_(order),
        parsers_(tables, {}),
        completions_(tables.sets, tables.automaton, parsers_.stacks()) {}

  /// Drops the pairs, and keeps what was worked out about stacks.
  void restart() {
    seen_ = {};
    visits_ = {};
    queue_ = {};
    horizon_ = kNoLength;
    shortest_ = kNoLength;
  }

  void start_at(ConflictId conflict, Budget& budget, Findings& findings) {
    follow(parsers_.steps_at(conflict), kNoParent, {.conflict = conflict}, budget, findings);
  }

  void advance(const Standing& standing, Budget& budget, Findings& findings) {
    const VisitId id = queue_.pop().second;
    budget.spend(kStepsPerPair);
    if (!std::exchange(visits_[id].is_done, true) && !standing.is_harmless(visits_[id].conflict)) {
      const Visit visit = visits_[id];
      follow(parsers_.steps_from(ParserPair::unpacked(seen_[id.index()])), id, visit, budget, findings);
    }
  }

  [[nodiscard]] bool is_empty() const { return queue_.empty(); }
  [[nodiscard]] std::uint64_t shortest() const { return shortest_; }

  /// In order of length: no sentence shorter than this has pairs that are still to be followed.
  [[nodiscard]] std::uint64_t cleared() const {
    return queue_.empty() ? horizon_ : std::min(horizon_, queue_.least().first.first);
  }

  [[nodiscard]] std::size_t bytes() const {
    return seen_.bytes() + parsers_.bytes() + completions_.bytes() +
           std::bit_ceil(visits_.size()) * (sizeof(Visit) + 24);
  }

 private:
  using VisitId = Id<struct ProductVisitTag>;

  static constexpr VisitId kNoParent{~std::uint32_t{0}};

  struct Visit {
    std::uint64_t tokens = 0;  ///< Under the symbols on either stack.
    std::uint32_t choices = 0;
    ConflictId conflict{};
    VisitId parent = kNoParent;
    ProductMove move{};
    bool is_done = false;
  };

  void follow(const std::vector<ProductStep>& steps, VisitId parent, const Visit& from, Budget& budget,
              Findings& findings) {
    const auto choices =
        from.choices + static_cast<std::uint32_t>(std::bit_width(steps.size() * steps.size())) - 1;
    for (const ProductStep& step : steps) {
      const std::uint64_t tokens = std::min(from.tokens + step.tokens, TreeSize::kHuge);
      offer(step, {tokens, choices, from.conflict, parent, step.move}, findings);
    }
    budget.spend(kStepsPerPair * steps.size() + parsers_.take_work() + completions_.take_work());
  }

  void offer(const ProductStep& step, const Visit& visit, Findings& findings) {
    const auto [first, second] = step.pair.stacks;
    const std::array depths{parsers_.stacks().depth(first), parsers_.stacks().depth(second)};
    if (std::max(depths[0], depths[1]) > Completions::kDeepestStack) {
      horizon_ = std::min(horizon_, visit.tokens);
      return;
    }
    const auto length = [&] {
      return visit.tokens +
             std::max(completions_.cost(step.pair.stacks[0]), completions_.cost(step.pair.stacks[1])).tokens;
    };
    if (step.has_met) {
      if (length() < shortest_) {
        shortest_ = length();
        report(visit, first, findings);
      }
      return;
    }
    const auto [number, is_new] = seen_.add(step.pair.packed());
    const VisitId id(number);
    if (is_new) {
      visits_.add(visit);
    } else if (order_ == Order::Length && visit.tokens < visits_[id].tokens) {
      visits_[id] = visit;
    } else {
      return;
    }
    const std::uint32_t effort = visit.choices + depths[0] + depths[1];
    queue_.push({order_ == Order::Length ? length() : effort, effort}, id);
  }

  void report(const Visit& last, Stack stack, Findings& findings) {
    if (!(TreeSize{last.tokens, 0} + completions_.cost(stack)).can_build()) {
      findings.has_unbuilt_pair = true;
      return;
    }
    std::vector<ProductMove> moves{last.move};
    for (VisitId id = last.parent; id != kNoParent; id = visits_[id].parent) {
      moves.push_back(visits_[id].move);
    }
    Forests forests(tables_.sets);
    std::ranges::reverse(moves);
    for (const ProductMove& move : moves) {
      if (move.kind == ProductMove::Kind::Shift) {
        forests.shift({&move.symbol, 1});
      } else if (move.kind == ProductMove::Kind::Reduce) {
        forests.reduce(move.side, move.production);
      }
    }
    const Grammar& grammar = tables_.sets.grammar();
    for (const Item item : completions_.way_out(stack)) {
      forests.shift(grammar.after(item));
      forests.reduce(0, grammar.production_of(item));
      forests.reduce(1, grammar.production_of(item));
    }
    if (std::optional<TreePair> trees = forests.take()) {
      findings.pairs.push_back(std::move(*trees));
    } else {
      findings.has_unbuilt_pair = true;
    }
  }

  const ProductTables& tables_;
  Order order_;
  ProductParser parsers_;
  Completions completions_;
  TupleSet seen_;
  IdVector<VisitId, Visit> visits_;  ///< One for each of `seen_`.
  MinQueue<std::pair<std::uint64_t, std::uint32_t>, VisitId> queue_;
  std::uint64_t horizon_ = kNoLength;  ///< Pairs of this length were dropped for their depth.
  std::uint64_t shortest_ = kNoLength;
};

class ShortestSearch : public Method {
 public:
  ShortestSearch(const ProductTables& tables, std::size_t memory_bytes)
      : end_(tables.conflicts().size()),
        memory_bytes_(memory_bytes),
        frontier_(tables, Frontier::Order::Length) {}

  bool take_turn(const Standing& standing, Budget& budget, Findings& findings) override {
    const auto has_room = [&] { return frontier_.bytes() < memory_bytes_; };
    for (; unstarted_ < end_ && budget.spend() && has_room(); unstarted_ = unstarted_.next()) {
      frontier_.start_at(unstarted_, budget, findings);
    }
    if (unstarted_ < end_) {
      return has_room() && !standing.has_shortest();
    }
    const auto can_improve = [&] {
      return !frontier_.is_empty() && has_room() &&
             frontier_.cleared() < std::min(standing.shortest, frontier_.shortest());
    };
    while (budget.spend() && can_improve()) {
      frontier_.advance(standing, budget, findings);
    }
    if (frontier_.cleared() == kNoLength && frontier_.shortest() == kNoLength) {
      findings.proof = "noncanonical LR";
    } else {
      findings.cleared = std::min(frontier_.cleared(), frontier_.shortest());
    }
    return can_improve() && !standing.has_shortest();
  }

 private:
  ConflictId end_;
  std::size_t memory_bytes_;
  ConflictId unstarted_;
  Frontier frontier_;
};

class ConflictSearch : public Method {
 public:
  ConflictSearch(const ProductTables& tables, std::size_t memory_bytes)
      : tables_(tables), memory_bytes_(memory_bytes), parser_(tables.sets) {
    for (const ConflictId conflict : tables.conflicts()) {
      open_.push_back(conflict);
    }
    frontier_.emplace(tables, Frontier::Order::Choices);
  }

  bool take_turn(const Standing& standing, Budget& budget, Findings& findings) override {
    const std::size_t known = findings.pairs.size();
    while (!open_.empty() && !budget.exhausted() &&
           (standing.has_witness() || findings.pairs.size() == known)) {
      const std::uint64_t before = budget.spent();
      if (!is_searching_) {
        frontier_->start_at(open_.front(), budget, findings);
        is_searching_ = true;
      } else if (frontier_->is_empty() || frontier_->shortest() != kNoLength) {
        end_search(false);
      } else if (spent_ > allowance_ || frontier_->bytes() > memory_bytes_) {
        end_search(true);
      } else {
        frontier_->advance(standing, budget, findings);
      }
      spent_ += budget.spent() - before;
    }
    for (TreePair& pair : findings.pairs) {
      Budget shrinking(kStepsToShrinkAMeeting);
      pair = shrink_pair(tables_.sets, parser_, pair, shrinking);
      budget.spend(3 * shrinking.spent());
    }
    return !open_.empty() && (!standing.has_witness() || allowance_ <= kAllowanceForCauses);
  }

 private:
  void end_search(bool stays_open) {
    if (stays_open) {
      open_.push_back(open_.front());
    }
    open_.pop_front();
    if (--left_in_pass_ == 0) {
      left_in_pass_ = open_.size();
      allowance_ *= 4;
    }
    if (frontier_->bytes() > memory_bytes_ / 2) {
      frontier_.emplace(tables_, Frontier::Order::Choices);
    }
    frontier_->restart();
    is_searching_ = false;
    spent_ = 0;
  }

  const ProductTables& tables_;
  std::size_t memory_bytes_;
  EarleyParser parser_;
  std::deque<ConflictId> open_;
  std::size_t left_in_pass_ = tables_.conflicts().size();
  std::optional<Frontier> frontier_;
  bool is_searching_ = false;
  std::uint64_t allowance_ = kFirstConflictAllowance;  ///< For one conflict in this pass.
  std::uint64_t spent_ = 0;
};

}  // namespace

MethodPtr search_shortest_meeting(const ProductTables& tables, std::size_t memory_bytes) {
  return std::make_unique<ShortestSearch>(tables, memory_bytes);
}

MethodPtr search_each_conflict(const ProductTables& tables, std::size_t memory_bytes) {
  return std::make_unique<ConflictSearch>(tables, memory_bytes);
}

}  // namespace gramprobe::ambiguity
