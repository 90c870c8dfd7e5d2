/// In a character-level grammar, numbers and names are phrases, which no scanner draws. This gives them what
/// the lexemes of other grammars have: some numbers are boundary values, and some words come a second time.
#pragma once

#include "gramprobe/generate/generator.hpp"

namespace gramprobe {

/// Makes a change or two to a valid input, if it has a place for them. Its length may change.
void vary_spelled_words(const Generator& generator, Random& random, TestInput& input);

}  // namespace gramprobe
