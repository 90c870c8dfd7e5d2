/// A JavaCC file as it is written: nothing is resolved yet, and no code has been looked at.
#pragma once

#include <vector>

#include "gramprobe/grammar/descent.hpp"
#include "gramprobe/read/javacc/tokens.hpp"

namespace gramprobe::javacc {

struct WrittenFile {
  std::vector<Rule> rules{};
  Descent descent{};

  /// For each lookahead, the `{ }` of its condition, if it has one.
  std::vector<Span> conditions{};

  Span parser_class{};
  Span scanner_members{};
  std::vector<Span> handlers{};  ///< The blocks of `catch`.
};

/// Each action stands in its rule as a choice of one empty alternative, which has the span of its block.
[[nodiscard]] inline bool is_lone_choice(const Expression& node) {
  return node.kind == Expression::Kind::Choice && node.items.size() == 1;
}

/// Fills `options`, which `tokens` goes by, before it reads any token.
[[nodiscard]] WrittenFile parse_file(Words& words, ScannerOptions& options, TokenTable& tokens);

}  // namespace gramprobe::javacc
