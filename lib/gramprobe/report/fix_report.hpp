/// The output of `fix`.
#pragma once

#include <ostream>

#include "gramprobe/fix/fix.hpp"
#include "gramprobe/report/palette.hpp"

namespace gramprobe {

/// Everything but the grammar: the steps, the warnings, the conflicts that remain, and the verdict.
void write_fix_account(std::ostream& out, const Fix& fix, const Palette& palette);

/// `start` and `productions` are those of the result.
void write_fix_json(std::ostream& out, const Fix& fix);

}  // namespace gramprobe
