/// All conflicts of a grammar for tree-sitter, by a walk through its whole automaton.
///
/// A conflict is known by the rules that take part, and is intended if `conflicts` lists just those. A
/// repetition stands for the rules that use it, on the shortest way to the state.
/// Time: linear in the transitions of the canonical LR(1) automaton, which can be exponential in the grammar.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "gramprobe/analysis/sitter/automaton.hpp"
#include "gramprobe/base/budget.hpp"

namespace gramprobe {

struct SitterConflict {
  std::vector<std::string> rules{};  ///< Ascending.
  bool is_declared = false;

  /// The rest is of the first state that has it.
  std::vector<Symbol> before{};
  Terminal token{};
  std::vector<sitter::ItemInfo> items{};
};

struct SitterSurvey {
  std::vector<SitterConflict> conflicts{};
  bool is_complete = false;
  bool needs_precedence = false;
};

/// A complete survey is made only once for a grammar.
[[nodiscard]] std::shared_ptr<const SitterSurvey> survey_conflicts(const SitterGrammar& grammar,
                                                                   const Effort& effort);

}  // namespace gramprobe
