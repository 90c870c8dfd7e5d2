/// Checks the engines against each other, or a user's table against the engines.
///
/// The inputs are every string up to a length, a shortest sentence through each cell of the table, random
/// sentences, and near misses of those. Each has its own random stream, so any number of threads gives the
/// same result.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "gramprobe/crosscheck/differential_test.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {

struct CrosscheckOptions {
  static constexpr std::size_t kStringLimit = 100'000'000;

  Effort effort{};

  /// Of the strings that are all tried. If not given, as long as the effort allows.
  std::optional<std::size_t> length{};

  /// Random sentences for each start rule. If not given, as many as the effort allows.
  std::optional<std::size_t> count{};

  /// For the predictive parser to run on, instead of the grammar's own.
  const LlTable* table = nullptr;
};

struct CrosscheckResult {
  std::size_t checked = 0;    ///< Inputs that two or more engines judged.
  std::size_t unchecked = 0;  ///< The others.

  /// Every string up to this length was checked. None if not even the empty one was.
  std::optional<std::size_t> exhaustive_length{};
  std::size_t sentences = 0;
  std::size_t near_misses = 0;

  /// If above 1, the grammar is LL(k), and a predictive parser with that lookahead was among the engines.
  std::size_t k = 1;

  /// False if the LR table was too large to build. That engine then counts as never having given up.
  bool has_run_lr = true;

  /// For each of `kEngines`, the inputs on which it ran out of steps.
  std::array<std::size_t, kEngines.size()> gave_up{};

  /// Shrunk; one for each cause, shortest first.
  std::vector<Judgement> disagreements{};

  /// Valid sentences that the predictive parser loses at a conflict; one for each guess, shortest first.
  std::vector<Judgement> losses{};
};

/// `table` is the grammar's own. Throws `InputError` if `length` means more than `kStringLimit` strings.
[[nodiscard]] CrosscheckResult crosscheck(const Sets& sets, const LlTable& table,
                                          const CrosscheckOptions& options);

/// "the engines agree on 20,000 inputs: …".
[[nodiscard]] std::string crosscheck_summary(const CrosscheckResult& result);

/// An error for each disagreement.
[[nodiscard]] Diagnostics disagreement_findings(const Language& language, const LlTable& table,
                                                const CrosscheckResult& result);

/// A note for each loss.
[[nodiscard]] Diagnostics loss_findings(const Language& language, const CrosscheckResult& result);

}  // namespace gramprobe
