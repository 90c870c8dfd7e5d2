#include "gramprobe/lower/lower.hpp"

#include <algorithm>
#include <map>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "gramprobe/base/random.hpp"
#include "gramprobe/lower/labels.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "support/inline_grammar.hpp"
#include "support/naive_oracle.hpp"
#include "support/reading.hpp"

namespace gramprobe::testing {
namespace {

using Kind = Expression::Kind;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr std::size_t kLongest = 4;

/// Strings and their trees, where 2 stands for more. One that has met the end of the input ends in `$`.
using Strings = std::map<std::string, int>;

void add(const std::string& text, int trees, Strings& strings) {
  strings[text] = std::min(strings[text] + trees, 2);
}

Strings either(Strings left, const Strings& right) {
  for (const auto& [text, trees] : right) {
    add(text, trees, left);
  }
  return left;
}

Strings both(const Strings& left, const Strings& right) {
  Strings strings;
  for (const auto& [first, first_trees] : left) {
    for (const auto& [second, second_trees] : right) {
      const bool has_ended = first.ends_with('$');
      const std::string text = has_ended ? first : first + second;
      if ((!has_ended || second.empty() || second == "$") &&
          text.size() <= kLongest + (text.ends_with('$') ? 1 : 0)) {
        add(text, first_trees * second_trees, strings);
      }
    }
  }
  return strings;
}

Strings repetitions(const Strings& item, std::uint32_t least, std::uint32_t most) {
  const Strings nothing{{"", 1}};
  Strings strings = nothing;
  for (std::uint32_t count = least; count < most; ++count) {
    Strings longer = either(nothing, both(item, strings));
    if (longer == strings) {
      break;
    }
    strings = std::move(longer);
  }
  for (std::uint32_t count = 0; count < least; ++count) {
    strings = both(item, strings);
  }
  return strings;
}

/// What EBNF means, straight from the definitions of its operators.
Strings meaning(const Expression& node, std::map<std::string, Strings>& rules) {
  switch (node.kind) {
    case Kind::Name:
      return rules[node.text];
    case Kind::Literal:
      return {{node.text, 1}};
    case Kind::EndOfInput:
      return {{"$", 1}};
    case Kind::Repeat:
      return repetitions(meaning(node.items[0], rules), node.least, node.most);
    default:
      break;
  }
  Strings strings = node.kind == Kind::Sequence ? Strings{{"", 1}} : Strings{};
  for (const Expression& item : node.items) {
    strings = node.kind == Kind::Sequence ? both(strings, meaning(item, rules))
                                          : either(strings, meaning(item, rules));
  }
  return strings;
}

Strings meaning(const Syntax& syntax) {
  std::map<std::string, Strings> rules;
  for (std::map<std::string, Strings> before{{"", {}}}; before != rules;) {
    before = rules;
    for (const Rule& rule : syntax.rules) {
      rules[rule.name] = meaning(rule.alternatives.front().body, rules);
    }
  }
  Strings sentences;
  for (const auto& [text, trees] : rules[syntax.rules.front().name]) {
    add(text.substr(0, text.find('$')), trees, sentences);
  }
  return sentences;
}

Strings meaning(const Grammar& grammar) {
  Strings sentences;
  for (const auto& [sentence, trees] : naive_language(grammar, kLongest)) {
    std::string text;
    for (const Terminal terminal : sentence) {
      text += grammar.info(terminal).text;
    }
    add(text, trees, sentences);
  }
  return sentences;
}

Strings without_counts(Strings strings) {
  for (auto& entry : strings) {
    entry.second = 1;
  }
  return strings;
}

/// A small letter in `leaves` is a literal, and a capital a rule.
Expression random_expression(Random& random, std::string_view leaves, int depth) {
  if (depth == 0 || random.one_in(4)) {
    const std::string leaf(1, random.pick(leaves));
    if (leaf == "$") {
      return make_end_of_input({});
    }
    return leaf >= "a" ? make_literal(leaf, {}) : make_name(leaf, {});
  }
  std::vector<Expression> items;
  for (std::size_t count = random.between(2, 3); count > 0; --count) {
    items.push_back(random_expression(random, leaves, depth - 1));
  }
  if (random.one_in(3)) {
    const auto least = static_cast<std::uint32_t>(random.below(3));
    const auto most = random.one_in(2) ? kUnbounded : least + static_cast<std::uint32_t>(random.below(3));
    return make_repeat(items.front(), least, most, {});
  }
  return random.one_in(2) ? make_sequence(std::move(items), {}) : make_choice(std::move(items), {});
}

Syntax random_syntax(std::uint64_t seed, std::string_view leaves) {
  Random random(seed);
  Syntax syntax{.notation = Notation::W3c};
  for (const char* name : {"A", "B", "C"}) {
    syntax.rules.push_back(make_rule(name, {}, {random_expression(random, leaves, 2)}));
  }
  return syntax;
}

std::string text_of(const Syntax& syntax) {
  std::string text;
  for (const Rule& rule : syntax.rules) {
    text += rule.name + " ::= " + label_of(rule.alternatives.front().body) + "\n";
  }
  return text;
}

TEST(Lowering, KeepsSentencesAndTheirTrees) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Syntax syntax = random_syntax(seed, "aabbABC");
    ASSERT_EQ(meaning(lower(syntax)), meaning(syntax)) << text_of(syntax);
  }
}

TEST(Lowering, KeepsThemWhereverTheEndOfInputStands) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const Syntax syntax = random_syntax(seed, "aabb$$ABBC");
    const Grammar grammar = lower(syntax);
    ASSERT_EQ(meaning(grammar), meaning(syntax)) << text_of(syntax);
    ASSERT_EQ(grammar.name(grammar.starts().front()), "A");
    for (const Production production : grammar.productions()) {
      ASSERT_EQ(std::ranges::count(grammar.rhs(production), Symbol(kEndOfInput)), 0);
    }
  }
}

TEST(Lowering, KeepsTheSentencesOfRulesReadAsAutomata) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Syntax syntax = random_syntax(seed, "aabbABC");
    syntax.rules_are_automata = true;
    ASSERT_EQ(without_counts(meaning(lower(syntax))), without_counts(meaning(syntax))) << text_of(syntax);
  }
}

TEST(Lowering, KeepsTheSentencesOfADifferenceAndTheirAmbiguity) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Syntax syntax = random_syntax(seed, "ab");
    syntax.is_character_level = seed % 2 == 0;
    std::map<std::string, Strings> no_rules;
    Strings expected = meaning(syntax.rules[1].alternatives[0].body, no_rules);
    for (const auto& removed : meaning(syntax.rules[2].alternatives[0].body, no_rules)) {
      expected.erase(removed.first);
    }
    syntax.rules[0] = make_rule("A", {}, {make_except(make_name("B", {}), make_name("C", {}), {})});
    ASSERT_EQ(meaning(lower(syntax)), expected) << text_of(syntax);
  }
}

TEST(Lowering, NestsOptionalCopiesSoThatTheyDoNotConflict) {
  EXPECT_EQ(flat_text("a = 2*4%x78"), "a -> 'x' 'x' a#2; a#1 -> 'x' | ε; a#2 -> 'x' a#1 | ε");
}

TEST(Lowering, LetsHelpersRememberHowTheyWereWritten) {
  const Grammar grammar = grammar_of("list ::= ID ( ','\n   ID )*");
  const NonterminalInfo& loop = grammar.info(Nonterminal(1));
  EXPECT_EQ(loop.construct, Construct::Loop);
  EXPECT_EQ(loop.label, "( ',' ID )*");
  EXPECT_EQ(loop.rule, Nonterminal(0));
  EXPECT_EQ(grammar.span_at(grammar.item(Production(1), 1)).start().line, 2);
}

TEST(Lowering, DoesNotDoubleTheGrammarForNestedPlus) {
  std::string text = "'x'";
  for (int level = 0; level < 100; ++level) {
    text = "('y' | " + text + ")+";
  }
  EXPECT_EQ(grammar_of("a ::= " + text).productions().size(), 401);
}

TEST(Lowering, JustDropsAMarkerThatIsLast) {
  EXPECT_EQ(flat_text("s ::= t? $\nt ::= 'a'"), "s -> s#1 $; s#1 -> t | ε; t -> 'a'");
}

TEST(Lowering, WarnsOfWhatItCannotFollow) {
  EXPECT_THAT(remarks_on("s ::= 'a'* | $ 'b'"), ElementsAre(HasSubstr("after the end of the input")));
  EXPECT_THAT(remarks_on("s ::= t - 'a'\nt ::= 'a' t?"), ElementsAre(HasSubstr("`'a'` is not left out")));
}

TEST(Lowering, MakesOneTerminalOfADeclaredNameAndLiteral) {
  const Grammar grammar = grammar_of("%token PLUS '+'\n%token UNUSED\nS -> PLUS | '+' S");
  EXPECT_EQ(flat_text(grammar), "S -> PLUS | PLUS S");
  EXPECT_EQ(grammar.find("'+'"), grammar.find("PLUS"));
  EXPECT_TRUE(grammar.find("UNUSED"));
}

TEST(Lowering, WarnsOfAnAmbiguityThatAnExceptionLeavesIn) {
  const std::string rules = "\na ::= b | c | 'y'\nb ::= 'x'\nc ::= 'x'";
  EXPECT_EQ(meaning(grammar_of("s ::= a - 'y'" + rules)), (Strings{{"x", 2}}));
  EXPECT_THAT(remarks_on("s ::= a - 'y'" + rules), ElementsAre(HasSubstr("more than one way")));
  EXPECT_THAT(remarks_on("s ::= a - 'x'" + rules), ::testing::IsEmpty());
}

}  // namespace
}  // namespace gramprobe::testing
