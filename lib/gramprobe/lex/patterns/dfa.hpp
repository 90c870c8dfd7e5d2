/// The subset construction, done one state at a time.
///
/// A state is an ordered list of *threads*, as in Pike's machine: a place in a pattern and the calls under
/// way. The order gives lazy loops ANTLR's meaning: once a thread of a pattern has matched, the pattern's
/// later threads that have met a lazy loop are dropped. With recursive patterns there is no end of states,
/// and `(a|b)*a(a|b){30}` has 2^30, so callers expand only those they need and watch `work()`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "gramprobe/automata/alphabet.hpp"
#include "gramprobe/lex/patterns/modes.hpp"
#include "gramprobe/lex/patterns/nfa.hpp"

namespace gramprobe {

using DfaState = Id<struct DfaStateTag>;

/// No pattern can match from here.
inline constexpr DfaState kDeadState{0};

class Dfa {
 public:
  struct Edge {
    CharClass on;
    DfaState target;
  };

  /// Keeps references to both.
  Dfa(const Nfa& nfa, const Alphabet& alphabet);

  /// The state in which `patterns`, in ascending order, compete. Starts of different modes share no state.
  DfaState add_start(std::span<const PatternId> patterns, Mode mode = kInitialMode);

  /// Finds the edges of a state, unless that is done. Throws `InputError` on left recursion.
  void expand(DfaState state);

  [[nodiscard]] IdRange<DfaState> states() const { return states_.ids(); }
  [[nodiscard]] bool is_expanded(DfaState state) const { return states_[state].is_expanded; }

  /// Sorted by class. None leads to the dead state.
  [[nodiscard]] std::span<const Edge> edges(DfaState state) const { return states_[state].edges; }

  /// The state must be expanded.
  [[nodiscard]] DfaState next(DfaState state, CharClass on) const;

  /// The patterns that match the text read so far, the winner first.
  [[nodiscard]] std::span<const PatternId> matches(DfaState state) const { return states_[state].matches; }

  /// The patterns that have matched or still may.
  [[nodiscard]] std::vector<PatternId> contenders(DfaState state) const;

  [[nodiscard]] Mode mode(DfaState state) const { return states_[state].mode; }

  /// How many of the calls under way repeat an outer call, in the thread that has most.
  [[nodiscard]] std::uint32_t recursion(DfaState state) const { return states_[state].recursion; }

  /// Steps taken so far. Time is proportional to it.
  [[nodiscard]] std::uint64_t work() const { return work_; }

  /// Roughly the memory that the states take.
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  using CallId = Id<struct CallTag>;

  /// The innermost of the calls under way. Call 0 is none.
  struct Call {
    NfaNodeId site{};
    CallId outer{};
    std::uint32_t depth = 0;
    std::uint32_t recursion = 0;
  };

  struct Thread {
    NfaNodeId node{};
    CallId call{};
    PatternId pattern{};
    bool is_lazy = false;
    friend auto operator<=>(const Thread&, const Thread&) = default;
  };
  using Threads = std::vector<Thread>;

  struct State {
    Threads threads{};
    std::vector<Edge> edges{};
    std::vector<PatternId> matches{};
    Mode mode{};
    std::uint32_t recursion = 0;
    bool is_expanded = false;
  };

  /// A set of threads that is emptied in constant time.
  class ThreadSet {
   public:
    void clear();
    bool insert(const Thread& thread);
    [[nodiscard]] std::size_t size() const { return size_; }

   private:
    struct Slot {
      Thread thread{};
      std::uint64_t round = 0;
    };
    std::vector<Slot> slots_ = std::vector<Slot>(64);
    std::size_t size_ = 0;
    std::uint64_t round_ = 1;
  };

  static std::uint64_t hash_of(const Thread& thread);
  static std::uint64_t hash_of(const Threads& threads);

  DfaState close(const Threads& seeds, Mode mode);
  bool follow(const Thread& seed, bool has_matched, Threads& closed);
  CallId enter(const Thread& caller, const Thread& seed);
  DfaState intern(Threads threads, Mode mode);

  const Nfa* nfa_;
  const Alphabet* alphabet_;
  IdVector<DfaState, State> states_;
  IdVector<CallId, Call> calls_;
  std::unordered_multimap<std::uint64_t, DfaState> states_by_hash_;
  std::unordered_map<std::uint64_t, CallId> calls_by_parts_;
  std::uint64_t work_ = 0;
  std::size_t bytes_ = 0;

  IdVector<CharClass, Threads> moved_;  ///< This and the rest are scratch space.
  Threads waiting_;
  ThreadSet seen_;
};

}  // namespace gramprobe
