#include "gramprobe/reduce/reduce_text.hpp"

#include <mutex>
#include <set>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "gramprobe/generate/generator.hpp"
#include "gramprobe/reduce/search.hpp"
#include "support/inline_grammar.hpp"
#include "support/paths.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

using TextTest = std::function<bool(const std::string&)>;

const Oracle& json() {
  static const Oracle oracle(load_language(project_path("corpus/json.g4")));
  return oracle;
}

const Oracle& lua() {
  static const Oracle oracle(
      load_language(project_path("corpus/lua.y"), {.lexer_paths = {project_path("corpus/lua.l")}}));
  return oracle;
}

TextTest holding(const std::vector<std::string>& parts) {
  return [parts](const std::string& text) {
    return std::ranges::all_of(parts, [&](const std::string& part) { return text.find(part) != text.npos; });
  };
}

/// `item` so many times, with `odd` somewhere among them.
std::string list_with(const std::string& item, int count, const std::string& odd,
                      const std::string& separator) {
  std::string text;
  for (int index = 0; index < count; ++index) {
    text += (index == 0 ? "" : separator) + (index == count * 3 / 5 ? odd : item);
  }
  return text;
}

/// A parser of a dialect of JSON that has `NaN`.
bool is_json_with_nan(std::string text) {
  for (std::size_t at = text.find("NaN"); at != text.npos; at = text.find("NaN")) {
    text.replace(at, 3, "null");
  }
  return json().judge_text(text) == Validity::Valid;
}

TEST(ReduceText, ALongListCostsFewRuns) {
  const Reduction result = reduce_text(
      json(), "[" + list_with(R"({"a": [1, 2]})", 500, R"({"b": [7]})", ", ") + "]", holding({"7"}));
  EXPECT_EQ(result.text, "7");
  EXPECT_LT(result.runs, 40U);
  EXPECT_TRUE(result.is_finished);
}

TEST(ReduceText, ADeepNestCostsFewRunsAndNoStack) {
  const Reduction result =
      reduce_text(json(), std::string(20'000, '[') + "7" + std::string(20'000, ']'), holding({"7"}));
  EXPECT_EQ(result.text, "7");
  EXPECT_LT(result.runs, 60U);
}

TEST(ReduceText, PartsThatAreFarApartAreAllKept) {
  const std::string text = "[true, " + list_with("[0]", 100, "[[null, 0]]", ", ") + ", 5]";
  EXPECT_EQ(reduce_text(json(), text, holding({"true", "null", "5"})).text, "[true,null,5]");
}

TEST(ReduceText, APhraseMovesIntoTheShortestContextOfItsRule) {
  const std::string text = "while x do\n  local t = { k = f(1, y // 0) }\nend\n";
  EXPECT_EQ(lua().lexicon().scan(reduce_text(lua(), text, holding({"//"})).text).tokens.size(), 4U);
}

TEST(ReduceText, ACommentThatMattersStays) {
  EXPECT_EQ(reduce_text(lua(), "x = 1\n-- a boom here\ny = 2\n", holding({"boom"})).text, "--boom");
}

TEST(ReduceText, ANameShrinksWithItsUses) {
  const auto uses_its_local = [](const std::string& text) {
    const std::size_t use = text.find("return ");
    return use != text.npos && text.starts_with("local " + text.substr(use + 7) + " ");
  };
  EXPECT_EQ(reduce_text(lua(), "local counter = 1 return counter", uses_its_local).text, "local c return c");
}

TEST(ReduceText, AFewErrorsLeaveTheTreeOfUse) {
  const Reduction result = reduce_text(
      lua(), list_with("if a then b() end", 200, "if a then b += 1 end", " "), [](std::string text) {
        const std::size_t at = text.find("+=");
        return at != text.npos && lua().judge_text(text.erase(at, 1)) == Validity::Valid;
      });
  EXPECT_EQ(result.text, "b+=1");
  EXPECT_LT(result.runs, 100U);
}

TEST(ReduceText, WithManyErrorsBracketsAndCommasStandForTheTree) {
  const Reduction result =
      reduce_text(json(), "[" + list_with(R"({"a": [NaN, 2]})", 200, R"({"b": [NaN, 7]})", ", ") + "]",
                  [](const std::string& text) {
                    return holding({"NaN", "7"})(text) && is_json_with_nan(text);
                  });
  EXPECT_EQ(result.text, "[NaN,7]");
  EXPECT_LT(result.runs, 150U);
}

TEST(ReduceText, BytesThatAreNoTextAreCutToo) {
  const std::string noise("ab\xFF\xFE\0\"cd\xC3\n\xE2\x82\xACz", 14);
  EXPECT_EQ(reduce_text(json(), noise, holding({"\xFE"})).text, "\xFE");
  EXPECT_EQ(reduce_text(json(), "", holding({})).runs, 0U);
}

TEST(ReduceText, AnInvalidTextStaysInvalidOnRequest) {
  EXPECT_EQ(reduce_text(json(), "[1, 7,]", holding({"7"})).text, "7");
  const std::string kept = reduce_text(json(), "[1, 7,]", holding({"7"}), {.keeps_invalid = true}).text;
  EXPECT_EQ(kept.size(), 2U);
  EXPECT_EQ(json().judge_text(kept), Validity::Invalid);
}

TEST(ReduceText, StoppingKeepsTheBestSoFar) {
  const std::string text = "[" + list_with("0", 200, "7", ",") + "]";
  Reduction seen;
  const Reduction result = reduce_text(json(), text, holding({"7"}),
                                       {.must_stop = [&] { return seen.runs == 4; },
                                        .on_progress = [&](const Reduction& best) { seen = best; }});
  EXPECT_FALSE(result.is_finished);
  EXPECT_EQ(result.runs, 4U);
  EXPECT_EQ(result.text, seen.text);
  EXPECT_LT(result.text.size(), text.size());
}

TEST(ReduceText, TrimmingOffersOnlyShorterSentences) {
  TreeCutter cutter(lua());
  CutSearch search(cutter, "if a then f({}, -b) else return {} end", {.is_quick = true});
  while (const std::optional<std::string> next = search.next()) {
    EXPECT_LT(next->size(), search.text().size());
    EXPECT_EQ(lua().judge_text(*next), Validity::Valid) << *next;
    search.answer(holding({"-b"})(*next));
  }
  EXPECT_EQ(search.text(), "f(-b)");
}

/// The test is arbitrary, and true of one text in three.
std::string reduce_at_random(const Oracle& oracle, const std::string& input, unsigned jobs) {
  const auto is_interesting = [](const std::string& text) {
    return mix_bits(static_cast<std::uint64_t>(digest_of(text))) % 3 == 0;
  };
  std::mutex mutex;
  std::set<std::string> tried{input};
  const auto test = [&](const std::string& text) {
    const std::scoped_lock lock(mutex);
    EXPECT_TRUE(tried.insert(text).second) << text;
    EXPECT_EQ(oracle.judge_text(text), oracle.judge_text(input)) << text;
    return is_interesting(text);
  };
  const Reduction result = reduce_text(oracle, input, test, {.jobs = jobs, .keeps_invalid = true});
  EXPECT_EQ(result.runs + 1, tried.size());
  EXPECT_TRUE(result.text == input || is_interesting(result.text));
  return result.text;
}

TEST(ReduceText, LabelsHoldNoTextComesTwiceAndJobsChangeNothing) {
  int shrunk = 0;
  for_random_grammars(60, {}, [&](const Grammar& grammar) {
    const Oracle oracle(language_of(text_of(grammar)));
    const Generator generator(oracle, {.lengths = LengthRange{0, 12}});
    Random random(1);
    TestInput valid;
    if (!generator.has_sentence({}) || !generator.valid(random, valid)) {
      return;
    }
    for (const std::string& input : {valid.text, "b a " + valid.text + " c ?"}) {
      const std::string alone = reduce_at_random(oracle, input, 1);
      EXPECT_EQ(reduce_at_random(oracle, input, 3), alone);
      shrunk += alone.size() < input.size() ? 1 : 0;
    }
  });
  EXPECT_GT(shrunk, 20);
}

}  // namespace
}  // namespace gramprobe::testing
