/// The definitions of a Lark grammar, with those that it imports.
#pragma once

#include "gramprobe/read/common/reader.hpp"
#include "gramprobe/read/lark/file.hpp"

namespace gramprobe::lark {

/// The result has no imports, and each name once. What an imported definition needs is named `file__name`.
[[nodiscard]] File read_with_imports(const SourcePtr& source, ReadContext& context);

}  // namespace gramprobe::lark
