#include <sstream>

#include <gtest/gtest.h>

#include "gramprobe/grammar/files.hpp"
#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe {
namespace {

TEST(Corpus, EveryInputGetsItsExpectedVerdict) {
  std::istringstream table(read_file(testing::project_path("corpus/expected.tsv"), 1'000'000));
  std::string heading;
  std::getline(table, heading);
  std::string grammar;
  std::string lexer;
  std::string input;
  std::string verdict;
  int rows = 0;
  for (; table >> grammar >> lexer >> input >> verdict; ++rows) {
    std::vector<std::string> arguments{"parse", "corpus/" + grammar, "corpus/" + input};
    if (lexer != "-") {
      arguments.insert(arguments.end(), {"--lexer", "corpus/" + lexer});
    }
    const testing::Outcome outcome = testing::run_gramprobe(arguments);
    EXPECT_EQ(outcome.exit_code, verdict == "accepted" ? 0 : 1) << grammar << " on " << input << "\n"
                                                                << outcome.out << outcome.err;
  }
  EXPECT_GT(rows, 0);
}

}  // namespace
}  // namespace gramprobe
