/// Inputs that must stay valid, or invalid, whatever happens to the grammar.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/findings/review.hpp"

namespace gramprobe {

struct Example {
  SourcePtr source{};
  bool is_valid = true;
  std::string name{};  ///< Within the folder that was named, so that it is the same from anywhere.
  Span within{};       ///< Of a case of tree-sitter's corpus: where `source` stands in its file.
};

/// Appends the files named, and all files under the folders named, in the order of their paths.
void read_examples(const std::vector<std::string>& paths, bool are_valid, std::vector<Example>& examples);

/// Adds an `example` error for each that does not behave as it should, and a conclusion. With a grammar for
/// tree-sitter, a valid file that is a corpus stands for its cases.
void check_examples(const std::vector<Example>& files, const Sets& sets, const Effort& effort,
                    Review& review);

}  // namespace gramprobe
