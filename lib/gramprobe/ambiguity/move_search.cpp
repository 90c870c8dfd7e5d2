#include "gramprobe/ambiguity/move_search.hpp"

#include <algorithm>
#include <stdexcept>

#include "gramprobe/analysis/precedence/yacc.hpp"
#include "gramprobe/base/min_queue.hpp"
#include "gramprobe/base/tuple_set.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/parse/engines/shift_reduce.hpp"

namespace gramprobe::ambiguity {

class MoveSearch::Trial {
 public:
  Trial(MoveSearch& search, const MoveQuestion& question, Budget& budget)
      : search_(search),
        table_(search.table_),
        grammar_(search.sets_.grammar()),
        question_(question),
        budget_(budget) {}

  MoveEvidence run() {
    try_contexts();
    while (!is_done() && !to_vary_.empty() && !budget_.exhausted()) {
      vary(to_vary_.pop().second);
    }
    return std::move(evidence_);
  }

 private:
  using TreeId = Id<struct TriedTreeTag>;

  // A step is about ten nanoseconds. A tree is hashed, replayed and parsed.
  static constexpr std::uint64_t kStepsPerTree = 100;
  static constexpr std::uint64_t kStepsPerNode = 15;
  /// Some hundreds of stacks, which is far more than a short sentence of a real grammar has.
  static constexpr std::uint64_t kStepsToFinish = 30'000;
  /// With less, a climb does not get from an expression of a real grammar to a first tree.
  static constexpr std::uint64_t kLeastStepsToClimb = 20'000;
  /// After a loss, so many more trees are asked for two readings; an ambiguity mostly shows in the first.
  static constexpr std::size_t kTreesAfterLoss = 40;

  /// How the parser would build a tree.
  struct Replay {
    std::optional<LrStep> step{};  ///< The first that is the move.
    std::vector<LrState> stack{};  ///< Just before it.
    bool is_reached = true;        ///< The parser takes all steps before it.
    bool is_kept = true;           ///< Precedence allows all steps.
  };

  struct Tried {
    Derivation tree;
    std::size_t position;
  };

  [[nodiscard]] bool is_done() const {
    if (!question_.seeks_loss) {
      return question_.rival ? evidence_.ambiguous.has_value() : evidence_.example.has_value();
    }
    return evidence_.lost && (!question_.rival || evidence_.ambiguous || after_loss_ > kTreesAfterLoss);
  }

  /// Half of the budget goes to contexts, in equal parts for the states.
  void try_contexts() {
    const std::uint64_t steps = budget_.remaining() / 2 / question_.states.size();
    for (const LrState state : question_.states) {
      if (is_done() || budget_.exhausted()) {
        return;
      }
      const std::uint64_t end = budget_.spent() + std::max(steps, kLeastStepsToClimb);
      search_.trees_.for_each({state, question_.token, question_.action}, budget_,
                              [&](const Derivation& tree) {
                                try_tree(tree);
                                return !is_done() && budget_.spent() < end;
                              });
    }
  }

  /// Tries every other alternative at every node, those nearest to the conflict first.
  void vary(TreeId id) {
    const Tried base = tried_[id];
    const std::vector<Extent> extents = extents_of(grammar_, base.tree);
    MinQueue<std::size_t, std::size_t> nodes;
    for (std::size_t node = 0; node < extents.size(); ++node) {
      const auto [low, high] = std::minmax(extents[node].first_token, base.position);
      nodes.push(high - low, node);
    }
    const ShortestYields& yields = search_.sets_.yields();
    while (!nodes.empty() && !is_done() && !budget_.exhausted()) {
      const std::size_t node = nodes.pop().second;
      for (const Production production : grammar_.alternatives(grammar_.lhs(base.tree[node]))) {
        if (yields.of(production).can_build() && budget_.spend(base.tree.size())) {
          Derivation subtree{production};
          yields.append_derivation(grammar_.rhs(production), subtree);
          try_tree(splice(grammar_, base.tree, node, subtree));
        }
      }
    }
  }

  [[nodiscard]] bool is_new(const Derivation& tree) {
    std::vector<std::uint32_t> key(tree.size());
    std::ranges::transform(tree, key.begin(), &Production::index);
    return seen_.add(key).is_new;
  }

  [[nodiscard]] bool is_taken(const LrStep& step) const {
    return grammar_.lr().is_glr
               ? !table_.forbids(step.state, step.token, step.action)
               : table_.choice(step.state, step.token) == std::optional<LrAction>(std::in_place, step.action);
  }

  [[nodiscard]] Replay replay(const Derivation& tree) const {
    const LrAutomaton& automaton = table_.automaton();
    Replay replay;
    const auto follow = [&](const LrStep& step) {
      replay.is_kept = replay.is_kept && !table_.forbids(step.state, step.token, step.action);
      if (replay.step) {
        return false;
      }
      replay.stack.push_back(step.state);
      if (step.token == question_.token && step.action == question_.action &&
          std::ranges::find(question_.states, step.state) != question_.states.end()) {
        replay.step = step;
        return false;
      }
      replay.is_reached = replay.is_reached && is_taken(step);
      replay.stack.resize(replay.stack.size() - (step.action ? grammar_.rhs(*step.action).size() : 0));
      return false;
    };
    static_cast<void>(find_lr_step(automaton, tree, follow));
    return replay;
  }

  void try_tree(const Derivation& tree) {
    if (!is_new(tree)) {
      budget_.spend(tree.size());
      return;
    }
    Sentence tokens = yield_of(grammar_, tree);
    budget_.spend(kStepsPerTree + kStepsPerNode * (tree.size() + tokens.size()));
    const Replay run = replay(tree);
    if (!run.step) {
      return;
    }
    const std::size_t position = run.step->position;
    to_vary_.push(tokens.size(), tried_.add({tree, position}));
    while (!tokens.empty() && tokens.back() == table_.automaton().end()) {
      tokens.pop_back();
    }
    if (std::ranges::count(tokens, table_.automaton().end()) > 0) {
      return;  // No input goes on after its end.
    }
    ++evidence_.tried;
    after_loss_ += evidence_.lost ? 1U : 0U;
    evidence_.longest = std::max(evidence_.longest, tokens.size());
    if (!evidence_.example) {
      evidence_.example = {tokens, position};
    }
    if (question_.rival && !evidence_.ambiguous && run.is_kept && can_finish(run, *question_.rival, tokens)) {
      evidence_.ambiguous = {tokens, position};
    }
    if (question_.seeks_loss && (!evidence_.lost || tokens.size() < evidence_.lost->tokens.size())) {
      try_loss(tree, tokens, run);
    }
  }

  void try_loss(const Derivation& tree, const Sentence& tokens, const Replay& run) {
    using Reason = LostSentence::Reason;
    const LrStep& step = *run.step;
    const bool is_declared = table_.forbids(step.state, step.token, step.action);
    if (!run.is_reached || (!run.is_kept && !is_declared)) {
      return;
    }
    const Nonterminal start = grammar_.lhs(tree.front());
    const std::optional<LrAction> taken = table_.choice(step.state, step.token);
    if (shift_reduce_parse(table_, start, tokens, Want::Verdict, budget_).verdict != Verdict::Rejected ||
        (taken && can_finish(run, *taken, tokens))) {
      return;
    }
    if (!derives(grammar_, start, tree, yield_of(grammar_, tree))) {
      throw std::logic_error("the derivation of a lost sentence does not replay");
    }
    const Reason declared = taken ? Reason::Precedence : Reason::Nonassoc;
    evidence_.lost = {.tokens = tokens,
                      .derivation = tree,
                      .position = step.position,
                      .needed = step.production,
                      .needs_shift = !step.action,
                      .reason = is_declared ? declared : Reason::Default};
  }

  /// Does some tree of the sentence take `action` in place of the move? A declaration is not blamed for what
  /// another one rules out later, so for a move that precedence removed, all trees count.
  [[nodiscard]] bool can_finish(const Replay& run, LrAction action, const Sentence& tokens) {
    const LrStep& step = *run.step;
    const bool is_declared = table_.forbids(step.state, step.token, step.action);
    Budget own(kStepsToFinish);  // Not a share: the end of the search must not change an answer.
    LrBranches parser(table_, is_declared ? LrTable::Declarations::Ignored : LrTable::Declarations::Applied,
                      search_.origins_, own);
    LrBranches::Branches branches = parser.start(run.stack, action, step.token);
    for (std::size_t next = step.position + 1; next < tokens.size() && !branches.empty(); ++next) {
      branches = parser.read(std::move(branches), tokens[next]);
    }
    const bool accepts = parser.can_accept(std::move(branches));
    budget_.spend(own.spent());
    return accepts;
  }

  MoveSearch& search_;
  const LrTable& table_;
  const Grammar& grammar_;
  const MoveQuestion& question_;
  Budget& budget_;
  MoveEvidence evidence_;
  TupleSet seen_;
  IdVector<TreeId, Tried> tried_;
  MinQueue<std::size_t, TreeId> to_vary_;
  std::size_t after_loss_ = 0;
};

MoveEvidence MoveSearch::examine(const MoveQuestion& question, Budget& budget) {
  return Trial(*this, question, budget).run();
}

}  // namespace gramprobe::ambiguity
