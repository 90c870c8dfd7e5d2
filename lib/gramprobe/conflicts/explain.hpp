/// Why a grammar is not LL(1), how much lookahead would do, and whether it matters.
///
/// Each conflicting cell of the table is studied alone, so a large grammar costs what its conflicts cost.
/// The searches share one budget fairly, and what they cannot settle is called undecided.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/conflicts/causes.hpp"
#include "gramprobe/conflicts/losses.hpp"
#include "gramprobe/read/language.hpp"

namespace gramprobe {

struct ExplainOptions {
  Effort effort{};

  /// The lookahead that must be enough; at most `kLookaheadLimit`.
  std::size_t k = 1;

  /// Look only at this rule and its helpers.
  std::optional<Nonterminal> rule{};

  /// What the user's parser takes at a conflict; the earliest wins. See `usual_choice`.
  std::vector<Production> preferred{};

  /// False leaves `findings` empty, which saves most of the time on a grammar with many conflicts.
  bool wants_findings = true;
};

enum class LlVerdict : std::uint8_t { Holds, Fails, Undecided };

struct Explanation {
  /// Of LL(k) for the k and the rule that were asked for.
  LlVerdict verdict = LlVerdict::Holds;

  /// The least k for which the whole grammar is LL(k), and strong LL(k). Empty if none was found.
  std::optional<std::size_t> least_k{};
  std::optional<std::size_t> least_strong_k{};

  /// One for each conflicting cell of the LL(1) table, in its order. They point into the table.
  std::vector<Conflict> conflicts{};

  /// `left-recursion` errors, which stand for all the cells that they explain; then the other conflicts that
  /// k tokens do not settle, as `ll1-conflict` or `llk-conflict` errors, or `llk-undecided` warnings.
  Diagnostics findings{};

  /// With findings and a k of 1: a valid sentence that the usual choice loses, for each finding that has one.
  std::vector<Loss> losses{};

  /// The verdict in one line, to follow "the grammar is": "not LL(1): 1 conflict; it is LL(2)".
  std::string summary{};
};

[[nodiscard]] Explanation explain(const Language& language, const Sets& sets, const LlTable& table,
                                  const ExplainOptions& options = {});

}  // namespace gramprobe
