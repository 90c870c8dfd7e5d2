// The comparison against brute force, on random grammars and their mutants.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "gramprobe/base/random.hpp"
#include "gramprobe/diff/compare.hpp"
#include "gramprobe/diff/proofs/bisimulation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/parse/engines/earley.hpp"
#include "support/inline_grammar.hpp"
#include "support/naive_oracle.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kLongest = 6;
constexpr testing::GrammarShape kShape{.rules = 4, .terminals = 2, .alternatives = 3, .length = 3};
const CompareOptions kQuick{.effort = {.scale = 0.003}};

Language as_language(const Grammar& grammar) {
  return {make_source("random", ""), {}, grammar, {}};
}

Random random_for(const Grammar& grammar) {
  std::uint64_t seed = 0;
  for (const char byte : testing::text_of(grammar)) {
    seed = mix_bits(seed + static_cast<unsigned char>(byte));
  }
  return Random(seed);
}

Grammar mutant_of(const Grammar& grammar, Random& random) {
  GrammarParts parts = grammar.parts();
  Production chosen(random.below(parts.productions.size()));
  if (random.one_in(3)) {
    chosen = parts.productions.add(parts.productions[chosen]);
  }
  std::vector<Symbol>& rhs = parts.productions[chosen].rhs;
  const auto at = static_cast<std::ptrdiff_t>(random.below(rhs.size() + 1));
  const bool erases = rhs.begin() + at != rhs.end() && !random.one_in(3);
  if (erases) {
    rhs.erase(rhs.begin() + at);
  }
  if (!erases || random.one_in(2)) {
    rhs.insert(rhs.begin() + at, random.one_in(2)
                                     ? Symbol(Terminal(random.between(1, kShape.terminals)))
                                     : Symbol(Nonterminal(random.below(parts.nonterminals.size()))));
  }
  return Grammar(std::move(parts));
}

/// One use of a rule is replaced by each of its alternatives, which keeps the language.
Grammar unfolded(const Grammar& grammar, Random& random) {
  const Nonterminal rule(random.below(grammar.nonterminals().size()));
  if (grammar.uses(rule).empty()) {
    return grammar;
  }
  const Item use = random.pick(grammar.uses(rule));
  GrammarParts parts = grammar.parts();
  for (const Production alternative : grammar.alternatives(rule)) {
    ProductionInfo copy{.lhs = grammar.owner_of(use)};
    for (const Symbols symbols : {grammar.before(use), grammar.rhs(alternative), grammar.after(use.next())}) {
      copy.rhs.insert(copy.rhs.end(), symbols.begin(), symbols.end());
    }
    const bool is_first = alternative == grammar.alternatives(rule).front();
    parts.productions[is_first ? grammar.production_of(use) : parts.productions.add({})] = copy;
  }
  return Grammar(std::move(parts));
}

bool has_all(const testing::CountedSentences& larger, const testing::CountedSentences& smaller,
             std::size_t longest) {
  return std::ranges::all_of(
      smaller, [&](const auto& each) { return each.first.size() > longest || larger.contains(each.first); });
}

void expect_true(const std::vector<Difference>& examples, const testing::CountedSentences& own,
                 const testing::CountedSentences& other) {
  for (const Difference& example : examples) {
    EXPECT_TRUE(example.tokens.size() > kLongest ||
                (own.contains(example.tokens) && !other.contains(example.tokens)));
  }
}

LanguageVerdict expect_right(const Grammar& before, const Grammar& after) {
  SCOPED_TRACE("against\n" + testing::text_of(after));
  const Comparison result = compare_languages(as_language(before), as_language(after), kQuick);
  const testing::CountedSentences olds = testing::naive_language(before, kLongest);
  const testing::CountedSentences news = testing::naive_language(after, kLongest);
  EXPECT_TRUE(!result.is_superset || has_all(news, olds, kLongest));
  EXPECT_TRUE(!result.is_subset || has_all(olds, news, kLongest));
  expect_true(result.removed, olds, news);
  expect_true(result.added, news, olds);
  if (result.searched_length) {
    EXPECT_TRUE(!result.removed.empty() || has_all(news, olds, *result.searched_length));
    EXPECT_TRUE(!result.added.empty() || has_all(olds, news, *result.searched_length));
  }

  // Bisimulation comes last, so it is put to the test alone.
  const diff::GrammarPair pair(as_language(before), as_language(after), false);
  Budget budget(20'000);
  const diff::MergedGrammar merged = diff::merge_grammars(pair, budget).value();
  const diff::Claim& claim = merged.claims.before.front();
  if (diff::prove_equality(merged.grammar, {claim.start, claim.rivals.front()}, budget).is_proved) {
    EXPECT_TRUE(has_all(news, olds, kLongest) && has_all(olds, news, kLongest));
    EXPECT_NE(result.verdict, LanguageVerdict::Different);
  }
  return result.verdict;
}

TEST(CompareProperty, MutantsAreJudgedAsBruteForceJudgesThem) {
  std::map<LanguageVerdict, int> verdicts;
  testing::for_random_grammars(200, kShape, [&](const Grammar& grammar) {
    Random random = random_for(grammar);
    ++verdicts[expect_right(grammar, mutant_of(grammar, random))];
  });
  EXPECT_GT(verdicts[LanguageVerdict::Same], 10 * verdicts[LanguageVerdict::Unknown]);
  EXPECT_GT(verdicts[LanguageVerdict::Different], 5 * verdicts[LanguageVerdict::Unknown]);
}

TEST(CompareProperty, DistantGrammarsAreJudgedAsBruteForceJudgesThem) {
  testing::for_random_grammars(100, kShape, [&](const Grammar& grammar) {
    Random random = random_for(grammar);
    Grammar other = unfolded(grammar, random);
    for (std::size_t edits = random.between(1, 6); edits > 0; --edits) {
      other = mutant_of(other, random);
    }
    expect_right(grammar, other);
  });
}

TEST(CompareProperty, UnfoldingIsNeverADifference) {
  testing::for_random_grammars(100, kShape, [&](const Grammar& grammar) {
    Random random = random_for(grammar);
    EXPECT_NE(expect_right(grammar, unfolded(unfolded(grammar, random), random)), LanguageVerdict::Different);
  });
}

std::string random_scanner(Random& random) {
  constexpr std::array kPatterns{"a", "b", "ab", "a+", "b+", "[ab]", "[ab]+", "ab?", "a|bb", "aa*", "a b"};
  constexpr std::array kSkips{" ", " +", " |  ", " a?"};
  return fmt::format("%token x /{}/\n%token y /{}/\n%skip /{}/\n", random.pick(kPatterns),
                     random.pick(kPatterns), random.pick(kSkips));
}

/// Which of the texts the grammar accepts.
std::vector<bool> verdicts_on(const Language& language, const std::vector<std::string>& texts) {
  const Sets sets(language.grammar());
  const EarleyParser parser(sets);
  std::vector<bool> verdicts;
  for (const std::string& text : texts) {
    const ScannedText scanned = language.lexicon().scan(text);
    verdicts.push_back(!scanned.error_offset &&
                       parser.accepts(language.grammar().starts().front(), scanned.tokens));
  }
  return verdicts;
}

void expect_included(const std::vector<bool>& smaller, const std::vector<bool>& larger) {
  EXPECT_TRUE(std::ranges::equal(smaller, larger, std::less_equal<>()));
}

TEST(CompareProperty, ScannersAreJudgedAsEveryShortTextJudgesThem) {
  std::vector<std::string> texts{""};
  for (std::size_t next = 0; texts[next].size() < 5; ++next) {
    for (const char character : {'a', 'b', ' '}) {
      texts.push_back(texts[next] + character);
    }
  }
  constexpr std::array kRules{"S -> x | y", "S -> x y", "S -> x S | y S | ε", "S -> x", "S -> x S y | ε"};
  Random random(1);
  for (int round = 0; round < 150; ++round) {
    const std::string rules = random.pick(kRules);
    const std::string old_text = random_scanner(random) + rules;
    const std::string new_text = random_scanner(random) + (random.one_in(3) ? random.pick(kRules) : rules);
    SCOPED_TRACE(fmt::format("{}\nagainst\n{}", old_text, new_text));
    const Language before = testing::language_of(old_text);
    const Language after = testing::language_of(new_text);
    const Comparison result = compare_languages(before, after, kQuick);
    if (result.is_superset) {
      expect_included(verdicts_on(before, texts), verdicts_on(after, texts));
    }
    if (result.is_subset) {
      expect_included(verdicts_on(after, texts), verdicts_on(before, texts));
    }
    for (const Difference& lost : result.removed) {
      EXPECT_GT(verdicts_on(before, {*lost.text}), verdicts_on(after, {*lost.text}));
    }
    for (const Difference& gained : result.added) {
      EXPECT_LT(verdicts_on(before, {*gained.text}), verdicts_on(after, {*gained.text}));
    }
  }
}

}  // namespace
}  // namespace gramprobe
