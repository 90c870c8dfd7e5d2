/// GoogleTest matchers for a `Probe`, which print gramprobe's explanation when they fail.
///
///     EXPECT_THAT(json, gramprobe::IsLL(1));
///     EXPECT_THAT(json, gramprobe::Rejects("[1,]"));
///
/// An answer of "unknown" matches nothing, so write `Rejects(text)`, not `Not(Accepts(text))`.
#pragma once

#include <cstddef>
#include <functional>
#include <ostream>
#include <string>
#include <utility>

#include <gmock/gmock.h>

#include "gramprobe/gramprobe.hpp"

namespace gramprobe {

inline void PrintTo(const Probe& probe, std::ostream* out) {
  *out << "the grammar " << probe.name();
}

namespace detail {

class ProbeMatcher {
 public:
  using is_gtest_matcher = void;
  using Question = std::function<ProbeAnswer(const Probe&)>;

  ProbeMatcher(std::string claim, Question question, ProbeAnswer::Kind wanted = ProbeAnswer::Kind::Yes)
      : claim_(std::move(claim)), question_(std::move(question)), wanted_(wanted) {}

  bool MatchAndExplain(const Probe& probe, std::ostream* out) const {
    const ProbeAnswer answer = question_(probe);
    if (out != nullptr) {
      *out << '\n' << answer.explanation;
    }
    return answer.kind == wanted_;
  }

  void DescribeTo(std::ostream* out) const { *out << claim_; }
  void DescribeNegationTo(std::ostream* out) const { *out << "not (" << claim_ << ')'; }

 private:
  std::string claim_;
  Question question_;
  ProbeAnswer::Kind wanted_;
};

}  // namespace detail

inline ::testing::Matcher<const Probe&> Accepts(const std::string& text) {
  return detail::ProbeMatcher("accepts " + ::testing::PrintToString(text),
                              [text](const Probe& probe) { return probe.accepts(text); });
}

inline ::testing::Matcher<const Probe&> Rejects(const std::string& text) {
  return detail::ProbeMatcher(
      "rejects " + ::testing::PrintToString(text), [text](const Probe& probe) { return probe.accepts(text); },
      ProbeAnswer::Kind::No);
}

inline ::testing::Matcher<const Probe&> IsLL(std::size_t k = 1) {
  return detail::ProbeMatcher("is LL(" + std::to_string(k) + ")",
                              [k](const Probe& probe) { return probe.is_ll(k); });
}

inline ::testing::Matcher<const Probe&> IsUnambiguous() {
  return detail::ProbeMatcher("is proved unambiguous", &Probe::is_unambiguous);
}

inline ::testing::Matcher<const Probe&> PassesCheck() {
  return detail::ProbeMatcher("passes gramprobe check", &Probe::passes_check);
}

inline ::testing::Matcher<const Probe&> LosesNoSentenceOf(const Probe& before) {
  return detail::ProbeMatcher("is proved to lose no sentence of " + before.name(),
                              [before](const Probe& probe) { return probe.diff_from(before).loses_nothing; });
}

}  // namespace gramprobe
