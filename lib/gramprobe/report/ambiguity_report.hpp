/// The output of `ambiguity`.
#pragma once

#include <ostream>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/read/language.hpp"
#include "gramprobe/report/palette.hpp"

namespace gramprobe {

/// A diagnostic for each finding, then the verdict.
void write_ambiguity_text(std::ostream& out, const Language& language, const AmbiguityResult& result,
                          const Palette& palette);
void write_ambiguity_json(std::ostream& out, const Language& language, const AmbiguityResult& result);

}  // namespace gramprobe
