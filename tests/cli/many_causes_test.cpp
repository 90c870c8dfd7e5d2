// Grammars with more ambiguities than a report lists: "new" and "gone" must not be read off two such lists.

#include <tuple>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

/// 21 short ambiguities, and then `Last`.
std::string crowded(std::string_view last) {
  std::string start = "S -> last Last";
  std::string rules;
  for (int index = 0; index < 21; ++index) {
    start += fmt::format(" | k{0} R{0}", index);
    rules += fmt::format("R{} -> x x | Pair\n", index);
  }
  return fmt::format("{}\n{}Pair -> x x\n{}\n", start, rules, last);
}

constexpr std::string_view kLongOverlap = "Last -> Name | Ref\nRef -> Name\nName -> id id id id";
constexpr std::string_view kShortOverlap = "Last -> Name | Ref\nRef -> Name\nName -> id id id id | to";
constexpr std::string_view kNoOverlap = "Last -> Name\nName -> id id id id";

class ManyCauses : public ::testing::Test {
 protected:
  Outcome diff(std::string_view before, std::string_view after) {
    return run_gramprobe({"diff", folder.write("old.bnf", crowded(before)),
                          folder.write("new.bnf", crowded(after)), "--require", "none,unambiguous"});
  }

  Outcome check(const std::string& grammar, const char* option, const char* effort = "0.2") {
    return run_gramprobe({"check", folder.write("g.bnf", grammar), option, folder.path("baseline.json"),
                          "--require", "unambiguous", "--effort", effort});
  }

  ScratchFolder folder;
};

TEST_F(ManyCauses, AnOldOneThatComesToLightIsNeitherNewNorGone) {
  EXPECT_THAT(diff(kLongOverlap, kShortOverlap).out, HasSubstr("0 new, 0 gone"));
  EXPECT_THAT(diff(kShortOverlap, kLongOverlap).out, HasSubstr("0 new, 0 gone"));
}

TEST_F(ManyCauses, ANewOneIsFoundBehindThem) {
  EXPECT_THAT(diff(kNoOverlap, kLongOverlap).out, HasSubstr("1 new, 0 gone"));
  EXPECT_THAT(diff(kLongOverlap, kNoOverlap).out, HasSubstr("0 new, 1 gone"));
}

TEST_F(ManyCauses, ANewOneFailsABaseline) {
  check(crowded(kNoOverlap), "--write-baseline");
  const Outcome outcome = check(crowded(kLongOverlap), "--baseline");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, HasSubstr("`Last` is ambiguous"));
}

TEST_F(ManyCauses, AnOldOneThatComesToLightPassesABaseline) {
  check(crowded(kLongOverlap), "--write-baseline");
  const Outcome outcome = check(crowded(kShortOverlap), "--baseline");
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_THAT(outcome.out, Not(HasSubstr("stale")));
}

TEST_F(ManyCauses, ABaselineHoldsWhateverEachSearchMeets) {
  const std::string grammar = crowded(kLongOverlap);
  const Outcome lazy = check(grammar, "--write-baseline", "0.0002");
  ASSERT_THAT(lazy.out, Not(HasSubstr("22 causes")));
  EXPECT_EQ(check(grammar, "--baseline").exit_code, 0);
  check(grammar, "--write-baseline");
  EXPECT_THAT(check(grammar, "--baseline", "0.0002").out, Not(HasSubstr("stale")));
}

TEST_F(ManyCauses, OneWhoseEntryWasRemovedFails) {
  check(crowded(kLongOverlap), "--write-baseline");
  run_script(folder, "sed -i '/R10 -> /d' baseline.json");
  EXPECT_THAT(check(crowded(kLongOverlap), "--baseline").out, HasSubstr("`R10` is ambiguous"));
}

TEST_F(ManyCauses, ThoseThatWereIgnoredWereNotAccepted) {
  std::ignore =
      run_gramprobe({"check", folder.write("g.bnf", crowded(kNoOverlap)), "--require", "unambiguous",
                     "--ignore", "ambiguity", "--write-baseline", folder.path("baseline.json")});
  EXPECT_EQ(check(crowded(kNoOverlap), "--baseline").exit_code, 1);
}

TEST_F(ManyCauses, ABaselineWithoutDigestsStillPassesAndSaysWhatItCannotSee) {
  const auto report = nlohmann::json::parse(
      run_on(crowded(kLongOverlap), {"check", "--require", "unambiguous", "--format", "sarif"}).out);
  nlohmann::json baseline{{"gramprobe_baseline", 1}};
  for (const nlohmann::json& result : report.at("runs").at(0).at("results")) {
    baseline["findings"].push_back({{"grammar", "g.bnf"},
                                    {"code", result.at("ruleId")},
                                    {"subject", result.at("partialFingerprints").at("subject/v1")}});
  }
  folder.write("baseline.json", baseline.dump());
  const Outcome outcome = check(crowded(kLongOverlap), "--baseline", "1");
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_THAT(outcome.out, HasSubstr("write the baseline again"));
}

}  // namespace
}  // namespace gramprobe::testing
