/// Bison and Yacc grammars.
///
/// The productions are those that `bison --report` lists, in its order: an action in the middle of a rule
/// becomes an empty rule `$@1`, since it can cause a conflict like any other. All other code is skipped.
/// Time: linear.
#pragma once

#include <string_view>

#include "gramprobe/read/common/traits.hpp"

namespace gramprobe {

[[nodiscard]] Syntax read_bison(const SourcePtr& source, ReadContext& context);

inline constexpr NotationTraits kBisonTraits{.name = "bison",
                                             .read = read_bison,
                                             .expects_ll1 = false,
                                             .operators = std::nullopt,
                                             .comments = kCComments,
                                             .parser = ParserKind::Bison,
                                             .epsilon = "%empty",
                                             .has_code = true,
                                             .declares_tokens = true,
                                             .is_yacc = true,
                                             .title = "a Bison file",
                                             .written_arrow = "\n  : "};

/// Whether a line starts with `%%`, which parts the sections of a Bison or Flex file.
[[nodiscard]] bool has_section_mark(std::string_view text);

}  // namespace gramprobe
