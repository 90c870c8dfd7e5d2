/// The right-hand side of an ANTLR rule. Parser and lexer rules share their operators and differ in their
/// atoms.
#pragma once

#include <vector>

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/antlr/commands.hpp"
#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe::antlr {

struct WrittenAlternative {
  Expression body{};
  Commands commands{};
  bool is_right_associative = false;
};

struct BodyStyle {
  bool is_lexer_rule = false;
  bool ignores_case = false;
};

/// After the colon; stops before the semicolon. What it skips goes to `code`, and `predicates` too.
std::vector<WrittenAlternative> take_alternatives(Cursor& cursor, BodyStyle style,
                                                  std::vector<Span>& predicates, std::vector<Span>& code);

}  // namespace gramprobe::antlr
