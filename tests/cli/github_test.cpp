// What GitHub documents that it needs of SARIF and of annotations.

#include <set>
#include <sstream>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;
using ::testing::Not;

class GitHub : public ::testing::Test {
 protected:
  /// A start rule is deleted, so the finding has no place in the new file.
  static Outcome after_deletion(const std::string& command) {
    return run_script(ScratchFolder(),
                      R"(mkdir -p src; printf '%%start S T\nS -> a\nT -> b\n' >src/g.bnf; commit
printf '%%start S\nS -> a\n' >src/g.bnf; )" +
                          command);
  }

  static json sarif_of(std::string_view grammar) {
    return json::parse(run_on(grammar, {"check", "--format", "sarif", "--effort", "0.05"}).out);
  }

  ScratchFolder folder;
};

void expect_text(const json& message) {
  constexpr std::size_t kLongest = 1024;
  EXPECT_THAT(message.at("text").get<std::string>().size(),
              ::testing::AllOf(::testing::Gt(0), ::testing::Le(kLongest)));
}

void expect_location(const json& location) {
  const json& physical = location.at("physicalLocation");
  EXPECT_THAT(physical.at("artifactLocation").at("uri").get<std::string>(),
              ::testing::MatchesRegex("(file://)?[-A-Za-z0-9._~/%]+"));
  for (const char* field : {"startLine", "startColumn", "endLine", "endColumn"}) {
    EXPECT_GE(physical.at("region").at(field).get<int>(), 1) << field;
  }
}

void expect_shape(const json& log) {
  EXPECT_EQ(log.at("version"), "2.1.0");
  EXPECT_TRUE(log.at("$schema").is_string());
  const json& run = log.at("runs").at(0);
  EXPECT_EQ(run.at("tool").at("driver").at("name"), "gramprobe");
  std::set<json> rules;
  for (const json& rule : run.at("tool").at("driver").at("rules")) {
    EXPECT_TRUE(rules.insert(rule.at("id")).second);
    for (const char* field : {"shortDescription", "fullDescription", "help"}) {
      expect_text(rule.at(field));
    }
  }
  std::set<json> alerts;
  EXPECT_FALSE(run.at("results").empty());
  for (const json& result : run.at("results")) {
    EXPECT_TRUE(rules.contains(result.at("ruleId")));
    EXPECT_THAT(result.at("level").get<std::string>(), ::testing::AnyOf("note", "warning", "error"));
    EXPECT_NE(result.at("message").at("text"), "");
    EXPECT_EQ(result.at("locations").size(), 1);
    expect_location(result.at("locations").at(0));
    for (const json& related : result.value("relatedLocations", json::array())) {
      expect_location(related);
    }
    const std::string hash = result.at("partialFingerprints").at("primaryLocationLineHash");
    EXPECT_THAT(hash, ::testing::MatchesRegex("[0-9a-f]+:[0-9]+"));
    EXPECT_TRUE(alerts.insert(json::array({result.at("ruleId"), hash})).second);
  }
}

TEST_F(GitHub, SarifHasAllThatCodeScanningNeeds) {
  expect_shape(sarif_of("S -> a x | a y | b x | b y | E\nE -> E + E | n\nU -> u"));
  expect_shape(sarif_of(""));
  expect_shape(json::parse(after_deletion("gramprobe check src/g.bnf --against HEAD --format sarif").out));
}

TEST_F(GitHub, AFingerprintSurvivesLinesThatAreAddedAbove) {
  const auto fingerprint = [](const json& log) {
    return log.at("runs").at(0).at("results").at(0).at("partialFingerprints").at("primaryLocationLineHash");
  };
  EXPECT_EQ(fingerprint(sarif_of("S -> a\nU -> u")), fingerprint(sarif_of("S -> a\n  | b\n\n  U  ->  u")));
  EXPECT_NE(fingerprint(sarif_of("S -> a\nU -> u")), fingerprint(sarif_of("S -> a\nV -> u")));
}

TEST_F(GitHub, ADeletedRuleIsShownInTheRepositorysFile) {
  EXPECT_THAT(after_deletion("cd src; gramprobe diff HEAD:./g.bnf g.bnf --format github").out,
              AllOf(HasSubstr("::error file=src/g.bnf,line=2,"), Not(HasSubstr("file=HEAD"))));
  EXPECT_THAT(after_deletion("commit; gramprobe diff HEAD~:src/g.bnf HEAD:src/g.bnf --format sarif").out,
              AllOf(HasSubstr(R"("uri": "src/g.bnf")"), Not(HasSubstr(R"("uri": "HEAD)"))));
}

TEST_F(GitHub, TenAnnotationsOfAKindHoldAllFindingsWorstFirst) {
  std::string grammar = "S -> z";
  for (int index = 0; index < 15; ++index) {
    grammar += fmt::format(" | k{0} x | k{0} y", index);
  }
  folder.write("g.bnf", grammar + " | lost");
  run_script(folder, "commit");
  folder.write("g.bnf", grammar);
  std::istringstream out(
      run_script(folder, "gramprobe check g.bnf --against HEAD --format github --effort 0.05").out);
  std::vector<std::string> errors;
  for (std::string line; std::getline(out, line) && line.starts_with("::error");) {
    errors.push_back(line);
  }
  ASSERT_EQ(errors.size(), 10);
  EXPECT_THAT(errors.front(), HasSubstr("title=sentence-lost"));
  EXPECT_THAT(errors.back(), AllOf(HasSubstr("7 more errors"), HasSubstr("`k14`")));
}

}  // namespace
}  // namespace gramprobe::testing
