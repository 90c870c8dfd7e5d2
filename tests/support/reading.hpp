/// What reading made of a text, in forms that a test can compare at a glance.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/read/language.hpp"

namespace gramprobe::testing {

/// The flat productions in order: `S -> a S | ε; T -> b`. A `$` shows that one ends the input.
[[nodiscard]] std::string flat_text(const Grammar& grammar);
[[nodiscard]] std::string flat_text(std::string_view text);

/// Each as `severity line:column message`, with ` / help` after it.
[[nodiscard]] std::vector<std::string> remarks_on(std::string_view text, const LoadOptions& options = {});

/// The same for a text that must be refused; nothing if it is not.
[[nodiscard]] std::vector<std::string> refusal_of(std::string_view text, const LoadOptions& options = {});

}  // namespace gramprobe::testing
