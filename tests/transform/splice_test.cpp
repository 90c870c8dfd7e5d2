#include "gramprobe/transform/splice.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "gramprobe/transform/rewrite.hpp"
#include "support/inline_grammar.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::IsEmpty;

SplicedGrammar spliced(std::string_view text) {
  const Language language = language_of(text);
  return splice_rules(language, rewrite_grammar(language).bench);
}

TEST(Splice, ACommentInsideAChangedRuleMovesAboveIt) {
  EXPECT_EQ(spliced("s ::= s 'a' /* more */ | 'b'+ // last\n").text, "/* more */\ns ::= 'b'+ 'a'* // last\n");
}

TEST(Splice, BarsUnderTheArrowMoveWithIt) {
  EXPECT_EQ(spliced("E -> E x\n   | y\n").text, "E -> y E'\nE' -> x E'\n    | ε\n");
}

TEST(Splice, SignsInsideAnActionAreNeitherBarsNorComments) {
  const SplicedGrammar result = spliced("%%\ns : 'a' 'b' | 'a' 'c' | '|' { x | y; /* z */ } ;\n");
  EXPECT_EQ(result.text, "%%\ns : 'a' s_rest | '|' { x | y; /* z */ } ;\ns_rest : 'b' | 'c' ;\n");
  EXPECT_THAT(result.lost_code, IsEmpty());
}

TEST(Splice, ARuleThatMidRuleActionsSplitIsReplacedAsOne) {
  const SplicedGrammar result = spliced("%%\ns : 'a' 'b' | 'a' { f(); } 'c' | 'd' ;\n");
  EXPECT_EQ(result.text, "%%\ns : 'a' s_rest | 'd' ;\ns_rest : 'b' | 'c' ;\n");
  EXPECT_EQ(result.lost_code.size(), 1U);
}

TEST(Splice, ALabelAfterTheLastSymbolGoesWithTheOldBody) {
  const SplicedGrammar result = spliced("grammar G;\ns : s 'a' # More | 'b' # One ;\n");
  EXPECT_EQ(result.text, "grammar G;\ns : 'b' 'a'* ;\n");
  EXPECT_EQ(result.lost_code.size(), 1U);
}

}  // namespace
}  // namespace gramprobe::testing
