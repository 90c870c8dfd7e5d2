#include "gramprobe/diff/proofs/inclusion.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <set>

#include "gramprobe/diff/proofs/residuals.hpp"

namespace gramprobe::diff {
namespace {

using Guesses = IdVector<Nonterminal, std::vector<Nonterminal>>;

/// A nonterminal, and the state of the automaton before it.
using Visit = std::pair<Nonterminal, Residual>;

/// A sentential form that the automaton does not accept.
struct Refusal {
  std::vector<Symbol> symbols{};
  std::vector<Residual> states{};  ///< Before each of the symbols that were read.
};

/// Feeds all sentential forms of one nonterminal to the automaton, breadth first. As in Earley's parser, each
/// opened nonterminal is run once from each state, and its results go to all that wait for it.
class Feeding {
 public:
  Feeding(Residuals& residuals, const Guesses& guesses, const std::set<Visit>& opened, Budget& budget)
      : residuals_(residuals),
        grammar_(residuals.grammar()),
        guesses_(guesses),
        opened_(opened),
        budget_(budget) {}

  /// Nothing if all were accepted, or the budget is spent up to `end`.
  std::optional<Refusal> run(Visit root, std::uint64_t end) {
    call(root, std::nullopt);
    for (StepId next; next.index() < steps_.size() && budget_.spent() < end && budget_.spend();
         next = next.next()) {
      if (!advance(next)) {
        return refusal_at(next);
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] const std::set<Supposition>& relied_on() const { return relied_on_; }

 private:
  using StepId = Id<struct FeedingStepTag>;
  using CallId = Id<struct FeedingCallTag>;

  struct Step {
    Item item{};
    CallId call{};
    Residual state{};
    std::optional<StepId> previous{};
    std::optional<StepId> child{};  ///< The last step of the symbol before the item, if that was opened.
  };

  struct Call {
    std::optional<StepId> first_caller{};
    std::vector<StepId> callers{};
    std::vector<StepId> results{};
  };

  void add(const Step& step) {
    budget_.spend(2);
    if (known_steps_.add({step.item.index(), step.call.index(), step.state.index()}).is_new) {
      steps_.add(step);
    }
  }

  CallId call(Visit visit, std::optional<StepId> caller) {
    const TupleSet::Added added = known_calls_.add({visit.first.index(), visit.second.index()});
    if (added.is_new) {
      calls_.add({.first_caller = caller});
      for (const Production production : grammar_.alternatives(visit.first)) {
        add({.item = grammar_.first_item(production), .call = CallId(added.number), .state = visit.second});
      }
    }
    return CallId(added.number);
  }

  void resume(StepId caller, StepId result) {
    add({steps_[caller].item.next(), steps_[caller].call, steps_[result].state, caller, result});
  }

  Residual read_whole(Nonterminal symbol, Residual state) {
    if (opened_.contains({symbol, state})) {
      return kNoResidual;
    }
    Residual reached = residuals_.after(state, symbol);
    for (const Nonterminal guess : guesses_[symbol]) {
      const Residual more = guess == symbol ? kNoResidual : residuals_.after(state, guess);
      if (more != kNoResidual) {
        relied_on_.emplace(symbol, guess);
        reached = residuals_.either(reached, more);
      }
    }
    return reached;
  }

  bool finish(StepId id) {
    const Step step = steps_[id];
    if (known_results_.add({step.call.index(), step.state.index()}).is_new) {
      calls_[step.call].results.push_back(id);
      for (const StepId caller : calls_[step.call].callers) {
        resume(caller, id);
      }
    }
    return step.call != CallId(0) || residuals_.accepts(step.state);
  }

  bool advance(StepId id) {
    const Step step = steps_[id];
    if (grammar_.is_complete(step.item)) {
      return finish(id);
    }
    const Symbol symbol = grammar_.symbol_at(step.item);
    const Residual reached = symbol.is_terminal() ? residuals_.after(step.state, symbol)
                                                  : read_whole(symbol.nonterminal(), step.state);
    if (reached != kNoResidual) {
      add({step.item.next(), step.call, reached, id});
    } else if (symbol.is_nonterminal()) {
      const CallId callee = call({symbol.nonterminal(), step.state}, id);
      calls_[callee].callers.push_back(id);
      for (const StepId result : calls_[callee].results) {
        resume(id, result);
      }
    }
    return reached != kNoResidual || symbol.is_nonterminal();
  }

  /// What was read on the way to a step, and then what it and its callers still had to read.
  Refusal refusal_at(StepId last) {
    std::vector<StepId> pending;
    std::vector<Symbol> unread;
    for (std::optional<StepId> id = last; id; id = calls_[steps_[*id].call].first_caller) {
      pending.push_back(*id);
      const Item item = steps_[*id].item;
      std::ranges::copy(grammar_.after(*id == last ? item : item.next()), std::back_inserter(unread));
    }
    std::ranges::reverse(pending);
    Refusal refusal;
    while (!pending.empty() && budget_.spend()) {
      const Step& step = steps_[pending.back()];
      pending.pop_back();
      if (!step.previous) {
        continue;
      }
      pending.push_back(*step.previous);
      if (step.child) {
        pending.push_back(*step.child);
      } else {
        refusal.symbols.push_back(grammar_.symbol_at(steps_[*step.previous].item));
        refusal.states.push_back(steps_[*step.previous].state);
      }
    }
    std::ranges::reverse(refusal.symbols);
    std::ranges::reverse(refusal.states);
    refusal.symbols.insert(refusal.symbols.end(), unread.begin(), unread.end());
    return refusal;
  }

  Residuals& residuals_;
  const Grammar& grammar_;
  const Guesses& guesses_;
  const std::set<Visit>& opened_;
  Budget& budget_;
  TupleSet known_steps_;
  TupleSet known_calls_;
  TupleSet known_results_;
  IdVector<StepId, Step> steps_;
  IdVector<CallId, Call> calls_;
  std::set<Supposition> relied_on_;
};

class Induction {
 public:
  Induction(const Grammar& merged, Guesses guesses, Budget& budget)
      : yields_(merged), budget_(budget), residuals_(merged, yields_, budget), guesses_(std::move(guesses)) {}

  std::vector<bool> check_each(std::span<const Supposition> doubted) {
    goals_.add({});  // None of them is the root, which could take the whole budget.
    std::vector<bool> holds;
    for (const auto& [symbol, rival] : doubted) {
      holds.push_back(check(goals_.add({.symbol = symbol, .rivals = {rival}})).is_proved &&
                      !budget_.exhausted());
    }
    return holds;
  }

  /// It ends because a goal is checked again only after a supposition was dropped.
  Attempt run(const Claim& claim) {
    queue(goals_.add({.symbol = claim.start, .rivals = claim.rivals}));
    while (!pending_.empty()) {
      const GoalId id = pending_.front();
      pending_.pop_front();
      goals_[id].is_pending = false;
      const Attempt attempt = check(id);
      if (budget_.exhausted()) {
        return {};
      }
      if (!attempt.is_proved && id == kRoot) {
        return attempt;
      }
      if (!attempt.is_proved) {
        drop(id);
      }
    }
    return {.is_proved = true};
  }

 private:
  using GoalId = Id<struct InductionGoalTag>;
  static constexpr GoalId kRoot{0};

  /// A supposition may use up this share of the budget that is left, since the proof may do without it.
  static constexpr std::uint64_t kShare = 4;
  static constexpr std::uint64_t kComparisonsInAStep = 16;

  struct Goal {
    Nonterminal symbol{};
    std::vector<Nonterminal> rivals{};
    std::set<Visit> opened{};
    std::vector<GoalId> dependents{};
    bool is_pending = false;
    bool is_dropped = false;
  };

  void queue(GoalId id) {
    if (!goals_[id].is_dropped && !std::exchange(goals_[id].is_pending, true)) {
      pending_.push_back(id);
    }
  }

  void drop(GoalId id) {
    goals_[id].is_dropped = true;
    std::erase(guesses_[goals_[id].symbol], goals_[id].rivals.front());
    // Failures first: they make other goals pointless, and lead to the counterexample.
    for (const GoalId dependent : goals_[id].dependents) {
      if (!goals_[dependent].is_dropped && !std::exchange(goals_[dependent].is_pending, true)) {
        pending_.push_front(dependent);
      }
    }
  }

  void rely(GoalId id, const Supposition& supposition) {
    const auto [entry, is_new] = goals_by_supposition_.try_emplace(supposition, goals_.size());
    if (is_new) {
      queue(goals_.add({.symbol = supposition.first, .rivals = {supposition.second}}));
    }
    goals_[entry->second].dependents.push_back(id);
  }

  /// The last nonterminal that was read whole and whose shortest sentence would have got through.
  std::optional<Visit> misread_in(const Refusal& refusal) {
    for (std::size_t index = refusal.states.size(); index-- > 0 && !budget_.exhausted();) {
      if (refusal.symbols[index].is_nonterminal()) {
        Sentence rest;
        residuals_.append_shortest(Symbols(refusal.symbols).subspan(index), rest);
        if (residuals_.accepts(residuals_.after(refusal.states[index], rest))) {
          return Visit(refusal.symbols[index].nonterminal(), refusal.states[index]);
        }
      }
    }
    return std::nullopt;
  }

  /// Most rules have not changed. They hold if each alternative has its like, symbol for symbol.
  bool holds_by_shape(GoalId id) {
    const Grammar& grammar = residuals_.grammar();
    const auto is_within = [&](Symbol own, Symbol other) {
      return own == other || (own.is_nonterminal() && other.is_nonterminal() &&
                              std::ranges::binary_search(guesses_[own.nonterminal()], other.nonterminal()));
    };
    const std::span<const Production> others = grammar.alternatives(goals_[id].rivals.front());
    std::vector<Supposition> needed;
    for (const Production own : grammar.alternatives(goals_[id].symbol)) {
      const auto like = std::ranges::find_if(others, [&](Production other) {
        return std::ranges::equal(grammar.rhs(own), grammar.rhs(other), is_within);
      });
      if (!budget_.spend(static_cast<std::uint64_t>(like - others.begin()) / kComparisonsInAStep + 1) ||
          like == others.end()) {
        return false;
      }
      for (std::size_t position = 0; position < grammar.rhs(own).size(); ++position) {
        if (grammar.rhs(own)[position] != grammar.rhs(*like)[position]) {
          needed.emplace_back(grammar.rhs(own)[position].nonterminal(),
                              grammar.rhs(*like)[position].nonterminal());
        }
      }
    }
    for (const Supposition& supposition : needed) {
      rely(id, supposition);
    }
    return true;
  }

  Attempt check(GoalId id) {
    if (holds_by_shape(id)) {
      return {.is_proved = true};
    }
    const Visit root(goals_[id].symbol, residuals_.of(goals_[id].rivals));
    const std::uint64_t end = budget_.spent() + budget_.remaining() / (id == kRoot ? 1 : kShare);
    while (budget_.spent() < end && !budget_.exhausted()) {
      Feeding feeding(residuals_, guesses_, goals_[id].opened, budget_);
      const std::optional<Refusal> refusal = feeding.run(root, end);
      if (budget_.spent() >= end) {
        break;
      }
      if (!refusal) {
        for (const Supposition& supposition : feeding.relied_on()) {
          rely(id, supposition);
        }
        return {.is_proved = true};
      }
      const std::optional<Visit> misread = misread_in(*refusal);
      if (!misread) {
        Sentence word;
        residuals_.append_shortest(refusal->symbols, word);
        return {.counterexample = std::move(word)};
      }
      goals_[id].opened.insert(*misread);
    }
    return {};
  }

  ShortestYields yields_;
  Budget& budget_;
  Residuals residuals_;
  Guesses guesses_;
  IdVector<GoalId, Goal> goals_;
  std::map<Supposition, GoalId> goals_by_supposition_;
  std::deque<GoalId> pending_;
};

}  // namespace

Attempt prove_inclusion(const MergedGrammar& merged, Version version, const Claim& claim, Budget& budget) {
  budget.spend(merged.grammar.items().size());
  return Induction(merged.grammar, merged.guesses[version], budget).run(claim);
}

std::vector<bool> check_one_by_one(const Grammar& merged, std::span<const Supposition> supposed,
                                   std::span<const Supposition> doubted, Budget& budget) {
  Guesses guesses(merged.nonterminals().size());
  for (const auto& [symbol, rival] : std::set(supposed.begin(), supposed.end())) {
    guesses[symbol].push_back(rival);
  }
  return Induction(merged, std::move(guesses), budget).check_each(doubted);
}

}  // namespace gramprobe::diff
