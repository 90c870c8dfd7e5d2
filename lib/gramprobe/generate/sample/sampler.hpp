/// Random sentences of a start rule, in a mix that is worth testing with.
///
/// Choosing alternatives by coin gives tiny sentences that never reach a rule ten levels down. So the length
/// is chosen first, and met exactly. And every other sentence is *directed*: built around a production
/// picked at random, so a rare one comes up about as often as any. Time: linear in the tree.
#pragma once

#include <optional>
#include <vector>

#include "gramprobe/generate/sample/expander.hpp"

namespace gramprobe {

/// The size of the shortest tree that goes down the items of `path` to `last`, in one of `contexts`.
[[nodiscard]] TreeSize size_through(const Sets& sets, const ShortestContexts& contexts, const Spine& path,
                                    Production last);

/// That tree, in the contexts of all start rules. Check `can_build()` first.
[[nodiscard]] Derivation shortest_through(const Sets& sets, const Spine& path, Production last);

struct SamplerOptions {
  /// Each length in the range that has a sentence is equally likely. Without a range, lengths go from the
  /// shortest to `Sampler::kUsualSlack` more, and further where a production needs it.
  std::optional<LengthRange> lengths{};

  /// With weights no sentence is directed, since that would overrule them.
  Weights weights{};
  Favour favour = Favour::Nothing;
};

/// Safe to use from several threads at once.
class Sampler {
 public:
  static constexpr std::size_t kUsualSlack = 200;

  /// Keeps a reference to `sets`. Throws as `LengthSets` does.
  Sampler(const Sets& sets, Nonterminal start, const SamplerOptions& options = {});
  Sampler(const Sampler&) = delete;
  Sampler& operator=(const Sampler&) = delete;

  [[nodiscard]] const Expander& expander() const { return expander_; }

  /// The lengths in range that have a sentence, ascending. None is above `kLengthLimit`.
  [[nodiscard]] const std::vector<std::uint32_t>& lengths() const { return lengths_; }

  /// One of `lengths()`, which must not be empty.
  [[nodiscard]] std::size_t random_length(Random& random) const;

  /// Replaces `out`. False if there is no sentence in range, or its tree is too large to build.
  [[nodiscard]] bool sample(Random& random, Sample& out) const;

  /// The same with exactly `length` tokens; false if that is not among `lengths()`.
  [[nodiscard]] bool sample_of_length(std::size_t length, Random& random, Sample& out) const;

  /// A sentence whose tree goes down the items of `path` to `last`, with as nearly `length` tokens as it can,
  /// whatever the range. False if the start rule does not lead there, or the tree is too large to build.
  [[nodiscard]] bool sample_through(const Spine& path, Production last, std::size_t length, Random& random,
                                    Sample& out) const;

 private:
  [[nodiscard]] bool sample_directed(std::size_t length, Random& random, Sample& out) const;
  [[nodiscard]] bool expand(std::size_t length, Random& random, Sample& out) const;

  const Sets& sets_;
  Nonterminal start_;
  std::optional<LengthRange> range_;
  Expander expander_;
  ShortestContexts contexts_;
  std::vector<std::uint32_t> lengths_;
  std::vector<Production> targets_;
};

}  // namespace gramprobe
