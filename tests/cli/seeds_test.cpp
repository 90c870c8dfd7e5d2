#include <algorithm>
#include <sstream>

#include <gmock/gmock.h>

#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

class SeedsRun : public ::testing::Test {
 protected:
  Outcome generate(std::vector<std::string> more) {
    more.insert(more.begin(), {"generate", "corpus/json.g4", "--count", "200", "--null"});
    return run_gramprobe(more);
  }

  static std::ptrdiff_t inputs_with(const Outcome& outcome, const std::vector<std::string>& parts) {
    std::istringstream inputs(outcome.out);
    std::ptrdiff_t count = 0;
    for (std::string input; std::getline(inputs, input, '\0');) {
      count +=
          std::ranges::all_of(parts, [&](const std::string& part) { return input.find(part) != input.npos; });
    }
    return count;
  }

  ScratchFolder folder;
  std::string first = folder.write("a.json", "{\"magic\":[1,\n  2], \"version\": 31337}");
  std::string second = folder.write("b.json", "[{\"other\":[7,8,9]}, 5]");
};

TEST_F(SeedsRun, MutantsKeepTheLayoutAndCrossSeeds) {
  const Outcome outcome = generate({"--seeds", first, "--seeds", second});
  EXPECT_EQ(outcome.err, "");
  EXPECT_GT(inputs_with(outcome, {"[1,\n  2]"}), 5);
  EXPECT_GT(inputs_with(outcome, {"\"magic\":[", "[7,8,9]"}), 0);
  EXPECT_GT(inputs_with(outcome, {"31337"}), 40);
  EXPECT_GT(inputs_with(outcome, {"null"}), 5) << "no seed has one";
}

TEST_F(SeedsRun, LabelsStayTrue) {
  const Outcome outcome = run_script(folder, "G=" + project_path("corpus/json.g4") + R"(
    gramprobe generate $G --seeds a.json --seeds b.json --count 100 --out good
    gramprobe generate $G --seeds a.json --seeds b.json --count 100 --out bad --invalid
    grep -qr magic bad
    gramprobe check $G --valid good --invalid bad)");
  EXPECT_EQ(outcome.exit_code, 0) << outcome.out << outcome.err;
}

TEST_F(SeedsRun, AWeightOfZeroHoldsInSeedsToo) {
  const Outcome outcome = generate({"--seeds", first, "--weight", "NUMBER=0"});
  EXPECT_GT(inputs_with(outcome, {"\"magic\":["}), 5);
  EXPECT_EQ(inputs_with(outcome, {"31337"}), 0);
}

TEST_F(SeedsRun, ABrokenSeedIsReportedAndUsedAsFarAsItGoes) {
  const Outcome mended = generate({"--seeds", folder.write("c.json", "[[4,5] [6,7]]")});
  EXPECT_EQ(mended.exit_code, 0);
  EXPECT_THAT(mended.err, ::testing::AllOf(HasSubstr("warning[bad-seed]"), HasSubstr("c.json:1:8")));
  EXPECT_GT(inputs_with(mended, {"[4,5]", "[6,7]"}), 5);
  const Outcome cut = generate({"--seeds", folder.write("d.json", "[[4,5]," + std::string(500, ':'))});
  EXPECT_THAT(cut.err, HasSubstr("used up to here"));
  EXPECT_GT(inputs_with(cut, {"[4,5]"}), 5);
}

TEST_F(SeedsRun, NoOutputGoesAmongTheSeeds) {
  const Outcome outcome = run_script(folder, "mkdir s; cp a.json s/valid-000001\ngramprobe generate " +
                                                 project_path("corpus/json.g4") + " --seeds s --out ./s/");
  EXPECT_EQ(outcome.exit_code, 2);
  EXPECT_THAT(outcome.err, HasSubstr("could be overwritten"));
}

TEST_F(SeedsRun, NorThroughALink) {
  const Outcome outcome = run_script(folder, "mkdir o; ln -s ../a.json o/valid-000001\ngramprobe generate " +
                                                 project_path("corpus/json.g4") + " --seeds a.json --out o");
  EXPECT_THAT(outcome.err, HasSubstr("could be overwritten"));
}

TEST_F(SeedsRun, AByteOrderMarkIsNoError) {
  EXPECT_EQ(generate({"--seeds", folder.write("c.json", "\xEF\xBB\xBF[1]")}).err, "");
}

TEST(ConstraintsRun, TheyHoldWhenAnInputIsPutOnOneLine) {
  const ScratchFolder folder;
  const std::string out = run_on("%token W /[a-z]|\\n/\n%skip / /\nS -> W ; | W ; S",
                                 {"generate", "--overlay", folder.write("o", "%tight ';'")})
                              .out;
  EXPECT_THAT(out, ::testing::AllOf(HasSubstr(";"), Not(HasSubstr(" ;"))));
  EXPECT_EQ(std::ranges::count(out, '\n'), 10);
}

TEST_F(SeedsRun, FuzzReachesABugBehindAWordThatOnlyASeedHas) {
  const auto fuzz = [&](std::vector<std::string> options) {
    options.insert(options.begin(), {"fuzz", "corpus/json.g4", "--count", "64", "--out", folder.path("found"),
                                     "--skip-exit", "0"});
    options.insert(options.end(), {"--", "sh", "-c", "! grep -q '\"magic\"' || kill -SEGV $$"});
    return run_gramprobe(options).out;
  };
  EXPECT_THAT(fuzz({}), Not(HasSubstr("error[crash]")));
  EXPECT_THAT(fuzz({"--seeds", first}), HasSubstr("error[crash]"));
}

TEST(ConstraintsRun, TheyHoldWhileAFailureShrinks) {
  const ScratchFolder folder;
  folder.write("g.bnf", "%token N /[a-z]+/\nS -> T ; S | T ;\nT -> let N | use N\n");
  folder.write("o", "%defined T[use]/N by T[let]/N\n");
  folder.write("in", "let a ; let b ; let c ; use b ; let d ;");
  const Outcome outcome = run_script(folder, R"(
    gramprobe reduce g.bnf in --overlay o -- sh -c '! grep -q "use " || kill -SEGV $$' | tr -d ' '
    gramprobe fuzz g.bnf --overlay o --count 32 --max-findings 1 --skip-exit 0 --spacing readable \
      -- sh -c '! grep -q "^let.*use " || kill -SEGV $$' || true)");
  EXPECT_THAT(outcome.out, HasSubstr("letb;useb;"));
  EXPECT_THAT(outcome.out, HasSubstr("`let a ; use a ;"));
}

TEST(CharacterLevel, PlainBnfSkipsNothingOnRequest) {
  constexpr std::string_view kGrammar =
      "<number> ::= <digit> | <digit> <number> | 0x <digit>\n<digit> ::= 0 | 1\n";
  EXPECT_EQ(run_on(kGrammar, {"parse", "--text", "1 0"}).exit_code, 0);
  EXPECT_EQ(run_on(kGrammar, {"parse", "--lexing", "characters", "--text", "1 0"}).exit_code, 1);
  EXPECT_EQ(run_on(kGrammar, {"parse", "--lexing", "characters", "--text", "100x1"}).exit_code, 0);
  EXPECT_THAT(run_on(kGrammar, {"generate", "--lexing", "characters"}).out, Not(HasSubstr(" ")));
  EXPECT_THAT(run_gramprobe({"sets", "corpus/json.g4", "--lexing", "characters"}).err,
              HasSubstr("has tokens"));
}

}  // namespace
}  // namespace gramprobe::testing
