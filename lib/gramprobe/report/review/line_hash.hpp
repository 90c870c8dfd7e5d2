/// `primaryLocationLineHash`, the one SARIF fingerprint by which GitHub knows an alert again.
///
/// Its upload action computes the same value and warns where the two differ, so this is its definition: a
/// polynomial hash, base 37, of the 100 UTF-16 units from the start of the line, without spaces and tabs. The
/// file ends in U+FFFF and then zeros. After a colon stands the count of lines up to here with that hash.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/grammar/source.hpp"

namespace gramprobe {

/// One for each line, in order. Time: linear.
[[nodiscard]] std::vector<std::string> line_hashes(const Source& source);

}  // namespace gramprobe
