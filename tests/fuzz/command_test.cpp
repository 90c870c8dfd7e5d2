#include <filesystem>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::MatchesRegex;
using ::testing::UnorderedElementsAre;
using Arguments = std::vector<std::string>;

class FuzzRun : public ::testing::Test {
 protected:
  testing::Outcome fuzz(const std::string& grammar, const Arguments& options, const Arguments& command) {
    Arguments all{"fuzz", grammar, "--count", "200", "--jobs", "1", "--out", folder.path("out")};
    all.insert(all.end(), options.begin(), options.end());
    all.emplace_back("--");
    all.insert(all.end(), command.begin(), command.end());
    return run_gramprobe(all);
  }

  /// On a grammar and its parser from tests/fuzz/faults.
  testing::Outcome fault(const std::string& grammar, Arguments options = {},
                         const std::string& argument = "") {
    const std::filesystem::path path = project_path("tests/fuzz/faults/" + grammar);
    options.emplace_back("--batch");
    return fuzz(path, options, {"python3", path.parent_path() / "parser.py", argument});
  }

  nlohmann::json findings_of(const std::string& grammar, Arguments options = {}) {
    options.insert(options.end(), {"--format", "json"});
    return nlohmann::json::parse(fault(grammar, options).out)["findings"];
  }

  static Arguments texts_of(const nlohmann::json& findings) {
    Arguments texts;
    std::ranges::for_each(findings, [&](const nlohmann::json& finding) { texts.push_back(finding["text"]); });
    return texts;
  }

  /// A silent batch parser for lists of the words that `pattern` matches, which prints `printed` of each.
  Arguments parser_of(const std::string& pattern, const std::string& printed = "s") {
    const std::string program = fmt::format(R"py(import re, sys
while n := sys.stdin.buffer.readline():
    s = sys.stdin.buffer.read(int(n)).decode()
    print({} + "\naccept" if re.fullmatch(r"(({}) ; )+", " ".join(s.split()) + " ") else "reject", flush=True)
)py",
                                            printed, pattern);
    return {"python3", folder.write(fmt::format("parser{}.py", ++parsers), program)};
  }

  testing::Outcome fuzz_words(Arguments options, const std::string& pattern,
                              const std::string& printed = "s") {
    options.insert(options.end(), {"--batch", "--length", "..12"});
    return fuzz(words, options, parser_of(pattern, printed));
  }

  ScratchFolder folder;
  int parsers = 0;
  std::string words = folder.write("g.bnf", "S -> W ';' | W ';' S\nW -> 'a' | 'b' | 'c' | 'd'\n");
  std::string baseline = folder.path("baseline.json");
};

TEST_F(FuzzRun, InputsInFlightChangeNoFinding) {
  const auto output_with = [&](const std::string& reader, const std::string& jobs) {
    const std::string program = fmt::format(R"py(import re, sys
while n := (stream := {}).readline():
    s = "".join(stream.read(int(n)).decode().split())
    if s.startswith("d;d;d;c"): sys.exit(9)
    if "a;a;b" in s: print("undeclared")
    print("accept" if re.fullmatch("([a-d];)+", s) and "c;b;a;c" not in s else "reject", flush=True)
)py",
                                            reader);
    std::filesystem::remove_all(folder.path("out"));
    return run_gramprobe({"fuzz", words, "--batch", "--count", "2000", "--length", "..24", "--jobs", jobs,
                          "--skip-output", "undeclared", "--out", folder.path("out"), "--", "python3", "-S",
                          folder.write("parser.py", program)})
        .out;
  };
  // This parser drops what it reads ahead, so it gets one input at a time.
  const std::string one_at_a_time = output_with("open(0, 'rb', closefd=False)", "1");
  EXPECT_THAT(one_at_a_time, HasSubstr("error[crash]"));
  EXPECT_THAT(one_at_a_time, HasSubstr("error[rejects-valid]"));
  EXPECT_THAT(one_at_a_time, HasSubstr("skipped"));
  EXPECT_EQ(output_with("sys.stdin.buffer", "1"), one_at_a_time);
  EXPECT_EQ(output_with("sys.stdin.buffer", "3"), one_at_a_time);
}

TEST_F(FuzzRun, ShrinkingDoesNotSlipToAnotherMessage) {
  EXPECT_THAT(texts_of(findings_of("shrink-changes-cause/g.bnf")), UnorderedElementsAre("break", "goto a"));
}

TEST_F(FuzzRun, AlternativesThatShareACauseAreOneFinding) {
  const nlohmann::json findings = findings_of("one-cause-many-findings/g.bnf");
  ASSERT_EQ(findings.size(), 1U);
  EXPECT_EQ(findings[0]["also"].size(), 11U);
}

TEST_F(FuzzRun, NearMissesHaveCharactersThatTheGrammarNeverNames) {
  EXPECT_THAT(texts_of(findings_of("no-foreign-characters/g.abnf")),
              ElementsAre(MatchesRegex("\"[\x01-\x1F]\"")));
}

TEST_F(FuzzRun, ShrinkingKeepsTheSpacing) {
  EXPECT_THAT(texts_of(findings_of("tight-ignored/g.bnf", {"--spacing", "tight"})),
              ElementsAre(MatchesRegex("[01]{9}\\.[01]")));
}

TEST_F(FuzzRun, NoVerticalTabIsWrittenUnlessTheGrammarHasOne) {
  EXPECT_THAT(texts_of(findings_of("vertical-tab/g.ebnf")), ElementsAre());
}

TEST_F(FuzzRun, OnlyARuleThatTheInputUsesIsBlamed) {
  EXPECT_THAT(fault("blame-unrelated-rule/g.abnf").out,
              AllOf(HasSubstr("at fault, in `hour`"), HasSubstr("\n1 finding in")));
}

TEST_F(FuzzRun, ACheckOfMeaningCanBeSkipped) {
  const std::string grammar = "no-skip-verdict/g.bnf";
  const testing::Outcome answered = fault(grammar, {}, "skip");
  EXPECT_EQ(answered.exit_code, 0);
  EXPECT_THAT(answered.out, HasSubstr(" skipped ("));
  EXPECT_THAT(fault(grammar, {}, "reject").out, HasSubstr("--skip-output 'not declared'"));
  EXPECT_EQ(fault(grammar, {"--skip-output", "^x .* declared$"}, "reject").exit_code, 0);
  EXPECT_EQ(fault(grammar, {"--skip-output", "("}).exit_code, 2);
  EXPECT_EQ(fuzz(words, {"--skip-exit", "1"}, {"false"}).exit_code, 3);
}

TEST_F(FuzzRun, RealSanitizersAreHeard) {
  const std::string source = project_path("tests/fuzz/faults/sanitizer/");
  for (const auto& [compiler, sanitizers, bug] :
       {std::tuple("gcc", "undefined", "ub"), {"clang", "address,undefined", "ubleak"}}) {
    ASSERT_EQ(run_command({compiler, fmt::format("-fsanitize={}", sanitizers), "-o", folder.path("p"),
                           source + "parser.c"})
                  .exit_code,
              0);
    std::filesystem::create_directory(folder.path("out"));
    folder.write("out/crash-00000000", bug == std::string("ub") ? "((a))" : "((");
    EXPECT_THAT(
        fuzz(source + "g.bnf", {"--max-findings", "1", "--shard", "1/200"}, {folder.path("p"), bug}).out,
        HasSubstr("crashes (UndefinedBehaviorSanitizer"));
  }
}

TEST_F(FuzzRun, ABaselineAcceptsItsCausesOnAnySeedAndNoOthers) {
  EXPECT_EQ(fuzz_words({"--write-baseline", baseline}, "a|b|c").exit_code, 0);
  const testing::Outcome same = fuzz_words({"--baseline", baseline, "--seed", "7"}, "a|b|c");
  EXPECT_EQ(same.exit_code, 0);
  EXPECT_THAT(same.out, HasSubstr("1 accepted finding"));
  EXPECT_FALSE(std::filesystem::exists(folder.path("out")));
  EXPECT_THAT(fuzz_words({"--baseline", baseline}, "a|b|c|d").out, HasSubstr("warning[stale-baseline]"));
  EXPECT_THAT(fuzz_words({"--baseline", baseline}, "a|b").out, HasSubstr("rejects `c ;`"));
  EXPECT_EQ(fuzz_words({"--baseline", baseline}, "a").exit_code, 1);
}

TEST_F(FuzzRun, CheckAndFuzzShareABaseline) {
  EXPECT_EQ(fuzz_words({"--write-baseline", baseline}, "a|b|c").exit_code, 0);
  EXPECT_EQ(run_gramprobe({"check", words, "--write-baseline", baseline}).exit_code, 0);
  EXPECT_EQ(fuzz_words({"--baseline", baseline}, "a|b|c").exit_code, 0);
  EXPECT_EQ(fuzz_words({"--write-baseline", baseline}, "a|b|c").exit_code, 0);
  EXPECT_EQ(run_gramprobe({"check", words, "--baseline", baseline}).exit_code, 0);
  EXPECT_EQ(fuzz_words({"--write-baseline", words}, "a|b|c").exit_code, 2);
}

TEST_F(FuzzRun, SavedFindingsAreTriedFirstUntilTheyAreFixed) {
  std::filesystem::create_directory(folder.path("out"));
  folder.write("out/rejects-valid-27f1cae4", "d ;");
  EXPECT_THAT(fuzz_words({"--weight", "'d'=0"}, "a|b|c").out, HasSubstr("rejects `d ;`"));
  const testing::Outcome fixed = fuzz_words({}, "a|b|c|d");
  EXPECT_EQ(fixed.exit_code, 0);
  EXPECT_THAT(fixed.out, HasSubstr("note[fixed]: the `rejects-valid` on `d ;` is fixed"));
}

TEST_F(FuzzRun, FindingsComeInTheFormatsOfCi) {
  const auto report = [&](const char* format) { return fuzz_words({"--format", format}, "a|b|c").out; };
  EXPECT_EQ(nlohmann::json::parse(report("sarif"))["runs"][0]["results"][0]["ruleId"], "rejects-valid");
  EXPECT_THAT(report("github"), HasSubstr("g.bnf,line=2,"));
  EXPECT_THAT(report("junit"), HasSubstr("<failure type=\"rejects-valid\""));
  EXPECT_THAT(report("markdown"), HasSubstr("**failed: 1 error**"));
}

TEST_F(FuzzRun, AReferenceSaysWhoStandsAlone) {
  const std::string out =
      fuzz_words({"--format", "json", "--reference", "python3 " + parser_of("a|b|c").back()}, "a|b").out;
  std::map<std::string, std::string> alone;
  for (const nlohmann::json report = nlohmann::json::parse(out);
       const nlohmann::json& finding : report["findings"]) {
    alone[finding["text"]] = finding["alone"];
  }
  EXPECT_EQ(alone, (std::map<std::string, std::string>{{"c ;", "parser"}, {"d ;", "grammar"}}));
}

TEST_F(FuzzRun, ARoundTripMustBeValidAndStable) {
  const auto with = [&](const char* printed) { return fuzz_words({"--round-trip"}, "a|b|c|d", printed); };
  EXPECT_EQ(with("s.strip()").exit_code, 0);
  EXPECT_THAT(with("s.strip().replace('d', '')").out, HasSubstr("prints `d ;` as ` ;\\n`, which is invalid"));
  EXPECT_THAT(with("s.strip().replace('b', 'b ; a')").out,
              HasSubstr("which changes when it is printed again"));
}

}  // namespace
}  // namespace gramprobe::testing
