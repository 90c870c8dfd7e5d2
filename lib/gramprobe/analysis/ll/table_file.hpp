/// Reading a user's own LL(1) table, in the form that `table --format json` prints.
#pragma once

#include "gramprobe/analysis/ll/table.hpp"

namespace gramprobe {

/// Only `cells` is read. Throws `InputError` if the text is not such a table, or names a symbol or production
/// that the grammar lacks. A wrong production in a cell is no error: finding those is the cross-check's job.
[[nodiscard]] LlTable read_table(const Grammar& grammar, const SourcePtr& source);

}  // namespace gramprobe
