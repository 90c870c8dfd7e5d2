/// An input in a form that can be edited: its tree, the text of each token, and what stands between them.
///
/// The neighbours of a failing input must differ from it in one thing only, and a mutant of a seed should
/// still look like it. So a draft keeps all the text that an edit does not touch.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gramprobe/generate/generator.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {

struct WrittenToken {
  Terminal terminal{};  ///< `kEndOfInput` with a lexeme is a character that the grammar never names.
  std::string lexeme{};
  std::optional<std::string> gap{};  ///< What is skipped before it. Nothing for a new token.
};

using WrittenTokens = std::vector<WrittenToken>;

struct Draft {
  /// Makes the sentence invalid: the tokens [begin, end) give way to `inserted`.
  struct Flaw {
    std::size_t begin = 0;
    std::size_t end = 0;
    WrittenTokens inserted{};
  };

  Derivation derivation{};
  WrittenTokens tokens{};  ///< Those of the tree, and then `kEndOfInput`, whose gap ends the text.
  std::optional<Flaw> flaw{};

  /// With the flaw in them.
  [[nodiscard]] WrittenTokens written() const;

  /// The subtree at a node, given that node's extent.
  [[nodiscard]] Draft part(std::size_t node, const Extent& extent) const;
};

/// Without the last, which is the end.
[[nodiscard]] Sentence terminals_of(const WrittenTokens& tokens);

/// Where each of those stands in the text that they were scanned from.
[[nodiscard]] std::vector<Lexeme> places_of(const WrittenTokens& tokens);

/// Safe to use from several threads at once.
class Drafter {
 public:
  /// Keeps a reference to `generator`.
  explicit Drafter(const Generator& generator);

  [[nodiscard]] const Generator& generator() const { return generator_; }
  [[nodiscard]] const Oracle& oracle() const { return generator_.oracle(); }
  [[nodiscard]] const Grammar& grammar() const { return oracle().grammar(); }

  /// Between new tokens: a space, unless `--spacing` or the grammar wants none.
  [[nodiscard]] const std::string& usual_gap() const { return usual_gap_; }

  /// Nothing if part of it is no token, except in a character-level grammar.
  [[nodiscard]] std::optional<WrittenTokens> scan(std::string_view text) const;

  /// Nothing unless the text is a sentence, or a phrase of `root` if that is given.
  [[nodiscard]] std::optional<Draft> parse(std::string_view text, std::optional<Nonterminal> root = {}) const;

  /// Nothing for a misspelt input.
  [[nodiscard]] std::optional<Draft> read(const TestInput& input) const;

  [[nodiscard]] WrittenToken plain(Terminal terminal) const;
  [[nodiscard]] Draft plain(Derivation derivation) const;

  /// The shortest tree with that root, in plain lexemes; nothing if the generator may not use it.
  [[nodiscard]] std::optional<Draft> shortest(Production root) const;

  [[nodiscard]] Draft subtree(const Draft& draft, std::size_t node) const;

  /// Puts a part in place of each node. Nodes that hold the flaw stay, and those under a replaced one go.
  [[nodiscard]] Draft grafted(const Draft& draft, const std::map<std::size_t, const Draft*>& parts) const;

  /// Text that scans to these tokens; with their own gaps, if that can be.
  [[nodiscard]] std::optional<std::string> spell(const WrittenTokens& tokens) const;

  /// The same with nothing assumed, and a random lexeme for each that is empty.
  [[nodiscard]] std::optional<std::string> spell_randomly(const WrittenTokens& tokens, Random& random) const;

  /// Nothing unless the oracle confirms that it is invalid just if it has a flaw. Names and gaps change where
  /// a constraint asks for it.
  [[nodiscard]] std::optional<TestInput> write(const Draft& draft) const;

 private:
  [[nodiscard]] std::string joined(const WrittenTokens& tokens) const;

  const Generator& generator_;
  std::string usual_gap_;
};

}  // namespace gramprobe
