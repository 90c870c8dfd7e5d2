/// The fewest insertions, deletions and replacements of tokens that make an input valid.
///
/// Stretches of the input that no sentence holds need an edit each, which gives a lower bound. The chart
/// (edit_chart.hpp) then searches with that allowance, and with one more each time that it fails. So a repair
/// that is found is a least one, and a search that is cut short still knows how many edits are too few.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gramprobe/parse/input.hpp"
#include "gramprobe/parse/recovery/edit_chart.hpp"

namespace gramprobe {

/// At effort 1.
inline constexpr std::size_t kMostEdits = 100;

struct Repair {
  bool is_found = false;
  std::vector<TokenEdit> edits{};
  Sentence tokens{};  ///< After the edits. The Earley parser has accepted them.

  /// The user's text with the edits made, if it scans to `tokens`; else any text that does.
  std::optional<std::string> text{};

  /// It is proved that fewer edits cannot do.
  std::size_t least = 0;
  bool is_out_of_budget = false;
};

/// `tokens` may hold `kEndOfInput` for text that is no token. Leaves `text` empty.
[[nodiscard]] Repair repair_tokens(const Sets& sets, Tokens tokens, std::size_t most_edits, Budget& budget);

/// `input` is read with `AtGap::GoOn`.
[[nodiscard]] Repair repair_input(const Language& language, const Sets& sets, const Input& input,
                                  const Effort& effort);

/// Where an edit is made. An insertion has an empty place, just after the token before it.
[[nodiscard]] Span place_of(const TokenEdit& edit, const Input& input);

/// One `repair` note with a label for each edit, or a `gave-up` that says how many edits are too few.
[[nodiscard]] Diagnostic repair_finding(const Grammar& grammar, const Input& input, const Repair& repair);

}  // namespace gramprobe
