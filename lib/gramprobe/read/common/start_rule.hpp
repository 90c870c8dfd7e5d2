/// The start rule of a file that names none and is written from the bottom up, as many RFCs are.
///
/// The first rule is then something like `SP = %x20`, and checking it alone would check nothing. Time: linear
/// for each of a few candidates.
#pragma once

#include <optional>

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

struct LikelyStart {
  const Rule* rule = nullptr;
  std::size_t reached = 0;  ///< Rules, as are the other two.
  std::size_t reached_by_first = 0;
  std::size_t total = 0;
  bool leads_to_first = false;
};

/// A rule that no other part of the file uses and that reaches most rules, if the first reaches few.
[[nodiscard]] std::optional<LikelyStart> likelier_start(const std::vector<Rule>& rules);

/// Makes that the start, with a note, unless the file has its own. A first rule that it does not reach stays
/// one.
void guess_start_rule(Syntax& syntax, Diagnostics& diagnostics);

}  // namespace gramprobe
