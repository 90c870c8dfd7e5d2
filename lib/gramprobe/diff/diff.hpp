/// All that a change did to a grammar: to its sentences, their trees, its conflicts and its ambiguities.
///
/// It costs a comparison of the languages and, unless the rules are the same, an ambiguity search on each
/// side.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gramprobe/diff/compare.hpp"
#include "gramprobe/findings/review.hpp"

namespace gramprobe {

/// A sentence of both grammars whose tokens they group in ways that contradict each other.
struct ChangedTree {
  Sentence tokens{};  ///< Of the new grammar.
  std::optional<std::string> text{};
  Derivation before{};
  Derivation after{};
  Production regrouped{};  ///< Of the new grammar: it makes a phrase that cuts across one of the old tree.
};

/// Findings that only one of the grammars has, each with its places in that grammar.
struct FindingChanges {
  Diagnostics added{};
  Diagnostics removed{};
  bool is_complete = true;  ///< False if a bounded search for ambiguities may have missed one.
};

/// What must hold. Whatever is not required is still reported, as a warning or a note.
struct DiffRequirements {
  bool nothing_lost = true;
  bool nothing_gained = true;
  bool no_new_conflict = false;
  bool no_new_ambiguity = false;
  bool same_trees = false;
  bool sound_parser = false;  ///< Of the new grammar alone, so it is left to the caller (check/parser.hpp).
};

/// From the words of `--require`: same, superset, none, ll1, unambiguous, parser, trees. Throws `InputError`
/// for any other.
[[nodiscard]] DiffRequirements diff_requirements(const std::vector<std::string>& words);

struct DiffOptions {
  Effort effort{};
  DiffRequirements required{};
  /// False leaves out conflicts and ambiguities, for a caller that has its own.
  bool compares_findings = true;
};

struct GrammarDiff {
  Language before;
  Language after;
  DiffRequirements required{};
  Comparison languages{};
  std::vector<ChangedTree> trees{};
  FindingChanges conflicts{};  ///< LL(1) conflicts: only between top-down notations, or if they are required.
  FindingChanges ambiguities{};
  bool has_same_rules = false;

  /// For "trees", "conflicts" or "ambiguities": what kept them from being compared in full.
  std::map<std::string, std::string> uncompared{};
  std::vector<std::string> limits{};  ///< What of the files the start rules leave out.
  Assumptions assumptions{};
};

[[nodiscard]] GrammarDiff diff_grammars(const Language& before, const Language& after,
                                        const DiffOptions& options = {});

/// `sentence-lost`, `sentence-gained`, `tree-changed`, `new-conflict`, `new-ambiguity`, `conflict-gone` and
/// `ambiguity-gone`. Exactly those that break a requirement are errors.
[[nodiscard]] Diagnostics diff_diagnostics(const GrammarDiff& diff);

/// The diagnostics and the verdict, as a review of the new grammar.
[[nodiscard]] Review diff_review(const GrammarDiff& diff);

}  // namespace gramprobe
