/// The change from one text to another as a unified diff, which `patch -p1` and `git apply` take.
///
/// Lines are matched by Myers' algorithm. Time: O(N D) for N lines of which D differ.
#pragma once

#include <ostream>
#include <string_view>

namespace gramprobe {

/// Writes nothing if the two are equal.
void write_patch(std::ostream& out, std::string_view path, std::string_view before, std::string_view after);

}  // namespace gramprobe
