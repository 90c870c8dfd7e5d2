#include "gramprobe/lex/patterns/dfa.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/random.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {
namespace {

using Kind = NfaNode::Kind;

constexpr std::uint64_t kWorkForEachState = 8;             ///< Storing one costs more than moving a thread.
constexpr std::size_t kMaxThreads = 2'000'000;             ///< Calls can make even one state exponential,
constexpr std::uint64_t kMaxWorkForOneState = 50'000'000;  ///< and callers check only between states.
constexpr std::size_t kLongestCycle = 16;  ///< Calls searched for recursion; keeps chains linear.

[[noreturn]] void refuse_as_too_wide(const Span& place) {
  throw LimitError(
      place, fmt::format("the patterns leave too many ways open at one character: the limit is {} or {}",
                         counted(kMaxThreads, "way"), counted(kMaxWorkForOneState, "step")));
}

}  // namespace

void Dfa::ThreadSet::clear() {
  ++round_;
  size_ = 0;
}

bool Dfa::ThreadSet::insert(const Thread& thread) {
  if (size_ * 2 >= slots_.size()) {
    const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(slots_.size() * 2));
    size_ = 0;
    for (const Slot& slot : old) {
      if (slot.round == round_) {
        insert(slot.thread);
      }
    }
  }
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = hash_of(thread) & mask;
  for (; slots_[at].round == round_; at = (at + 1) & mask) {
    if (slots_[at].thread == thread) {
      return false;
    }
  }
  slots_[at] = {thread, round_};
  ++size_;
  return true;
}

std::uint64_t Dfa::hash_of(const Thread& thread) {
  const std::uint64_t place = (std::uint64_t{thread.node.index()} << 1U) | (thread.is_lazy ? 1U : 0U);
  return mix_bits(place ^ (std::uint64_t{thread.call.index()} << 22U) ^
                  (std::uint64_t{thread.pattern.index()} << 44U));
}

std::uint64_t Dfa::hash_of(const Threads& threads) {
  std::uint64_t hash = 0;
  for (const Thread& thread : threads) {
    hash = hash * 31 + hash_of(thread);
  }
  return hash;
}

Dfa::Dfa(const Nfa& nfa, const Alphabet& alphabet)
    : nfa_(&nfa),
      alphabet_(&alphabet),
      states_(1, {.is_expanded = true}),
      calls_(1),
      moved_(alphabet.classes().size()) {}

DfaState Dfa::add_start(std::span<const PatternId> patterns, Mode mode) {
  Threads seeds;
  for (const PatternId pattern : patterns) {
    seeds.push_back({.node = nfa_->patterns[pattern].entry, .pattern = pattern});
  }
  return close(seeds, mode);
}

void Dfa::expand(DfaState state) {
  if (is_expanded(state)) {
    return;
  }
  const std::uint64_t work_limit = work_ + kMaxWorkForOneState;
  const auto check_work = [&](PatternId pattern) {
    if (work_ > work_limit) {
      refuse_as_too_wide(nfa_->patterns[pattern].span);
    }
  };
  std::vector<CharClass> live;
  for (Thread thread : states_[state].threads) {
    const NfaNode& node = nfa_->nodes[thread.node];
    if (node.kind == Kind::Return) {
      continue;
    }
    thread.node = node.next;
    for (const CharClass on :
         node.kind == Kind::Match ? alphabet_->classes_in(node.characters) : std::span(&kEndClass, 1)) {
      if (moved_[on].empty()) {
        live.push_back(on);
      }
      moved_[on].push_back(thread);
      ++work_;
    }
    check_work(thread.pattern);
  }
  std::ranges::sort(live);

  std::vector<Edge> edges;
  std::map<Threads, DfaState> targets;  // Most classes move the same threads.
  for (const CharClass on : live) {
    const auto [entry, is_new] = targets.try_emplace(moved_[on]);
    if (is_new) {
      entry->second = close(moved_[on], mode(state));
      check_work(moved_[on].front().pattern);
    }
    moved_[on].clear();
    if (entry->second != kDeadState) {
      edges.push_back({on, entry->second});
    }
  }
  bytes_ += edges.capacity() * sizeof(Edge);
  states_[state].edges = std::move(edges);
  states_[state].is_expanded = true;
}

DfaState Dfa::next(DfaState state, CharClass on) const {
  const std::span<const Edge> all = edges(state);
  if (all.empty()) {
    return kDeadState;
  }
  // A binary search with no branch to mispredict.
  const Edge* edge = all.data();
  for (std::size_t count = all.size(); count > 1; count -= count / 2) {
    edge += edge[count / 2].on.index() <= on.index() ? count / 2 : 0;
  }
  return edge->on == on ? edge->target : kDeadState;
}

std::vector<PatternId> Dfa::contenders(DfaState state) const {
  std::vector<PatternId> patterns;
  for (const Thread& thread : states_[state].threads) {
    if (patterns.empty() || patterns.back() != thread.pattern) {
      patterns.push_back(thread.pattern);
    }
  }
  return patterns;
}

DfaState Dfa::close(const Threads& seeds, Mode mode) {
  Threads closed;
  seen_.clear();
  std::optional<PatternId> matched;
  for (const Thread& seed : seeds) {
    const bool has_matched = matched == seed.pattern;
    if (!(has_matched && seed.is_lazy) && follow(seed, has_matched, closed)) {
      matched = seed.pattern;
    }
  }
  work_ += seen_.size();
  return closed.empty() ? kDeadState : intern(std::move(closed), mode);
}

/// Adds the threads that `seed` becomes without reading, in order. Returns whether its pattern has matched.
bool Dfa::follow(const Thread& seed, bool has_matched, Threads& closed) {
  waiting_.assign(1, seed);
  while (!waiting_.empty()) {
    const Thread thread = waiting_.back();
    waiting_.pop_back();
    const NfaNode& node = nfa_->nodes[thread.node];
    if (node.kind == Kind::Fail || !seen_.insert(thread)) {
      continue;
    }
    if (seen_.size() > kMaxThreads) {
      refuse_as_too_wide(nfa_->patterns[seed.pattern].span);
    }
    const bool is_lazy = thread.is_lazy || node.kind == Kind::LazyFork;
    if (node.kind == Kind::Fork || node.kind == Kind::LazyFork) {
      waiting_.push_back({node.other, thread.call, thread.pattern, is_lazy});
      waiting_.push_back({node.next, thread.call, thread.pattern, is_lazy});
    } else if (node.kind == Kind::Call) {
      waiting_.push_back({node.other, enter(thread, seed), thread.pattern, is_lazy});
    } else if (node.kind != Kind::Return) {
      if (!has_matched || !is_lazy) {
        closed.push_back(thread);
      }
    } else if (thread.call != CallId()) {
      const Call& call = calls_[thread.call];
      waiting_.push_back({nfa_->nodes[call.site].next, call.outer, thread.pattern, is_lazy});
    } else if (!std::exchange(has_matched, true)) {
      closed.push_back({.node = thread.node, .pattern = thread.pattern});
    }
  }
  return has_matched;
}

Dfa::CallId Dfa::enter(const Thread& caller, const Thread& seed) {
  if (nfa_->nodes[nfa_->nodes[caller.node].next].kind == Kind::Return) {
    return caller.call;  // A tail call is a jump, which keeps `A = a A?` finite.
  }
  const Call outer = calls_[caller.call];
  if (outer.depth > calls_[seed.call].depth + nfa_->callee_count) {
    throw InputError(Code::Syntax, nfa_->patterns[seed.pattern].span,
                     "this pattern leads to a pattern that starts with itself",
                     "write the left recursion as a loop");
  }
  const std::uint64_t key = (std::uint64_t{caller.node.index()} << 32U) | caller.call.index();
  const auto [entry, is_new] = calls_by_parts_.try_emplace(key, calls_.size());
  if (is_new) {
    bool repeats = false;
    CallId call = caller.call;
    for (std::size_t looked = 0; looked < kLongestCycle && call != CallId(); ++looked) {
      repeats = repeats || nfa_->nodes[calls_[call].site].other == nfa_->nodes[caller.node].other;
      call = calls_[call].outer;
    }
    calls_.add({caller.node, caller.call, outer.depth + 1, outer.recursion + (repeats ? 1 : 0)});
  }
  return entry->second;
}

DfaState Dfa::intern(Threads threads, Mode mode) {
  const std::uint64_t hash = hash_of(threads) + mode.index();
  for (auto [entry, end] = states_by_hash_.equal_range(hash); entry != end; ++entry) {
    const State& known = states_[entry->second];
    if (known.mode == mode && known.threads == threads) {
      return entry->second;
    }
  }
  threads.shrink_to_fit();
  State state{.threads = std::move(threads), .mode = mode};
  for (const Thread& thread : state.threads) {
    state.recursion = std::max(state.recursion, calls_[thread.call].recursion);
    if (nfa_->nodes[thread.node].kind == Kind::Return) {
      state.matches.push_back(thread.pattern);
    }
  }
  work_ += kWorkForEachState;
  bytes_ += 2 * sizeof(State) + state.threads.capacity() * sizeof(Thread);
  return states_by_hash_.emplace(hash, states_.add(std::move(state)))->second;
}

}  // namespace gramprobe
