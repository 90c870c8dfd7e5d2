// What the examples in tests/package leave out: wrong use, limits, threads, and the corners of each result.

#include <future>

#include <gtest/gtest-spi.h>

#include "gramprobe/gtest.hpp"
#include "support/paths.hpp"

namespace {

using gramprobe::Probe;
using gramprobe::ProbeEngine;
using gramprobe::ProbeError;
using ::testing::ElementsAre;
using AnswerKind = gramprobe::ProbeAnswer::Kind;

Probe quick(std::string_view grammar) {
  return Probe::from_text(grammar, {.effort = 0.02});
}

TEST(Results, EveryEngineGivesTheSameTreeWithItsPlaces) {
  const Probe probe = quick("%token w /[a-zé]+/\nS -> w O ; S | ε\nO -> ! | ε");
  for (const ProbeEngine engine : {ProbeEngine::Automatic, ProbeEngine::Predictive, ProbeEngine::Backtracking,
                                   ProbeEngine::Cyk, ProbeEngine::Earley, ProbeEngine::Lr}) {
    std::vector<std::string> nodes;
    for (const gramprobe::ProbeNode& node : probe.parse(" é ;\nb!; ", engine).tree.nodes) {
      const gramprobe::ProbePlace& place = node.place;
      nodes.push_back(node.name + ' ' + std::to_string(place.line) + ':' + std::to_string(place.column) +
                      '+' + std::to_string(place.end - place.begin));
    }
    EXPECT_THAT(nodes, ElementsAre("S 1:2+8", "w 1:2+2", "O 1:4+0", "; 1:4+1", "S 2:1+3", "w 2:1+1",
                                   "O 2:2+1", "! 2:2+1", "; 2:3+1", "S 2:4+0"));
    EXPECT_EQ(probe.parse("a ?", engine).error.begin, 2);
    EXPECT_THAT(probe.parse("a", engine).expected, ::testing::UnorderedElementsAre(";", "!"));
  }
}

TEST(Results, TheChosenEngineIsTheOneThatRuns) {
  const Probe probe = quick("S -> a b | a c");
  EXPECT_EQ(probe.parse("a c", ProbeEngine::Predictive).accepted.kind, AnswerKind::No);
  EXPECT_TRUE(probe.parse("a c").accepted);
}

TEST(Results, ADeepTreeNeedsNoDeepStack) {
  constexpr std::size_t kDepth = 20'000;
  const std::string text = std::string(kDepth, '(') + std::string(kDepth, ')');
  EXPECT_EQ(Probe::from_text("S -> ( S ) | ε").parse(text).tree.nodes.size(), 3 * kDepth + 1);
}

TEST(Results, AWitnessShowsConstructsOnlyWhereItsTreesWouldBeEqual) {
  const auto has_construct = [](std::string_view grammar) {
    const gramprobe::ProbeTree tree = quick(grammar).ambiguity().witnesses.at(0).trees[0];
    return std::ranges::count(tree.nodes, gramprobe::ProbeNode::Kind::Construct,
                              &gramprobe::ProbeNode::kind) > 0;
  };
  EXPECT_TRUE(has_construct("s ::= 'a'? 'a'?"));
  EXPECT_FALSE(has_construct("s ::= t? 'a'?\nt ::= 'a'"));
}

TEST(Results, AGainIsNoLossAndALossFailsTheMatcher) {
  const Probe small = quick("S -> a | b");
  const Probe large = quick("S -> a | b | c");
  EXPECT_THAT(large, gramprobe::LosesNoSentenceOf(small));
  EXPECT_EQ(large.diff_from(small).same.kind, AnswerKind::No);
  EXPECT_THAT(large.diff_from(small).added.at(0).sentence.tokens, ElementsAre("c"));
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(small, gramprobe::LosesNoSentenceOf(large)),
                          "`c` is no longer accepted");
}

TEST(Results, WrongUseIsAProbeError) {
  const Probe probe = quick("S -> a S | b");
  const auto never = [](const std::string& /*text*/) { return false; };
  EXPECT_THROW(std::ignore = probe.with({.seconds = 0}), ProbeError);
  EXPECT_THROW(std::ignore = probe.with({.jobs = 0}), ProbeError);
  EXPECT_THROW(std::ignore = probe.crosscheck({{"a", "a", {1}}}), ProbeError);
  EXPECT_THROW(std::ignore = probe.crosscheck({{"S", "S", {1}}}), ProbeError);
  EXPECT_THROW(std::ignore = probe.crosscheck({{"S", "a", {3}}}), ProbeError);
  EXPECT_THROW(std::ignore = probe.check({"fast"}), ProbeError);
  EXPECT_THROW(std::ignore = probe.check({"same"}), ProbeError);
  EXPECT_THROW(std::ignore = probe.generate({.all = true}), ProbeError);
  EXPECT_THROW(std::ignore = probe.generate({.sampling = {.weights = {"nothing=2"}}}), ProbeError);
  EXPECT_THROW(std::ignore = probe.generate({.sampling = {.length = {{2, 1}}}}), ProbeError);
  EXPECT_THROW(std::ignore = probe.fuzz({}), ProbeError);
  EXPECT_THROW(std::ignore = probe.reduce("a b", never), ProbeError);
  EXPECT_THROW(std::ignore = Probe::from_text("S -> a", {.lexing = "shortest"}), ProbeError);
}

TEST(Results, GeneratingHeedsItsOptionsAndItsSeed) {
  const Probe probe = quick("S -> a S | b S | c");
  const auto texts = [](const Probe& from, const gramprobe::ProbeGenerateOptions& options) {
    std::vector<std::string> all;
    for (const gramprobe::ProbeSentence& input : from.generate(options).inputs) {
      all.push_back(input.text.value());
      EXPECT_EQ(from.accepts(all.back()).kind, options.invalid ? AnswerKind::No : AnswerKind::Yes);
    }
    return all;
  };
  EXPECT_THAT(texts(probe, {.count = 2, .sampling = {.length = {{3, 3}}, .weights = {"a=0"}}}),
              ElementsAre("b b c", "b b c"));
  EXPECT_EQ(texts(probe, {.invalid = true}).size(), 10);
  EXPECT_EQ(texts(probe, {}), texts(probe, {}));
  EXPECT_NE(texts(probe, {}), texts(probe.with({.seed = 2}), {}));
}

TEST(Results, GeneratingLearnsFromSeeds) {
  const Probe probe = quick("%token w /[a-z]+/\nS -> w | w , S");
  const auto has_word = [](const gramprobe::ProbeSentence& input) {
    return input.text->find("seedling") != std::string::npos;
  };
  EXPECT_TRUE(std::ranges::any_of(
      probe.generate({.count = 30, .sampling = {.seeds = {"seedling, oak"}}}).inputs, has_word));
}

TEST(Results, FuzzingPassesARightFunctionAndCatchesAnException) {
  const Probe probe = Probe::from_text("S -> a S | b S | c");
  const auto right = [&](const std::string& text) { return static_cast<bool>(probe.accepts(text)); };
  const gramprobe::ProbeFuzz clean = probe.with({.jobs = 2}).fuzz(right, {.count = 200});
  EXPECT_TRUE(clean.passed);
  EXPECT_EQ(clean.valid_inputs + clean.invalid_inputs, 200);

  const auto throwing = [&](const std::string& text) {
    return right(text) && (text.find('b') == std::string::npos || (throw std::runtime_error("no b"), true));
  };
  const gramprobe::ProbeBug bug = probe.fuzz(throwing, {.count = 200}).bugs.at(0);
  EXPECT_EQ(bug.code + ": " + bug.text + ": " + bug.message, "crash: b c: no b");
  EXPECT_EQ(probe.fuzz([](std::string_view /*text*/) { return true; }).passed.kind, AnswerKind::No);
}

TEST(Results, WithNoTimeNothingIsClaimed) {
  const Probe probe = Probe::from_text("S -> a S a | b S b | a | b | ε").with({.seconds = 1e-9});
  const auto always = [](const std::string& /*text*/) { return true; };
  EXPECT_EQ(probe.fuzz(always).passed.kind, AnswerKind::Unknown);
  EXPECT_FALSE(probe.reduce("a b a", always).finished);
  EXPECT_TRUE(probe.generate({.count = 1'000'000'000}).gave_up);
  EXPECT_EQ(probe.crosscheck().agree.kind, AnswerKind::Unknown);
  EXPECT_EQ(probe.conflicts().size(), 2);
}

TEST(Results, ThreadsThatShareAProbeGetTheAnswersOfOne) {
  const auto load = [] {
    return Probe::from_file(gramprobe::testing::project_path("corpus/json.g4"), {.effort = 0.01});
  };
  const auto ask = [](const Probe& probe) {
    const std::string text = probe.generate({.count = 1}).inputs.at(0).text.value();
    return std::tuple(text, probe.valid(1), probe.parse(text, ProbeEngine::Lr).tree.derivation,
                      probe.tree(text), probe.table().size(), probe.check().passed.explanation);
  };
  const Probe shared = load();
  std::vector<std::future<decltype(ask(shared))>> answers(3);
  for (auto& answer : answers) {
    answer = std::async(std::launch::async, ask, shared);
  }
  const auto alone = ask(load());
  for (auto& answer : answers) {
    EXPECT_EQ(answer.get(), alone);
  }
}

}  // namespace
