#include "gramprobe/lex/patterns/regex.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/lex/patterns/automaton.hpp"

namespace gramprobe {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

Automaton automaton_of(const std::string& pattern) {
  return Automaton(parse_regex(Span(make_source("regex", pattern), 0, pattern.size())));
}

void expect_error(const std::string& pattern, const std::string& message) {
  EXPECT_THAT([&] { automaton_of(pattern); }, ThrowsMessage<InputError>(HasSubstr(message))) << pattern;
}

TEST(Regex, TellsMatchesFromNearMisses) {
  const std::vector<std::array<std::string, 3>> cases{
      {"a(b|c)*d?", "abcb", "add"},
      {R"(\d+\.\w\s)", "12._\t", "12x_ "},
      {R"([^a-c\]])", "é", "]"},
      {"[]a-]+", "]-a", "b"},
      {"a{2,3}", "aaa", "aaaa"},
      {"a{2,}b{,1}", "aaaab", "ab"},
      {"a{x}", "a{x}", "a"},
      {R"(\p{Lu}\P{L}\pN)", "Ω+٣", "ω+3"},
      {R"(\x41\u00e9\u{1F600})", "Aé😀", "Aé"},
      {"[[:alpha:][:punct:]]+", "a+", "a1"},
      {"(?i:[^k]é)x", "aÉx", "Kéx"},
      {".", "\r", "\n"},
      {"(?s)(?<name>.)", "\n", ""},
      {R"(/\*.*?\*/)", "/* * */", "/**/ */"},
  };
  for (const auto& [pattern, match, miss] : cases) {
    EXPECT_TRUE(automaton_of(pattern).matches(match)) << pattern;
    EXPECT_FALSE(automaton_of(pattern).matches(miss)) << pattern;
  }
}

TEST(Regex, PointsAtItsMistakes) {
  expect_error("ab(c", "1:3: this `(` is never closed");
  expect_error("ab)", "1:3: this `)` closes nothing");
  expect_error("a[b", "1:2: this `[` is never closed");
  expect_error("a|*", "1:3: there is nothing here to repeat");
  expect_error("[z-a]", "1:2: a range must go");
  expect_error(R"(a\p{Nope})", "1:2: there is no character class `Nope`");
  expect_error(R"(\u12)", "not a code point");
  expect_error("a(?=b", "never closed");
  expect_error(R"((a)\1)", "has no escape");
  expect_error("a\\", "has no escape");
}

TEST(Regex, RefusesPastItsLimits) {
  expect_error("a{1000000}", "at most 10000");
  expect_error(std::string(100'000, '('), "may nest at most");
  expect_error("(a{10000}){10000}", "more than 2,000,000 parts");
  expect_error("[ab]*a[ab]{40}", "limit of 50,000 states");
}

TEST(Automaton, DifferenceKeepsWhatOnlyTheFirstMatches) {
  const Automaton names = automaton_of("[a-z]+").without(automaton_of("if|.*xx.*"));
  EXPECT_TRUE(names.matches("i"));
  EXPECT_TRUE(names.matches("iff"));
  EXPECT_FALSE(names.matches("if"));
  EXPECT_FALSE(names.matches("axxb"));
}

}  // namespace
}  // namespace gramprobe
