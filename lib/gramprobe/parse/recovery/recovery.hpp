/// Finding every error in an input, with any grammar.
///
/// At an error the parser has to guess how to go on, and a bad guess causes errors that are not there. So it
/// tries guesses out on the tokens ahead, and follows all the best ones side by side:
///
/// 1. Bison's `error` production in the innermost construct that has one.
/// 2. One token inserted, deleted or replaced, at the error or just before it (Burke and Fisher).
/// 3. Panic mode: tokens are skipped up to one that an open rule can go on with, or failing that, up to a
///    stretch that is valid somewhere in the grammar (Richter).
///
/// Trials look a fixed number of tokens ahead, so the time is that of a parse plus a constant for each error.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/parse/input.hpp"

namespace gramprobe {

struct SyntaxError {
  std::size_t position = 0;  ///< Of the token that cannot be read.
  std::vector<Terminal> expected{};
  std::size_t resumed_at = 0;  ///< The tokens from `position` up to this were passed over.
  std::optional<Production> error_production{};
};

struct Recovery {
  std::vector<SyntaxError> errors{};

  /// Where the search ended early, because the budget ran out or `kErrorLimit` was reached.
  std::optional<std::size_t> stopped_at{};
};

inline constexpr std::size_t kErrorLimit = 10'000;

/// `input` is read with `AtGap::GoOn`.
[[nodiscard]] Recovery find_errors(const Sets& sets, const Input& input, Budget& budget,
                                   bool ignores_precedence = false);

/// A `rejected` for each error, and a `gave-up` if the search ended early.
[[nodiscard]] Diagnostics recovery_findings(const Grammar& grammar, const Input& input,
                                            const Recovery& recovery);

}  // namespace gramprobe
