/// An overlay: a file that changes a grammar's rules and tokens by name, and leaves the grammar's file alone.
///
///     %remove version '~'            # and every alternative that cannot do without them
///     %remove reified from subject   # only there
///     %token LANGUAGE /@[a-z]+/
///     annotation ::= '{' verb object '}'
///
/// It has this one syntax whatever the grammar's notation, and works on the EBNF tree, so all that comes
/// after reading sees one ordinary grammar. Time: linear in the grammar for each rule that goes.
#pragma once

#include <optional>
#include <vector>

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

struct Overlay {
  struct Removal {
    std::vector<Expression> symbols{};  ///< Each is a Name or a Literal.
    std::optional<Expression> from{};   ///< The name of a rule. Without it, they go everywhere.
  };

  Syntax definitions{};  ///< Its rules, its `%token` and `%skip` lines, and its constraints.
  std::vector<Removal> removals{};
};

/// Throws `InputError`, with every syntax error found.
[[nodiscard]] Overlay read_overlay(const SourcePtr& source);

/// Definitions come first, and then removals. Rules that this cuts off from the start rules go too. Throws
/// `InputError` for a name that the grammar does not have, and if nothing is left of a start rule.
void apply_overlay(const Overlay& overlay, const std::vector<std::string>& more_starts, Syntax& syntax);

}  // namespace gramprobe
