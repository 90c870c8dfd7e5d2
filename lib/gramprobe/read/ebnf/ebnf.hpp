/// The EBNF notations, which share one reader.
///
///     W3C     list ::= item (',' item)* [a-z]?
///     ISO     list = item, {',', item}, [end];
///     Wirth   list = item {"," item} [end].
///     pgen    list: item (',' item)* [end]
///
/// Real files mix them, so each accepts the others' operators wherever those mean nothing else. The parts:
/// scanner.hpp (comments, and where a rule ends), atoms.hpp (literals and classes),
/// expression.hpp (operators) and tokens.hpp (which rules are tokens). Time: linear.
#pragma once

#include "gramprobe/read/common/traits.hpp"

namespace gramprobe {

[[nodiscard]] Syntax read_ebnf(const SourcePtr& source, ReadContext& context);

inline constexpr NotationTraits kW3cTraits{.name = "w3c",
                                           .read = read_ebnf,
                                           .expects_ll1 = true,
                                           .operators = kPostfixOperators,
                                           .comments = kCAndShellComments,
                                           .epsilon = "()",
                                           .title = "W3C EBNF",
                                           .written_arrow = " ::= "};

inline constexpr NotationTraits kIsoTraits{.name = "iso",
                                           .read = read_ebnf,
                                           .expects_ll1 = true,
                                           .operators = kBracketOperators,
                                           .comments = kCShellAndPascalComments,
                                           .concatenation = ", "};

inline constexpr NotationTraits kWirthTraits{.name = "wirth",
                                             .read = read_ebnf,
                                             .expects_ll1 = true,
                                             .operators = kBracketOperators,
                                             .comments = kCShellAndPascalComments};

inline constexpr NotationTraits kPgenTraits{
    .name = "pgen",
    .read = read_ebnf,
    .expects_ll1 = true,
    .operators = EbnfOperators{{"[", "]"}, {"", "*"}, Delimiters{"", "+"}},
    .comments = kCAndShellComments,
    .has_one_line_rules = true};

}  // namespace gramprobe
