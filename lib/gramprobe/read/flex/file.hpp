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
  bool is_for_end = false;           ///< `<<EOF>>`, which has no pattern.
};

struct FlexFile {
  std::vector<std::string> modes{""};
  std::vector<std::string> inclusive_modes{""};
  std::vector<FlexRule> rules{};
  std::vector<Span> entry_code{};  ///< Before the first rule; it runs on each call of the scanner.
  std::vector<Span> code{};        ///< All else that is outside the actions.
  std::vector<Span> comments{};    ///< Between the rules.
  bool echoes_unmatched = true;    ///< False with `%option nodefault`.
};

[[nodiscard]] FlexFile read_flex_file(const SourcePtr& source, Diagnostics& diagnostics);

}  // namespace gramprobe
