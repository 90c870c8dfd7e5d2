/// The code of a Flex scanner that is not followed at all, and a digest that tells whether the scanner
/// changed.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/flex/file.hpp"
#include "gramprobe/read/flex/program.hpp"

namespace gramprobe {

/// Of the whole file, less its comments and the layout of its code.
[[nodiscard]] Digest digest_of_scanner(const SourcePtr& source, const FlexFile& file);

/// Whether some code may change the start condition.
[[nodiscard]] bool steers(const flex::Program& program, const Span& code);

/// One assumption if code that is not followed may steer the scanner: a macro from a header, a wrapper, or
/// the parser, whose timing is not known.
[[nodiscard]] Assumptions assumptions_about_other_code(const FlexFile& file, const flex::Program& program,
                                                       const std::vector<Rule>& grammar_rules);

}  // namespace gramprobe
