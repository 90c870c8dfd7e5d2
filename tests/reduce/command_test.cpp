#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "gramprobe/grammar/files.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;

class ReduceRun : public ::testing::Test {
 protected:
  /// The script has the input in `$t`, and in the file `$0`.
  Outcome reduce(const std::string& text, const std::string& script, std::vector<std::string> options = {}) {
    options.insert(options.begin(), {"reduce", "corpus/json.g4", folder.write("in.json", text)});
    options.insert(options.end(), {"--", "sh", "-c", "t=$(cat \"$0\"); " + script, "@@"});
    Outcome outcome = run_gramprobe(options);
    EXPECT_EQ(contents_of("in.json"), text);
    return outcome;
  }

  std::string contents_of(const std::string& name) { return read_file(folder.path(name), 10'000); }

  ScratchFolder folder;
  std::string list = R"([1, {"a": [2, 7]}, 8, "three"])";
};

TEST_F(ReduceRun, ACrashKeepsItsSignal) {
  const Outcome outcome = reduce(list, "case $t in *7*) kill -SEGV $$;; *8*) kill -ABRT $$;; esac");
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_EQ(outcome.out, "7");
  EXPECT_THAT(outcome.err, HasSubstr("crashes with SIGSEGV"));
  EXPECT_THAT(outcome.err, HasSubstr("30 bytes (17 tokens) to 1 byte (1 token), in "));
}

TEST_F(ReduceRun, ARejectionKeepsItsExitCode) {
  EXPECT_EQ(reduce(list, "case $t in *7*) exit 3;; *) exit 1;; esac").out, "7");
}

TEST_F(ReduceRun, AMessageKeepsItsWordsThoughTheFileHoldsThem) {
  const char* const script =
      R"(case $t in *7*) echo "${#t}: bad number";; *) echo "bad string";; esac; exit 1)";
  EXPECT_EQ(reduce(R"(["bad number", 7, "bad string"])", script).out, "7");
}

TEST_F(ReduceRun, AnEchoOfTheInputIsNoMessage) {
  EXPECT_EQ(reduce(R"(["first", 7, "last"])", "echo \"$t\"; case $t in *7*) kill -SEGV $$;; esac").out, "7");
}

TEST_F(ReduceRun, AnInvalidFileThatIsAcceptedStaysInvalid) {
  const Outcome outcome = reduce("[1, [2, 3,], 4]", "case $t in '['*']') ;; *) exit 1;; esac");
  EXPECT_EQ(outcome.out, "[,]");
  EXPECT_THAT(outcome.err, HasSubstr("accepts it, though it is invalid"));
}

TEST_F(ReduceRun, AHangIsKept) {
  const Outcome outcome = reduce("[7]", "case $t in *7*) sleep 60;; esac", {"--hang-after", "0.5"});
  EXPECT_THAT(outcome.err, HasSubstr("gives no answer within 0.5 s"));
  EXPECT_EQ(outcome.exit_code, 0);
}

TEST_F(ReduceRun, AScriptSaysWhatIsInteresting) {
  const Outcome outcome = reduce(list, "grep -q '2,.*8' $0", {"--interesting", "--format", "json"});
  const auto report = nlohmann::json::parse(outcome.out);
  EXPECT_EQ(report["text"], "[2,8]");
  EXPECT_EQ(report["after"], nlohmann::json::parse(R"({"bytes": 5, "tokens": 5, "valid": true})"));
  EXPECT_EQ(report["finished"], true);
}

TEST_F(ReduceRun, AFileThatDoesNotFailIsRefused) {
  const Outcome passed = reduce(list, "true");
  EXPECT_EQ(passed.exit_code, 2);
  EXPECT_EQ(passed.out, "");
  EXPECT_THAT(passed.err, HasSubstr("does not fail"));
  EXPECT_THAT(reduce(list, "false", {"--interesting"}).err, HasSubstr("is not interesting"));
  EXPECT_THAT(reduce(list, "exit 4", {"--skip-exit", "4"}).err, HasSubstr("skips it"));
}

TEST_F(ReduceRun, ACommandThatIgnoresItsInputIsPointedOut) {
  EXPECT_THAT(reduce(list, "false").err, HasSubstr("did the same for every input"));
  EXPECT_THAT(reduce(list, "! grep -q 7 $0").err, ::testing::Not(HasSubstr("did the same")));
}

TEST_F(ReduceRun, TheFileItselfIsNoPlaceForTheResult) {
  const Outcome outcome = reduce(list, "false", {"--out", folder.path("./in.json")});
  EXPECT_EQ(outcome.exit_code, 2);
  EXPECT_THAT(outcome.err, HasSubstr("would overwrite"));
}

TEST_F(ReduceRun, AnInterruptKeepsTheBestSoFar) {
  // The first run is of the file, the second succeeds, and the third interrupts.
  const std::string log = folder.path("log");
  const std::string script =
      "echo \"$t\" >>" + log + "; if [ $(wc -l <" + log + ") = 3 ]; then kill -INT $PPID; sleep 60; fi";
  const Outcome outcome =
      reduce("[1,2,3,4,5,6,7,8]", script, {"--interesting", "--jobs", "1", "--out", folder.path("out")});
  EXPECT_EQ(outcome.exit_code, 3);
  EXPECT_THAT(outcome.err, HasSubstr("stopped early"));
  EXPECT_THAT(contents_of("log"), ::testing::StartsWith("[1,2,3,4,5,6,7,8]\n" + contents_of("out") + "\n"));
}

}  // namespace
}  // namespace gramprobe::testing
