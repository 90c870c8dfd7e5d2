/// Mutants of each production, as in mutation testing: the mistakes that the author of a parser could make.
///
/// A parser that reads `D -> var name ;` as `D -> var ;` too is caught only by `var ;`, which a random edit
/// hits once in thousands of tries. So mutants are listed: a symbol or two left out or doubled; a token
/// swapped for one that is its alternative elsewhere; a separator once too often. Each is then made in a
/// short sentence, as a near miss. Time: O(|G|) to list.
#pragma once

#include <cstdint>
#include <vector>

#include "gramprobe/generate/generator.hpp"

namespace gramprobe {

/// Safe to use from several threads at once.
class ProductionMutants {
 public:
  /// Keeps a reference to `generator`.
  explicit ProductionMutants(const Generator& generator);

  /// Replaces `out` with an invalid input that shows the mutant of that number; the likeliest come first, and
  /// numbers wrap round. False if that mutant gave only valid sentences.
  [[nodiscard]] bool make(std::uint64_t number, Random& random, TestInput& out) const;

 private:
  /// An edit of the children [begin, end) of a production.
  struct Mutant {
    Production production{};
    Edit::Kind kind = Edit::Kind::DropPhrase;
    std::size_t begin = 0;
    std::size_t end = 0;
    Terminal token{};
  };

  void find_relatives();
  void add_phrase_mutants(Production production, std::size_t width);
  void add_token_mutants(Production production);
  void add_neighbour_mutants(Production production);
  [[nodiscard]] Edit edit_for(const Mutant& mutant, const Sample& sample) const;

  const Generator& generator_;
  const Grammar& grammar_;
  IdVector<Terminal, Sentence> look_alikes_;
  IdVector<Nonterminal, Sentence> punctuation_;  ///< Tokens that a nonterminal has beside other symbols.
  std::vector<Mutant> mutants_;
};

}  // namespace gramprobe
