// The installed headers, used as docs/library.md shows.

#include <tuple>

#include <gtest/gtest-spi.h>

#include "gramprobe/grammar/files.hpp"
#include "gramprobe/gtest.hpp"
#include "gramprobe/rapidcheck.hpp"
#include "support/paths.hpp"

namespace {

using gramprobe::testing::project_path;

TEST(Library, AnswersQuestionsAndDrawsInputs) {
  const auto list = gramprobe::Probe::from_text("List -> item | item , List");

  EXPECT_TRUE(list.accepts("item, item"));
  EXPECT_EQ(list.tree("item, item"), "[List item , [List item]]");
  EXPECT_FALSE(list.is_ll(1));
  EXPECT_TRUE(list.is_ll(2));

  const std::string near_miss = list.invalid(/*seed=*/7);
  EXPECT_EQ(list.accepts(near_miss).kind, gramprobe::ProbeAnswer::Kind::No);
}

TEST(Library, MatchersStateWhatAGrammarMustBe) {
  const std::string path = project_path("corpus/json.g4");

  const auto json = gramprobe::Probe::from_file(path);
  EXPECT_THAT(json, gramprobe::IsLL(1));
  EXPECT_THAT(json, gramprobe::IsUnambiguous());
  EXPECT_THAT(json, gramprobe::PassesCheck());
  EXPECT_THAT(json, gramprobe::Accepts("[1, 2]"));
  EXPECT_THAT(json, gramprobe::Rejects("[1, 2,]"));
}

TEST(Library, AFailingMatcherPrintsTheExplanation) {
  const auto sums = gramprobe::Probe::from_text("E -> E + E | id");
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(sums, gramprobe::IsLL(1)), "left-recursion");
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(sums, gramprobe::IsUnambiguous()), "id + id + id");
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(sums, gramprobe::Accepts("id +")), "<input>:1:");
}

TEST(Library, ErrorsAreOfThePublicType) {
  EXPECT_THROW(std::ignore = gramprobe::Probe::from_file("no such file"), gramprobe::ProbeError);
  EXPECT_THROW(std::ignore = gramprobe::Probe::from_text("S -> a S").valid(1), gramprobe::ProbeError);
}

TEST(Library, GeneratorsTestAParser) {
  const auto json = gramprobe::Probe::from_file(project_path("corpus/json.g4"));
  const auto other =
      gramprobe::Probe::from_file(project_path("corpus/json.y"), {.lexer = project_path("corpus/json.l")});
  const auto my_parser = [&](const std::string& text) { return static_cast<bool>(other.accepts(text)); };

  EXPECT_TRUE(rc::check([&] {
    RC_ASSERT(my_parser(*gramprobe::valid_inputs(json)));
    RC_ASSERT_FALSE(my_parser(*gramprobe::invalid_inputs(json)));
  }));
}

TEST(Library, CounterexamplesShrinkWithinTheGrammar) {
  const auto json = gramprobe::Probe::from_file(project_path("corpus/json.g4"));
  for (const bool is_valid : {true, false}) {
    const auto fails = [&](const std::string& text) {
      EXPECT_EQ(static_cast<bool>(json.accepts(text)), is_valid) << text;
      return text.find("[ [") != std::string::npos;
    };
    const rc::Gen<std::string> inputs =
        is_valid ? gramprobe::valid_inputs(json) : gramprobe::invalid_inputs(json);
    std::uint64_t seed = 0;
    while (!fails(inputs(rc::Random(seed), 60).value())) {
      ++seed;
    }
    EXPECT_EQ(rc::shrinkable::findLocalMin(inputs(rc::Random(seed), 60), fails).first,
              is_valid ? "[ [ ] ]" : "[ [");
  }
}

TEST(Library, EveryExampleInTheManualIsCodeThatIsCompiled) {
  const auto squeezed = [](const std::string& file) {
    std::string text = gramprobe::read_file(project_path(file), 1U << 20U);
    std::erase_if(text, [](char character) { return character == ' ' || character == '\n'; });
    return text;
  };
  const std::string manual = squeezed("docs/library.md");
  const std::string code = squeezed("tests/api/library_test.cpp") +
                           squeezed("tests/package/consumer/tour.cpp") +
                           squeezed("tests/package/examples/examples.cpp");
  const std::string fence = "```cpp";
  int examples = 0;
  for (std::size_t at = manual.find(fence); at != std::string::npos;
       at = manual.find(fence, at), ++examples) {
    at += fence.size();
    const std::string example = manual.substr(at, manual.find("```", at) - at);
    EXPECT_NE(code.find(example), std::string::npos) << example;
  }
  EXPECT_EQ(examples, 12);
}

}  // namespace
