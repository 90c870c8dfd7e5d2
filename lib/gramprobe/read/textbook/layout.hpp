/// The first pass over textbook notation: which lines belong to which rule.
///
/// How a line splits into symbols depends on the names of all the rules, so that waits for the second pass.
#pragma once

#include <vector>

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/common/guesses.hpp"
#include "gramprobe/read/common/rule_head.hpp"

namespace gramprobe {

struct RuleText {
  RuleHead head{};
  std::vector<Span> lines{};  ///< The first is what follows the arrow, and may be blank.
  bool is_closed = false;     ///< Another rule follows on its line, after a `,` or `;`.
};

struct TextbookLayout {
  std::vector<RuleText> rules{};
  std::vector<Span> prose{};
  bool has_semicolon_comments = false;
};

/// Start symbols and tokens go straight into `syntax`.
[[nodiscard]] TextbookLayout read_layout(const SourcePtr& source, Syntax& syntax, Diagnostics& diagnostics,
                                         Guesses& guesses);

}  // namespace gramprobe
