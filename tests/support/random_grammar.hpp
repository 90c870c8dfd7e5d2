/// Properties over small random grammars, which are full of ε-rules, cycles, left recursion and useless
/// rules.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "gramprobe/grammar/grammar.hpp"

namespace gramprobe::testing {

struct GrammarShape {
  std::size_t rules = 4;
  std::size_t terminals = 3;
  std::size_t alternatives = 3;
  std::size_t length = 3;
};

/// Rules of alternatives of symbols. An even number 2n is terminal n (`a`, `b`, …); 2n + 1 is rule n (`A`,
/// …).
using GrammarSketch = std::vector<std::vector<std::vector<std::size_t>>>;

/// Numbers of rules that the sketch lacks wrap round.
[[nodiscard]] Grammar grammar_from(const GrammarSketch& sketch, std::size_t terminals);

/// In textbook notation, ready to paste into a file.
[[nodiscard]] std::string text_of(const Grammar& grammar);

/// Checks a property with RapidCheck and a fixed seed. The property uses GoogleTest's EXPECT and ASSERT; a
/// failure is shrunk, and reported with the grammar. GRAMPROBE_PROPERTY_SCALE=100 runs 100 times the cases.
void for_random_grammars(int cases, const GrammarShape& shape,
                         const std::function<void(const Grammar&)>& property);

/// Every string of the grammar's terminals with up to `longest` tokens, shortest first.
[[nodiscard]] std::vector<Sentence> all_strings(const Grammar& grammar, std::size_t longest);

}  // namespace gramprobe::testing
