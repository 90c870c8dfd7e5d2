/// Near misses of a character-level grammar that have one wrong character.
///
/// Half go in turn through the sets of characters, and put a neighbour of the set where a member stood: `G`
/// for a hexadecimal digit. The others put a foreign character anywhere. Time: O(|G|) to list.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gramprobe/generate/generator.hpp"

namespace gramprobe {

/// Safe to use from several threads at once.
class CharacterMutants {
 public:
  /// Keeps a reference to `generator`. A grammar with tokens has no such mutants.
  explicit CharacterMutants(const Generator& generator);

  /// Replaces `out` with an invalid input. Its edit has the token that the wrong character stands for.
  [[nodiscard]] bool make(std::uint64_t number, Random& random, TestInput& out) const;

 private:
  struct Mutant {
    Production production{};  ///< Its first symbol is a terminal of the set.
    char32_t character = 0;
  };

  void add_mutants(Nonterminal symbol);
  bool make_listed(const Mutant& mutant, Random& random, TestInput& out) const;
  bool put(char32_t character, std::size_t position, bool keeps_old, TestInput& input) const;

  const Generator& generator_;
  std::u32string foreign_;
  std::vector<Mutant> mutants_;
};

}  // namespace gramprobe
