#include <algorithm>
#include <map>
#include <utility>

#include "gramprobe/analysis/lr/lookahead_flow.hpp"
#include "gramprobe/analysis/lr/splitting.hpp"
#include "gramprobe/base/tuple_set.hpp"

namespace gramprobe {
namespace {

/// Knuth's construction. A state's key is its core, and then the number of each kernel item's lookaheads.
class CanonicalSplitter {
 public:
  CanonicalSplitter(const LrAutomaton& lalr, const ShortestYields& yields, Budget& budget)
      : lalr_(lalr), flow_(lalr, yields), budget_(budget) {}

  SplitStates run() && {
    for (const LrState initial : IdRange<LrState>(lalr_.grammar().starts().size())) {
      state_for({initial.index()});
    }
    for (LrState state; state.index() < states_.size() && !budget_.exhausted(); state = state.next()) {
      connect(state);
    }
    return std::move(states_);
  }

 private:
  using Words = std::vector<std::uint32_t>;

  LrState state_for(const Words& key) {
    const auto [number, is_new] = keys_.add(key);
    if (is_new) {
      budget_.spend(states_[states_.add({LrState(key.front())})].steps(lalr_));
    }
    return LrState(number);
  }

  void connect(LrState state) {
    const LrState core = states_[state].core;
    std::vector<LrState> targets;
    Words key;
    for (const LrAutomaton::Transition& transition : lalr_.transitions(core)) {
      key.assign(1, transition.target.index());
      for (const Item item : lalr_.kernel(transition.target)) {
        key.push_back(lookaheads(state, flow_.source_before(core, item)));
      }
      targets.push_back(state_for(key));
    }
    states_[state].targets = std::move(targets);
  }

  std::uint32_t lookaheads(LrState state, const LookaheadFlow::Source& source) {
    const auto [always, is_new] = numbers_.try_emplace(source.always);
    if (is_new) {
      Words tokens;
      std::ranges::transform(*source.always, std::back_inserter(tokens), &Terminal::index);
      always->second = sets_.add(tokens).number;
    }
    std::uint32_t set = always->second;
    for (const KernelPlace place : source.places) {
      set = united(set, keys_[state.index()][1 + place.index()]);
    }
    budget_.spend(1 + source.places.size());
    return set;
  }

  std::uint32_t united(std::uint32_t left, std::uint32_t right) {
    const auto [pair, is_new] = pairs_.add({left, right});
    if (is_new) {
      Words tokens;
      std::ranges::set_union(sets_[left], sets_[right], std::back_inserter(tokens));
      budget_.spend(4 * (2 + tokens.size()));  // A step for each byte, as elsewhere.
      unions_.push_back(sets_.add(tokens).number);
    }
    return unions_[pair];
  }

  const LrAutomaton& lalr_;
  LookaheadFlow flow_;
  Budget& budget_;
  SplitStates states_;
  TupleSet keys_;
  TupleSet sets_;
  std::map<const TerminalSet*, std::uint32_t> numbers_;
  TupleSet pairs_;
  Words unions_;  ///< Of each of `pairs_`.
};

}  // namespace

SplitStates canonical_states(const LrAutomaton& lalr, const ShortestYields& yields, Budget& budget) {
  return CanonicalSplitter(lalr, yields, budget).run();
}

}  // namespace gramprobe
