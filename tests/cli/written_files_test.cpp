// What becomes of a file that the program replaces.

#include <gmock/gmock.h>
#include <unistd.h>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;

class WrittenFiles : public ::testing::Test {
 protected:
  /// `fix` in the script rewrites g.bnf.
  Outcome run(const std::string& script) {
    return run_script(
        folder,
        "echo 'S -> a b | a c' >g.bnf; fix() { gramprobe fix --in-place \"${1:-g.bnf}\"; }\n" + script);
  }

  ScratchFolder folder;
};

TEST_F(WrittenFiles, KeepTheirOwnerAndMode) {
  if (geteuid() != 0) {
    GTEST_SKIP() << "only root can give a file away";
  }
  EXPECT_EQ(run("chown 1234:5678 g.bnf; chmod 2750 g.bnf; fix; stat -c '%u %g %a' g.bnf; wc -l <g.bnf").out,
            "1234 5678 2750\n2\n");
}

TEST_F(WrittenFiles, KeepTheirHardLinks) {
  EXPECT_THAT(run("ln g.bnf other; fix; cat other").out, HasSubstr("S' -> b | c"));
}

TEST_F(WrittenFiles, AreMadeAtTheEndOfADanglingLink) {
  EXPECT_THAT(
      run("ln -s real.json link.json; gramprobe check g.bnf --write-baseline link.json; cat real.json").out,
      HasSubstr("ll1-conflict"));
}

TEST_F(WrittenFiles, AreRefusedIfReadOnly) {
  const Outcome outcome = run("chmod 444 g.bnf; fix || echo $?; cat g.bnf");
  EXPECT_EQ(outcome.out, "2\nS -> a b | a c\n");
  EXPECT_THAT(outcome.err, HasSubstr("Permission denied"));
}

TEST_F(WrittenFiles, StayWholeIfThereIsNoRoom) {
  EXPECT_EQ(run("ln g.bnf other; (ulimit -f 0; fix) || echo $?; cat other; ls -A | wc -l").out,
            "2\nS -> a b | a c\n3\n");
}

TEST_F(WrittenFiles, ThatAreOpenDescriptorsAreWrittenAndNotReplaced) {
  const Outcome outcome = run(
      "echo first >log; ln -s /dev/stdout out; gramprobe check g.bnf --write-baseline out >>log; cat log");
  EXPECT_THAT(outcome.out, ::testing::ContainsRegex("^first.*gramprobe_baseline.*passed"));
}

TEST_F(WrittenFiles, ThatAreNoBaselineAreNotOverwrittenThroughADescriptor) {
  EXPECT_EQ(run("echo precious >p; gramprobe check g.bnf --write-baseline /dev/fd/3 3<p || cat p").out,
            "precious\n");
}

// strace cannot follow a program whose leak checker traces it too.
#ifndef GRAMPROBE_SANITIZED
TEST_F(WrittenFiles, AreSyncedBeforeTheRename) {
  EXPECT_THAT(
      run("strace -o calls -e trace=fsync,fdatasync,/rename gramprobe fix --in-place g.bnf; cat calls").out,
      ::testing::ContainsRegex("sync.*rename"));
}

TEST_F(WrittenFiles, LeaveNoTemporaryFileAfterASignal) {
  for (const std::string signal : {"TERM", "INT", "KILL"}) {
    const Outcome outcome = run("strace -o calls -e inject=/chmod:signal=" + signal +
                                " gramprobe fix --in-place g.bnf || echo ended; LC_ALL=C ls -A");
    EXPECT_EQ(outcome.out, "ended\n.gitconfig\ncalls\ng.bnf\n") << signal;
  }
}
#endif

}  // namespace
}  // namespace gramprobe::testing
