/// Short ways to build the nodes of an EBNF tree. Each takes the span of the whole construct.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

[[nodiscard]] Expression make_name(std::string name, Span span);

/// The span's text, with straight quotes, becomes the spelling. The empty literal is ε.
[[nodiscard]] Expression make_literal(std::string text, Span span);

[[nodiscard]] Expression make_characters(CharSet characters, Span span);
[[nodiscard]] Expression make_end_of_input(Span span);

/// A single item is returned as it is.
[[nodiscard]] Expression make_sequence(std::vector<Expression> items, Span span);
[[nodiscard]] Expression make_choice(std::vector<Expression> items, Span span);

/// These two can pile up without brackets (`x????`), so they throw `InputError` on a tree that grows too
/// deep.
[[nodiscard]] Expression make_repeat(Expression item, std::uint32_t least, std::uint32_t most, Span span);
[[nodiscard]] Expression make_except(Expression kept, Expression removed, Span span);

/// One alternative for each of `bodies`.
[[nodiscard]] Rule make_rule(std::string name, Span name_span, std::vector<Expression> bodies,
                             RuleLayout layout = {});

}  // namespace gramprobe
