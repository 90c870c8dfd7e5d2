/// ANTLR's choice among the trees of an input.
///
/// Another engine says whether the input is valid. Only if it may have several trees is ANTLR's searched for,
/// so the usual input costs nothing more. For one thread at a time.
#pragma once

#include <optional>

#include "gramprobe/parse/antlr/rewrite.hpp"
#include "gramprobe/parse/input_parser.hpp"

namespace gramprobe {

class AntlrParser {
 public:
  /// Keeps a reference to `grammar`, which may be of any notation.
  explicit AntlrParser(const Grammar& grammar) : grammar_(grammar) {}

  /// Built on first use.
  [[nodiscard]] const AntlrRewrite& rewrite();

  /// In the written grammar, and replayed there. Nothing where `first_tree` has none.
  [[nodiscard]] std::optional<Derivation> tree(Nonterminal start, Tokens tokens, Budget& budget);

  /// Puts ANTLR's tree in the place of the one in `outcome`, or adds a note that it could not. Does nothing
  /// for another notation. A tree from Earley must have been asked for with `Want::TwoTrees`.
  void choose_tree(Tokens tokens, const Effort& effort, ParseOutcome& outcome);

 private:
  const Grammar& grammar_;
  std::optional<AntlrRewrite> rewrite_;
};

}  // namespace gramprobe
