/// Uniform sampling among the trees that precedence declarations leave.
///
/// With `%nonassoc '<'`, hardly any long tree of `e : e '<' e | …` spells a valid sentence, so drawing again
/// does not help. This draws from the refinement, which has just the surviving trees. Time: that of
/// `UniformSampler` on the refinement.
#pragma once

#include <deque>

#include "gramprobe/generate/sample/uniform.hpp"
#include "gramprobe/generate/sample/usable_rules.hpp"
#include "gramprobe/parse/precedence.hpp"

namespace gramprobe {

/// Safe to use from several threads at once.
class SurvivingTrees {
 public:
  /// Keeps a reference to `precedence`. `weights` are of the user's productions, and may be 0. Throws
  /// `LimitError` if refining or counting passes a limit.
  SurvivingTrees(const DeclaredPrecedence& precedence, const Lexicon& lexicon, const Weights& weights,
                 std::size_t most_slack);

  /// Replaces `out` with a tree of the user's grammar, under the start rule at that position. False if none
  /// of that length survives, or it is too large to build.
  [[nodiscard]] bool sample(std::size_t start, std::size_t length, Random& random, Sample& out) const;

 private:
  const Refinement& refinement_;
  UsableRules usable_;
  LengthSets lengths_;
  std::deque<UniformSampler> samplers_;
};

}  // namespace gramprobe
