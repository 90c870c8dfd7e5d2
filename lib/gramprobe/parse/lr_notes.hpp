/// Why the LR engine rejected input that the rules derive.
#pragma once

#include "gramprobe/parse/engines/lr.hpp"
#include "gramprobe/parse/input.hpp"

namespace gramprobe {

/// `valid` is Earley's answer, with `Want::TwoTrees`. If it has only one tree, the note names the conflict at
/// which the parser left that tree; with more, the first such conflict may be a harmless one.
[[nodiscard]] Note lost_at_conflict_note(const LrParser& parser, const Input& input,
                                         const ParseResult& valid);

}  // namespace gramprobe
