/// Testing a parser against its grammar.
///
/// Inputs go out in rounds, on all threads. Then one thread goes through the round's failures, the smallest
/// first (triage.hpp), and later rounds do without the causes that it found. Rounds do not depend on the
/// number of threads, and an input that times out among others is tried again alone. So with a parser that
/// always answers the same, nor do the findings.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>

#include "gramprobe/fuzz/inputs.hpp"
#include "gramprobe/fuzz/saved.hpp"

namespace gramprobe {

/// Of all inputs, those whose number leaves this remainder.
struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;
};

struct FuzzProgress {
  std::uint64_t inputs = 0;
  std::size_t findings = 0;
  bool is_shrinking = false;
};

struct FuzzOptions {
  static constexpr std::uint64_t kUsualCount = 2000;
  static constexpr std::size_t kUsualMostFindings = 10;

  std::uint64_t count = kUsualCount;  ///< In all shards together.
  Shard shard{};
  std::size_t most_findings = kUsualMostFindings;

  /// If not given, 2 s, or ten times what the simplest input takes if that is more.
  std::optional<Seconds> hang_limit{};
  Effort effort{};
  std::vector<PastFailure> past{};                         ///< Tried first, in this order.
  std::function<void(const FuzzProgress&)> on_progress{};  ///< Called by one thread at a time.
};

struct FuzzResult {
  enum class End : std::uint8_t {
    Finished,  ///< The count or the time is up.
    Interrupted,
    EnoughFindings,
    TooManyHangs,
    AcceptsEverything,
    RejectsEverything,
    NeverAnswers,  ///< Every input crashes or hangs.
  };

  End end = End::Finished;
  std::uint64_t valid = 0;
  std::uint64_t invalid = 0;
  std::uint64_t skipped = 0;  ///< Of both kinds.
  Seconds hang_limit{};
  std::vector<FuzzFinding> findings{};            ///< The accepted ones too.
  std::map<Symptom, std::uint64_t> unexamined{};  ///< Failures that were put down to no finding.
  std::vector<PastFailure> fixed{};

  /// The command is probably wrong, so the run says nothing about the parser.
  [[nodiscard]] bool is_indifferent() const { return end >= End::AcceptsEverything; }
};

/// Once `stop` is set, returns soon with what it has.
[[nodiscard]] FuzzResult fuzz(const FuzzInputs& inputs, const Contest& contest, const FuzzOptions& options,
                              const std::atomic<bool>& stop);

}  // namespace gramprobe
