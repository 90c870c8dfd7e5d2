#include <sstream>

#include <gmock/gmock.h>

#include "gramprobe/generate/mutate/mutator.hpp"
#include "gramprobe/generate/suite.hpp"
#include "support/paths.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;

constexpr std::string_view kScript = R"(block ::= statement*
statement ::= 'let' NAME ';' | 'use' NAME ';' | 'break' ';' | 'loop' body | 'fn' body | 'do' NAME body NAME
body ::= '{' block '}'
@terminals
NAME ::= [a-z]+
)";

constexpr std::string_view kTags = R"(element = "<" name ">" *(element / entity) "</" name ">"
entity = "&" name ";"
name = 1*%x61-7A
)";

Language overlaid(std::string_view grammar, std::string_view overlay) {
  const ScratchFolder folder;
  return read_language(grammar, "g", {.overlay_path = folder.write("o", overlay)});
}

std::vector<std::string> texts_from(const Oracle& oracle, const GeneratorOptions& options = {}) {
  constexpr std::uint64_t kCount = 60;
  std::vector<std::string> texts;
  generate_random(Generator(oracle, options), Validity::Valid, kCount, {},
                  [&](TestInput& input) { texts.push_back(input.text); });
  EXPECT_EQ(texts.size(), kCount);
  return texts;
}

void expect_kept_and_broken(std::string_view overlay, const std::vector<std::string>& kept,
                            const std::vector<std::string>& broken, std::string_view grammar = kScript) {
  const Oracle oracle(overlaid(grammar, overlay));
  for (const std::string& text : kept) {
    EXPECT_EQ(oracle.judge_text(text), Validity::Valid) << text;
  }
  for (const std::string& text : broken) {
    EXPECT_EQ(oracle.judge_text(text), Validity::Unknown) << text;
  }
  EXPECT_EQ(oracle.judge_text("}"), Validity::Invalid);
  for (const std::string& text : texts_from(oracle)) {
    EXPECT_EQ(oracle.judge_text(text), Validity::Valid) << text;
  }
}

TEST(Constraints, ANameIsVisibleAfterItsDefinitionAndWithinItsScope) {
  expect_kept_and_broken(
      "%defined statement['use']/NAME by statement['let']/NAME 'pi' in block\n  not across statement['fn']",
      {"let a; use a;", "use pi;", "let a; loop { use a; }", "let a; fn { let a; } use a;"},
      {"use a; let a;", "loop { let a; } use a;", "let a; fn { use a; }"});
}

TEST(Constraints, PlacesAreComparedWithinTheNearestScope) {
  expect_kept_and_broken("%same statement['do']/NAME in statement", {"do a { do b { } b } a"},
                         {"do a { } b", "do a { do b { } a } a"});
  expect_kept_and_broken("%unique statement['let']/NAME in block", {"let a; loop { let a; } let b;"},
                         {"let a; loop { } let a;"});
}

TEST(Constraints, APhraseMayNeedAnotherAroundIt) {
  expect_kept_and_broken("%only 'break' in statement['loop'] not across statement['fn']",
                         {"loop { do a { break; } a }", "fn { loop { break; } }"},
                         {"break;", "loop { } break;", "loop { fn { break; } }"});
}

TEST(Constraints, AGapCanBeForbiddenOrRequired) {
  expect_kept_and_broken("%tight ';'\n%spaced body", {"loop {break;}"}, {"break ;", "loop{}"});
  expect_kept_and_broken("%tight statement", {"break;break;"}, {" break;"});
}

TEST(Constraints, MarksCutTheNameOutOfAPlace) {
  expect_kept_and_broken("%defined entity after '&' before ';' by element/name", {"<a>&a;</b>"},
                         {"<a>&b;</b>"}, kTags);
}

TEST(Constraints, SpelledOutTagsAreMadeToMatch) {
  std::size_t nested = 0;
  for (const std::string& text : texts_from(Oracle(overlaid(kTags, "%same element/name in element")))) {
    nested += std::ranges::count(text, '/') > 1 ? 1U : 0U;
    std::vector<std::string> open;
    std::istringstream pieces(text);
    for (std::string between, tag; std::getline(pieces, between, '<') && std::getline(pieces, tag, '>');) {
      if (tag.starts_with('/')) {
        EXPECT_EQ(tag, "/" + open.back()) << text;
        open.pop_back();
      } else {
        open.push_back(tag);
      }
    }
  }
  EXPECT_GT(nested, 10U);
}

TEST(Constraints, WhatIsConstrainedStillComesAndLengthsAreKept) {
  const Oracle oracle(overlaid(
      kScript,
      "%defined statement['use']/NAME by statement['let']/NAME\n%only 'break' in statement['loop']"));
  std::string all;
  for (const std::string& text : texts_from(oracle, {.lengths = LengthRange{30, 30}})) {
    EXPECT_EQ(oracle.lexicon().scan(text).tokens.size(), 30U);
    all += text;
  }
  EXPECT_THAT(all, ::testing::AllOf(HasSubstr("use "), HasSubstr("break ")));
}

TEST(Constraints, TheMutatorKeepsThem) {
  const Oracle oracle(overlaid(kScript, "%same statement['do']/NAME in statement"));
  const Generator generator(oracle);
  Mutator mutator(generator, [](std::string& /*bytes*/, std::size_t /*most*/) {});
  std::map<Validity, int> counts;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    ++counts[oracle.judge_text(mutator.mutate("do a { do b { } b } a", 10'000, seed))];
  }
  EXPECT_GT(counts[Validity::Valid], 70);
  EXPECT_LE(counts[Validity::Unknown], 2) << "only a step that is meant to break the grammar may";
}

TEST(Constraints, OneThatNothingMeetsEndsInGivingUp) {
  const Oracle oracle(overlaid("S -> a | a c", "%defined a by 'b'"));
  const Generator generator(oracle);
  EXPECT_TRUE(generate_random(generator, Validity::Valid, 1, {}, [](TestInput&) { ADD_FAILURE(); }).gave_up);
}

TEST(Constraints, PlacesThatHoldEachOtherDoNotGrowForEver) {
  const Oracle oracle(overlaid("S -> ( S S ) | x", "%same S"));
  const Generator generator(oracle, {.lengths = LengthRange{4, 4}});
  EXPECT_TRUE(generate_random(generator, Validity::Valid, 1, {}, [](TestInput&) { ADD_FAILURE(); }).gave_up);
}

TEST(Constraints, ALiteralNamesTheTokenThatScansIt) {
  const Oracle oracle(overlaid("grammar g;\ns : (GO | '(' s ')')* ;\nGO : 'go' ;", "%only 'go' in s/s"));
  EXPECT_EQ(oracle.judge_text("(go)"), Validity::Valid);
  EXPECT_EQ(oracle.judge_text("go"), Validity::Unknown);
}

TEST(Constraints, AMistakeIsShownAtItsPlace) {
  for (const auto& [overlay, message] :
       {std::pair("%same statment/NAME", "1:7: the grammar has no `statment`"),
        std::pair("%defined NAME\n%same NAME", "1:14: expected `by`"),
        std::pair("%only 'break'", "1:14: expected `in`"),
        std::pair("%unique NAME in\n%same NAME", "1:16: expected a name"),
        std::pair("%same statement['do'", "1:21: expected a name"),
        std::pair("%tight NAME in block", "1:13: expected the end")}) {
    EXPECT_THAT([text = overlay] { overlaid(kScript, text); },
                ::testing::ThrowsMessage<InputError>(HasSubstr(message)));
  }
}

}  // namespace
}  // namespace gramprobe::testing
