#include "gramprobe/generate/sample/sampler.hpp"

#include <gtest/gtest.h>

#include "gramprobe/generate/mutate/near_miss.hpp"
#include "gramprobe/generate/mutate/pump.hpp"
#include "gramprobe/generate/sample/enumerator.hpp"
#include "gramprobe/generate/shrink/shrink.hpp"
#include "gramprobe/parse/engines/earley.hpp"
#include "support/naive_oracle.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

constexpr std::size_t kLongest = 6;

std::vector<Sentence> of_length(const CountedSentences& language, std::size_t length) {
  std::vector<Sentence> sentences;
  for (const auto& [sentence, trees] : language) {
    if (sentence.size() == length) {
      sentences.push_back(sentence);
    }
  }
  return sentences;
}

TEST(Enumerator, ListsExactlyTheSentencesOfEachLengthInOrder) {
  for_random_grammars(150, {}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    const LengthSets lengths(sets, kLongest);
    const CountedSentences language = naive_language(grammar, kLongest);
    for (std::size_t length = 0; length <= kLongest; ++length) {
      std::vector<Sentence> found;
      Budget budget;
      EXPECT_TRUE(enumerate_sentences(lengths, grammar.starts().front(), length, budget, [&](Tokens tokens) {
        found.emplace_back(tokens.begin(), tokens.end());
        return true;
      }));
      EXPECT_EQ(found, of_length(language, length));
    }
  });
}

TEST(LengthSets, ThePeriodicTailAgreesWithAParserOnOneLetter) {
  for_random_grammars(60, {.terminals = 1, .length = 5}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    const LengthSets lengths(sets, 100'000);
    const EarleyParser parser(sets);
    const Nonterminal start = grammar.starts().front();
    for (const std::size_t length : {0U, 1U, 2U, 17U, 63U, 64U, 65U, 66U, 67U, 70U}) {
      EXPECT_EQ(lengths.has_length(start, length), parser.accepts(start, Sentence(length, Terminal(1))))
          << length;
    }
  });
}

TEST(LengthSets, ASummaryHasTheSlacksOfItsSet) {
  for_random_grammars(60, {.terminals = 1, .length = 5}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    const LengthSets lengths(sets, 1000);
    for (const LengthSets::Set set : IdRange<LengthSets::Set>(lengths.set_count())) {
      const LengthSets::Summary summary = lengths.summary(set);
      for (std::size_t slack = 0; slack < 300; ++slack) {
        ASSERT_EQ(lengths.has(summary, slack), lengths.has(set, slack)) << slack;
      }
    }
  });
}

TEST(Pumping, TheTokensAreThoseOfThePumpedTree) {
  for_random_grammars(100, {}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    const Nonterminal start = grammar.starts().front();
    Random random(1);
    if (Sample sample; Sampler(sets, start).sample(random, sample)) {
      const Sample deep = pumped(grammar, sample, random.below(4), random).value_or(sample);
      EXPECT_TRUE(derives(grammar, start, deep.derivation, deep.tokens));
    }
  });
}

TEST(Sampler, MeetsEveryLengthThatHasASentence) {
  for_random_grammars(300, {}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    const Nonterminal start = grammar.starts().front();
    const Sampler sampler(sets, start, {.lengths = LengthRange{0, 1000}});
    Random random(1);
    Sample sample;
    for (const std::size_t length : {0U, 1U, 2U, 3U, 4U, 5U, 30U, 999U, 1000U}) {
      const bool exists = std::ranges::binary_search(sampler.lengths(), length);
      ASSERT_EQ(sampler.sample_of_length(length, random, sample), exists) << length;
      if (exists) {
        EXPECT_EQ(sample.tokens.size(), length);
        EXPECT_TRUE(derives(grammar, start, sample.derivation, sample.tokens));
      }
    }
  });
}

TEST(Sampler, TheDefaultMixGivesTreesOfTheStartRule) {
  for_random_grammars(200, {}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    const Nonterminal start = grammar.starts().front();
    const Sampler sampler(sets, start);
    Random random(2);
    Sample sample;
    for (int round = 0; round < 10; ++round) {
      ASSERT_EQ(sampler.sample(random, sample), sets.yields().of(start).exists());
      EXPECT_TRUE(sampler.lengths().empty() || derives(grammar, start, sample.derivation, sample.tokens));
    }
  });
}

TEST(NearMisses, EveryEditChangesTheSentenceAndPairsAreNeverValid) {
  for_random_grammars(100, {}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    const Nonterminal start = grammar.starts().front();
    const Sampler sampler(sets, start, {.lengths = LengthRange{0, 10}});
    const NearMisses misses(sets);
    const EarleyParser parser(sets);
    Random random(3);
    Sample sample;
    for (int round = 0; round < 30 && sampler.sample(random, sample); ++round) {
      const Edit edit = misses.random_edit(sample.tokens, random, sample.derivation).value();
      const Sentence tokens = edited(sample.tokens, edit);
      EXPECT_NE(tokens, sample.tokens);
      EXPECT_FALSE(edit.kind == Edit::Kind::Pair && parser.accepts(start, tokens));
    }
  });
}

TEST(Shrinking, EveryCandidateIsATreeThatKnowsItsTokens) {
  for_random_grammars(100, {}, [](const Grammar& grammar) {
    const Sets sets(grammar);
    const Nonterminal start = grammar.starts().front();
    Random random(4);
    Sample sample;
    if (!Sampler(sets, start, {.lengths = LengthRange{0, 20}}).sample(random, sample)) {
      return;
    }
    Budget budget;
    const TracedSample least =
        shrink_tree(sets, sample.derivation, budget, [&](const TracedSample& candidate) {
          EXPECT_TRUE(derives(grammar, start, candidate.derivation, candidate.tokens));
          for (std::size_t position = 0; position < candidate.tokens.size(); ++position) {
            const std::uint32_t origin = candidate.origins.at(position);
            EXPECT_TRUE(origin == TracedSample::kNew ||
                        sample.tokens.at(origin) == candidate.tokens[position]);
          }
          return random.one_in(3);
        });
    EXPECT_LE(least.tokens.size(), sample.tokens.size());
  });
}

TEST(Shrinking, AListKeepsOnlyWhatThePredicateNeeds) {
  Sentence tokens;
  for (std::size_t index = 0; index < 500; ++index) {
    tokens.emplace_back(index);
  }
  Budget budget;
  const Sentence least = shrink_list(tokens, budget, [](Tokens kept) {
    return std::ranges::count(kept, Terminal(7)) + std::ranges::count(kept, Terminal(400)) == 2;
  });
  EXPECT_EQ(least, (Sentence{Terminal(7), Terminal(400)}));
  EXPECT_LT(budget.spent(), 100U);
}

}  // namespace
}  // namespace gramprobe::testing
