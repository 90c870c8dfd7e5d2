#include "gramprobe/ambiguity/product_proof.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace gramprobe::ambiguity {
namespace {

using Sharing = TwinRules::Sharing;

constexpr std::uint8_t kMostLookahead = 4;
constexpr std::uint64_t kProofStepsPerTwins = 6;

/// Counting tokens does not merge twins, so it can be slow where the test without a bound is quick.
constexpr std::size_t kMostTwinsByTokens = 200'000;

constexpr std::array<TwinRules, 12> kAttempts{{
    {Sharing::Nothing, 6, false},
    {Sharing::Everything, 1, true},
    {Sharing::Everything, 2, true},
    {Sharing::Everything, 3, true},
    {Sharing::Everything, 4, true},
    {Sharing::Everything, 6, true},
    {Sharing::Everything, 8, true},
    {Sharing::Everything, 12, true},
    {Sharing::Everything, 20, true},
    {Sharing::Everything, 3, false},
    {Sharing::Everything, 6, false},
    {Sharing::Everything, 12, false},
}};

class TwinProof : public Method {
 public:
  TwinProof(const TwinGround& ground, std::size_t memory_bytes)
      : ground_(ground), memory_bytes_(memory_bytes) {
    for (const ConflictId conflict : ground.conflicts()) {
      waiting_.push_back(conflict);
    }
    std::ranges::reverse(waiting_);
    parsers_.emplace(ground_, kAttempts.front());
  }

  bool take_turn(const Standing& standing, Budget& budget, Findings& findings) override {
    while (!standing.has_witness() && budget.spend(parsers_->take_work() + kProofStepsPerTwins)) {
      if (next_ < seen_.size()) {
        visit(parsers_->steps_from(Twins::unpacked(seen_[next_++])), budget);
      } else if (current_) {
        findings.harmless.push_back(*std::exchange(current_, std::nullopt));
      } else if (!waiting_.empty()) {
        current_ = waiting_.back();
        waiting_.pop_back();
        first_of_current_ = seen_.size();
        visit(parsers_->steps_at(*current_), budget);
      } else if (failed_.empty()) {
        findings.proof = attempt_ == 0 ? fmt::format("LR({})", lookahead_) : "noncanonical LR";
        return false;
      } else if (++attempt_ < kAttempts.size()) {
        waiting_ = std::exchange(failed_, {});
        forget();
        parsers_.emplace(ground_, kAttempts[attempt_]);
      } else {
        return false;
      }
    }
    return !standing.has_witness();
  }

 private:
  void visit(const std::vector<TwinStep>& steps, Budget& budget) {
    budget.spend(kProofStepsPerTwins * steps.size());
    const bool is_too_large = seen_.bytes() + parsers_->bytes() > memory_bytes_ ||
                              (attempt_ == 0 && seen_.size() - first_of_current_ > kMostTwinsByTokens);
    const auto fails = [](const TwinStep& step) {
      return step.has_met || step.twins.shifts >= kMostLookahead;
    };
    if (is_too_large || std::ranges::any_of(steps, fails)) {
      failed_.push_back(*std::exchange(current_, std::nullopt));
      forget();
      if (is_too_large) {
        parsers_.emplace(ground_, kAttempts[attempt_]);
      }
      return;
    }
    for (const TwinStep& step : steps) {
      seen_.add(step.twins.packed());
      lookahead_ = std::max(lookahead_, step.twins.shifts + 1);
    }
  }

  /// Twins that were followed to their end are kept from one conflict to the next, but not after a failure.
  void forget() {
    seen_ = {};
    next_ = 0;
  }

  const TwinGround& ground_;
  std::size_t memory_bytes_;
  std::size_t attempt_ = 0;
  std::optional<TwinParsers> parsers_;
  std::vector<ConflictId> waiting_;  ///< The next is last.
  std::vector<ConflictId> failed_;
  std::optional<ConflictId> current_;
  TupleSet seen_;  ///< Also the queue.
  std::size_t next_ = 0;
  std::size_t first_of_current_ = 0;
  int lookahead_ = 1;
};

}  // namespace

MethodPtr prove_by_twins(const TwinGround& ground, std::size_t memory_bytes) {
  return std::make_unique<TwinProof>(ground, memory_bytes);
}

}  // namespace gramprobe::ambiguity
