#include <gmock/gmock.h>

#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

class OverlayRun : public ::testing::Test {
 protected:
  Outcome run(const std::string& command, std::string_view overlay, std::vector<std::string> more) {
    more.insert(more.begin(), {command, grammar, "--overlay", folder.write("o.overlay", overlay)});
    return run_gramprobe(more);
  }

  int parse(std::string_view overlay, const std::string& text) {
    return run("parse", overlay, {"--text", text}).exit_code;
  }
  std::string error_of(std::string_view overlay) { return run("sets", overlay, {}).err; }

  ScratchFolder folder;
  std::string grammar = "corpus/query.ebnf";
};

TEST_F(OverlayRun, WhatIsRemovedTakesAlongAllThatNeedsIt) {
  EXPECT_EQ(parse("%remove Key 'distinct'", "select distinct from a"), 0);
  EXPECT_EQ(parse("%remove Key", "select a from b order by c"), 1);
  EXPECT_EQ(run("check", "%remove Ordering", {"--strict"}).exit_code, 0);
}

TEST_F(OverlayRun, ARuleCanBeNarrowedInOnePlace) {
  EXPECT_EQ(parse("%remove Query from Source", "select a from (select b from c) as d"), 1);
  EXPECT_EQ(parse("%remove Query from Source", "select a from b where a in (select b from c)"), 0);
}

TEST_F(OverlayRun, RulesAndTokensCanBeReplaced) {
  const std::string overlay = "Columns ::= Star  # no other\n  | '?'+\nStar ::= '*'\n%token NAME /[a-z]/\n";
  EXPECT_EQ(parse(overlay, "select ? ? from a"), 0);
  EXPECT_EQ(parse(overlay, "select a from a"), 1);
  EXPECT_EQ(parse(overlay, "select * from A"), 1);
}

TEST_F(OverlayRun, OneSyntaxServesEveryNotation) {
  grammar = "corpus/uri.abnf";
  EXPECT_EQ(parse("scheme ::= 'http' [sx]?", "https://a"), 0);
  EXPECT_EQ(parse("scheme ::= 'http' [sx]?", "ftp://a"), 1);
  grammar = "corpus/json.g4";
  EXPECT_EQ(parse("%remove 'null'", "[null]"), 1);
  grammar = "corpus/json.y";
  EXPECT_EQ(run("parse", "values ::= value | \"null\" ',' value",
                {"--lexer", "corpus/json.l", "--text", "[null,1]"})
                .exit_code,
            0);
}

TEST_F(OverlayRun, AMistakeIsShownWhereItIs) {
  using ::testing::HasSubstr;
  EXPECT_THAT(error_of("\n%remove Orderin"),
              AllOf(HasSubstr("o.overlay:2:9"), HasSubstr("did you mean `Ordering`?")));
  EXPECT_THAT(error_of("Colums ::= '*'"), HasSubstr("the grammar has no `Colums`"));
  EXPECT_THAT(error_of("%remove Select"), HasSubstr("nothing of the start rule `Query`"));
  EXPECT_THAT(error_of("Key ::= ( Sum"), HasSubstr("o.overlay:1:9"));
  EXPECT_THAT(error_of("Key ::= " + std::string(100'000, '(')), HasSubstr("error[limit]"));
  EXPECT_EQ(run("fix", "%remove Ordering", {}).exit_code, 2);
}

}  // namespace
}  // namespace gramprobe::testing
