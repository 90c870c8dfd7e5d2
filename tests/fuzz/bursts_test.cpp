#include "gramprobe/fuzz/bursts.hpp"

#include <fstream>
#include <iterator>

#include <gmock/gmock.h>

#include "support/paths.hpp"

namespace gramprobe::testing {
namespace {

using Texts = std::vector<std::string>;

/// Does what each input says, and notes that it has heard it. `reader` gives the stream for the next input.
constexpr std::string_view kObedientParser = R"py(import os, sys
log, reader = open(sys.argv[1], "a", buffering=1), eval("lambda: " + sys.argv[2])
heard = 0
while n := (stream := reader()).readline():
    text = stream.read(int(n)).decode()
    heard += 1
    word, _, rest = text.partition(" ")
    log.write(word + "\n")
    if word == "die" or (word == "tire" and heard > 10): os.kill(os.getpid(), 9)
    if word == "fail" or (word == "flag" and heard > 10): os._exit(7)
    if word == "doze" and heard > 10: os.read(os.pipe()[0], 1)
    if word == "hang": os.read(os.pipe()[0], 1)
    if word == "out": print(rest)
    if word == "err": print(rest, file=sys.stderr)
    if word == "no": print("not", rest, file=sys.stderr)
    if word == "sour" and heard == 14: word = "no"
    if word == "grumble" and heard < 15: word = "no"
    if word == "grumble": os.kill(os.getpid(), 9)
    after = {"after": rest + "\n", "twice": "reject\n"}.get(word, "")
    print({"no": "reject\n", "skip": "skip\n"}.get(word, "accept\n") + after, end="", flush=True)
    if word == "leave": os._exit(1)
)py";

class Bursts : public ::testing::Test {
 protected:
  /// Each input is labelled valid. Gives the reaction to each, and the output of those that fail.
  Texts send(const Texts& texts, Seconds limit = Seconds(60)) {
    std::vector<Trial> trials(texts.size());
    trials.resize(sender.hear(
        trials, [&](std::size_t index) { return TestInput{texts[index]}; }, limit));
    Texts reactions;
    for (const Trial& trial : trials) {
      constexpr std::array kNames{"accept", "reject", "skip", "crash", "hang", "interrupted"};
      const Reaction& reaction = trial.outcome.reaction;
      const std::string said = reaction.manner.empty() ? reaction.output : reaction.manner;
      reactions.push_back(kNames.at(static_cast<std::size_t>(reaction.kind)) +
                          (trial.outcome.symptom && !said.empty() ? ": " + said : ""));
    }
    return reactions;
  }

  /// A program whose output is read gets its first inputs one at a time.
  void pass_probation() {
    for (int left = 20; left > 0 && !judge.takes_bursts(); --left) {
      send({"ok"});
    }
    ASSERT_TRUE(judge.takes_bursts());
  }

  /// How often the parser has seen an input that starts with `word`.
  [[nodiscard]] std::ptrdiff_t hearings(std::string_view word) const {
    std::ifstream log(folder.path("log"));
    return std::count(std::istream_iterator<std::string>(log), {}, word);
  }

  ScratchFolder folder;
  TargetCommand command{.words = {"python3", "-S", folder.write("parser.py", std::string(kObedientParser)),
                                  folder.path("log"), "sys.stdin.buffer"},
                        .is_batch = true};
  std::atomic<bool> stop = false;
  Oracle oracle{load_language(project_path("corpus/json.g4"))};
  Judge judge{oracle, {[this] { return make_target(command, "hello", stop); }}};
  BurstJudge sender{judge, [this] { return stop.load(); }};
};

TEST_F(Bursts, WhatPassesIsHeardOnceAndWhatFailsGetsItsOwnMessage) {
  EXPECT_EQ(send({"ok", "no this", "skip", "err chatter", "no that", "ok"}),
            (Texts{"accept", "reject: not this", "skip", "accept", "reject: not that", "accept"}));
  EXPECT_EQ(hearings("ok"), 2);
  EXPECT_EQ(hearings("hello"), 1);
}

TEST_F(Bursts, ADeathInTheMiddleIsPinnedOnItsInput) {
  EXPECT_EQ(send({"ok", "die", "no x", "fail", "ok"}),
            (Texts{"accept", "crash: SIGKILL", "reject: not x", "crash: exit code 7", "accept"}));
}

TEST_F(Bursts, AHangIsPinnedOnItsInputAndEndsTheBurst) {
  EXPECT_EQ(send({"ok", "ok", "hang", "ok"}, Seconds(0.5)), (Texts{"accept", "accept", "hang"}));
}

TEST_F(Bursts, ASanitizerThatLetsTheParserGoOnIsHeardForItsInput) {
  EXPECT_EQ(send({"ok", "err p.c:1:2: runtime error: overflow", "ok", "ok"}),
            (Texts{"accept", "crash: UndefinedBehaviorSanitizer: undefined-behavior", "accept", "accept"}));
}

TEST_F(Bursts, ACrashThatEarlierInputsLedUpToIsNotLost) {
  EXPECT_EQ(send(Texts(12, "ok")), Texts(12, "accept"));
  EXPECT_EQ(send({"ok", "tire", "ok"}), (Texts{"accept", "crash: SIGKILL", "accept"}));
}

TEST_F(Bursts, NorIsSuchAnExitOrHang) {
  EXPECT_EQ(send(Texts(12, "ok")), Texts(12, "accept"));
  EXPECT_EQ(send({"ok", "flag", "ok"}), (Texts{"accept", "crash: exit code 7", "accept"}));
  EXPECT_EQ(send(Texts(12, "ok")), Texts(12, "accept"));
  EXPECT_EQ(send({"ok", "doze", "ok"}, Seconds(0.5)), (Texts{"accept", "hang", "accept"}));
}

TEST_F(Bursts, NorAWrongAnswerThatDoesNotRecur) {
  EXPECT_EQ(send(Texts(12, "ok")), Texts(12, "accept"));
  EXPECT_EQ(send({"sour", "ok", "no x"}), (Texts{"reject", "accept", "reject: not x"}));
}

TEST_F(Bursts, NorACrashWhileAnInputIsHeardAgain) {
  EXPECT_EQ(send(Texts(12, "ok")), Texts(12, "accept"));
  EXPECT_EQ(send({"grumble", "ok", "no x"}), (Texts{"crash: SIGKILL", "accept", "reject: not x"}));
}

TEST_F(Bursts, NorOneThatSharesItsBurstWithAnother) {
  EXPECT_EQ(send(Texts(12, "ok")), Texts(12, "accept"));
  EXPECT_EQ(send({"tire", "ok", "fail"}), (Texts{"crash: SIGKILL", "accept", "crash: exit code 7"}));
}

TEST_F(Bursts, AParserMayLeaveAfterAnAnswerWithInputsInItsBuffer) {
  EXPECT_EQ(send({"ok", "ok"}), Texts(2, "accept"));
  EXPECT_EQ(send({"ok", "leave", "ok", "skip"}), (Texts{"accept", "accept", "accept", "skip"}));
}

TEST_F(Bursts, AParserThatDropsWhatItReadsAheadIsNotBlamed) {
  command.words.back() = "open(0, 'rb', closefd=False)";
  EXPECT_EQ(send({"ok", "skip", "ok", "ok"}), (Texts{"accept", "skip", "accept", "accept"}));
  for (int left = 40; left > 0; --left) {
    send({"ok"});
  }
  EXPECT_EQ(sender.room(), 1U);
}

TEST_F(Bursts, ASecondAnswerIsNotTakenForTheNextInputs) {
  EXPECT_EQ(send({"twice", "ok", "ok", "skip"}), (Texts{"accept", "accept", "accept", "skip"}));
  EXPECT_FALSE(judge.takes_bursts());
}

TEST_F(Bursts, FullPipesInBothDirectionsStopNothing) {
  send({"ok", "ok"});  // The first burst has a short limit.
  Texts texts;
  for (std::size_t index = 0; index < 40; ++index) {
    texts.push_back((index % 2 == 0 ? "out " : "err ") + std::string(index % 3 == 0 ? 200'000 : 5'000, 'x'));
  }
  EXPECT_EQ(send(texts), Texts(40, "accept"));
  EXPECT_EQ(hearings("out"), 20);
}

TEST_F(Bursts, APatternCountsForTheInputThatPrintedIt) {
  command.is_skipping_output = [](std::string_view output) { return output.starts_with("undeclared"); };
  command.rejecting_texts = {"error"};
  pass_probation();
  EXPECT_EQ(send({"ok", "out undeclared", "ok", "ok", "after error", "ok", "ok", "after undeclared"}),
            (Texts{"accept", "skip", "accept", "accept", "reject: error", "accept", "accept", "skip"}));
  EXPECT_EQ(send({"err chatter", "ok", "err undeclared", "ok"}),
            (Texts{"accept", "accept", "skip", "accept"}));
}

TEST_F(Bursts, ARoundTripTakesNone) {
  EXPECT_TRUE(judge.takes_bursts());
  EXPECT_FALSE(
      Judge(oracle, {.parser = [this] { return make_target(command, "", stop); }, .is_round_trip = true})
          .takes_bursts());
}

}  // namespace
}  // namespace gramprobe::testing
