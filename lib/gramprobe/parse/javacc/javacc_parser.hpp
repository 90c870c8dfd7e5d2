/// The parser that JavaCC builds, run on the grammar instead of being generated.
///
/// It can reject a sentence of the rules (choices.hpp), and it returns as soon as its start rule is done,
/// whatever follows. Where code that is not followed decides, it goes both ways, so the result says what
/// *can* happen. Ways that meet are joined. Time: linear, besides the scans and those forks.
#pragma once

#include <optional>

#include "gramprobe/parse/javacc/choices.hpp"

namespace gramprobe {

struct DescentResult {
  bool can_accept = false;
  bool can_fail = false;
  bool has_given_up = false;

  /// The start rule can return without having read `<EOF>`: after so many tokens.
  std::optional<std::size_t> returns_at{};

  Derivation tree{};         ///< If it can accept, in `JavaccChoices::grammar`.
  std::size_t position = 0;  ///< Of the farthest failure.
  Span fork{};               ///< The first lookahead that code decided, or action that may throw.
  Span code{};               ///< The first code that may have read tokens, and was taken not to.

  [[nodiscard]] bool surely_accepts() const { return can_accept && !can_fail && !has_given_up && !code; }
  [[nodiscard]] bool surely_rejects() const { return !can_accept && !has_given_up && !code; }
};

/// A node of a tree at which the parser goes another way.
struct WrongTurn {
  std::size_t node = 0;
  std::size_t position = 0;
  Production needed{};
  Production tested{};  ///< An earlier alternative whose test passes; or `needed`, whose test fails.
};

/// Safe to use from several threads at once.
class JavaccParser {
 public:
  /// Null unless JavaCC builds a parser from `language`, to which it keeps a reference.
  [[nodiscard]] static std::shared_ptr<const JavaccParser> of(const Language& language);

  explicit JavaccParser(const Language& language) : choices_(language) {}

  [[nodiscard]] const JavaccChoices& choices() const { return choices_; }

  /// `start` is a start rule of the language's own grammar. The parser takes the productions of `forced`
  /// first, whatever its tests say.
  [[nodiscard]] DescentResult parse(Nonterminal start, Tokens tokens, Budget& budget,
                                    DerivationView forced = {}) const;

  /// For a tree of a sentence that the parser rejects: a turn that is to blame. If the parser is led along
  /// the tree as far as that node it fails, and if it is led one step further it accepts.
  [[nodiscard]] std::optional<WrongTurn> fatal_turn(DerivationView tree, Tokens tokens, Budget& budget) const;

  /// "JavaCC's parser takes `"a" "b"`, since 2 tokens fit it".
  [[nodiscard]] std::string described(const WrongTurn& turn) const;

 private:
  class Run;

  [[nodiscard]] std::vector<WrongTurn> wrong_turns(DerivationView tree, Tokens tokens, Budget& budget) const;

  JavaccChoices choices_;
};

/// An alternative as it is written, without its lookahead; for the way past `[ ]` or a loop, that in words.
[[nodiscard]] std::string way_phrase(const Grammar& grammar, Production production);

}  // namespace gramprobe
