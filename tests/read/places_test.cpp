#include <gmock/gmock.h>

#include "support/reading.hpp"

namespace gramprobe {
namespace {

std::vector<std::string> refusal_of_constraint(const std::string& overlay) {
  return testing::refusal_of(
      R"(grammar G;
s: 'let' (NAME (',' NAME)*)? | 'do' body;
body: '{' s* '}';
NAME: LETTER+;
fragment LETTER: [a-z];
SPACE: ' ' -> skip;)",
      {.files = [&](const std::string&) { return overlay; }, .overlay_path = "g.overlay"});
}

TEST(Places, APathGoesThroughGroupsAndLoops) {
  EXPECT_THAT(refusal_of_constraint("%unique body/s['do' ',']/NAME in s['do']/body"), ::testing::IsEmpty());
}

TEST(Places, APathThatNoTreeHasIsRefused) {
  for (const auto& [overlay, message] :
       {std::pair("%same body/NAME", "1:12 no `body` has the child `NAME`"),
        std::pair("%same NAME in s['let' '{']", "1:23 no `s` has the child `'{'`"),
        std::pair("%defined NAME by s['do']/NAME", "1:26 no `s` has the child `NAME` beside"),
        std::pair("%only NAME in s not across NAME/s", "1:33 no `NAME` has the child `s`"),
        std::pair("%unique LETTER", "1:9 no tree has a node `LETTER`"),
        std::pair("%tight SPACE", "1:8 no tree has a node `SPACE`")}) {
    EXPECT_THAT(refusal_of_constraint(overlay), ::testing::ElementsAre(::testing::HasSubstr(message)));
  }
}

}  // namespace
}  // namespace gramprobe
