/// The tree that tree-sitter's parser builds from some tokens, as a tree of the user's rules.
///
/// That parser knows no groups and has its own helpers, so its tree says only where each rule starts and
/// ends. Those places are written into the sentence as brackets, and Earley's parser finds the derivation in
/// a copy of the grammar whose rules have the same brackets. Time: that of the two parsers.
#pragma once

#include <mutex>
#include <optional>

#include "gramprobe/analysis/sitter/run.hpp"
#include "gramprobe/base/pool.hpp"
#include "gramprobe/parse/engines/earley.hpp"

namespace gramprobe {

/// Safe to use from several threads at once.
class SitterParser {
 public:
  /// Keeps a reference to `grammar`, which must be one for tree-sitter.
  explicit SitterParser(const Grammar& grammar);

  /// `start` must be a start rule. Of two trees that nothing decides between, it gives one.
  [[nodiscard]] ParseResult parse(Nonterminal start, Tokens tokens, Want want, Budget& budget) const;

  /// Whether it accepts the tokens, with no second tree as good as the first.
  [[nodiscard]] bool finds_one_tree(Nonterminal start, Tokens tokens, Budget& budget) const;

  /// Whether the rules start and end where the parser has them.
  [[nodiscard]] bool builds(DerivationView derivation) const;

 private:
  struct Bracketed {
    explicit Bracketed(const Grammar& plain);

    Grammar grammar;
    Sets sets{grammar};
    EarleyParser parser{sets};
  };

  [[nodiscard]] sitter::Run run(Nonterminal start, Tokens tokens, Budget& budget,
                                std::vector<Terminal>* expected = nullptr) const;
  [[nodiscard]] const Bracketed& bracketed() const;
  [[nodiscard]] Sentence with_brackets(const sitter::Run& run) const;

  const Grammar& grammar_;
  Pool<sitter::Automaton> automata_;
  mutable std::once_flag has_brackets_;
  mutable std::optional<Bracketed> bracketed_;
};

}  // namespace gramprobe
