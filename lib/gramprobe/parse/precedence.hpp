/// What a grammar's precedence declarations mean: which trees they leave, and so which sentences.
///
/// For Bison these are the trees whose shifts and reductions its table, of the declared `lr.type`, still
/// allows once `%left`, `%right`, `%nonassoc`, `%precedence` and `%prec` have been applied. For ANTLR they
/// are the trees of its left-recursion rewrite. A choice that the tool makes by default, such as Bison's
/// shift, rules out nothing. For tree-sitter it is the tree that its parser builds (sitter_parser.hpp); that
/// is not turned into plain rules, so there the refinement is the grammar itself.
///
/// Everything is built on first use, and a grammar without declarations costs one pass over its productions.
/// Any call may throw `LimitError` for a limit. Safe to use from several threads at once.
#pragma once

#include <memory>
#include <vector>

#include "gramprobe/analysis/lr/table.hpp"
#include "gramprobe/analysis/precedence/refinement.hpp"
#include "gramprobe/analysis/sets/sets.hpp"
#include "gramprobe/parse/engines/lr.hpp"

namespace gramprobe {

class DeclaredPrecedence {
 public:
  /// Keeps a reference to `sets`.
  explicit DeclaredPrecedence(const Sets& sets);
  ~DeclaredPrecedence();

  /// The user's rules in which the declarations settle a choice, ascending.
  [[nodiscard]] const std::vector<Nonterminal>& settled_rules() const;
  [[nodiscard]] bool rules_out_trees() const { return !settled_rules().empty(); }

  /// Only Bison's, Lemon's and tree-sitter's declarations can leave a sentence without any tree.
  [[nodiscard]] bool can_rule_out_sentences() const;

  /// Is it a GLR parser with a `%dprec` or `%merge`? Those choose among the surviving trees of a whole
  /// sentence, so `parse` and `settles` heed them, and `keeps` and the refinement do not.
  [[nodiscard]] bool chooses_trees() const;

  /// Do they decide every choice in this sentence? False if the budget runs out.
  [[nodiscard]] bool settles(Nonterminal start, Tokens sentence, Budget& budget) const;

  /// Does a whole tree of a start rule survive? Time: linear.
  [[nodiscard]] bool keeps(DerivationView derivation) const;

  /// A surviving tree, in the user's grammar; of several, the one that Bison's parser builds, if it builds
  /// one. `is_ambiguous` speaks of surviving trees only, and of none that `%dprec` drops. Time: linear where
  /// the declarations leave no conflict. `start` must be a start rule.
  [[nodiscard]] ParseResult parse(Nonterminal start, Tokens tokens, Want want, Budget& budget) const;

  /// A plain grammar with just the surviving trees, for generating from, comparing or searching.
  [[nodiscard]] const Refinement& refinement() const;
  [[nodiscard]] const Sets& refined_sets() const;

  /// Bison's parser, and its table, which is null for another notation or if the automaton is too large.
  [[nodiscard]] const LrParser& bison() const;
  [[nodiscard]] const LrTable* bison_table() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace gramprobe
