/// Which rules of an EBNF file describe tokens.
///
/// A file says so with `@terminals`, or by convention: `NUMBER ::= [0-9]+` among rules with other names. If
/// the rules that remain still speak of single characters, as XML's do, the file has no scanner at all and is
/// read at character level.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/common/guesses.hpp"

namespace gramprobe {

struct TokenMarks {
  bool has_section = false;
  std::set<std::string> tokens{};   ///< The rules in that section.
  std::set<std::string> skipped{};  ///< The rules that define white space.
  std::vector<std::string> starts{};
};

/// Moves the token rules to `syntax.lexical`, or else marks the grammar as character-level.
void separate_tokens(Syntax& syntax, TokenMarks marks, Guesses& guesses, Diagnostics& diagnostics);

}  // namespace gramprobe
