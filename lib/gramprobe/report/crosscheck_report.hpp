/// The output of `crosscheck`.
#pragma once

#include <ostream>

#include "gramprobe/crosscheck/crosscheck.hpp"
#include "gramprobe/report/palette.hpp"

namespace gramprobe {

/// `table` is the grammar's own.
void write_crosscheck_text(std::ostream& out, const Language& language, const LlTable& table,
                           const CrosscheckResult& result, const Palette& palette);
void write_crosscheck_json(std::ostream& out, const Language& language, const CrosscheckResult& result);

}  // namespace gramprobe
