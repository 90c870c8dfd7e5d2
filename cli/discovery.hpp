/// Finding the grammars of a repository, and the scanner of each.
///
/// Nearly any text is a grammar in some informal notation: a Makefile is one in pgen's. So a file counts only
/// if it has the marks of a parser generator, or a name such as `x.ebnf` or `Grammar`; and only if it loads.
/// A grammar that leaves its tokens to another program gets the Flex file that names most of them.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/read/language.hpp"

namespace gramprobe::cli {

struct FoundGrammar {
  Language language;
  LoadOptions load{};
  bool lacks_scanner = false;
};

struct Discovery {
  std::vector<FoundGrammar> grammars{};
  Diagnostics left_out{};  ///< A warning for each file that is named like a grammar, and does not load.
};

/// Each of `places` is a folder to search, or a file, which must then load. Files that git ignores are passed
/// over, and so are those that another grammar imports.
[[nodiscard]] Discovery discover_grammars(const std::vector<std::string>& places, const LoadOptions& load);

}  // namespace gramprobe::cli
