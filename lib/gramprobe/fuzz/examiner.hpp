/// Asking the parser about one failure: shrinking it with its symptom kept, and blaming it (blame.hpp).
///
/// Which failures are worth that, and which share a cause, is for triage.hpp to say.
#pragma once

#include "gramprobe/fuzz/blame.hpp"
#include "gramprobe/fuzz/judge.hpp"

namespace gramprobe {

struct Trial {
  TestInput input{};
  Outcome outcome{};
};

/// How triage reaches the parser.
struct Bench {
  Judge& judge;
  std::function<bool()> must_stop;
  std::function<Seconds()> short_limit;  ///< Timing out at this is not yet a hang, but much cheaper.
  Seconds hang_limit;
  Effort effort;
};

/// Of a parser's message, among the keys of a blame.
inline constexpr std::string_view kMessageKey = "its message";

/// Its const members are safe to use from several threads at once.
class Examiner {
 public:
  /// Whether shrinking keeps the known causes out of its candidates.
  enum class Known : bool { Left, TakenOut };

  /// Which candidates shrinking may try; all if it is empty.
  using Filter = std::function<bool(const std::string&)>;

  /// Keeps references to the first two.
  Examiner(const Drafter& drafter, const KnownPatterns& patterns, Bench bench);

  [[nodiscard]] const Bench& bench() const { return bench_; }
  [[nodiscard]] std::uint64_t runs() const { return runs_; }

  [[nodiscard]] std::optional<Draft> draft_of(const TestInput& input) const;
  [[nodiscard]] std::optional<ErrorSite> site_of(const std::string& text) const;

  Outcome hear(const std::string& text, bool is_valid, Seconds limit);
  [[nodiscard]] Seconds limit_for(const Trial& trial) const;
  Trial with_plainest_label(const Trial& trial);

  /// The input, and then ever smaller ones with its symptom.
  std::vector<std::string> shrink(const Trial& trial, Known known, Seconds limit,
                                  const Filter& is_allowed = {});

  /// The last input of the trail that still fails with the whole limit. Of a slow parser that is not the very
  /// last, which was only too slow for the short limit. Nothing if the input itself was only slow. A hang
  /// whose last input `is_filed` already is not waited for again.
  std::optional<Trial> confirmed(const Trial& trial, const std::vector<std::string>& trail, bool is_filed);

  Blame blame(const Trial& shrunk);

 private:
  const Drafter& drafter_;
  const KnownPatterns& patterns_;
  Bench bench_;
  std::uint64_t runs_ = 0;
};

}  // namespace gramprobe
