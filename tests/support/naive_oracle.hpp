/// The judge of all engines: a language worked out by brute force, straight from the definition.
#pragma once

#include <cstddef>
#include <map>

#include "gramprobe/grammar/grammar.hpp"

namespace gramprobe::testing {

/// Sentences with their number of trees, where 2 stands for two or more.
using CountedSentences = std::map<Sentence, int>;

/// Every nonterminal's sentences of up to `longest` tokens. Shares no code with the library's analyses.
[[nodiscard]] IdVector<Nonterminal, CountedSentences> naive_languages(const Grammar& grammar,
                                                                      std::size_t longest);

/// The same for the first start rule.
[[nodiscard]] CountedSentences naive_language(const Grammar& grammar, std::size_t longest);

}  // namespace gramprobe::testing
