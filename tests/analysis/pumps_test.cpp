#include "gramprobe/analysis/sets/pumps.hpp"

#include <string>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "analysis/names.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "support/inline_grammar.hpp"

namespace gramprobe::testing {
namespace {

std::string pump_of_start(std::string_view text) {
  const Grammar grammar = grammar_of(text);
  const Sets sets(grammar);
  const Pumps pumps(sets);
  if (!pumps.has_pump(grammar.starts().front())) {
    return "none";
  }
  const Pump pump = pumps.pump(grammar.starts().front()).value();
  return shown_tokens(grammar, pump.lead) + " / " + shown_tokens(grammar, pump.repeat);
}

TEST(Pumps, RepeatWhatStandsBeforeTheRecursion) {
  EXPECT_EQ(pump_of_start("S -> x Z y\nZ -> v Z w | z"), "x / v");
}

TEST(Pumps, RepeatWhatStandsAfterLeftRecursion) {
  EXPECT_EQ(pump_of_start("S -> x Z y\nZ -> Z w | z"), "x z / w");
}

TEST(Pumps, AFiniteLanguageHasNone) {
  EXPECT_EQ(pump_of_start("S -> A A\nA -> a | b"), "none");
  EXPECT_EQ(pump_of_start("S -> A | a\nA -> S"), "none");
  EXPECT_EQ(pump_of_start("S -> a | Dead\nDead -> d Dead"), "none");
}

TEST(ShortestTokens, PassOverAnEmptyTreeOfAnySize) {
  std::string text = "S -> a N0 B\nB -> b c\n";
  for (int level = 0; level < 50; ++level) {
    text += fmt::format("N{0} -> N{1} N{1}\n", level, level + 1);
  }
  const Grammar grammar = grammar_of(text + "N50 -> ε");
  const Symbol start = rule(grammar, "S");
  EXPECT_EQ(shown_tokens(grammar, shortest_tokens(grammar, ShortestYields(grammar), {&start, 1})), "a b c");
}

}  // namespace
}  // namespace gramprobe::testing
