/// Fitting a grammar to a notation: rewriting it with only what that notation has.
///
/// The work starts from the flat grammar, where sets, counts, exceptions and `EOF` are plain productions
/// already, so every source notation is handled alike. Tokens are fitted first (fit_tokens.cpp,
/// fit_patterns.cpp), then rules (fit_rules.cpp).
#pragma once

#include <string>

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/grammar.hpp"
#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/notations.hpp"
#include "gramprobe/write/name_pool.hpp"

namespace gramprobe {

struct Fitting {
  const Syntax& source;
  const Grammar& grammar;
  Syntax result;           ///< It starts with nothing but the notation to write.
  std::string_view title;  ///< Of the notation that the user asked for.
  const NotationTraits& target = traits_of(result.notation);
  NamePool names{target};
  Diagnostics losses{};

  /// Records that the target cannot hold `what`, once for each kind of thing.
  void lose(const Span& place, const std::string& what, const std::string& consequence);
};

/// What stands for each terminal in a rule. In Bison, a set of characters is a Choice.
using TerminalSpellings = IdVector<Terminal, Expression>;

/// Fills in the tokens and token rules of the result.
[[nodiscard]] TerminalSpellings fit_tokens(Fitting& fitting);

/// Rewrites the token rules of the result, whose patterns still use the source's names and operators.
void fit_patterns(Fitting& fitting);

/// Fills in the rules and the starts of the result.
void fit_rules(Fitting& fitting, const TerminalSpellings& terminals);

}  // namespace gramprobe
