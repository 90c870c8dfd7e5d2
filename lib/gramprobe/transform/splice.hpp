/// Putting the changed rules of a workbench into the user's file, and leaving every other byte as it is.
///
/// A changed rule keeps its head, its terminator and its style of layout. New rules follow the rule that
/// needs them, and comments from inside a changed rule move above it. Time: linear in the file.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "gramprobe/transform/workbench.hpp"

namespace gramprobe {

/// A file such as `S->aSb|e` is read by guesses that a rule in another style would upset.
enum class Respell : bool { ChangedRules, AllRules };

struct SplicedGrammar {
  std::string text{};

  /// For each changed rule, its text with that of the new rules after it.
  std::map<Nonterminal, std::string> rules{};
  std::vector<std::string> new_names{};

  /// The changed rules that have lost actions, labels or the like.
  std::vector<Nonterminal> lost_code{};
};

[[nodiscard]] SplicedGrammar splice_rules(const Language& language, const Workbench& bench,
                                          Respell respell = Respell::ChangedRules);

}  // namespace gramprobe
