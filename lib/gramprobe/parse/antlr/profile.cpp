#include "gramprobe/parse/antlr/profile.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "gramprobe/parse/antlr/first_tree.hpp"

namespace gramprobe {
namespace {

/// For each input, at effort 1: as many as a parse gets.
constexpr std::uint64_t kProfileSteps = 1'000'000'000;

/// What the parser has still to read of a production, and the level of the call that it belongs to.
struct PendingRest {
  Item item{};
  std::uint32_t level = 0;
};

/// The race between the alternatives of one decision.
class LookaheadRace {
 public:
  LookaheadRace(const AntlrRewrite& rewrite, PrefixAutomaton& automaton, std::span<const PendingRest> stack,
                Budget& budget)
      : rewrite_(rewrite), automaton_(automaton), stack_(stack), budget_(budget) {}

  std::size_t depth(std::span<const Production> choices, Tokens ahead) && {
    for (const Production choice : choices) {
      const Item first = rewrite_.grammar().first_item(choice);
      enter({choice, rewrite_.is_written(choice) ? stack_.size() : below_operator_loops(choice),
             automaton_.reading(first, budget_)});
    }
    for (std::size_t read = 0; read < ahead.size(); ++read) {
      taken_.clear();
      for (Runner runner : std::exchange(runners_, {})) {
        runner.state = automaton_.step(runner.state, ahead[read], budget_);
        enter(runner);
      }
      if (runners_.empty() || runners_.front().choice == runners_.back().choice || budget_.exhausted()) {
        return read + 1;
      }
    }
    return ahead.size() + 1;
  }

 private:
  struct Runner {
    Production choice{};
    std::size_t below = 0;  ///< How much of the stack is left for when `state` has ended.
    PrefixAutomaton::State state{};
  };

  /// ANTLR does not let the way out of an operator loop compete for the operators of outer calls.
  [[nodiscard]] std::size_t below_operator_loops(Production exit) const {
    const Grammar& grammar = rewrite_.grammar();
    std::size_t below = stack_.size();
    while (below > 0 && grammar.symbol_at(stack_[below - 1].item) == grammar.lhs(exit) && budget_.spend()) {
      --below;
    }
    return below;
  }

  /// Adds the runner, and those that go on with the stack where it can end.
  void enter(Runner runner) {
    constexpr std::uint64_t kRunnerSteps = 10;  // A set's insertion, against the automaton's look-up.
    while (runner.state != PrefixAutomaton::kDead && taken_.emplace(runner.below, runner.state).second) {
      budget_.spend(kRunnerSteps);
      const bool can_end = automaton_.can_end(runner.state);
      // One that has only ended lives on in the stack, or at its bottom waits for the end of the input.
      if (runner.below == 0 || automaton_.next(runner.state, budget_).find_next(kEndOfInput.index()) !=
                                   PrefixAutomaton::Bits::npos) {
        runners_.push_back(runner);
      }
      if (!can_end || runner.below == 0) {
        return;
      }
      runner.state = automaton_.reading(stack_[--runner.below].item, budget_);
    }
  }

  const AntlrRewrite& rewrite_;
  PrefixAutomaton& automaton_;
  std::span<const PendingRest> stack_;
  Budget& budget_;
  std::vector<Runner> runners_;  ///< In the order of their choices.
  std::set<std::pair<std::size_t, PrefixAutomaton::State>> taken_;
};

/// A top-down parser that is told which productions to take.
class ParseReplay {
 public:
  explicit ParseReplay(const AntlrRewrite& rewrite) : rewrite_(rewrite), grammar_(rewrite.grammar()) {}

  [[nodiscard]] std::span<const PendingRest> stack() const { return stack_; }
  [[nodiscard]] std::size_t position() const { return position_; }
  [[nodiscard]] std::uint32_t level() const { return level_; }

  /// Goes on to the next nonterminal, and takes that off the stack.
  void take(Production production) {
    stack_.push_back({grammar_.first_item(production), level_});
    while (!stack_.empty()) {
      const PendingRest top = stack_.back();
      const Symbol symbol = grammar_.symbol_at(top.item);
      stack_.pop_back();
      if (symbol != kEndOfInput && !grammar_.is_complete(top.item.next())) {
        stack_.push_back({top.item.next(), top.level});
      }
      if (symbol.is_nonterminal()) {
        level_ = rewrite_.is_operator_loop(symbol) ? top.level : rewrite_.call_level(top.item);
        return;
      }
      position_ += symbol == kEndOfInput ? 0U : 1U;
    }
  }

 private:
  const AntlrRewrite& rewrite_;
  const Grammar& grammar_;
  std::vector<PendingRest> stack_;
  std::size_t position_ = 0;
  std::uint32_t level_ = 0;
};

std::optional<Derivation> first_tree_of_any_start(const AntlrRewrite& rewrite, Tokens tokens,
                                                  Budget& budget) {
  for (const Nonterminal start : rewrite.grammar().starts()) {
    if (std::optional<Derivation> tree = first_tree(rewrite, start, tokens, budget)) {
      return tree;
    }
  }
  return std::nullopt;
}

}  // namespace

Profiler::Profiler(const AntlrRewrite& rewrite, const Effort& effort)
    : rewrite_(rewrite),
      effort_(effort),
      automaton_(rewrite.sets()),
      decisions_(rewrite.grammar().nonterminals().size()) {}

void Profiler::add(const std::string& name, const Input& input, Verdict verdict) {
  if (verdict == Verdict::Accepted && measure(input)) {
    ++profile_.inputs;
  } else {
    profile_.left_out.push_back(name);
  }
}

bool Profiler::measure(const Input& input) {
  const Grammar& grammar = rewrite_.grammar();
  Budget budget = effort_.budget(kProfileSteps);
  const std::optional<Derivation> tree = first_tree_of_any_start(rewrite_, input.tokens(), budget);
  if (!tree) {
    return false;
  }
  IdVector<Nonterminal, DecisionProfile> totals = decisions_;  // An input counts wholly or not at all.
  ParseReplay replay(rewrite_);
  std::vector<Production> choices;
  for (const Production production : *tree) {
    const Nonterminal decision = grammar.lhs(production);
    const Tokens ahead = input.tokens().subspan(replay.position());
    rewrite_.choices_for(decision, replay.level(), ahead.empty() ? kEndOfInput : ahead.front(), choices);
    if (automaton_.is_full()) {
      automaton_.forget();
    }
    const std::size_t depth =
        choices.size() > 1 ? LookaheadRace(rewrite_, automaton_, replay.stack(), budget).depth(choices, ahead)
                           : 1;
    if (budget.exhausted()) {
      return false;
    }
    DecisionProfile& total = totals[decision];
    ++total.count;
    total.lookahead += depth;
    if (depth > total.deepest) {
      total.deepest = depth;
      total.deepest_place = input.span_of(replay.position());
    }
    replay.take(production);
  }
  decisions_ = std::move(totals);
  return true;
}

Profile Profiler::profile() const {
  const Grammar& grammar = rewrite_.grammar();
  Profile result = profile_;
  for (const Nonterminal decision : grammar.nonterminals()) {
    const NonterminalInfo& info = grammar.info(decision);
    if (decisions_[decision].count > 0 && grammar.alternatives(decision).size() > 1 &&
        info.construct != Construct::Set) {
      DecisionProfile& each = result.decisions.emplace_back(decisions_[decision]);
      each.name = rewrite_.name_of_decision(decision);
      each.rule = info.rule;
      each.span = info.span;
    }
  }
  std::ranges::stable_sort(result.decisions, std::ranges::greater(), [](const DecisionProfile& each) {
    return std::pair(each.lookahead - each.count, each.count);
  });
  return result;
}

}  // namespace gramprobe
