// Users' text stays text in every format.

#include <sstream>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "gramprobe/check/check.hpp"
#include "gramprobe/report/review/report.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

/// An ambiguous grammar, so that its tokens reach findings, trees, diagrams and the table.
std::string hostile_report(std::string_view format) {
  const Language language = read_language(
      "E -> E '</script><img src=x>' E | '```&{0}' | '%0D::stop-commands::x' | ']]>\x1B]0'", "a,b: <i>.bnf");
  const Review review = check_grammar(language, {.effort = {.scale = 0.01}, .required = {1, true}});
  std::ostringstream out;
  write_reviews(out, {&review, 1}, format, {});
  return out.str();
}

TEST(ReviewReport, HtmlHoldsNoMarkupFromTheGrammarAndLoadsNothing) {
  const std::string page = hostile_report("html");
  for (const char* markup : {"</script", "<img", "<i>", "href=", "url("}) {
    EXPECT_THAT(page, Not(HasSubstr(markup)));
  }
  for (const char* part :
       {"&lt;/script&gt;", "class=\"literal marked\"", "class=\"token\"", "class=\"conflict\""}) {
    EXPECT_THAT(page, HasSubstr(part));
  }
}

TEST(ReviewReport, JunitIsWellFormedAndCountsItsFailures) {
  const Outcome outcome =
      run_command({"python3", "-c",
                   "import sys, xml.etree.ElementTree as xml\n"
                   "suite = xml.parse(sys.stdin.buffer).getroot()[0]\n"
                   "assert suite.get('name') == 'a,b: <i>.bnf'\n"
                   "assert int(suite.get('tests')) == len(suite)\n"
                   "assert int(suite.get('failures')) == len(suite.findall('testcase/failure')) > 0"},
                  hostile_report("junit"));
  EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
}

TEST(ReviewReport, GithubAnnotationsAreOneCommandALine) {
  const std::string annotations = hostile_report("github");
  EXPECT_THAT(annotations, HasSubstr("::error file=a%2Cb%3A <i>.bnf,line=1,col="));
  EXPECT_THAT(annotations, Not(HasSubstr("%0D")));
  std::istringstream lines(annotations);
  for (std::string line; std::getline(lines, line);) {
    EXPECT_THAT(line, AnyOf(StartsWith("::error "), StartsWith("::warning "), StartsWith("::notice ")));
  }
}

TEST(ReviewReport, MarkdownHasUsersMarkupOnlyInsideFencesThatItCannotClose) {
  std::istringstream lines(hostile_report("markdown"));
  std::string fence;
  for (std::string line; std::getline(lines, line);) {
    if (!fence.empty()) {
      EXPECT_TRUE(line == fence || line.find(fence) == std::string::npos);
      fence = line == fence ? "" : fence;
    } else if (line.starts_with("```")) {
      fence = line.substr(0, line.find("text"));
    } else {
      EXPECT_THAT(line, Not(AnyOf(HasSubstr("<img"), HasSubstr("<i>"), HasSubstr("`"))));
    }
  }
  EXPECT_EQ(fence, "");
}

TEST(ReviewReport, SarifDescribesEachRuleAndEncodesPaths) {
  const nlohmann::json run = nlohmann::json::parse(hostile_report("sarif"))["runs"][0];
  const nlohmann::json place = run["results"][0]["locations"][0]["physicalLocation"];
  EXPECT_EQ(place["artifactLocation"]["uri"], "a%2Cb%3A%20%3Ci%3E.bnf");
  EXPECT_EQ(place["region"]["startLine"], 1);
  for (const nlohmann::json& rule : run["tool"]["driver"]["rules"]) {
    EXPECT_NE(rule["shortDescription"]["text"], "") << rule["id"];
  }
}

TEST(ReviewReport, TextCannotControlTheTerminal) {
  EXPECT_THAT(hostile_report("text"), AllOf(HasSubstr("\\x1B]0"), Not(HasSubstr("\x1B"))));
}

}  // namespace
}  // namespace gramprobe::testing
