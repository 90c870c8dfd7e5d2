#include "gramprobe/analysis/prefix/futures.hpp"

#include <gtest/gtest.h>

#include "gramprobe/analysis/prefix/prefix_parser.hpp"
#include "gramprobe/base/random.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/parse/engines/earley.hpp"
#include "support/inline_grammar.hpp"
#include "support/random_grammar.hpp"
#include "support/real_text.hpp"

namespace gramprobe::testing {
namespace {

constexpr EarleyParser::Merges kAlways = EarleyParser::Merges::Always;

std::string repeated(std::string_view text, std::size_t count) {
  std::string all;
  for (; count > 0; --count) {
    all += text;
  }
  return all;
}

/// Up to `most` short sentences, with two parts of each repeated. Some stay valid, and others fail late.
std::vector<Sentence> pumped_sentences(const Sets& sets, std::size_t times, std::size_t most) {
  const EarleyParser parser(sets);
  Random random(1);
  std::vector<Sentence> pumped;
  for (const Sentence& tokens : all_strings(sets.grammar(), 6)) {
    if (tokens.size() < 4 || pumped.size() == most ||
        !parser.accepts(sets.grammar().starts().front(), tokens)) {
      continue;
    }
    Sentence& longer = pumped.emplace_back(tokens);
    for (const std::size_t end : {tokens.size() - random.below(2), 2 + random.below(2)}) {
      const Tokens part = Tokens(tokens).first(end).last(1 + random.below(2));
      for (std::size_t round = 0; round < times; ++round) {
        longer.insert(longer.begin() + static_cast<std::ptrdiff_t>(end), part.begin(), part.end());
      }
    }
  }
  return pumped;
}

void expect_same_with_merging(const Sets& sets, const std::vector<Sentence>& inputs) {
  const Grammar& grammar = sets.grammar();
  const EarleyParser plain(sets);
  const EarleyParser merging(sets, kAlways);
  const Nonterminal start = grammar.starts().front();
  for (const Sentence& tokens : inputs) {
    Budget budget;
    const ParseResult expected = plain.parse(start, tokens, Want::TwoTrees, budget);
    const ParseResult result = merging.parse(start, tokens, Want::TwoTrees, budget);
    ASSERT_EQ(std::tie(result.verdict, result.is_ambiguous, result.position, result.expected),
              std::tie(expected.verdict, expected.is_ambiguous, expected.position, expected.expected));
    ASSERT_TRUE(!result.is_ambiguous || (derives(grammar, start, result.second_derivation, tokens) &&
                                         result.second_derivation != result.derivation));
    const ParseResult one = merging.parse(start, tokens, Want::Tree, budget);
    ASSERT_EQ(std::tie(one.verdict, one.expected), std::tie(expected.verdict, expected.expected));
    ASSERT_TRUE(one.verdict != Verdict::Accepted || (derives(grammar, start, one.derivation, tokens) &&
                                                     derives(grammar, start, result.derivation, tokens)));
  }
}

TEST(Futures, MergingChangesNoAnswer) {
  for_random_grammars(150, {.terminals = 2}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    expect_same_with_merging(sets, all_strings(grammar, 6));
    expect_same_with_merging(sets, pumped_sentences(sets, 5, 6));
  });
}

TEST(Futures, NorForTheParserOfPrefixes) {
  for_random_grammars(150, {.terminals = 2}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    Budget budget;
    PrefixParser plain(sets, budget);
    PrefixParser merging(sets, budget);
    merging.merge_calls();
    for (const Sentence& tokens : pumped_sentences(sets, 3, 6)) {
      const PrefixParser::Trial trial(merging);
      EarleySet expected = plain.start();
      EarleySet items = merging.start();
      for (const Terminal token : tokens) {
        expected = plain.read(expected, token);
        items = merging.read(items, token);
        ASSERT_EQ(merging.expected(items), plain.expected(expected));
      }
    }
  });
}

TEST(Futures, AScannerThatAsksTheParserMergesToo) {
  const Language language = language_of_files(
      {{"g.bnf", "%token ID /[a-z]+/\nF -> B F | ε\nB -> S | S B\nS -> ID = ID | print ID\n"}},
      Lexing::Contextual);
  const ScannedText scanned = language.lexicon().scan(repeated("print print a = print ", 10'000));
  EXPECT_FALSE(scanned.has_given_up);
  EXPECT_EQ(scanned.tokens.back(), sentence_of(language.grammar(), "ID").front());
}

TEST(Futures, AListOfListsTakesLinearSteps) {
  for (const std::string_view rules : {"F -> B F | ε\nB -> S | S B\n", "F -> F B | ε\nB -> S | B S\n",
                                       "F -> B F | ε\nB -> S | B S\n", "F -> F B | ε\nB -> S | S B\n"}) {
    const Grammar grammar = grammar_of(std::string(rules) + "S -> x ; | { F }");
    const Sets sets(grammar);
    const auto steps_for = [&](std::size_t statements) {
      Budget budget(100'000'000);
      const Sentence tokens = sentence_of(grammar, "{ " + repeated("x ; ", statements) + "}");
      EXPECT_TRUE(EarleyParser(sets, kAlways)
                      .parse(grammar.starts().front(), tokens, Want::TwoTrees, budget)
                      .is_ambiguous)
          << rules;
      return budget.spent();
    };
    EXPECT_LT(steps_for(1000), 11 * steps_for(100)) << rules;
  }
}

void expect_linear_on_tags(std::string_view content, std::string_view paragraph, bool is_ambiguous) {
  const Grammar grammar = grammar_of(std::string(content) + "\nE -> o | o C c");
  const Sets sets(grammar);
  const Nonterminal start = grammar.starts().front();
  const auto steps_for = [&](std::size_t count) {
    Budget budget;
    const Sentence tokens = sentence_of(grammar, "o o " + repeated(paragraph, count) + "c c");
    const ParseResult result = EarleyParser(sets, kAlways).parse(start, tokens, Want::TwoTrees, budget);
    EXPECT_TRUE(derives(grammar, start, result.derivation, tokens));
    EXPECT_EQ(result.is_ambiguous, is_ambiguous);
    return budget.spent();
  };
  EXPECT_LT(steps_for(500), 11 * steps_for(50)) << content << ": " << paragraph;
}

TEST(Futures, SoDoTagsThatNeedNotBeClosed) {
  for (const std::string_view content : {"C -> E C | x C | ε", "C -> C E | C x | ε"}) {
    expect_linear_on_tags(content, "o x o x c x c ", false);
    expect_linear_on_tags(content, "o x o x c ", true);
  }
}

TEST(Futures, OneCoversAnotherIfItCanCopyEachStep) {
  Futures futures;
  const Futures::Step stop(0);
  const Futures::Step close(1);
  const auto of = [&](std::vector<Futures::Place> places) { return futures.of(places); };
  Futures::Future up_to_n = of({{stop, Futures::kNothing}});
  Futures::Future exactly_n = up_to_n;
  for (int depth = 0; depth < 100'000; ++depth) {
    up_to_n = of({{stop, Futures::kNothing}, {close, up_to_n}});
    exactly_n = of({{close, exactly_n}});
  }
  EXPECT_TRUE(futures.covers(up_to_n, exactly_n));
  EXPECT_FALSE(futures.covers(exactly_n, up_to_n));
  EXPECT_FALSE(futures.covers(up_to_n, of({{close, exactly_n}})));
}

TEST(Futures, AChartThatForgetsGivesTheSameError) {
  for_random_grammars(40, {.terminals = 2}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    for (const Sentence& tokens : pumped_sentences(sets, 5000, 2)) {
      for (const EarleyParser::Merges merges : {EarleyParser::Merges::WhenCrowded, kAlways}) {
        const auto parse = [&](Want want) {
          Budget budget(400'000);
          return EarleyParser(sets, merges).parse(grammar.starts().front(), tokens, want, budget);
        };
        const ParseResult expected = parse(Want::Tree);
        const ParseResult result = parse(Want::Error);
        ASSERT_TRUE(expected.verdict == Verdict::GaveUp || result.verdict == Verdict::GaveUp ||
                    std::tie(result.verdict, result.position, result.expected) ==
                        std::tie(expected.verdict, expected.position, expected.expected));
      }
    }
  });
}

TEST(Futures, ACrowdedChartStartsToMerge) {
  const Grammar grammar = grammar_of("F -> B F | ε\nB -> x | x B");
  const Sets sets(grammar);
  Budget budget(10'000'000);
  const Sentence tokens(10'000, sentence_of(grammar, "x").front());
  EXPECT_EQ(EarleyParser(sets).parse(grammar.starts().front(), tokens, Want::Tree, budget).verdict,
            Verdict::Accepted);
}

}  // namespace
}  // namespace gramprobe::testing
