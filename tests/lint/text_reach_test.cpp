#include "gramprobe/lint/text_reach.hpp"

#include <array>
#include <string>
#include <vector>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "gramprobe/base/random.hpp"
#include "gramprobe/parse/engines/earley.hpp"
#include "gramprobe/read/language.hpp"
#include "support/paths.hpp"

namespace gramprobe::testing {
namespace {

/// A few token rules over `a`, `b` and `c` in two modes, and two rules over their tokens.
std::array<std::string, 2> random_lexer_and_parser(Random& random) {
  constexpr std::array kPatterns{"'a'",   "'b'",          "'c'",       "'ab'",        "'a'+",
                                 "[ab]+", "'a' 'b'* 'c'", "[bc] 'a'?", "'c' .*? 'c'", "~'c'"};
  constexpr std::array kCommands{"",           "",          "", "", "-> skip", "-> more", "-> pushMode(M)",
                                 "-> popMode", "-> mode(M)"};
  constexpr std::array kSymbols{"T0", "T1", "T2", "T3", "T4", "T5", "s", "t", ""};
  std::string lexer = "lexer grammar L;\n";
  for (int rule = 0; rule < 6; ++rule) {
    const char* const pattern = random.pick(kPatterns);
    lexer +=
        fmt::format("{}T{}: {} {};\n", rule == 4 ? "mode M;\n" : "", rule, pattern, random.pick(kCommands));
  }
  std::string parser = "parser grammar P; options { tokenVocab = L; }\n";
  for (const char* name : {"s", "t"}) {
    parser += name;
    for (const char* joint : {":", "", "|", "", "|"}) {
      parser += fmt::format(" {} {}", joint, random.pick(kSymbols));
    }
    parser += ";\n";
  }
  return {lexer, parser};
}

std::vector<std::string> all_short_texts() {
  std::vector<std::string> texts{""};
  for (std::size_t next = 0; texts[next].size() < 5; ++next) {
    for (const char letter : {'a', 'b', 'c'}) {
      texts.push_back(texts[next] + letter);
    }
  }
  return texts;
}

void expect_allowed(const Sets& sets, const TokenOrder& order, const TextReach& reach, Tokens tokens) {
  for (std::size_t index = 0; index < tokens.size(); ++index) {
    EXPECT_TRUE(order.after(index == 0 ? kEndOfInput : tokens[index - 1]).contains(tokens[index]));
  }
  Budget budget;
  for (const Production production :
       EarleyParser(sets).parse(sets.grammar().starts().front(), tokens, Want::Tree, budget).derivation) {
    EXPECT_TRUE(reach.reaches(production));
  }
}

TEST(TextReachProperty, NothingThatSomeTextDoesIsRuledOut) {
  const ScratchFolder folder;
  std::size_t ruled_out = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const auto [lexer, parser] = random_lexer_and_parser(random);
    SCOPED_TRACE(lexer + parser);
    folder.write("L.g4", lexer);
    const Language language = load_language(folder.write("P.g4", parser), {.starts = {"s"}});
    const Sets sets(language.grammar());
    const TokenOrder order =
        TokenOrder::of(language.lexicon().machine(), sets.grammar().terminals().size()).value();
    const TextReach reach(sets, order);
    for (const std::string& text : all_short_texts()) {
      if (const ScannedText scanned = language.lexicon().scan(text); !scanned.error_offset) {
        expect_allowed(sets, order, reach, scanned.tokens);
      }
    }
    for (const Production production : sets.grammar().productions()) {
      ruled_out += reach.is_at_fault(production) ? 1U : 0U;
    }
  }
  EXPECT_GT(ruled_out, 300);
}

}  // namespace
}  // namespace gramprobe::testing
