/// The stream of inputs that `fuzz` sends. Input i depends only on the seed and on i.
///
/// Of every eight, three are valid, three are `ProductionMutants` in turn, and two are random near
/// misses, or in a character-level grammar one is among the `CharacterMutants`. Some valid ones have awkward
/// lexemes, and a few are pumped to great depth.
#pragma once

#include <cstdint>

#include "gramprobe/generate/generator.hpp"
#include "gramprobe/generate/mutate/awkward_lexemes.hpp"
#include "gramprobe/generate/mutate/character_mutants.hpp"
#include "gramprobe/generate/mutate/production_mutants.hpp"

namespace gramprobe {

struct InputMix {
  /// Enough for the usual arrays of 32, 64, 100 and 128, and below the limits that Lua and Python set on
  /// purpose.
  static constexpr std::size_t kUsualDepth = 150;

  std::size_t depth = kUsualDepth;  ///< The most rounds of a pumped recursion.
  bool misspells = false;           ///< Some invalid inputs have a broken lexeme.
};

/// Safe to use from several threads at once.
class FuzzInputs {
 public:
  /// Keeps a reference to `generator`. Throws `InputError` if it has no valid text.
  FuzzInputs(const Generator& generator, InputMix mix, std::uint64_t seed);

  [[nodiscard]] const Generator& generator() const { return generator_; }

  /// A short valid input in plain lexemes, which any parser of the language should accept.
  [[nodiscard]] const TestInput& simplest() const { return simplest_; }

  /// Whether any near miss could be confirmed invalid.
  [[nodiscard]] bool has_invalid() const { return has_invalid_; }

  [[nodiscard]] TestInput at(std::uint64_t index) const;

 private:
  [[nodiscard]] TestInput find_simplest() const;
  void pump(Random& random, TestInput& input) const;
  void respell_awkwardly(Random& random, TestInput& input) const;
  bool misspell(Random& random, TestInput& input) const;

  const Generator& generator_;
  InputMix mix_;
  std::uint64_t seed_;
  AwkwardLexemes awkward_;
  ProductionMutants mutants_;
  CharacterMutants character_mutants_;
  TestInput simplest_;
  bool has_invalid_ = false;
};

}  // namespace gramprobe
