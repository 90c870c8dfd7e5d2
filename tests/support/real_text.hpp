/// What a loaded language makes of real text.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/read/language.hpp"

namespace gramprobe::testing {

struct NamedText {
  std::string path;
  std::string text;
};

/// The first file is the grammar, and the rest are `--lexer` files, but for those that end in `.h`.
[[nodiscard]] Language language_of_files(const std::vector<NamedText>& files,
                                         std::optional<Lexing> lexing = {});

/// Plain text for token names with spaces between them; `!` if there is none.
[[nodiscard]] std::string text_for(const Language& language, std::string_view names);

/// The names of the tokens, with spaces between them. A `!` stands where no token matches.
[[nodiscard]] std::string token_names_in(const Language& language, std::string_view text);

/// Whether the text scans, and is a sentence of the first start rule. Precedence plays no part.
[[nodiscard]] bool accepts_text(const Language& language, std::string_view text);

}  // namespace gramprobe::testing
