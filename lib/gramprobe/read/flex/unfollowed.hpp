/// The code of a Flex scanner that is not followed at all, and a digest that tells whether the scanner
/// changed.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/flex/actions.hpp"
#include "gramprobe/read/flex/file.hpp"

namespace gramprobe {

/// Of the whole file, less its comments and the layout of its code.
[[nodiscard]] Digest digest_of_scanner(const SourcePtr& source, const FlexFile& file);

/// One assumption if code other than a rule's own action may steer the scanner: a function or a macro such as
/// `YY_USER_ACTION`, code before the first rule, a rule for `<<EOF>>`, or an action of the grammar.
[[nodiscard]] Assumptions assumptions_about_other_code(const FlexFile& file, const FlexActions& actions,
                                                       const std::vector<Rule>& grammar_rules);

}  // namespace gramprobe
