/// How messages quote a piece of EBNF.
#pragma once

#include <string>

#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// As the source has it, on one line and cut short if long. A node with no span is written in W3C style.
[[nodiscard]] std::string label_of(const Expression& expression);

/// The same for any piece of source.
[[nodiscard]] std::string label_of(const Span& span);

/// `*`, `+`, `?` or `{2,4}`.
[[nodiscard]] std::string repeat_suffix(const Expression& repeat);

/// `'a'`, `#x0A` or `[0-9a-f]`. A set of many ranges is cut short.
[[nodiscard]] std::string class_name(const CharSet& characters);

}  // namespace gramprobe
