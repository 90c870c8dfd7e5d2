#include "gramprobe/fuzz/target.hpp"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <poll.h>
#include <sys/stat.h>

#include "gramprobe/fuzz/message.hpp"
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
  EXPECT_EQ(react({{"cat"}}, "==71==ERROR: at 0x7f\nSUMMARY: AddressSanitizer: SEGV\nShadow bytes\n").output,
            "SUMMARY: AddressSanitizer: SEGV");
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

Reaction react_to_report(const std::string& report) {
  return react({script("cat >&2")}, report);
}

TEST(Target, EverySanitizerIsHeardAndALeakHidesNone) {
  const std::string leak =
      "==1==ERROR: LeakSanitizer: detected\nSUMMARY: AddressSanitizer: 40 byte(s) leaked in 1 "
      "allocation(s).\n";
  EXPECT_EQ(react_to_report(leak).kind, Kind::Accepted);
  const Reaction undefined = react_to_report("src/p.c:12:7: runtime error: signed integer overflow\n" + leak);
  EXPECT_EQ(undefined.manner, "UndefinedBehaviorSanitizer: undefined-behavior");
  EXPECT_EQ(undefined.frames, "p.c:12:7");
  EXPECT_EQ(react_to_report("SUMMARY: ThreadSanitizer: data race p.c:3 in f\n").manner,
            "ThreadSanitizer: data race");
  EXPECT_EQ(react_to_report("input.lua:1:2: runtime error: nil value\n").kind, Kind::Accepted);
}

TEST(Target, ACrashIsKnownByItsInnermostFunctions) {
  EXPECT_EQ(
      top_frames(
          "    #0 0x1 in __asan_memcpy (/p+0x1)\n    #1 0x2 in name(char*) p.c:7\n    #2 0x3 in list p.c:9\n"
          "    #3 0x4 in main p.c:20\n"),
      "name, called by list");
  EXPECT_EQ(top_frames("Traceback\n  File \"p\", line 1, in main\n  File \"p\", line 2, in list\n  File "
                       "\"p\", line 3, in name\n"),
            "name, called by list");
  EXPECT_EQ(top_frames("AddressSanitizer: stack-overflow\n    #0 0x2 in name p.c:7\n"), "");
}

TEST(Target, TheGistOfAMessageHasNothingOfTheInput) {
  EXPECT_EQ(gist_of("3:14: label 'x' is not defined", "goto x", {}), "label not defined");
  EXPECT_EQ(gist_of("can't use foo near 'a'b' at 0x1f, before end", "foo a'b end", {"end"}),
            "can use near before end");
  EXPECT_EQ(longest_phrase("Cannot overwrite value", "Cannot overwrite a value"), "Cannot overwrite");
}

TEST(Target, BeingKilledIsNoRejection) {
  EXPECT_EQ(react({script("kill -KILL $$")}).manner, "SIGKILL");
  EXPECT_EQ(react({script("exit 137")}).manner, "SIGKILL");
}

TEST(Target, AnInputCanBeSkipped) {
  EXPECT_EQ(react({.words = script("exit 9"), .skipping_codes = {9}}).kind, Kind::Skipped);
  const auto is_semantic = [](std::string_view output) { return output.starts_with("undeclared"); };
  EXPECT_EQ(react({.words = script("echo undeclared; exit 1"), .is_skipping_output = is_semantic}).kind,
            Kind::Skipped);
  EXPECT_EQ(react({.words = script("echo undeclared; exit 139"), .is_skipping_output = is_semantic}).kind,
            Kind::Crashed);
}

TEST(Target, OutputIsMatchedInTheMiddleOfAFloodAndAfterTheExit) {
  const std::string flood = "head -c 3000000 /dev/zero";
  EXPECT_EQ(react({.words = script(flood + "; echo error; " + flood), .rejecting_texts = {"error"}}).kind,
            Kind::Rejected);
  EXPECT_EQ(
      react({.words = script("(head -c 200000 /dev/zero; echo error) &"), .rejecting_texts = {"error"}}).kind,
      Kind::Rejected);
}

TEST(Target, ABatchProgramCanOpenItsInputByName) {
  EXPECT_EQ(
      react({.words = script("while read n; do echo skip; done </dev/stdin"), .is_batch = true}, "").kind,
      Kind::Skipped);
}

TEST(Target, ACommandLineIsSplitAsAShellWould) {
  EXPECT_EQ(command_words(R"( a 'b c'"\"d" e\ f "" $x)"),
            (std::vector<std::string>{"a", "b c\"d", "e f", "", "$x"}));
  EXPECT_THROW(std::ignore = command_words("a 'b"), InputError);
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
