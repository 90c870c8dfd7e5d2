/// Which of a document's blocks of code are its grammar, and which are examples.
#pragma once

#include <vector>

#include "gramprobe/grammar/source.hpp"

namespace gramprobe {

struct CodeBlock {
  Span span{};
  bool is_marked = false;  ///< The document calls it a grammar.
};

/// Those that are marked, or else the one with the most rules; and with them each that starts with a rule of
/// the same kind. Since `x = 1` looks like a rule, a block with such an arrow must also share a name with
/// them. Time: linear.
[[nodiscard]] std::vector<Span> grammar_blocks(const std::vector<CodeBlock>& blocks);

}  // namespace gramprobe
