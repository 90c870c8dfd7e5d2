/// The comparison of two grammars as JSON. The other formats render `diff_review`.
#pragma once

#include <ostream>

#include "gramprobe/diff/diff.hpp"

namespace gramprobe {

void write_diff_json(std::ostream& out, const GrammarDiff& diff, const Review& review);

}  // namespace gramprobe
