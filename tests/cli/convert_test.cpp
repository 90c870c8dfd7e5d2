#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe {
namespace {

using ::testing::HasSubstr;
using testing::Outcome;
using testing::run_gramprobe;

TEST(ConvertCommand, PrintsTheGrammarAndWarnsOfLosses) {
  const Outcome outcome =
      run_gramprobe({"convert", "corpus/calc.y", "--lexer", "corpus/calc.l", "--to", "w3c"});
  EXPECT_EQ(outcome.exit_code, 0);
  testing::expect_golden("convert-calc", outcome.out + outcome.err);
}

TEST(ConvertCommand, GivesBothAsJson) {
  const auto report = nlohmann::json::parse(
      run_gramprobe({"convert", "corpus/json.g4", "--to", "bison", "--format", "json"}).out);
  EXPECT_THAT(report["text"].get<std::string>(), HasSubstr("%%"));
  EXPECT_THAT(report["losses"][0].get<std::string>(), HasSubstr("token patterns"));
}

TEST(ConvertCommand, NeedsATarget) {
  const Outcome outcome = run_gramprobe({"convert", "corpus/json.g4"});
  EXPECT_EQ(outcome.exit_code, 2);
  EXPECT_THAT(outcome.err, HasSubstr("--to"));
}

TEST(ConvertCommand, WritesWhatBisonAccepts) {
  const testing::ScratchFolder folder;
  for (const std::string grammar : {"calc.y", "json.g4", "pl0.atg", "query.ebnf", "uri.abnf"}) {
    const std::string path =
        folder.write("g.y", run_gramprobe({"convert", "corpus/" + grammar, "--to", "bison"}).out);
    const Outcome bison = testing::run_command({"bison", "-fsyntax-only", path});
    EXPECT_EQ(bison.exit_code, 0) << grammar << "\n" << bison.err;
  }
}

}  // namespace
}  // namespace gramprobe
