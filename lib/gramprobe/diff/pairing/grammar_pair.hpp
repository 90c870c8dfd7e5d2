/// Two grammars with their tokens and rules paired: what every part of a comparison starts from.
#pragma once

#include "gramprobe/diff/compare.hpp"
#include "gramprobe/diff/pairing/rules.hpp"

namespace gramprobe::diff {

class GrammarPair {
 public:
  GrammarPair(const Language& before, const Language& after, bool ignore_precedence);

  [[nodiscard]] const Side& side(Version version) const { return *sides_[version]; }
  [[nodiscard]] const TokenPairing& tokens() const { return tokens_; }
  [[nodiscard]] const RuleChanges& changes(Version version) const { return changes_[version]; }

  /// The same productions in the same order, over the same tokens with the same precedence. Whatever is true
  /// of one grammar is then true of the other.
  [[nodiscard]] bool is_unchanged() const;

  /// Whether what steers a parser besides its rules is as it was: Lemon's fallbacks, and tree-sitter's
  /// `prec`, keywords and extras.
  [[nodiscard]] bool is_steered_alike() const;

  /// Whether a part of either scanner was not followed.
  [[nodiscard]] bool is_scanner_in_doubt() const;

 private:
  Side before_;
  Side after_;
  Sides sides_{&before_, &after_};
  TokenPairing tokens_;
  Both<RuleChanges> changes_;
};

[[nodiscard]] Comparison compare(const GrammarPair& pair, const CompareOptions& options);

}  // namespace gramprobe::diff
