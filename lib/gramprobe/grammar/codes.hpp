/// The catalogue of finding codes. It is the table in docs/findings.md, compiled in, so the two cannot
/// differ.
#pragma once

#include <string>
#include <string_view>

namespace gramprobe {

/// What a code means; empty if there is no such code.
[[nodiscard]] std::string_view meaning_of(std::string_view code);

/// Throws `InputError`, with the nearest code, if there is no such code.
void require_known_code(const std::string& code);

}  // namespace gramprobe
