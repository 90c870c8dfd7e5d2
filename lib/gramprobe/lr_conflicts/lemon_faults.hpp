/// What makes Lemon refuse a grammar, besides the conflicts that Bison has too.
#pragma once

#include "gramprobe/analysis/lr/table.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe::lr_conflicts {

struct LemonFaults {
  Diagnostics findings{};

  /// Lemon shifts a class as one symbol, so a state cannot take a token both in a class and in another way.
  std::size_t shift_shift = 0;
};

/// Those, a start rule that is used, and an alternative that precedence never lets end. Time: linear.
[[nodiscard]] LemonFaults find_lemon_faults(const LrTable& table);

}  // namespace gramprobe::lr_conflicts
