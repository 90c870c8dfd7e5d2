/// A whole grammar in another notation: textbook, W3C EBNF, Bison or GBNF.
///
/// The grammar is first fitted to the target (fitting.hpp), and then printed as it stands. The result has the
/// same sentences, each with as many trees; whatever else the target cannot hold is listed as a loss.
/// To print single rules in the notation that they were read in, use rule_writer.hpp. Time: about linear.
#pragma once

#include <string>

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

struct WrittenGrammar {
  std::string text{};
  Diagnostics losses{};
};

/// `target` must be one of those four. Throws `InputError` as `lower` does, and if the patterns grow past a
/// limit.
[[nodiscard]] WrittenGrammar write_grammar(const Syntax& syntax, Notation target);

}  // namespace gramprobe
