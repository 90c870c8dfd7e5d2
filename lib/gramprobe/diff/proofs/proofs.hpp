/// The proofs that one grammar has all sentences of the other, and what they have settled so far.
///
/// Rules that are built alike need no more than merging. Then come induction over the rules, for each
/// direction, and bisimulation, for both at once. An attempt that fails may leave a counterexample.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/diff/proofs/inclusion.hpp"

namespace gramprobe::diff {

/// A word of letters that `version` may have as a sentence of `start`, and the other grammar not.
struct Lead {
  Version version{};
  Nonterminal start{};
  Sentence letters{};
};

class Proofs {
 public:
  /// Does the merging. Keeps a reference to `pair`.
  Proofs(const GrammarPair& pair, const Effort& effort);

  /// Whether the other grammar has every sentence of `version`.
  [[nodiscard]] bool is_included(Version version) const;

  /// The name of the most powerful method that was needed.
  [[nodiscard]] std::string name() const;

  /// What stands in the way of any proof, as a clause; mostly empty.
  [[nodiscard]] const std::string& obstacle() const { return obstacle_; }

  /// Tries what is open in the directions that are `wanted`, with `strength` times the least budget.
  [[nodiscard]] std::vector<Lead> attempt(const Both<bool>& wanted, std::uint64_t strength);

 private:
  enum class Method : std::uint8_t { Merging, Induction, Bisimulation };

  struct OpenClaim {
    Version version{};
    const Claim* claim = nullptr;
    bool is_proved = false;
    bool is_refuted = false;
  };

  [[nodiscard]] Budget budget_for(std::uint64_t strength, std::size_t sharers) const;
  [[nodiscard]] OpenClaim* converse_of(const OpenClaim& open);
  void record(OpenClaim& open, Method method, Attempt attempt, std::vector<Lead>& leads);

  const GrammarPair& pair_;
  Effort effort_;
  bool is_unchanged_;
  std::optional<MergedGrammar> merged_;
  std::vector<OpenClaim> claims_;
  Method strongest_ = Method::Merging;
  std::string obstacle_;
};

}  // namespace gramprobe::diff
