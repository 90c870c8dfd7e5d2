/// Text with a label that can be trusted.
///
/// A valid input is a sampled sentence that precedence lets through, spelled so that it scans back to its
/// tokens. An invalid one is a near miss that the `Oracle` has rejected, as text, for every start rule.
/// A valid one also meets the overlay's constraints. Whatever fails a check is thrown away and drawn again.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>

#include "gramprobe/generate/mutate/near_miss.hpp"
#include "gramprobe/generate/oracle.hpp"
#include "gramprobe/generate/sample/sampler.hpp"
#include "gramprobe/generate/sample/surviving_trees.hpp"
#include "gramprobe/generate/sample/uniform.hpp"
#include "gramprobe/generate/sample/usable_rules.hpp"

namespace gramprobe {

struct GeneratorOptions {
  std::optional<LengthRange> lengths{};  ///< Of the inputs, valid or not.
  bool is_uniform = false;
  Weights weights{};  ///< Here a weight may be 0, which leaves the production out.

  std::vector<Spacing> spacings{Spacing::Readable};  ///< Each input takes one of these at random.
  std::vector<SourcePtr> seeds{};                    ///< Real inputs, for `SeedMutator`.
};

/// The spacings that any right parser of the language copes with. Where the grammar has no token rules, or
/// does not say what is skipped, the real scanner may know less than ours.
[[nodiscard]] std::vector<Spacing> safe_spacings(const Language& language);

struct TestInput {
  std::string text{};
  Sample sample{};             ///< The sentence; for an invalid input, the one that was edited.
  std::optional<Edit> edit{};  ///< Only an invalid input has one.

  [[nodiscard]] bool is_valid() const { return !edit; }
  [[nodiscard]] Sentence tokens() const { return edit ? edited(sample.tokens, *edit) : sample.tokens; }
};

class SeedMutator;

/// Safe to use from several threads at once.
class Generator {
 public:
  /// Keeps a reference to `oracle`. Throws `LimitError` if a sampler passes a limit.
  explicit Generator(const Oracle& oracle, GeneratorOptions options = {});
  Generator(const Generator&) = delete;
  Generator& operator=(const Generator&) = delete;
  ~Generator();

  [[nodiscard]] const Oracle& oracle() const { return oracle_; }
  [[nodiscard]] const GeneratorOptions& options() const { return options_; }

  /// Of a grammar with the same ids, in which tokens that no text scans to and productions of weight 0 have
  /// no sentence.
  [[nodiscard]] const Sets& sets() const { return usable_.sets(); }

  /// Whether each production has a sentence in `sets()`. The tree of a text from elsewhere may fail this.
  [[nodiscard]] bool can_use(DerivationView derivation) const;

  /// One for each start rule, in order.
  [[nodiscard]] const std::deque<Sampler>& samplers() const { return samplers_; }

  /// About the seeds that could not be used whole.
  [[nodiscard]] Diagnostics seed_remarks() const;

  /// `range` must lie within the options' own.
  [[nodiscard]] bool has_sentence(std::optional<LengthRange> range) const;

  /// Each replaces `out`, and is false if many tries gave nothing. A `range` narrows that of the options.
  [[nodiscard]] bool valid(Random& random, TestInput& out, std::optional<LengthRange> range = {}) const;
  [[nodiscard]] bool invalid(Random& random, TestInput& out, std::optional<LengthRange> range = {}) const;

  /// Makes an invalid input of `out.sample` and `out.edit`; false if it is not one, or its length is out of
  /// range. The parser's steps are charged to `tally`.
  [[nodiscard]] bool spell_invalid(std::optional<LengthRange> range, Budget& tally, Random& random,
                                   TestInput& out) const;

  /// Makes a valid input of `out.sample`, a sentence of `start`; false if it cannot be one. A constraint may
  /// change the sample.
  [[nodiscard]] bool spell_valid(Nonterminal start, Random& random, TestInput& out) const;

  [[nodiscard]] Spacing random_spacing(Random& random) const { return random.pick(options_.spacings); }

 private:
  void count_surviving_trees(std::size_t most_slack);
  [[nodiscard]] std::span<const std::uint32_t> lengths_of(std::size_t start,
                                                          std::optional<LengthRange> range) const;
  [[nodiscard]] std::optional<Nonterminal> draw(std::optional<LengthRange> range, std::size_t failures,
                                                Random& random, Sample& out) const;
  [[nodiscard]] bool spell_edit(std::optional<LengthRange> range, std::string_view before, Budget& tally,
                                Random& random, TestInput& out) const;
  [[nodiscard]] bool valid_from_seeds(std::optional<LengthRange> range, Budget& budget, Random& random,
                                      TestInput& out) const;
  [[nodiscard]] bool valid_within(std::optional<LengthRange> range, Budget& budget, Random& random,
                                  TestInput& out) const;

  const Oracle& oracle_;
  GeneratorOptions options_;
  UsableRules usable_;
  NearMisses near_misses_;
  std::deque<Sampler> samplers_;
  std::deque<UniformSampler> uniform_samplers_;
  std::optional<SurvivingTrees> surviving_trees_;  ///< Goes before those, where there is `%nonassoc`.

  /// Nearly every long sentence of a grammar with `%nonassoc` is forbidden. These use such operators less and
  /// less.
  std::deque<Expander> cautious_expanders_;
  std::unique_ptr<const SeedMutator> seed_mutator_;
};

}  // namespace gramprobe
