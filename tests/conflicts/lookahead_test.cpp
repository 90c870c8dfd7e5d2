#include <gmock/gmock.h>

#include "conflicts/naive_lookahead.hpp"
#include "gramprobe/analysis/ll/lookahead_sets.hpp"
#include "gramprobe/conflicts/causes.hpp"
#include "gramprobe/conflicts/cell_witness.hpp"
#include "gramprobe/conflicts/conflicts.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/parse/engines/predictive.hpp"
#include "support/inline_grammar.hpp"
#include "support/naive_oracle.hpp"
#include "support/random_grammar.hpp"

namespace gramprobe::testing {
namespace {

using Strings = NaiveLookahead::Strings;

constexpr GrammarShape kShape{.rules = 4, .terminals = 2, .alternatives = 3, .length = 3};
const Effort kLittle{.scale = 0.02};

/// Drops the symbols that lead back to an earlier rule at the start of a production, since most random
/// grammars are otherwise left-recursive. The last rule becomes a second start.
Grammar tamed(const Grammar& grammar) {
  GrammarParts parts = grammar.parts();
  for (ProductionInfo& production : parts.productions) {
    while (!production.rhs.empty() && production.rhs[0].is_nonterminal() &&
           production.rhs[0].nonterminal() <= production.lhs) {
      production.rhs.erase(production.rhs.begin());
    }
  }
  if (parts.nonterminals.size() > 2) {
    parts.starts.emplace_back(parts.nonterminals.size() - 1);
  }
  return Grammar(std::move(parts));
}

void for_wild_and_tame_grammars(int cases, const std::function<void(const Grammar&)>& property) {
  for_random_grammars(cases, kShape, [&](const Grammar& grammar) {
    property(grammar);
    const Grammar tame = tamed(grammar);
    SCOPED_TRACE("tamed, with the last rule as a second start:\n" + text_of(tame));
    property(tame);
  });
}

void expect_causes_match_definition(const Grammar& grammar) {
  const Sets sets(grammar);
  const LlTable table(sets);
  const std::vector<Conflict> conflicts =
      find_causes(sets, table, conflicting_cells(grammar, table), kLittle, 4);
  for (std::size_t k = 1; k <= 4; ++k) {
    const NaiveLookahead naive(grammar, k);
    const NaiveLookahead::Cells unsettled = naive.unsettled();
    const NaiveLookahead::Cells strongly_unsettled = naive.strongly_unsettled();
    ASSERT_TRUE(k > 1 || unsettled.size() == conflicts.size());
    for (const Conflict& conflict : conflicts) {
      const std::pair cell(conflict.cell.nonterminal, conflict.cell.token);
      if (conflict.recursion) {
        ASSERT_FALSE(unsettled.empty());
        continue;
      }
      ASSERT_EQ(conflict.is_settled_by(k), !unsettled.contains(cell)) << "k = " << k;
      ASSERT_EQ(conflict.too_few() >= k, unsettled.contains(cell)) << "k = " << k;
      ASSERT_EQ(conflict.strong_k.value_or(k + 1) <= k, !strongly_unsettled.contains(cell)) << "k = " << k;
    }
  }
}

TEST(Lookahead, EachCellNeedsWhatTheDefinitionSays) {
  for_wild_and_tame_grammars(250, expect_causes_match_definition);
}

void expect_sound_proof(const Sets& sets, const Conflict& conflict) {
  TokenPaths paths(sets);
  const Counterexample& proof = *conflict.proof;
  if (proof.outcome == Counterexample::Outcome::TwoTrees) {
    const TwoTrees trees = two_trees_of(sets, paths, proof, conflict.cell.token).value();
    const auto [one, other] = std::ranges::mismatch(trees.derivations[0], trees.derivations[1]);
    ASSERT_EQ(*one, proof.productions[0]);
    ASSERT_EQ(*other, proof.productions[1]);
    const auto node = static_cast<std::size_t>(one - trees.derivations[0].begin());
    const std::size_t place = extents_of(sets.grammar(), trees.derivations[0])[node].first_token;
    ASSERT_EQ(place < trees.tokens.size() ? trees.tokens[place] : kEndOfInput, conflict.cell.token);
    return;
  }
  const Pump pump = pump_of(sets, paths, Pumps(sets), proof, conflict.cell.token).value();
  ASSERT_FALSE(pump.repeat.empty());
  Sentence lookahead = pump.lead;
  while (lookahead.size() < 24) {
    lookahead.insert(lookahead.end(), pump.repeat.begin(), pump.repeat.end());
  }
  lookahead.resize(24);
  Budget budget;
  ASSERT_EQ(lookahead.front(), conflict.cell.token);
  ASSERT_TRUE(LookaheadSearch(sets).is_shared(proof.productions, lookahead, budget));
}

TEST(Lookahead, TwoTreesPartInTheirCellAndPumpsRepeat) {
  for_wild_and_tame_grammars(400, [](const Grammar& grammar) {
    const Sets sets(grammar);
    const LlTable table(sets);
    for (const Conflict& conflict : find_causes(sets, table, conflicting_cells(grammar, table), kLittle)) {
      if (conflict.proof) {
        expect_sound_proof(sets, conflict);
      }
    }
  });
}

void expect_sets_match_definition(const Grammar& grammar) {
  const Sets sets(grammar);
  const NaiveLookahead naive(grammar, 3);
  const LookaheadSets listed = lookahead_sets(sets, 3);
  const StrongTable table = strong_table(sets, 3);
  for (const Nonterminal symbol : grammar.nonterminals()) {
    ASSERT_TRUE(std::ranges::equal(listed.first[symbol], naive.first(symbol)));
    ASSERT_TRUE(std::ranges::equal(listed.follow[symbol], naive.follow(symbol)));
    for (const Production production : grammar.alternatives(symbol)) {
      Strings lookaheads;
      for (const LookaheadCell& cell : table.rows[symbol]) {
        if (std::ranges::count(cell.productions, production) > 0) {
          lookaheads.insert(cell.lookahead);
        }
      }
      ASSERT_TRUE(lookaheads == naive.predict(production, naive.follow(symbol)));
    }
  }
}

TEST(Lookahead, SetsAndTableAreThoseOfTheDefinition) {
  for_wild_and_tame_grammars(150, expect_sets_match_definition);
}

void expect_parser_decides_language(const Grammar& grammar) {
  if (!NaiveLookahead(grammar, 3).unsettled().empty()) {
    return;
  }
  const Sets sets(grammar);
  const LlTable table(sets);
  const PredictiveParser parser(sets, table, {.k = 3});
  const CountedSentences language = naive_language(grammar, 6);
  for (const Sentence& tokens : all_strings(grammar, 6)) {
    Budget budget;
    const PredictiveResult result = parser.parse(grammar.starts().front(), tokens, Want::Tree, budget);
    ASSERT_EQ(result.verdict, language.contains(tokens) ? Verdict::Accepted : Verdict::Rejected);
    ASSERT_TRUE(result.guesses.empty());
  }
}

TEST(Lookahead, TheParserNeverGuessesOnAnLlkGrammar) {
  for_wild_and_tame_grammars(150, expect_parser_decides_language);
  expect_parser_decides_language(grammar_of("S -> a A a a a | b A a b\nA -> a | ε"));
}

/// The stack of a top-down parser just before it takes the production at `node`, without that nonterminal.
std::vector<Symbol> stack_under(const Grammar& grammar, DerivationView derivation, std::size_t node) {
  std::vector<Symbol> stack{grammar.lhs(derivation.front())};
  for (std::size_t index = 0;; ++index) {
    while (stack.back().is_terminal()) {
      stack.pop_back();
    }
    stack.pop_back();
    if (index == node) {
      return {stack.rbegin(), stack.rend()};
    }
    stack.insert(stack.end(), grammar.rhs(derivation[index]).rbegin(), grammar.rhs(derivation[index]).rend());
  }
}

/// Whether the symbols have a sentence of fewer than `length` tokens with which `token` comes next.
bool has_shorter(const Grammar& grammar, std::vector<Symbol> symbols, Terminal token, std::size_t length) {
  GrammarParts parts = grammar.parts();
  parts.starts = {parts.add_rule("Rest")};
  parts.productions.add({.lhs = parts.starts.front(), .rhs = std::move(symbols)});
  return length > 0 &&
         std::ranges::any_of(naive_language(Grammar(std::move(parts)), std::min<std::size_t>(length - 1, 5)),
                             [&](const auto& each) {
                               return (each.first.empty() ? kEndOfInput : each.first.front()) == token;
                             });
}

/// The fewest tokens before a stack on which every production of the cell can go on with its token. Only the
/// tokens that a stack can start with matter, so the search is over rules with those.
std::size_t shortest_prefix(const Grammar& grammar, const Cell& cell) {
  const Sets sets(grammar);
  const NaiveLookahead naive(grammar, 1);
  const Sentence wanted = cell.token == kEndOfInput ? Sentence() : Sentence{cell.token};
  std::set<std::tuple<std::size_t, Nonterminal, Strings>> queue;
  std::set<std::pair<Nonterminal, Strings>> seen;
  std::ranges::for_each(grammar.starts(),
                        [&](Nonterminal start) { queue.emplace(0, start, Strings{Sentence()}); });
  while (true) {
    const auto next = queue.extract(queue.begin()).value();
    const auto& [length, symbol, follow] = next;
    const auto fits = [&](Production each) {
      return naive.predict(each, std::get<2>(next)).contains(wanted);
    };
    if (symbol == cell.nonterminal && std::ranges::all_of(cell.productions, fits)) {
      return length;
    }
    for (const Item item : seen.emplace(symbol, follow).second ? grammar.items() : IdRange<Item>(0)) {
      const Production production = grammar.production_of(item);
      if (grammar.lhs(production) == symbol && grammar.symbol_at(item).is_nonterminal() &&
          sets.yields().of(production).exists()) {
        queue.emplace(length + sets.yields().before(item).tokens, grammar.symbol_at(item).nonterminal(),
                      naive.first(grammar.after(item.next()), follow));
      }
    }
  }
}

void expect_shortest_witness(const Grammar& grammar, const CellWitness& witness) {
  ASSERT_EQ(witness.prefix_length, shortest_prefix(grammar, witness.cell));
  const std::vector<Symbol> stack = stack_under(grammar, witness.choices.front().derivation, witness.node);
  for (const ChoiceWitness& choice : witness.choices) {
    ASSERT_TRUE(derives(grammar, grammar.lhs(choice.derivation.front()), choice.derivation, choice.tokens));
    ASSERT_EQ(choice.derivation[witness.node], choice.production);
    ASSERT_EQ(extents_of(grammar, choice.derivation)[witness.node].first_token, witness.prefix_length);
    ASSERT_EQ(stack_under(grammar, choice.derivation, witness.node), stack);
    std::vector<Symbol> rest = grammar.info(choice.production).rhs;
    rest.insert(rest.end(), stack.begin(), stack.end());
    ASSERT_FALSE(
        has_shorter(grammar, rest, witness.cell.token, choice.tokens.size() - witness.prefix_length));
  }
}

TEST(CellWitness, HasTheShortestPrefixAndThenTheShortestSentences) {
  for_wild_and_tame_grammars(120, [](const Grammar& grammar) {
    const Sets sets(grammar);
    const LlTable table(sets);
    for (const CellWitness& witness : witness_cells(sets, table.cells())) {
      expect_shortest_witness(grammar, witness);
    }
  });
}

TEST(CellWitness, LeavesAnAlternativeEmptyWhereThatIsShorter) {
  const Grammar grammar = grammar_of("S -> A a\nA -> B | a\nB -> a a a | ε");
  const Sets sets(grammar);
  const LlTable table(sets);
  const CellWitness witness = witness_cells(sets, conflicting_cells(grammar, table)).front();
  EXPECT_EQ(witness.choices[0].tokens, sentence_of(grammar, "a"));
  EXPECT_EQ(witness.choices[1].tokens, sentence_of(grammar, "a a"));
}

}  // namespace
}  // namespace gramprobe::testing
