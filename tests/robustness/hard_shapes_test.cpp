// Grammars and inputs of extreme shapes get an answer, or a refusal that names the limit, under caps on
// memory and CPU time that only a blow-up can reach.

#include <functional>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

std::string repeated(int count, const std::function<std::string(int)>& piece) {
  std::string text;
  for (int index = 0; index < count; ++index) {
    text += piece(index);
  }
  return text;
}

class HardShape : public ::testing::Test {
 protected:
  void SetUp() override {
#ifdef GRAMPROBE_SANITIZED
    GTEST_SKIP() << "the sanitizers cannot run under a cap on address space";
#endif
  }

  void use(const std::string& grammar) {
    path_ = folder.write("hard.bnf", grammar);
  }

  /// Under 2 GB and 40 seconds, which only stops a hang: the slowest takes 20 on a slow, busy machine.
  void expect(std::vector<std::string> arguments, int exit_code, const std::string& text) {
    SCOPED_TRACE(arguments.front());
    arguments.insert(arguments.begin() + 1, {path_, "--jobs", "1"});
    arguments.insert(arguments.begin(),
                     {"bash", "-c", R"(ulimit -v 2000000 -t 40; exec "$@")", "bash", program_path()});
    const Outcome outcome = run_command(arguments);
    EXPECT_EQ(outcome.exit_code, exit_code) << outcome.err;
    EXPECT_NE((outcome.out + outcome.err).find(text), std::string::npos) << outcome.out.substr(0, 2000);
  }

  ScratchFolder folder;

 private:
  std::string path_;
};

TEST_F(HardShape, AChainOfAHundredThousandRules) {
  use(repeated(100'000, [](int index) { return fmt::format("A{} -> A{}\n", index, index + 1); }) +
      "A100000 -> a | b");
  expect({"check"}, 0, "unambiguous (proof: LL(1))");
  expect({"parse", "--text", "b", "--engine", "all", "--show", "none"}, 0, "cyk accepted, earley accepted");
  expect({"crosscheck"}, 0, "the engines agree");
  expect({"diff", "corpus/textbook/balanced.bnf"}, 1, "sentence-lost");
}

TEST_F(HardShape, AChainWithAConflictInEachRule) {
  use(repeated(100'000, [](int index) { return fmt::format("A{} -> A{} x | b\n", index, index + 1); }) +
      "A100000 -> b");
  expect({"check"}, 1, "100,000 conflicts");
}

TEST_F(HardShape, TenThousandAlternatives) {
  use("S -> a" + repeated(10'000, [](int index) { return fmt::format(" | a t{}", index); }));
  expect({"check"}, 1, "it is LL(2)");
  expect({"parse", "--text", "a t9999"}, 0, "accepted");
  expect({"fix"}, 0, "t9999");
}

TEST_F(HardShape, TwoHundredNullableSymbolsInARow) {
  use("S ->" + repeated(200, [](int /*index*/) { return " N"; }) + "\nN -> a | ε");
  expect({"check"}, 1, "the shortest witness has 1 token");
  expect({"parse", "--text", repeated(100, [](int /*index*/) { return "a "; })}, 0, "more than one tree");
  expect({"generate", "--length", "200..200", "--count", "1"}, 0, "a a a");
}

TEST_F(HardShape, AShortestSentenceOfTwoToTheSixtyTokens) {
  use(repeated(60, [](int index) { return fmt::format("A{0} -> A{1} A{1}\n", index, index + 1); }) +
      "A60 -> a");
  expect({"check"}, 0, "unambiguous");
  expect({"parse", "--text", "a a a"}, 1, "unexpected end of input");
  expect({"generate"}, 2, "passes the limit of 10,000,000 tokens");
}

TEST_F(HardShape, ATokenWhoseAutomatonExplodes) {
  use("%token T /(a|b)*a(a|b){30}/\nS -> T");
  expect({"check"}, 0, "passed");
  expect({"parse", "--text", "ba" + std::string(30, 'b')}, 0, "accepted");
  expect({"parse", "--text", "ab" + std::string(30, 'a')}, 1, "rejected");
}

TEST_F(HardShape, CykAskedForAMillionTokens) {
  use("S -> a S | ε");
  const std::string input = folder.write("input", repeated(1'000'000, [](int /*index*/) { return "a "; }));
  expect({"parse", input, "--engine", "cyk"}, 3, "passes its limit of 20,000 tokens");
  expect({"parse", input, "--engine", "earley"}, 0, "accepted (1,000,000 tokens");
}

}  // namespace
}  // namespace gramprobe::testing
