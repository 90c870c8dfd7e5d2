/// The last pass over textbook notation: the questions that only the whole file can answer.
///
/// Is `aSb` one symbol or three? Is `#` a terminal or ε? Does `;` end a rule? Does `$` end the input? Each
/// function settles one, rewrites the rules to match, and tells the user if it had to guess.
#pragma once

#include <vector>

#include "gramprobe/read/common/rule_head.hpp"
#include "gramprobe/read/textbook/pieces.hpp"

namespace gramprobe {

struct DraftAlternative {
  Pieces pieces{};
  Span span{};
  bool ends_input = false;
};

struct DraftRule {
  RuleHead head{};
  std::vector<DraftAlternative> alternatives{};
};

using DraftRules = std::vector<DraftRule>;

/// Where rules have a colon, `Title: my grammar` above them looks like one.
void drop_headings(DraftRules& rules, Conventions& conventions, Guesses& guesses);

/// True if the grammar is typed without spaces.
bool split_unspaced_words(DraftRules& rules, const Conventions& conventions, Guesses& guesses);
void drop_epsilons(DraftRules& rules, const Conventions& conventions, bool is_unspaced, Guesses& guesses);
void find_end_markers(DraftRules& rules, Guesses& guesses);

/// Says that `sign`, if there is one, was read as a terminal and not as EBNF.
void tell_of_operator(const TextbookPiece* sign, Severity severity, Guesses& guesses);

/// Changes nothing: in textbook notation brackets, `*` and `...` are terminals, but they may not be meant so.
void warn_of_operators(const DraftRules& rules, Guesses& guesses);

}  // namespace gramprobe
