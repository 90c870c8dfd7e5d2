/// The places of constraints, held against the flat grammar.
///
/// `statement/NAME` picks nothing if `NAME` stands only in a rule that `statement` uses, and the constraint
/// would then hold of every input. Time: linear in the grammar for each step of a path.
#pragma once

#include <optional>
#include <vector>

#include "gramprobe/grammar/constraint.hpp"
#include "gramprobe/grammar/grammar.hpp"

namespace gramprobe {

/// Nothing for a name that is no node of any tree, such as a part of a token.
[[nodiscard]] std::optional<Symbol> symbol_of(const Grammar& grammar, const Constraint::Word& word);

/// Throws `InputError` for a path that no tree can have.
void check_places(const Grammar& grammar, const std::vector<Constraint>& constraints);

}  // namespace gramprobe
