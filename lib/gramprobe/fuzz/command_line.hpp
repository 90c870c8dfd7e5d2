/// The words of a parser's command: splitting them, putting in the input's file, and quoting them.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/fuzz/target.hpp"

namespace gramprobe {

/// The command's words, with `file` for each `@@` and the extension after it.
[[nodiscard]] std::vector<std::string> with_file(const TargetCommand& command, const std::string& file);

}  // namespace gramprobe
