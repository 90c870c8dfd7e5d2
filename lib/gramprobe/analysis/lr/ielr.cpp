#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "gramprobe/analysis/lr/annotations.hpp"
#include "gramprobe/analysis/lr/splitting.hpp"
#include "gramprobe/base/distinct.hpp"

namespace gramprobe {
namespace {

/// Bison numbers the end, `error` and the other tokens, and then the rules in the order of the file.
std::tuple<int, std::size_t, Symbol> bisons_rank(const Grammar& grammar, Symbol symbol) {
  if (symbol.is_nonterminal()) {
    return {2, grammar.info(symbol.nonterminal()).span.begin(), symbol};
  }
  const TerminalInfo::Kind kind = grammar.info(symbol.terminal()).kind;
  return {kind == TerminalInfo::Kind::End || kind == TerminalInfo::Kind::Error ? 0 : 1, 0, symbol};
}

/// Sends lookaheads along each transition, into the first copy of its target that they agree with, or else
/// into a new one. Which copies come of that depends on the order, and the number of conflicts on the copies,
/// so states, transitions and copies are all taken in Bison's order.
class IelrSplitter {
 public:
  IelrSplitter(const LrAutomaton& lalr, const ShortestYields& yields, Budget& budget)
      : lalr_(lalr), flow_(lalr, yields), budget_(budget), annotations_(annotate(lalr, flow_, budget)) {
    for (const LrState state : lalr.states()) {
      SplitState& copy = states_[states_.add({state})];
      std::ranges::transform(lalr.transitions(state), std::back_inserter(copy.targets),
                             &LrAutomaton::Transition::target);
      copies_.add({.next = state});
      watched_.add(watched_by(annotations_[state]));
      turns_.add(turns_of(state));
    }
  }

  SplitStates run() && {
    order_states();
    for (std::size_t done = 0; done < order_.size() && !budget_.exhausted(); ++done) {
      const LrState state = order_[done];
      for (const std::uint32_t transition : turns_[states_[state].core]) {
        if (send(state, transition)) {
          spread_from(states_[state].targets[transition]);
        }
      }
    }
    return std::move(states_);
  }

 private:
  /// Ascending, and only those that an annotation asks about.
  using Lookaheads = std::vector<std::pair<KernelPlace, Terminal>>;

  struct Copy {
    LrState next{};  ///< The copies of one core form a ring.
    bool is_entered = false;
    Lookaheads lookaheads{};
  };

  static Lookaheads watched_by(const std::vector<Annotation>& annotations) {
    Lookaheads watched;
    for (const Annotation& annotation : annotations) {
      for (const Annotation::Contribution& contribution : annotation.contributions) {
        for (const KernelPlace place : contribution.places) {
          watched.emplace_back(place, annotation.token);
        }
      }
    }
    sort_distinct(watched);
    return watched;
  }

  [[nodiscard]] std::vector<std::uint32_t> turns_of(LrState core) const {
    const auto transitions = lalr_.transitions(core);
    std::vector<std::uint32_t> turns(transitions.size());
    std::iota(turns.begin(), turns.end(), 0U);
    std::ranges::sort(turns, {}, [&](std::uint32_t turn) {
      return bisons_rank(lalr_.grammar(), transitions[turn].symbol);
    });
    return turns;
  }

  void order_states() {
    IdVector<LrState, bool> is_seen(states_.size());
    for (const LrState initial : IdRange<LrState>(lalr_.grammar().starts().size())) {
      order_.push_back(initial);
    }
    for (std::size_t done = 0; done < order_.size(); ++done) {
      for (const std::uint32_t transition : turns_[order_[done]]) {
        if (const LrState target = states_[order_[done]].targets[transition]; !is_seen[target]) {
          is_seen[target] = true;
          order_.push_back(target);
        }
      }
    }
  }

  Lookaheads arriving(LrState state, LrState target_core) {
    Lookaheads lookaheads;
    for (const std::pair<KernelPlace, Terminal>& watched : watched_[target_core]) {
      const LookaheadFlow::Source source =
          flow_.source_before(states_[state].core, lalr_.kernel(target_core)[watched.first.index()]);
      const auto has_token = [&](KernelPlace place) {
        return std::ranges::binary_search(copies_[state].lookaheads, std::pair(place, watched.second));
      };
      if (source.always->contains(watched.second) || std::ranges::any_of(source.places, has_token)) {
        lookaheads.push_back(watched);
      }
    }
    budget_.spend(1 + watched_[target_core].size());
    return lookaheads;
  }

  bool agree(LrState core, const Lookaheads& left, const Lookaheads& right) {
    budget_.spend(1 + annotations_[core].size());
    return left == right || std::ranges::all_of(annotations_[core], [&](const Annotation& annotation) {
             const auto winner_in = [&](const Lookaheads& lookaheads) {
               return annotation.winner(lalr_.grammar(), [&](KernelPlace place) {
                 return std::ranges::binary_search(lookaheads, std::pair(place, annotation.token));
               });
             };
             const auto one = winner_in(left);
             const auto other = winner_in(right);
             return !one || !other || one == other;
           });
  }

  /// True if the target had been entered before and has gained lookaheads, which must then be sent on.
  bool send(LrState state, std::uint32_t transition) {
    const LrState first = states_[state].targets[transition];
    const LrState core = states_[first].core;
    const Lookaheads lookaheads = arriving(state, core);
    LrState target = first;
    while (copies_[target].is_entered && !agree(core, lookaheads, copies_[target].lookaheads)) {
      if (copies_[target].next == first) {
        add_copy(first, target);
      }
      target = copies_[target].next;
    }
    states_[state].targets[transition] = target;
    Copy& copy = copies_[target];
    Lookaheads merged;
    std::ranges::set_union(copy.lookaheads, lookaheads, std::back_inserter(merged));
    const bool has_grown = merged.size() > copy.lookaheads.size();
    copy.lookaheads = std::move(merged);
    return std::exchange(copy.is_entered, true) && has_grown;
  }

  void add_copy(LrState original, LrState last_in_ring) {
    const LrState copy = states_.add(states_[original]);
    copies_.add({.next = original});
    copies_[last_in_ring].next = copy;
    order_.push_back(copy);
    budget_.spend(states_[copy].steps(lalr_) + 8 * watched_[states_[copy].core].size());
  }

  /// Depth first. A target that was never entered ends the turns of a state, since `run` has yet to take
  /// them.
  void spread_from(LrState grown) {
    std::vector<std::pair<LrState, std::size_t>> open{{grown, 0}};
    while (!open.empty() && !budget_.exhausted()) {
      const LrState state = open.back().first;
      const std::size_t turn = open.back().second++;
      const std::vector<std::uint32_t>& turns = turns_[states_[state].core];
      if (turn == turns.size() || !copies_[states_[state].targets[turns[turn]]].is_entered) {
        open.pop_back();
      } else if (send(state, turns[turn])) {
        open.emplace_back(states_[state].targets[turns[turn]], 0);
      }
    }
  }

  const LrAutomaton& lalr_;
  LookaheadFlow flow_;
  Budget& budget_;
  Annotations annotations_;
  IdVector<LrState, Lookaheads> watched_;                ///< For each core.
  IdVector<LrState, std::vector<std::uint32_t>> turns_;  ///< Each core's transitions, in Bison's order.
  SplitStates states_;
  IdVector<LrState, Copy> copies_;
  std::vector<LrState> order_;
};

}  // namespace

SplitStates ielr_states(const LrAutomaton& lalr, const ShortestYields& yields, Budget& budget) {
  return IelrSplitter(lalr, yields, budget).run();
}

}  // namespace gramprobe
