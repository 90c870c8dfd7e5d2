/// The tokens of a Bison file.
///
/// Yacc lets a rule end without a semicolon, so only the `:` after a name shows that the next rule has begun.
/// That takes lookahead, which is simplest over a list of tokens. Time: linear.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe {

struct BisonToken {
  enum class Kind : std::uint8_t {
    Name,
    Character,    ///< `'+'`
    String,       ///< `"number"` or `_("number")`
    Number,       ///< `258` or `0x102`
    Directive,    ///< `%token`
    Tag,          ///< `<int>`
    Code,         ///< `{ ... }`
    Predicate,    ///< `%?{ ... }`
    Label,        ///< `[left]`
    Separator,    ///< The first `%%`, or a `%{ ... %}`
    Punctuation,  ///< Any other character
    End,          ///< The second `%%`, or the end of the file
  };

  Kind kind = Kind::End;
  Span span{};
  std::string text{};  ///< Without quotes, escapes and brackets. A directive has `-` for `_`; code has none.

  [[nodiscard]] bool is(char punctuation) const {
    return kind == Kind::Punctuation && text[0] == punctuation;
  }
  [[nodiscard]] bool is_symbol() const {
    return kind == Kind::Name || kind == Kind::Character || kind == Kind::String;
  }
};

/// The last token is an End.
[[nodiscard]] std::vector<BisonToken> bison_tokens(Cursor& cursor);

}  // namespace gramprobe
