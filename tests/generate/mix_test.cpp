#include <set>

#include <gmock/gmock.h>

#include "gramprobe/generate/suite.hpp"
#include "support/inline_grammar.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

constexpr std::string_view kSettings = R"(file = line *(%x0A line)
line = ws [name ws "=" ws value ws]
value = number / "[" ws value *(ws "," ws value) ws "]"
name = 1*%x61-7A
number = 1*%x30-39
ws = *(" " / %x09)
)";

std::vector<TestInput> usual_mix(std::string_view grammar, std::uint64_t count) {
  const Oracle oracle(language_of(grammar));
  std::vector<TestInput> inputs;
  generate_random(Generator(oracle), Validity::Valid, count, {},
                  [&](TestInput& input) { inputs.push_back(input); });
  return inputs;
}

/// The runs of characters from `first` to `last`.
std::vector<std::string> runs_in(const std::string& text, char first, char last) {
  std::vector<std::string> runs(1);
  for (const char character : text) {
    first <= character&& character <= last ? runs.back().push_back(character) : void(runs.emplace_back());
  }
  std::erase(runs, "");
  return runs;
}

TEST(UsualMix, CharactersGoToStructureAndNotToWhiteSpace) {
  std::string all;
  std::set<Production> taken;
  for (const TestInput& input : usual_mix(kSettings, 300)) {
    all += input.text;
    taken.insert(input.sample.derivation.begin(), input.sample.derivation.end());
  }
  const auto blanks = std::ranges::count(all, ' ') + std::ranges::count(all, '\t');
  EXPECT_LT(static_cast<std::size_t>(blanks), all.size() / 4);
  EXPECT_EQ(taken.size(), grammar_of(kSettings).productions().size());
}

TEST(UsualMix, NumbersHaveBoundaryValuesAndNamesComeAgain) {
  constexpr std::string_view kTokens = "%token N /[0-9]+/\n%token W /[a-z]{4,}/\nS -> W = N | W = N ; S";
  for (const std::string_view grammar : {kSettings, kTokens}) {
    std::set<std::string> numbers;
    std::size_t repeats = 0;
    for (const TestInput& input : usual_mix(grammar, 1000)) {
      std::ranges::copy(runs_in(input.text, '0', '9'), std::inserter(numbers, numbers.end()));
      std::vector<std::string> names = runs_in(input.text, 'a', 'z');
      std::erase_if(names, [](const std::string& name) { return name.size() < 4; });
      repeats += std::set(names.begin(), names.end()).size() < names.size() ? 1U : 0U;
    }
    for (const char* boundary : {"0", "255", "2147483648", "18446744073709551616"}) {
      EXPECT_THAT(numbers, Contains(boundary)) << grammar;
    }
    EXPECT_THAT(numbers, Contains(HasSubstr(std::string(21, '9')))) << grammar;
    EXPECT_GE(repeats, 10U) << grammar;
  }
}

}  // namespace
}  // namespace gramprobe::testing
