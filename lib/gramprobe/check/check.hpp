/// The main job: lint, lookahead, ambiguity and the cross-check of one grammar, in one run.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "gramprobe/check/examples.hpp"
#include "gramprobe/findings/requirements.hpp"
#include "gramprobe/findings/review.hpp"
#include "gramprobe/findings/rule_digests.hpp"

namespace gramprobe {

struct CheckOptions {
  Effort effort{};
  Requirements required{};
  bool ignore_precedence = false;
  std::vector<Example> examples{};
  std::optional<Language> earlier{};  ///< A version of the grammar to compare with.

  /// For a baseline, which compares lists of findings: the digests of the rules that it was written for. The
  /// list of ambiguities is then not cut, and other rules get a search of their own.
  std::optional<Digests> accepted_rules{};
  std::function<void(std::string_view)> on_progress{};
};

/// What is not required gets its line in the conclusions, but no findings.
[[nodiscard]] Review check_grammar(const Language& language, const CheckOptions& options);

}  // namespace gramprobe
