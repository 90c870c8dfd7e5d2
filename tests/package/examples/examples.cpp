// Each test's body stands in docs/library.md.

#include <gramprobe/gtest.hpp>

namespace {

using gramprobe::Probe;
using ::testing::ElementsAre;

const Probe sums = Probe::from_text("E -> T R\nR -> + T R | ε\nT -> id | ( E )", {{}, {}, {}, 0.05});

TEST(Example, Limits) {
  gramprobe::ProbeLimits limits;
  limits.seconds = 30;
  limits.jobs = 2;
  EXPECT_TRUE(sums.with(limits).is_unambiguous());
}

TEST(Example, RulesAndTables) {
  EXPECT_THAT(sums.productions()[1].rhs, ElementsAre("+", "T", "R"));
  EXPECT_THAT(sums.sets()[1].follow, ElementsAre("$", ")"));
  EXPECT_EQ(sums.table().size(), 7U);
}

TEST(Example, Parsing) {
  const std::string text = "(id + id) + id";
  const gramprobe::ProbeTree tree = sums.parse(text, gramprobe::ProbeEngine::Cyk).tree;
  const gramprobe::ProbeNode& term = tree.nodes[tree.nodes[0].children[0]];
  EXPECT_EQ(term.name, "T");
  EXPECT_EQ(text.substr(term.place.begin, term.place.end - term.place.begin), "(id + id)");

  const gramprobe::ProbeParse wrong = sums.parse("id + + id");
  EXPECT_EQ(wrong.error.column, 6U);
  EXPECT_THAT(wrong.expected, ElementsAre("id", "("));
}

TEST(Example, Crosscheck) {
  EXPECT_TRUE(sums.crosscheck().agree);

  std::vector<gramprobe::ProbeCell> mine = sums.table();
  mine.pop_back();
  const gramprobe::ProbeDisagreement first = sums.crosscheck(mine).disagreements.at(0);
  EXPECT_EQ(first.cell.value().token, "(");
  EXPECT_THAT(first.input.tokens, ElementsAre("(", "id", ")"));
}

TEST(Example, ConflictsWitnessesAndFindings) {
  const auto ifs = Probe::from_text("S -> if S | if S else S | go");

  const gramprobe::ProbeConflict conflict = ifs.conflicts().at(0);
  EXPECT_EQ(conflict.choices[1].sentence.value().text, "if go else go");

  const gramprobe::ProbeWitness witness = ifs.ambiguity().witnesses.at(0);
  EXPECT_EQ(witness.kind, "dangling-else");
  EXPECT_NE(witness.trees[0].derivation, witness.trees[1].derivation);

  EXPECT_EQ(ifs.check({"unambiguous"}).findings.at(0).code, "ambiguity");
}

TEST(Example, DiffAndFix) {
  const auto before = Probe::from_text("E -> E + id | id");
  const auto fixed = Probe::from_text(before.fix().grammar);
  EXPECT_THAT(fixed, gramprobe::IsLL(1));
  EXPECT_THAT(fixed, gramprobe::LosesNoSentenceOf(before));

  const gramprobe::ProbeDiff diff = Probe::from_text("E -> id").diff_from(before);
  EXPECT_THAT(diff.removed.at(0).sentence.tokens, ElementsAre("id", "+", "id"));
}

TEST(Example, Generating) {
  gramprobe::ProbeGenerateOptions options;
  options.all = true;
  options.sampling.length = {3, 3};
  std::vector<std::string> texts;
  for (const gramprobe::ProbeSentence& input : sums.generate(options).inputs) {
    texts.push_back(*input.text);
  }
  EXPECT_THAT(texts, ElementsAre("id + id", "( id )"));
}

TEST(Example, FuzzingAndReducing) {
  const auto parser = [&](const std::string& text) {
    return sums.accepts(text) && text.find('+') == text.rfind('+');
  };
  const gramprobe::ProbeBug bug = sums.fuzz(parser).bugs.at(0);
  EXPECT_EQ(bug.code, "rejects-valid");
  EXPECT_EQ(bug.text, "id + id + id");

  const auto is_rejected = [&](const std::string& text) { return !parser(text); };
  EXPECT_EQ(sums.reduce("(id+((id)))+(id+id)+id", is_rejected).text, "id+id+id");
}

}  // namespace
