/// The sections of a Flex file, with the actions still as code. Time: linear.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/read/flex/pattern.hpp"

namespace gramprobe {

struct FlexRule {
  FlexPattern pattern{};
  Span span{};                       ///< Of the pattern.
  std::vector<std::string> modes{};  ///< The start conditions in which it applies; `INITIAL` is "".
  Span action{};                     ///< For `|`, that of the next rule.
};

struct FlexFile {
  std::vector<std::string> modes{""};
  std::vector<FlexRule> rules{};    ///< Without those for `<<EOF>>`.
  std::vector<Span> code{};         ///< All that is outside the actions.
  std::vector<Span> end_actions{};  ///< Those of the rules for `<<EOF>>`.
  std::vector<Span> comments{};     ///< Between the rules.
  bool echoes_unmatched = true;     ///< False with `%option nodefault`.
};

[[nodiscard]] FlexFile read_flex_file(const SourcePtr& source, Diagnostics& diagnostics);

}  // namespace gramprobe
