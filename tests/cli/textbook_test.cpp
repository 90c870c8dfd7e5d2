// The textbook cases, against results that were computed by brute force.

#include <set>

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "gramprobe/grammar/files.hpp"
#include "support/paths.hpp"
#include "support/run_program.hpp"

namespace gramprobe::testing {
namespace {

using nlohmann::json;

std::set<json> as_set(const json& list) {
  return {list.begin(), list.end()};
}

json answer(const std::string& command, const std::string& path, int exit_code) {
  const Outcome outcome = run_gramprobe({command, path, "--format", "json", "--effort", "0.05"});
  EXPECT_EQ(outcome.exit_code, exit_code) << command;
  return json::parse(outcome.out);
}

void expect_sets(const std::string& path, const json& expected) {
  const json sets = answer("sets", path, 0);
  EXPECT_EQ(as_set(sets["nullable"]), as_set(expected["nullable"]));
  for (const auto& [rule, first] : expected["first"].items()) {
    EXPECT_EQ(as_set(sets["first"][rule]), as_set(first)) << rule;
    EXPECT_EQ(as_set(sets["follow"][rule]), as_set(expected["follow"][rule])) << rule;
  }
}

void expect_conflicts(const std::string& path, const json& expected) {
  const json explanation = answer("explain", path, expected.empty() ? 0 : 1);
  std::set<json> cells;
  for (const json& conflict : explanation["conflicts"]) {
    json productions;
    for (const json& choice : conflict["choices"]) {
      productions.push_back(choice["production"]);
    }
    cells.insert(json::array({conflict["nonterminal"], conflict["token"], productions}));
  }
  EXPECT_EQ(cells, as_set(expected));
  EXPECT_EQ(explanation["ll1"], expected.empty());
}

void expect_ambiguity(const std::string& path, const json& shortest_length) {
  const json witnesses = answer("ambiguity", path, shortest_length.is_null() ? 0 : 1)["witnesses"];
  EXPECT_EQ(witnesses.empty() ? json() : json(witnesses[0]["tokens"].size()), shortest_length);
}

TEST(TextbookCases, GiveTheirKnownSetsConflictsAndAmbiguities) {
  const json cases = json::parse(read_file(project_path("corpus/textbook/expected.json"), 1U << 20U));
  ASSERT_FALSE(cases.empty());
  for (const auto& [name, expected] : cases.items()) {
    SCOPED_TRACE(name);
    const std::string path = std::string(name == "dangling-else.bnf" ? "corpus/" : "corpus/textbook/") + name;
    expect_sets(path, expected);
    expect_conflicts(path, expected["conflicts"]);
    expect_ambiguity(path, expected["shortest_ambiguous_length"]);
    EXPECT_TRUE(answer("crosscheck", path, 0)["disagreements"].empty());
    EXPECT_EQ(answer("check", path, expected["conflicts"].empty() ? 0 : 1)["findings"].empty(),
              expected["conflicts"].empty());
  }
}

}  // namespace
}  // namespace gramprobe::testing
