#include "gramprobe/fuzz/target.hpp"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <poll.h>
#include <sys/stat.h>

#include "gramprobe/fuzz/process.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "support/paths.hpp"

namespace gramprobe::testing {
namespace {

using Kind = Reaction::Kind;

const std::atomic<bool> kNeverStop = false;
constexpr Seconds kPlenty{60};

Reaction react(const TargetCommand& command, std::string_view text = "x", Seconds limit = kPlenty) {
  return make_target(command, "", kNeverStop)->run(text, limit);
}

std::vector<std::string> script(std::string text) {
  return {"sh", "-c", std::move(text)};
}

TEST(Target, TheInputComesOnStandardInputOrAsAFile) {
  EXPECT_EQ(react({{"cat"}}, "$(a) 'b'").output, "$(a) 'b'");
  EXPECT_EQ(react({{"dd", "status=none", "if=@@"}}, "text").output, "text");
}

TEST(Target, TheOutputKeptIsTheLineThatSaysMostAndNamesNoTemporaryFile) {
  EXPECT_EQ(react({{"echo", "@@.c:1: error"}}).output, "@@:1: error");
  EXPECT_EQ(react({{"cat"}}, "\nfirst\nsecond\n").output, "first");
  EXPECT_EQ(react({{"cat"}}, "Traceback (most recent call last):\n  File\nIndexError\n").output,
            "IndexError");
  EXPECT_EQ(react({{"cat"}}, "==71==ERROR: at 0x7f\nSUMMARY: in f\nShadow bytes\n").output, "SUMMARY: in f");
}

TEST(Target, OptionsSayHowAParserSignalsErrors) {
  EXPECT_EQ(react({script("exit 3")}).kind, Kind::Rejected);
  EXPECT_EQ(react({.words = script("exit 3"), .accepting_codes = {3}}).kind, Kind::Accepted);
  EXPECT_EQ(react({.words = script("exit 3"), .crashing_codes = {3}}).kind, Kind::Crashed);
  EXPECT_EQ(react({.words = script("echo 1 error"), .rejecting_texts = {"error"}}).kind, Kind::Rejected);
  EXPECT_EQ(react({.words = script("echo oh >&2"), .rejects_on_stderr = true}).kind, Kind::Rejected);
}

TEST(Target, SignalsAndSanitizerReportsAreCrashes) {
  EXPECT_EQ(react({script("kill -TERM $$")}).manner, "signal 15");
  EXPECT_EQ(react({script("exit 139")}).manner, "SIGSEGV");
  EXPECT_EQ(react({script("echo 'SUMMARY: AddressSanitizer: stack-overflow in f' >&2; exit 1")}).manner,
            "AddressSanitizer: stack-overflow");
}

TEST(Target, AProgramThatIsMissingIsAnError) {
  EXPECT_THROW(react({{"./no such parser"}}), InputError);
}

TEST(Target, AFloodOfOutputIsAHangAndNoMore) {
  EXPECT_EQ(react({{"yes"}}, "", Seconds(0.05)).kind, Kind::Hung);
}

TEST(Target, WhatTheParserStartedEndsWithIt) {
  const ScratchFolder folder;
  const std::string pipe = folder.path("pipe");
  ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
  const Descriptor reader(open(pipe.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  EXPECT_EQ(react({{"sh", "-c", "exec 3>\"$0\"; sleep 100 &", pipe}}).kind, Kind::Accepted);
  pollfd closing{reader.number(), POLLIN, 0};
  EXPECT_EQ(poll(&closing, 1, 30'000), 1);
  EXPECT_NE(closing.revents & POLLHUP, 0);
}

TEST(Target, ABatchProgramIsStartedAgainAfterACrash) {
  const TargetCommand command{.words = script(R"(while read n; do case $(dd bs=1 count=$n 2>/dev/null) in
                                                   ok) echo chatter; echo accept;; die) exit 7;; *) echo reject;; esac; done)"),
                              .is_batch = true};
  const auto target = make_target(command, "ok", kNeverStop);
  EXPECT_EQ(target->run("a\nb", kPlenty).kind, Kind::Rejected);
  EXPECT_EQ(target->run("die", kPlenty).manner, "exit code 7");
  EXPECT_EQ(target->run("ok", kPlenty).kind, Kind::Accepted);
  EXPECT_THROW(react({.words = {"true"}, .is_batch = true}), InputError);
}

TEST(Target, ABatchProgramMayExitAfterAnAnswer) {
  const TargetCommand command{
      .words = script("while read n; do read text; [ $text = ok ] || break; echo accept; done; echo reject"),
      .is_batch = true};
  const auto target = make_target(command, "ok\n", kNeverStop);
  EXPECT_EQ(target->run("no\n", kPlenty).kind, Kind::Rejected);
  EXPECT_EQ(target->run("ok\n", kPlenty).kind, Kind::Accepted);
}

TEST(Target, ABatchProgramMayExitAfterEachAnswer) {
  const TargetCommand command{.words = script("read n; read text; echo accept"), .is_batch = true};
  const auto target = make_target(command, "ok\n", kNeverStop);
  EXPECT_EQ(target->run("ok\n", kPlenty).kind, Kind::Accepted);
  EXPECT_EQ(target->run("ok\n", kPlenty).kind, Kind::Accepted);
}

TEST(Target, AReplayCommandIsSafeToPaste) {
  EXPECT_EQ(TargetCommand({{"my parser", "$x's", "--in=@@"}}).replay("a;b", 1),
            R"('my parser' '$x'\''s' '--in=a;b')");
  EXPECT_EQ(TargetCommand({{"./p"}}).replay("f", 1), "./p < f");
}

}  // namespace
}  // namespace gramprobe::testing
