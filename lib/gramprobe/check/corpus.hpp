/// The files of `tree-sitter test`, each with many cases:
///
///     ==========
///     The name
///     ==========
///     the input
///     ---
///     (its tree)
///
/// Time: linear.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/grammar/source.hpp"

namespace gramprobe {

struct CorpusCase {
  std::string name{};
  Span input{};
  bool is_valid = true;     ///< It is not marked `:error`, and its tree has no `ERROR` or `MISSING`.
  bool is_skipped = false;  ///< By `:skip` or a `:language` of another name, or for want of a `---`.
};

/// None if the text is no such file. `language` is the grammar's name.
[[nodiscard]] std::vector<CorpusCase> corpus_cases(const SourcePtr& source, const std::string& language);

}  // namespace gramprobe
