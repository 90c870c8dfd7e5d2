/// ABNF, as RFC 5234 and RFC 7405 define it, at character level.
///
///     date  = 4DIGIT "-" month [ %x54 time ]
///     month =/ %s"May" / 1*2DIGIT
///
/// Names and plain strings ignore case. The core rules (`DIGIT`, `CRLF`, ...) are added where they are used
/// and not defined. Text may be indented and broken into pages as in an RFC. Time: linear.
#pragma once

#include "gramprobe/read/common/traits.hpp"

namespace gramprobe {

[[nodiscard]] Syntax read_abnf(const SourcePtr& source, ReadContext& context);

inline constexpr NotationTraits kAbnfTraits{
    .name = "abnf",
    .read = read_abnf,
    .expects_ll1 = false,
    .operators = EbnfOperators{{"[", "]"}, {"*", ""}, Delimiters{"1*", ""}},
    .comments = {{{";"}}},
    .epsilon = "\"\"",
    .bar = "/",
    .new_rule_arrow = "=",
    .name_joint = "-",
    .names_ignore_case = true,
    .has_percent_values = true,
    .declares_tokens = true};

}  // namespace gramprobe
