#include "gramprobe/parse/precedence.hpp"

#include <set>

#include <gtest/gtest.h>

#include "gramprobe/base/random.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/parse/engines/shift_reduce.hpp"
#include "support/inline_grammar.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe {
namespace {

using testing::sentence_of;

/// The chosen tree, with brackets around each node of several symbols.
std::string grouping(std::string_view text, std::string_view words) {
  const Grammar grammar = testing::grammar_of(text);
  const Sets sets(grammar);
  Budget budget;
  const ParseResult result = DeclaredPrecedence(sets).parse(
      grammar.starts().front(), sentence_of(grammar, words), Want::TwoTrees, budget);
  if (result.verdict != Verdict::Accepted) {
    return "rejected at " + std::to_string(result.position);
  }
  std::string out;
  const auto bracket = [&](const char* mark) {
    return
        [&, mark](std::size_t node) { out += grammar.rhs(result.derivation[node]).size() > 1 ? mark : ""; };
  };
  walk(
      grammar, result.derivation, bracket("("), [&](Terminal token) { out += grammar.info(token).text; },
      bracket(")"));
  return out + (result.is_ambiguous ? " or another" : "");
}

constexpr std::string_view kBison = R"(
%nonassoc '<'
%left '+' '-'
%left '*'
%precedence NEG
%right '^'
%%
e : e '<' e | e '+' e | e '-' e | e '*' e | '-' e %prec NEG | e '^' e | 'a' ;
)";

TEST(BisonPrecedence, GroupsByLevelAndAssociativity) {
  EXPECT_EQ(grouping(kBison, "a - a + a * a"), "((a-a)+(a*a))");
  EXPECT_EQ(grouping(kBison, "a ^ a ^ a"), "(a^(a^a))");
  EXPECT_EQ(grouping(kBison, "- a ^ a * a"), "((-(a^a))*a)");
}

TEST(BisonPrecedence, NonassocRejectsAChain) {
  EXPECT_EQ(grouping(kBison, "a < a + a"), "(a<(a+a))");
  EXPECT_EQ(grouping(kBison, "a < a + a < a"), "rejected at 5");
}

TEST(BisonPrecedence, AConflictThatIsLeftShiftsAndKeepsItsOtherTree) {
  EXPECT_EQ(grouping("%%\ne : e '+' e | 'a' ;", "a + a + a"), "(a+(a+a)) or another");
}

TEST(BisonPrecedence, ASentenceThatOnlyTheDefaultLosesIsAccepted) {
  EXPECT_EQ(grouping("%%\ns : x 'b' 'c' | 'a' 'b' 'd' ; x : 'a' ;", "a b c"), "(abc)");
}

constexpr std::string_view kAntlr = R"(grammar G;
e : e '!' | <assoc=right> e '^' e | '-' e | e ('*' | '/') e | e '+' e | '~' e | <assoc=right> e '?' e ':' e | e '$' | 'a' ;
)";

TEST(AntlrPrecedence, EarlierAlternativesBindTighter) {
  EXPECT_EQ(grouping(kAntlr, "a + a / a * a !"), "(a+((a/a)*(a!)))");
  EXPECT_EQ(grouping(kAntlr, "- a ^ a ^ a"), "(-(a^(a^a)))");
  EXPECT_EQ(grouping(kAntlr, "a ? a $ : a ? a : a"), "(a?(a$):(a?a:a))");
}

TEST(AntlrPrecedence, LoosePrefixAndSuffixOperatorsStandAnywhere) {
  EXPECT_EQ(grouping(kAntlr, "a * ~ a + a"), "(a*(~(a+a)))");
  EXPECT_EQ(grouping(kAntlr, "a + a $ * a"), "(((a+a)$)*a)");
}

TEST(Precedence, TheWorkOfAParseIsLinear) {
  for (const std::string_view text : {kBison, kAntlr}) {
    const Grammar grammar = testing::grammar_of(text);
    const Sets sets(grammar);
    const DeclaredPrecedence precedence(sets);
    for (const std::string_view piece : {"a + ", "a ^ ", "- ", "- a * a + "}) {
      const auto steps = [&](int count) {
        std::string words;
        for (int index = 0; index < count; ++index) {
          words += piece;
        }
        Budget budget;
        const Sentence tokens = sentence_of(grammar, words + "a");
        EXPECT_EQ(precedence.parse(grammar.starts().front(), tokens, Want::TwoTrees, budget).verdict,
                  Verdict::Accepted);
        return budget.spent();
      };
      EXPECT_LT(steps(2000), 11 * steps(200)) << piece;
    }
  }
}

Grammar with_random_precedence(const Grammar& grammar, PrecedenceStyle style) {
  Random random(std::hash<std::string>()(testing::text_of(grammar)));
  GrammarParts parts = grammar.parts();
  parts.precedence_style = style;
  const auto declare = [&](std::optional<Precedence>& precedence) {
    if (style == PrecedenceStyle::Antlr || !random.one_in(4)) {
      precedence = {static_cast<std::uint32_t>(random.between(1, 4)),
                    static_cast<Associativity>(random.below(4))};
    }
  };
  for (const Terminal token : grammar.terminals()) {
    if (token != kEndOfInput) {
      declare(parts.terminals[token].precedence);
    }
  }
  for (ProductionInfo& production : parts.productions) {
    declare(production.precedence);
  }
  return Grammar(std::move(parts));
}

std::vector<Derivation> trees_up_to(const Grammar& grammar, std::size_t most_nodes) {
  std::vector<Derivation> trees;
  std::vector<std::pair<Derivation, std::vector<Nonterminal>>> open{{{}, {grammar.starts().front()}}};
  while (!open.empty()) {
    const auto [tree, missing] = open.back();
    open.pop_back();
    if (missing.empty()) {
      trees.push_back(tree);
    } else if (tree.size() + missing.size() <= most_nodes) {
      for (const Production production : grammar.alternatives(missing.back())) {
        auto& [longer, rest] = open.emplace_back(tree, missing);
        longer.push_back(production);
        rest.pop_back();
        std::for_each(grammar.rhs(production).rbegin(), grammar.rhs(production).rend(),
                      [&into = rest](Symbol symbol) {
                        if (symbol.is_nonterminal()) {
                          into.push_back(symbol.nonterminal());
                        }
                      });
      }
    }
  }
  return trees;
}

void expect_refinement_has_the_kept_trees(const Grammar& grammar) {
  constexpr std::size_t kMostNodes = 6;
  const Sets sets(grammar);
  const DeclaredPrecedence precedence(sets);
  std::multiset<Derivation> kept;
  for (const Derivation& tree : trees_up_to(grammar, kMostNodes)) {
    if (precedence.keeps(tree)) {
      kept.insert(tree);
      Budget unlimited;
      EXPECT_EQ(precedence.parse(grammar.starts().front(), yield_of(grammar, tree), Want::Verdict, unlimited)
                    .verdict,
                Verdict::Accepted);
    }
  }
  std::multiset<Derivation> refined;
  for (const Derivation& tree : trees_up_to(precedence.refinement().grammar, kMostNodes)) {
    refined.insert(precedence.refinement().original(tree));
  }
  EXPECT_TRUE(kept == refined) << kept.size() << " kept, " << refined.size() << " refined";
}

TEST(PrecedenceProperty, TheRefinedGrammarHasExactlyTheTreesThatSurvive) {
  for (const PrecedenceStyle style : {PrecedenceStyle::Yacc, PrecedenceStyle::Antlr}) {
    for (const testing::GrammarShape shape :
         {testing::GrammarShape{.rules = 1, .alternatives = 5}, {.rules = 3}}) {
      testing::for_random_grammars(60, shape, [&](const Grammar& grammar) {
        expect_refinement_has_the_kept_trees(with_random_precedence(grammar, style));
      });
    }
  }
}

TEST(PrecedenceProperty, BisonsParserBuildsATreeThatSurvives) {
  testing::for_random_grammars(100, {}, [](const Grammar& plain) {
    const Grammar grammar = with_random_precedence(plain, PrecedenceStyle::Yacc);
    const Sets sets(grammar);
    const DeclaredPrecedence precedence(sets);
    for (const Sentence& tokens : testing::all_strings(grammar, 3)) {
      Budget budget;
      const Nonterminal start = grammar.starts().front();
      const ParseResult result =
          shift_reduce_parse(*precedence.bison_table(), start, tokens, Want::Tree, budget);
      if (result.verdict == Verdict::Accepted) {
        ASSERT_TRUE(derives(grammar, start, result.derivation, tokens));
        EXPECT_TRUE(precedence.keeps(result.derivation));
      }
    }
  });
}

}  // namespace
}  // namespace gramprobe
