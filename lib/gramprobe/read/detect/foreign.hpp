/// The files of tools whose notation is not read. Many look like one that is, and would be misread in
/// silence: pest's `sign = { "+" | "-" }` is a loop in EBNF. Time: linear.
#pragma once

#include "gramprobe/grammar/source.hpp"

namespace gramprobe {

/// Throws `InputError`, which names the tool and says what to do. A file with the marks of a generator that
/// is read may hold any code, so only the tools that share those marks count there.
void refuse_foreign_notation(const SourcePtr& source, bool has_generators_marks);

/// For a file that nothing marks as any notation: throws `InputError` if a rule seems to have an action.
void refuse_code_among_rules(const SourcePtr& source);

}  // namespace gramprobe
