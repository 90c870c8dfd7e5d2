/// What a loaded language makes of real text.
#pragma once

#include <string>
#include <string_view>

#include "gramprobe/read/language.hpp"

namespace gramprobe::testing {

/// The names of the tokens, with spaces between them. A `!` stands where no token matches.
[[nodiscard]] std::string token_names_in(const Language& language, std::string_view text);

/// Whether the text scans, and is a sentence of the first start rule. Precedence plays no part.
[[nodiscard]] bool accepts_text(const Language& language, std::string_view text);

}  // namespace gramprobe::testing
