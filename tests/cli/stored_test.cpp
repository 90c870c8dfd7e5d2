// The two promises, held against what the first release wrote. No file of tests/cli/stored/ may be changed.

#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe {
namespace {

class FirstRelease : public ::testing::Test {
 protected:
  using Json = nlohmann::json;

  /// The type of each field, by its path. The elements of a list share one, and null says nothing.
  using Fields = std::map<std::string, std::string>;

  FirstRelease() {
    std::filesystem::copy(testing::project_path("tests/cli/stored"), folder_.path(),
                          std::filesystem::copy_options::recursive);
  }

  [[nodiscard]] std::vector<std::string> lines_of(std::string_view name) const {
    std::vector<std::string> lines;
    std::ifstream file(folder_.path(name));
    for (std::string line; std::getline(file, line);) {
      lines.push_back(line);
    }
    EXPECT_FALSE(lines.empty()) << name;
    return lines;
  }

  [[nodiscard]] testing::Outcome run(const std::string& arguments) const {
    return testing::run_command(
        {"bash", "-c", "cd \"$1\" && \"$0\" " + arguments, testing::program_path(), folder_.path()});
  }

  static void add_fields(const Json& value, const std::string& path, Fields& fields) {
    std::string& type = fields[path];
    type = value.is_null() ? type : value.type_name();
    if (value.is_structured()) {
      for (const auto& [key, part] : value.items()) {
        add_fields(part, path + (value.is_array() ? "[]" : "." + key), fields);
      }
    }
  }

  static void expect_fields_of(const Json& released, const Json& output) {
    Fields wanted;
    Fields found;
    add_fields(released, "", wanted);
    add_fields(output, "", found);
    for (const auto& [path, type] : wanted) {
      EXPECT_TRUE(found.contains(path)) << path;
      EXPECT_TRUE(type.empty() || found[path] == type) << path << " was a " << type;
    }
  }

 private:
  testing::ScratchFolder folder_;
};

TEST_F(FirstRelease, EveryFlagAndChoiceIsStillOffered) {
  for (std::string line : lines_of("flags.txt")) {
    std::ranges::replace(line, '|', ' ');
    std::ranges::replace(line, '=', ' ');
    std::istringstream words(line);
    std::string command;
    words >> command;
    const std::string help = run(command + " --help").out;
    std::string flag_line;
    for (std::string word; words >> word;) {
      if (word.starts_with("--")) {
        const std::size_t at = help.find("  " + word + " ");
        ASSERT_NE(at, std::string::npos) << command << ' ' << word;
        flag_line = help.substr(at, help.find('\n', at) - at);
      } else {
        EXPECT_THAT(flag_line, ::testing::ContainsRegex("[ |]" + word + "([ |=]|$)")) << command;
      }
    }
  }
}

TEST_F(FirstRelease, ItsRunsKeepTheirExitCodesAndJsonFields) {
  for (const std::string& line : lines_of("runs.jsonl")) {
    const Json released = Json::parse(line);
    const std::string arguments = released["arguments"];
    SCOPED_TRACE("gramprobe " + arguments);
    const testing::Outcome outcome = run(arguments);
    EXPECT_EQ(outcome.exit_code, released["exit"].get<int>()) << outcome.out << outcome.err;
    if (!released.contains("output")) {
      continue;
    }
    Json output = Json::parse(outcome.out);
    expect_fields_of(released["output"], output);
    // A stored table names productions by their numbers, so a grammar must be read just as it was.
    if (arguments.starts_with("table") || arguments.starts_with("sets")) {
      for (const auto& [key, value] : released["output"].items()) {
        EXPECT_EQ(output[key].dump(), value.dump()) << key;
      }
    }
  }
}

TEST_F(FirstRelease, EachOfItsSavedFindingsIsTriedAgain) {
  const testing::Outcome outcome =
      run("fuzz list.bnf --count 8 --out findings --format json -- \"$0\" parse list.bnf");
  const Json fixed = Json::parse(outcome.out)["fixed"];
  std::vector<std::string> tried;
  for (const Json& finding : fixed) {
    tried.push_back(finding["kind"].get<std::string>() + ' ' + finding["text"].get<std::string>());
  }
  EXPECT_THAT(tried, ::testing::UnorderedElementsAre("accepts-invalid ]", "accepts-invalid a",
                                                     "rejects-valid [ a , a ]"));
}

}  // namespace
}  // namespace gramprobe
