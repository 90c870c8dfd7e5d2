#include "gramprobe/fuzz/fuzz.hpp"

#include <set>
#include <sstream>
#include <thread>

#include <gtest/gtest.h>

#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/fuzz_report.hpp"
#include "support/paths.hpp"

namespace gramprobe::testing {
namespace {

using Kind = Reaction::Kind;

/// Gets a text and the right reaction to it.
using Behaviour = std::function<Kind(std::string_view, Kind)>;

class FakeParser : public Target {
 public:
  FakeParser(const Oracle& oracle, const Behaviour& behaviour) : oracle_(oracle), behaviour_(behaviour) {}

  Reaction run(std::string_view text, Seconds /*limit*/) override {
    return {behaviour_(text, oracle_.judge_text(text) == Validity::Valid ? Kind::Accepted : Kind::Rejected)};
  }

 private:
  const Oracle& oracle_;
  const Behaviour& behaviour_;
};

class Fuzz : public ::testing::Test {
 protected:
  FuzzResult run(const Behaviour& behaviour, const FuzzOptions& options = {}, InputMix mix = {}) {
    const Contest contest{[&] { return std::make_unique<FakeParser>(oracle, behaviour); }};
    return fuzz(FuzzInputs(generator, mix, 1), contest, options, stop);
  }

  /// All that the user sees, as text and as JSON.
  std::string output_with(unsigned jobs, const Behaviour& behaviour, FuzzOptions options, InputMix mix) {
    options.effort.jobs = jobs;
    options.hang_limit = Seconds(2);
    const FuzzResult result = run(behaviour, options, mix);
    EXPECT_FALSE(result.findings.empty());
    const TargetCommand command{{"parser"}};
    const FuzzReport report(oracle, command, result, folder.path());
    std::ostringstream out;
    report.write(out, "text", {});
    report.write(out, "json", {});
    return out.str();
  }

  void expect_one_output(const Behaviour& behaviour, const FuzzOptions& options, InputMix mix = {}) {
    const std::string alone = output_with(1, behaviour, options, mix);
    EXPECT_EQ(output_with(2, behaviour, options, mix), alone);
    EXPECT_EQ(output_with(7, behaviour, options, mix), alone);
  }

  [[nodiscard]] bool has(std::string_view text, std::string_view tokens) const {
    return shown_tokens(oracle.grammar(), oracle.lexicon().scan(text).tokens).find(tokens) !=
           std::string::npos;
  }

  /// Rejects `null`, and lets an array end with a comma.
  Behaviour two_bugs = [this](std::string_view text, Kind right) {
    if (has(text, "null")) {
      return Kind::Rejected;
    }
    Sentence tokens = oracle.lexicon().scan(text).tokens;
    for (std::size_t position = 2; position < tokens.size(); ++position) {
      if (shown_tokens(oracle.grammar(), Tokens(tokens).subspan(position - 1, 2)) == "',' ']'" &&
          !has(text, "'[' ','")) {
        tokens.erase(tokens.begin() + static_cast<std::ptrdiff_t>(position) - 1);
        return oracle.judge(tokens) == Validity::Valid ? Kind::Accepted : right;
      }
    }
    return right;
  };

  Oracle oracle{load_language(project_path("corpus/json.g4"))};
  Generator generator{oracle, {.spacings = safe_spacings(oracle.language())}};
  std::atomic<bool> stop = false;
  ScratchFolder folder;
};

TEST_F(Fuzz, TwoBugsGiveTwoShrunkFindingsThatNameTheirRules) {
  const FuzzResult result = run(two_bugs);
  std::set<std::string> found;
  for (const FuzzFinding& finding : result.findings) {
    found.insert(std::string(name_of(code_of(finding.symptom().failure))) + " " + finding.text + " " +
                 rule_name(oracle.grammar(), oracle.grammar().lhs(finding.blame.suspect.value())));
  }
  EXPECT_EQ(result.findings.size(), 2U);
  EXPECT_EQ(found, (std::set<std::string>{"accepts-invalid [ \"a\" , ] array", "rejects-valid null value"}));
}

TEST_F(Fuzz, AnyNumberOfThreadsGivesTheSameOutput) {
  expect_one_output(two_bugs, {.count = 600});
  expect_one_output(two_bugs, {.count = 600, .shard = {1, 3}}, {.misspells = true});
  expect_one_output(two_bugs, {.most_findings = 1});
}

TEST_F(Fuzz, CrashesAndHangsAreTheSameOnAnyNumberOfThreads) {
  const Behaviour crashes_and_hangs = [&](std::string_view text, Kind right) {
    if (has(text, "null")) {
      return Kind::Hung;
    }
    return has(text, "true") ? Kind::Crashed : right;
  };
  expect_one_output(crashes_and_hangs, {.count = 600});
}

TEST_F(Fuzz, ATimeoutThatOnlyCrowdingCausedChangesNothing) {
  const std::thread::id first = std::this_thread::get_id();
  const Behaviour starves = [&](std::string_view text, Kind right) {
    return std::this_thread::get_id() == first ? two_bugs(text, right) : Kind::Hung;
  };
  expect_one_output(starves, {.count = 600});
}

TEST_F(Fuzz, ShardsTogetherSendWhatOneRunSends) {
  std::set<std::string> sent;
  const Behaviour record = [&](std::string_view text, Kind right) {
    sent.emplace(text);
    return right;
  };
  EXPECT_TRUE(run(record, {.count = 100}).findings.empty());
  const std::set<std::string> whole = std::exchange(sent, {});
  std::uint64_t count = 0;
  for (std::uint64_t index = 0; index < 3; ++index) {
    const FuzzResult result = run(record, {.count = 100, .shard = {index, 3}});
    count += result.valid + result.invalid;
  }
  EXPECT_EQ(sent, whole);
  EXPECT_EQ(count, 100U);
}

TEST_F(Fuzz, AnIndifferentParserEndsTheRunWithOneFinding) {
  using End = FuzzResult::End;
  for (const auto& [kind, end] :
       {std::pair(Kind::Accepted, End::AcceptsEverything), std::pair(Kind::Rejected, End::RejectsEverything),
        std::pair(Kind::Crashed, End::NeverAnswers), std::pair(Kind::Hung, End::NeverAnswers)}) {
    const FuzzResult result =
        run([always = kind](std::string_view /*text*/, Kind /*right*/) { return always; });
    EXPECT_EQ(result.end, end);
    EXPECT_EQ(result.findings.size(), 1U);
  }
}

TEST_F(Fuzz, ABugInOneLexemeIsShrunkToItsCharacters) {
  const FuzzResult result = run([&](std::string_view text, Kind right) {
    return right == Kind::Accepted && text.find("\\t") != std::string_view::npos ? Kind::Crashed : right;
  });
  ASSERT_EQ(result.findings.size(), 1U);
  EXPECT_EQ(result.findings[0].text, R"("\t")");
  EXPECT_EQ(oracle.grammar().name(result.findings[0].blame.odd_token.value()), "STRING");
}

TEST_F(Fuzz, TwoSilentBugsInOneTokenAreTwoFindings) {
  const FuzzResult result = run([&](std::string_view text, Kind right) {
    return text.find("\\t") != std::string_view::npos || text.find("\\/") != std::string_view::npos
               ? Kind::Rejected
               : right;
  });
  std::set<std::string> texts;
  std::ranges::for_each(result.findings, [&](const FuzzFinding& finding) { texts.insert(finding.text); });
  EXPECT_EQ(texts, (std::set<std::string>{R"("\t")", R"("\/")"}));
}

TEST_F(Fuzz, ABugInTheShortestSentenceHidesNoOther) {
  const FuzzResult result = run(
      [&](std::string_view text, Kind right) {
        return text.find("\"a\"") != std::string_view::npos || has(text, "'{' '}'") ? Kind::Rejected : right;
      },
      {.count = 600});
  EXPECT_EQ(result.findings.size(), 2U);
  EXPECT_EQ(std::ranges::count(result.findings, "{ }", &FuzzFinding::text), 1);
}

TEST_F(Fuzz, ASlowInputIsShrunkToWhereItIsStillTooSlow) {
  /// It takes a tenth of a second for each array, without the wait.
  class SlowParser : public Target {
   public:
    explicit SlowParser(const Oracle& oracle) : oracle_(oracle) {}

    Reaction run(std::string_view text, Seconds limit) override {
      if (Seconds(0.1) * std::ranges::count(text, '[') > limit) {
        return {Kind::Hung};
      }
      return {oracle_.judge_text(text) == Validity::Valid ? Kind::Accepted : Kind::Rejected};
    }

   private:
    const Oracle& oracle_;
  };
  const FuzzResult result =
      fuzz(FuzzInputs(generator, {}, 1), {[&] { return std::make_unique<SlowParser>(oracle); }},
           {.most_findings = 1, .hang_limit = Seconds(2.05)}, stop);
  ASSERT_EQ(result.findings.size(), 1U);
  EXPECT_EQ(std::ranges::count(result.findings[0].text, '['), 21);
}

TEST_F(Fuzz, MisspellingFindsAScannerThatAllowsTooMuch) {
  const Behaviour allows_tabs = [&](std::string_view text, Kind /*right*/) {
    std::string mended(text);
    std::ranges::replace(mended, '\t', ' ');
    return oracle.judge_text(mended) == Validity::Valid ? Kind::Accepted : Kind::Rejected;
  };
  const FuzzResult result = run(allows_tabs, {.count = 20'000, .most_findings = 1}, {.misspells = true});
  ASSERT_EQ(result.findings.size(), 1U);
  EXPECT_EQ(result.findings[0].text, "\"\t\"");
}

TEST_F(Fuzz, DepthReachesAsFarAsAskedAndShrinksToTheLimit) {
  const auto overflows = [](std::string_view text, Kind right) {
    return std::ranges::count(text, '[') > 1000 ? Kind::Crashed : right;
  };
  const FuzzResult result = run(overflows, {.most_findings = 1}, {.depth = 3000});
  ASSERT_EQ(result.findings.size(), 1U);
  EXPECT_EQ(std::ranges::count(result.findings[0].text, '['), 1001);
}

TEST_F(Fuzz, FindingsAreKeptWhenTheRunIsInterrupted) {
  const FuzzResult result =
      run(two_bugs, {.on_progress = [&](const FuzzProgress& progress) { stop = progress.findings > 0; }});
  EXPECT_EQ(result.end, FuzzResult::End::Interrupted);
  EXPECT_FALSE(result.findings.empty());
  EXPECT_LT(result.valid + result.invalid, FuzzOptions::kUsualCount);
}

}  // namespace
}  // namespace gramprobe::testing
