/// Names that are used and never defined. Lowering makes them terminals; this says which look like mistakes.
///
/// Where a notation declares its tokens, every such name is one. Where it does not, as in `F -> ( E ) | id`,
/// a name is suspect only if it looks like the file's own rules, or is nearly the name of one.
#pragma once

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

[[nodiscard]] Diagnostics find_undefined_names(const Syntax& syntax);

/// How a name is written. Files tell rules from tokens by this.
enum class NameShape : std::uint8_t {
  Angled,       ///< `<term>`
  Letter,       ///< `T`, `T'`, `T1`
  Capitals,     ///< `TERM`
  Capitalised,  ///< `Term`
  Small,        ///< `term`, and everything else
};

[[nodiscard]] NameShape shape_of(std::string_view name);

}  // namespace gramprobe
