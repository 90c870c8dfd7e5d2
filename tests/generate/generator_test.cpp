#include <cmath>
#include <map>
#include <set>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "gramprobe/generate/coverage.hpp"
#include "gramprobe/generate/mutate/mutator.hpp"
#include "gramprobe/generate/sample/weights.hpp"
#include "gramprobe/generate/suite.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/parse/engines/cyk.hpp"
#include "support/inline_grammar.hpp"
#include "support/paths.hpp"

namespace gramprobe::testing {
namespace {

Language from_corpus(const std::string& grammar, const std::string& lexer = {}) {
  return load_language(project_path("corpus/" + grammar),
                       {.lexer_paths = {lexer.empty() ? "" : project_path("corpus/" + lexer)}});
}

std::vector<TestInput> draw(const Oracle& oracle, const GeneratorOptions& options, std::uint64_t count,
                            Validity validity = Validity::Valid) {
  std::vector<TestInput> inputs;
  generate_random(Generator(oracle, options), validity, count, {},
                  [&](TestInput& input) { inputs.push_back(input); });
  EXPECT_EQ(inputs.size(), count);
  return inputs;
}

constexpr std::string_view kModalGrammar = R"(grammar m;
doc : (TEXT | OPEN NAME+ CLOSE)* EOF ;
OPEN : '<' -> pushMode(TAG) ;
TEXT : [a-z ]+ ;
mode TAG;
CLOSE : '>' -> popMode ;
NAME : [a-z]+ ;
SPACE : ' ' -> skip ;
)";

TEST(Generator, LabelsAgreeWithCykOnTheScannedText) {
  for (const Language& language :
       {from_corpus("json.g4"), from_corpus("lua.y", "lua.l"), from_corpus("pl0.atg"),
        from_corpus("query.ebnf"), from_corpus("uri.abnf"), language_of(kModalGrammar)}) {
    const Oracle oracle(language);
    const CykParser cyk(language.grammar());
    for (const Validity validity : {Validity::Valid, Validity::Invalid}) {
      for (const TestInput& input : draw(
               oracle, {.lengths = LengthRange{8, 20}, .spacings = safe_spacings(language)}, 100, validity)) {
        const ScannedText scanned = language.lexicon().scan(input.text);
        ASSERT_EQ(scanned.tokens, input.tokens()) << input.text;
        EXPECT_TRUE(LengthRange({8, 20}).contains(scanned.tokens.size()));
        Budget budget;
        EXPECT_EQ(
            cyk.parse(language.grammar().starts().front(), scanned.tokens, Want::Verdict, budget).verdict,
            validity == Validity::Valid ? Verdict::Accepted : Verdict::Rejected)
            << input.text;
      }
    }
  }
}

TEST(Generator, NothingThatNonassocForbidsIsCalledValidAtAnyLength) {
  const Oracle oracle(language_of("%nonassoc '<'\n%left '+'\n%%\ne : e '<' e | e '+' e | 'x' ;"));
  for (const std::size_t length : {7U, 20'001U}) {
    for (const TestInput& input : draw(oracle, {.lengths = LengthRange{length, length}}, 5)) {
      EXPECT_LE(std::ranges::count(input.text, '<'), 1);
    }
  }
  EXPECT_EQ(oracle.judge_text("x < x < x"), Validity::Invalid);
}

TEST(Generator, AnInvalidInputIsInvalidForEveryStartRule) {
  const Oracle oracle(read_language("A -> a a\nB -> a | a a a", "two.bnf", {.starts = {"A", "B"}}));
  for (const TestInput& input : draw(oracle, {}, 50, Validity::Invalid)) {
    EXPECT_FALSE(LengthRange({1, 3}).contains(input.tokens().size()));
  }
}

TEST(Generator, AvoidsShadowedTokensAndWeightZero) {
  const Oracle oracle(language_of(
      "grammar g;\ns : (ID | LATE | '+' | '-')+ ;\nID : [a-z]+ ;\nLATE : 'if' ;\nS : ' ' -> skip ;"));
  const Weights weights = read_weights(oracle.grammar(), std::vector<std::string>{"+=0"});
  for (const TestInput& input : draw(oracle, {.weights = weights}, 50)) {
    EXPECT_EQ(input.text.find('+'), std::string::npos);
    EXPECT_EQ(oracle.lexicon().scan(input.text).tokens, input.tokens());
  }
}

TEST(Generator, NearlyAllTextsOfAHundredTokensDiffer) {
  for (const Language& language :
       {from_corpus("json.g4"), from_corpus("lua.y", "lua.l"), from_corpus("pl0.atg")}) {
    std::set<std::string> distinct;
    for (const TestInput& input : draw(Oracle(language), {.lengths = LengthRange{100, 100}}, 2000)) {
      distinct.insert(input.text);
    }
    EXPECT_GE(distinct.size(), 1980U);
  }
}

/// Pearson's statistic over the 429 ways to bracket a sum of eight terms, in standard deviations from its
/// mean.
double departure_from_uniform(bool is_uniform) {
  constexpr double kTrees = 429;
  constexpr double kEach = 40;
  const Oracle oracle(language_of("E -> E + E | id"));
  std::map<Derivation, double> counts;
  for (const TestInput& input :
       draw(oracle, {.lengths = LengthRange{15, 15}, .is_uniform = is_uniform}, 429 * 40)) {
    ++counts[input.sample.derivation];
  }
  double statistic = (kTrees - static_cast<double>(counts.size())) * kEach;
  for (const auto& [derivation, count] : counts) {
    statistic += (count - kEach) * (count - kEach) / kEach;
  }
  return std::abs(statistic - (kTrees - 1)) / std::sqrt(2 * (kTrees - 1));
}

TEST(UniformSampler, PassesAChiSquaredTestThatTheUsualMixFails) {
  EXPECT_LT(departure_from_uniform(true), 3);
  EXPECT_GT(departure_from_uniform(false), 30);
}

TEST(UniformSampler, StaysUniformWhereCountsPassTheRangeOfADouble) {
  const Oracle oracle(language_of("S -> A | B\nA -> x L\nB -> y L | z L | w L\nL -> a L | b L | ε"));
  double with_x = 0;
  for (const TestInput& input : draw(oracle, {.lengths = LengthRange{1500, 1500}, .is_uniform = true}, 400)) {
    with_x += input.text.starts_with('x') ? 1 : 0;
  }
  EXPECT_NEAR(with_x / 400, 0.25, 0.07);
}

TEST(UniformSampler, ReachesLengthsAtWhichNonassocForbidsNearlyEverySentence) {
  const Oracle oracle(from_corpus("calc.y", "calc.l"));
  const Weights weights = read_weights(oracle.grammar(), std::vector<std::string>{"^=0"});
  for (const TestInput& input :
       draw(oracle, {.lengths = LengthRange{101, 101}, .is_uniform = true, .weights = weights}, 20)) {
    EXPECT_EQ(input.text.find('^'), std::string::npos);
    EXPECT_EQ(oracle.judge_text(input.text), Validity::Valid);
    EXPECT_TRUE(derives(oracle.grammar(), oracle.grammar().starts().front(), input.sample.derivation,
                        input.sample.tokens));
  }
}

TEST(UniformSampler, GivesEachSentenceThatNonassocLeavesEquallyOften) {
  const Oracle oracle(language_of("%nonassoc '<'\n%left '+'\n%%\ne : e '<' e | e '+' e | 'x' ;"));
  std::map<std::string, double> counts;
  for (const TestInput& input : draw(oracle, {.lengths = LengthRange{9, 9}, .is_uniform = true}, 2000)) {
    ++counts[input.text];
  }
  EXPECT_EQ(counts.size(), 5U);
  for (const auto& [text, count] : counts) {
    EXPECT_NEAR(count, 400, 70) << text;
  }
}

TEST(UniformSampler, RefusesACycle) {
  const Oracle oracle(language_of("S -> S | a"));
  EXPECT_THROW(Generator(oracle, {.is_uniform = true}), InputError);
}

TEST(Cover, AFewSentencesUseEveryProduction) {
  const Oracle oracle(from_corpus("lua.y", "lua.l"));
  Coverage coverage(oracle.sets());
  std::size_t count = 0;
  const SuiteOutcome outcome = generate_cover(Generator(oracle), 1, {}, [&](TestInput& input) {
    coverage.add(input.sample.derivation);
    ++count;
  });
  EXPECT_TRUE(outcome.diagnostics.empty());
  EXPECT_TRUE(coverage.missing().empty());
  EXPECT_LT(count, coverage.total() / 4);
}

TEST(Cover, PathsOfTwoTryEachAlternativeUnderEachMention) {
  const Oracle oracle(language_of("grammar g;\ns : 'p' a | 'q' (a | 'r') ;\na : 'x' | 'y' 'z'? ;"));
  std::set<std::string> texts;
  generate_cover(Generator(oracle), 2, {}, [&](TestInput& input) { texts.insert(input.text); });
  EXPECT_EQ(texts, (std::set<std::string>{"px", "py", "pyz", "qr", "qx", "qy", "qyz"}));
}

TEST(HardShapes, LongSentencesCyclesAndWideRulesAreSampled) {
  std::string chain;
  std::string wide = "S -> a0";
  for (int index = 1; index < 10'000; ++index) {
    chain += fmt::format("R{} -> R{} | R1\n", index, index + 1);
    wide += fmt::format(" | a{} S", index);
  }
  for (const std::string& text : {chain + "R10000 -> a R1 | a", wide, std::string("S -> S S S | ε | a")}) {
    const Oracle oracle(language_of(text));
    const std::size_t length = text.starts_with('R') ? 20 : 100'000;
    const Sample sample = draw(oracle, {.lengths = LengthRange{length, length}}, 1).at(0).sample;
    EXPECT_EQ(sample.tokens.size(), length);
    EXPECT_TRUE(
        derives(oracle.grammar(), oracle.grammar().starts().front(), sample.derivation, sample.tokens));
  }
}

TEST(HardShapes, ACoverOfALongChainStopsAtALimitThatItNames) {
  std::string text;
  for (int index = 0; index < 10'000; ++index) {
    text += fmt::format("R{} -> R{} x | b\n", index, index + 1);
  }
  const Oracle oracle(language_of(text + "R10000 -> b"));
  std::size_t count = 0;
  const SuiteOutcome outcome =
      generate_cover(Generator(oracle), 1, {.scale = 0.02}, [&](TestInput& /*input*/) { ++count; });
  EXPECT_TRUE(outcome.gave_up);
  EXPECT_LT(count, 10U);
  EXPECT_NE(outcome.diagnostics.at(0).help.find("1,200,000 steps"), std::string::npos);
}

TEST(HardShapes, AListingEndsIfNoSentenceHasAText) {
  const Oracle oracle(language_of("grammar g;\ns : (A | B) (A | B)+ ;\nA : 'a'+ ;\nB : [ab]+ ;"));
  const SuiteOutcome outcome = generate_all(Generator(oracle), 1, {.scale = 0.001},
                                            [](TestInput& input) { ADD_FAILURE() << input.text; });
  EXPECT_TRUE(outcome.gave_up);
  EXPECT_NE(outcome.diagnostics.at(0).message.find("100 sentences in a row"), std::string::npos);
}

TEST(Oracle, ChargesTheStepsOfJudgingToATally) {
  const Oracle oracle(language_of("S -> S S | a"));
  Budget tally;
  EXPECT_EQ(oracle.judge_text(std::string(100, 'a'), Oracle::kUsualSteps, &tally), Validity::Valid);
  EXPECT_GT(tally.spent(), 1000U);
}

TEST(HardShapes, AnAstronomicalShortestSentenceIsRefused) {
  std::string text;
  for (int index = 0; index < 60; ++index) {
    text += fmt::format("R{0} -> R{1} R{1}\n", index, index + 1);
  }
  const Oracle oracle(language_of(text + "R60 -> a"));
  EXPECT_THROW(std::ignore = check_lengths(Generator(oracle)), InputError);
}

void flip_a_byte(std::string& bytes, std::size_t most_bytes) {
  bytes.resize(std::min(std::max<std::size_t>(bytes.size(), 1), most_bytes));
  bytes[bytes.size() / 2] ^= 1;
}

TEST(Mutator, ChainsOfMutationsStayMostlyValidAndWithinTheLimit) {
  for (const Language& language : {from_corpus("lua.y", "lua.l"), from_corpus("json.g4"),
                                   from_corpus("uri.abnf"), language_of(kModalGrammar)}) {
    const Oracle oracle(language);
    const Generator generator(oracle);
    Mutator mutator(generator, flip_a_byte);
    std::vector<std::string> corpus{draw(oracle, {.lengths = LengthRange{10, 20}}, 1).at(0).text};
    std::set<std::string> valid;
    std::string text = corpus.front();
    for (std::uint64_t seed = 0; seed < 1000; ++seed) {
      const std::string& other = corpus[seed % corpus.size()];
      text = seed % 3 == 0 ? mutator.cross(text, other, 300, seed) : mutator.mutate(text, 300, seed);
      ASSERT_LE(text.size(), 300U);
      if (oracle.judge_text(text) != Validity::Valid) {
        text = other;
      } else if (valid.insert(text).second && seed % 20 == 0) {
        corpus.push_back(text);
      }
    }
    EXPECT_GT(valid.size(), 600U) << language.source()->path();
    EXPECT_LT(valid.size(), 990U) << language.source()->path();
  }
}

TEST(Mutator, InputThatDoesNotParseIsStillMutated) {
  const Oracle oracle(from_corpus("json.g4"));
  const Generator generator(oracle);
  Mutator mutator(generator, flip_a_byte);
  const std::string junk = "\xFF{{ not json";
  std::set<std::string> results;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    results.emplace(mutator.mutate(junk, 4096, seed));
  }
  EXPECT_FALSE(results.contains(junk));
  EXPECT_GT(results.size(), 20U);
}

}  // namespace
}  // namespace gramprobe::testing
