#include "gramprobe/parse/engines/lr.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "support/inline_grammar.hpp"
#include "support/naive_oracle.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

Grammar with_lr_options(const Grammar& grammar, LrOptions options) {
  GrammarParts parts = grammar.parts();
  parts.lr = options;
  return Grammar(std::move(parts));
}

ShiftReduceResult lr_result(const LrParser& parser, const Grammar& grammar, Tokens tokens) {
  Budget budget;
  return parser.parse(grammar.starts().front(), tokens, Want::Tree, budget);
}

TEST(LrParser, AsGlrFindsEverySentenceAndEverySecondTree) {
  for_random_grammars(150, {}, [](const Grammar& plain) {
    const CountedSentences language = naive_language(plain, 4);
    for (const LrType type : {LrType::Lalr, LrType::Ielr, LrType::Canonical}) {
      const Grammar grammar = with_lr_options(plain, {.type = type, .is_glr = true});
      const LrParser parser(grammar);
      for (const Sentence& tokens : all_strings(grammar, 4)) {
        const ShiftReduceResult result = lr_result(parser, grammar, tokens);
        const auto found = language.find(tokens);
        ASSERT_EQ(result.verdict, found == language.end() ? Verdict::Rejected : Verdict::Accepted)
            << shown_tokens(grammar, tokens);
        if (found != language.end()) {
          EXPECT_TRUE(derives(grammar, grammar.starts().front(), result.derivation, tokens));
          EXPECT_EQ(result.is_unsettled, found->second > 1) << shown_tokens(grammar, tokens);
        }
      }
    }
  });
}

TEST(LrParser, IsNotSureThatBisonStopsUnderAMerge) {
  const auto result_under = [](std::string_view root) {
    const Grammar grammar = grammar_of(fmt::format("%glr-parser\n%%\ns : {} ;\nx : 'a' | 'a' ;", root));
    return lr_result(LrParser(grammar), grammar, sentence_of(grammar, "a"));
  };
  EXPECT_EQ(result_under("x %dprec 2 | 'a' %dprec 1").stops_at, Production(2));
  const ShiftReduceResult merged = result_under("x %merge <f> | 'a' %merge <f>");
  EXPECT_TRUE(merged.is_unsettled);
  EXPECT_FALSE(merged.stops_at);
}

TEST(LrParser, WithAnIelrTableBuildsTheTreesOfACanonicalOne) {
  for_random_grammars(150, {}, [](const Grammar& plain) {
    const Grammar ielr = with_lr_options(plain, {.type = LrType::Ielr});
    const Grammar canonical = with_lr_options(plain, {.type = LrType::Canonical});
    const LrParser small(ielr);
    const LrParser large(canonical);
    for (const auto& [tokens, trees] : naive_language(plain, 4)) {
      EXPECT_EQ(lr_result(small, ielr, tokens).derivation, lr_result(large, canonical, tokens).derivation)
          << shown_tokens(plain, tokens);
    }
  });
}

}  // namespace
}  // namespace gramprobe::testing
