/// Changes to a grammar that may end a group of conflicts, each as advice and as the grammar that follows it.
///
/// None changes what the rules derive. They are only guesses, until cures.hpp has tried them.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "gramprobe/lr_conflicts/conflict.hpp"

namespace gramprobe::lr_conflicts {

/// Terminals and nonterminals keep their ids.
struct EditedGrammar {
  explicit EditedGrammar(const Grammar& grammar);

  GrammarParts parts;
  IdVector<Production, Production> origins;  ///< What each production was made from.
};

struct Edit {
  std::string advice;
  std::function<void(EditedGrammar&)> apply;  ///< Refers to the grammar that it was proposed for.
};

/// The least intrusive first.
[[nodiscard]] std::vector<Edit> propose_edits(const Grammar& grammar, const LrConflictGroup& group);

/// The part of those that changes declarations only. It is of use only against an ambiguity.
[[nodiscard]] std::vector<Edit> propose_declarations(const Grammar& grammar, const LrConflictGroup& group);

}  // namespace gramprobe::lr_conflicts
