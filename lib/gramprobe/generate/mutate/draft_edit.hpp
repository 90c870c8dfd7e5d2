/// Several changes to a valid input, made at once: subtrees give way to others, and tokens get other text.
///
/// Nodes and tokens keep their numbers until the result is written. What no change touches keeps its text,
/// with its comments and layout. Time: linear in the input, however many changes there are.
#pragma once

#include <map>

#include "gramprobe/generate/draft.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {

class DraftEdit {
 public:
  /// Keeps a reference to `drafter`. A token with an empty lexeme will get a random one.
  DraftEdit(const Drafter& drafter, Draft draft);

  [[nodiscard]] const Draft& draft() const { return draft_; }
  [[nodiscard]] std::span<const Extent> extents() const { return extents_; }
  [[nodiscard]] Nonterminal symbol(std::size_t node) const;
  [[nodiscard]] std::size_t parent(std::size_t node) const { return parents_[node]; }

  /// In tokens; and how many of them are beyond the fewest that its symbol can have.
  [[nodiscard]] std::size_t length(std::size_t node) const;
  [[nodiscard]] std::size_t slack(std::size_t node) const;

  /// False in a character-level grammar.
  [[nodiscard]] bool has_lexemes() const { return !drafter_.grammar().is_character_level(); }

  void set_lexeme(std::size_t token, std::string lexeme) { draft_.tokens[token].lexeme = std::move(lexeme); }
  void set_gap(std::size_t token, std::string gap) { draft_.tokens[token].gap = std::move(gap); }

  /// `part` is a tree of the node's symbol. A change to a node above it wins.
  Draft& put(std::size_t node, Draft part);

  /// False unless `text` is a phrase of the node's symbol.
  bool put_text(std::size_t node, std::string_view text);

  /// Puts a random tree there, with at most that slack and no lexemes yet. Null if it has none.
  Draft* regrow(std::size_t node, const Expander& expander, std::size_t slack, Random& random);

  /// False if the result has no text, or precedence forbids it. Constraints are not checked.
  [[nodiscard]] bool write(Random& random, TestInput& out) const;

 private:
  const Drafter& drafter_;
  Draft draft_;
  std::vector<Extent> extents_;
  std::vector<std::size_t> parents_;
  std::map<std::size_t, Draft> parts_;
};

/// With no lexemes yet.
[[nodiscard]] Draft draft_of(const Sample& sample);

}  // namespace gramprobe
