/// The predictive parser: a stack, and a table that says which production to take.
///
/// It runs on any table. At a conflict it asks its `Chooser`, and records the choice if it is a
/// guess; after a guess, a rejection may be wrong about the grammar. If the table
/// leads from a nonterminal back to itself without reading a token, it gives up. Time: O(n).
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "gramprobe/analysis/ll/table.hpp"
#include "gramprobe/base/budget.hpp"
#include "gramprobe/parse/engines/choice.hpp"
#include "gramprobe/parse/engines/result.hpp"

namespace gramprobe {

/// A choice that the table left open.
struct Guess {
  Production taken{};
  Terminal token{};
  std::size_t position = 0;
};

struct PredictiveResult : ParseResult {
  std::vector<Guess> guesses{};  ///< The first in each cell.
};

/// Safe to use from several threads at once.
class PredictiveParser {
 public:
  /// Keeps references to both.
  PredictiveParser(const Sets& sets, const LlTable& table, ChoicePolicy policy = {});

  [[nodiscard]] PredictiveResult parse(Nonterminal start, Tokens tokens, Want want, Budget& budget,
                                       const Tracer& tracer = {}) const;

 private:
  class Run;

  const Sets& sets_;
  const LlTable& table_;
  Chooser chooser_;
};

}  // namespace gramprobe
