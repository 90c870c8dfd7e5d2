/// Valid inputs that are like the user's seeds, and some that are just what the seeds are not.
///
/// Half are a seed with a few subtrees grown again or taken from other seeds. The rest are new sentences:
/// most with the productions as likely as in the seeds, and with phrases of theirs grafted in; some with
/// those weights inverted, and built round a production that no seed takes. All reuse the seeds' lexemes.
#pragma once

#include <deque>

#include "gramprobe/generate/mutate/draft_edit.hpp"
#include "gramprobe/generate/mutate/seeds.hpp"

namespace gramprobe {

/// Safe to use from several threads at once.
class SeedMutator {
 public:
  /// Keeps a reference to `generator`. `sampling` is what that samples with.
  SeedMutator(const Generator& generator, const SamplerOptions& sampling);

  [[nodiscard]] const Seeds& seeds() const { return seeds_; }

  /// One try, which aims for the range but may miss it. Constraints are not checked.
  [[nodiscard]] bool make(std::optional<LengthRange> range, Random& random, TestInput& out) const;

 private:
  [[nodiscard]] const Draft* choose_seed(Random& random) const;
  [[nodiscard]] std::optional<Draft> sample(bool is_inverted, std::optional<LengthRange> range,
                                            Random& random) const;
  void mutate(DraftEdit& edit, Random& random) const;
  void reuse_lexemes(Draft& draft, Random& random) const;

  Drafter drafter_;
  Seeds seeds_;
  std::deque<Sampler> learned_;  ///< One for each start rule.
  std::deque<Sampler> inverted_;
  std::vector<Production> unused_;
};

}  // namespace gramprobe
