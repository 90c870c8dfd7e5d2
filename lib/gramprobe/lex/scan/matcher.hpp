/// The longest match at one place in a text, for any set of token rules.
///
/// With the rules `a` and `a*b`, a plain scanner reads to the end of `aaaa…` for every token. So, after Reps,
/// a matcher remembers the pairs of state and position that led nowhere, and stops when it meets one again.
/// It looks only every `kCheckpointBytes`, which keeps the memory small and the time linear.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "gramprobe/lex/scan/token_machine.hpp"

namespace gramprobe {

struct Match {
  std::optional<PatternId> rule{};
  std::size_t end = 0;
};

/// For one text, on one thread.
class Matcher {
 public:
  Matcher(const TokenMachine& machine, std::string_view text) : machine_(machine), text_(text) {}

  /// Throws `InputError` if the text needs too many states, or too much reading ahead.
  Match longest(std::size_t begin, Mode mode, bool at_line_start);

  /// Every match, the best first, with its trailing context.
  std::vector<Match> all(std::size_t begin, Mode mode, bool at_line_start);

  /// Where a match ends without its trailing context.
  std::size_t end_of_head(std::size_t begin, const Match& match);

  /// How far reading went in vain. Before this offset, only a matcher is sure to be quick.
  [[nodiscard]] std::size_t horizon() const { return horizon_; }

 private:
  using DeadEnds = std::unordered_set<std::uint64_t>;

  /// The states that the machine did not build ahead.
  struct Extension {
    Dfa dfa;
    IdVector<Mode, ByLineStart<std::optional<DfaState>>> starts{};
    DeadEnds dead_ends{};
  };

  /// Nothing if `prepare(state)`, which is asked before a state's edges are used, says no.
  template <class Prepare>
  std::optional<Match> run(const Dfa& dfa, DfaState state, std::size_t offset, DeadEnds& dead_ends,
                           Prepare prepare);

  Match run_longest(std::size_t begin, Mode mode, bool at_line_start);
  void count_in_vain(std::size_t begin, std::size_t end);
  Match run_extended(std::size_t begin, Mode mode, bool at_line_start);

  const TokenMachine& machine_;
  std::string_view text_;
  std::size_t horizon_ = 0;
  std::size_t built_states_end_ = 0;  ///< Where a match last left the states that were built ahead.
  std::uint64_t bytes_in_vain_ = 0;
  DeadEnds dead_ends_;
  std::vector<std::uint64_t> since_match_;
  std::optional<std::vector<Match>> found_;  ///< While all are wanted: the worst first.
  std::optional<Extension> extension_;
  std::uint64_t discarded_work_ = 0;
};

}  // namespace gramprobe
