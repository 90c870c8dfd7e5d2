/// A grammar without what must not be generated: tokens that no text scans to, and productions of weight 0.
///
/// Ids stay the same; those symbols and productions just have no sentence. Time: that of `Sets`, and only if
/// something is left out.
#pragma once

#include <optional>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/generate/sample/sample.hpp"
#include "gramprobe/lex/lexicon.hpp"

namespace gramprobe {

/// The productions that some sentence uses, ascending.
[[nodiscard]] std::vector<Production> useful_productions(const Sets& sets);

/// The terminals that an input can hold, ascending: neither `$` nor Bison's `error`.
[[nodiscard]] Sentence input_tokens(const Sets& sets);

class UsableRules {
 public:
  /// Keeps a reference to `sets`. Here a weight may be 0.
  UsableRules(const Sets& sets, const Lexicon& lexicon, const Weights& weights);
  UsableRules(const UsableRules&) = delete;
  UsableRules& operator=(const UsableRules&) = delete;

  [[nodiscard]] const Sets& sets() const { return own_sets_ ? *own_sets_ : given_sets_; }

  /// All above 0, and empty if the productions that are left have equal chances.
  [[nodiscard]] const Weights& weights() const { return weights_; }

 private:
  const Sets& given_sets_;
  Weights weights_;
  std::optional<Grammar> own_grammar_;
  std::optional<Sets> own_sets_;
};

}  // namespace gramprobe
