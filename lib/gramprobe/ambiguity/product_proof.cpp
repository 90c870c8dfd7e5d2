#include "gramprobe/ambiguity/product_proof.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace gramprobe::ambiguity {
namespace {

using Sharing = ProductRules::Sharing;

constexpr std::uint8_t kMostLookahead = 4;       ///< Pairs multiply with each token.
constexpr std::uint64_t kProofStepsPerPair = 6;  ///< Less than in a search, which also ranks each pair.

/// Counting tokens does not merge pairs, so it can be slow where the test without a bound is quick.
constexpr std::size_t kMostPairsByTokens = 200'000;

constexpr std::array<ProductRules, 12> kAttempts{{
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

class ProductProof : public Method {
 public:
  ProductProof(const ProductTables& tables, std::size_t memory_bytes)
      : tables_(tables), memory_bytes_(memory_bytes) {
    for (const ConflictId conflict : tables.conflicts()) {
      waiting_.push_back(conflict);
    }
    std::ranges::reverse(waiting_);
    parsers_.emplace(tables_, kAttempts.front());
  }

  bool take_turn(const Standing& standing, Budget& budget, Findings& findings) override {
    while (!standing.has_witness() && budget.spend(parsers_->take_work() + kProofStepsPerPair)) {
      if (next_ < seen_.size()) {
        visit(parsers_->steps_from(ParserPair::unpacked(seen_[next_++])), budget);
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
        parsers_.emplace(tables_, kAttempts[attempt_]);
      } else {
        return false;
      }
    }
    return !standing.has_witness();
  }

 private:
  void visit(const std::vector<ProductStep>& steps, Budget& budget) {
    budget.spend(kProofStepsPerPair * steps.size());
    const bool is_too_large = seen_.bytes() + parsers_->bytes() > memory_bytes_ ||
                              (attempt_ == 0 && seen_.size() - first_of_current_ > kMostPairsByTokens);
    const auto fails = [](const ProductStep& step) {
      return step.has_met || step.pair.shifts >= kMostLookahead;
    };
    if (is_too_large || std::ranges::any_of(steps, fails)) {
      failed_.push_back(*std::exchange(current_, std::nullopt));
      forget();
      if (is_too_large) {
        parsers_.emplace(tables_, kAttempts[attempt_]);
      }
      return;
    }
    for (const ProductStep& step : steps) {
      seen_.add(step.pair.packed());
      lookahead_ = std::max(lookahead_, step.pair.shifts + 1);
    }
  }

  /// Pairs that were followed to their end are kept from one conflict to the next, but not after a failure.
  void forget() {
    seen_ = {};
    next_ = 0;
  }

  const ProductTables& tables_;
  std::size_t memory_bytes_;
  std::size_t attempt_ = 0;
  std::optional<ProductParser> parsers_;
  std::vector<ConflictId> waiting_;  ///< The next is last.
  std::vector<ConflictId> failed_;
  std::optional<ConflictId> current_;
  TupleSet seen_;  ///< Also the queue.
  std::size_t next_ = 0;
  std::size_t first_of_current_ = 0;
  int lookahead_ = 1;
};

}  // namespace

MethodPtr prove_by_product(const ProductTables& tables, std::size_t memory_bytes) {
  return std::make_unique<ProductProof>(tables, memory_bytes);
}

}  // namespace gramprobe::ambiguity
