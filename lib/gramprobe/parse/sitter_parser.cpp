#include "gramprobe/parse/sitter_parser.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/distinct.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {
namespace {

/// After the grammar's own terminals comes the closing bracket, and then an opening one for each variable.
Terminal bracket_for(const SitterGrammar& sitter, Symbol symbol) {
  if (symbol.is_nonterminal()) {
    return Terminal(sitter.terminal_count + 1 + symbol.nonterminal().index());
  }
  return symbol == kEndOfInput ? Terminal(sitter.terminal_count) : symbol.terminal();
}

GrammarParts parts_with_brackets(const Grammar& grammar) {
  const SitterGrammar& sitter = *grammar.sitter();
  GrammarParts parts = grammar.parts();
  parts.terminals.add({.name = "#]"});
  for (const Nonterminal variable : sitter.variables.ids()) {
    const Terminal opening = parts.terminals.add({.name = fmt::format("#[{}", variable.index())});
    const std::optional<Nonterminal> rule = sitter.variables[variable].node;
    for (const Production id : rule ? grammar.alternatives(*rule) : std::span<const Production>()) {
      ProductionInfo& production = parts.productions[id];
      production.rhs.insert(production.rhs.begin(), opening);
      production.rhs.emplace_back(bracket_for(sitter, kEndOfInput));
      production.symbol_spans.clear();
    }
  }
  return parts;
}

}  // namespace

SitterParser::Bracketed::Bracketed(const Grammar& plain) : grammar(parts_with_brackets(plain)) {}

SitterParser::SitterParser(const Grammar& grammar)
    : grammar_(grammar), automata_([&] { return std::make_unique<sitter::Automaton>(*grammar.sitter()); }) {}

const SitterParser::Bracketed& SitterParser::bracketed() const {
  std::call_once(has_brackets_, [&] { bracketed_.emplace(grammar_); });
  return *bracketed_;
}

Sentence SitterParser::with_brackets(const sitter::Run& run) const {
  Sentence tokens;
  for (const Symbol symbol : run.tree) {
    tokens.push_back(bracket_for(*grammar_.sitter(), symbol));
  }
  return tokens;
}

sitter::Run SitterParser::run(Nonterminal start, Tokens tokens, Budget& budget,
                              std::vector<Terminal>* expected) const {
  const auto index =
      static_cast<std::size_t>(std::ranges::find(grammar_.starts(), start) - grammar_.starts().begin());
  return automata_.lend([&](sitter::Automaton& automaton) {
    const sitter::State initial = automaton.initial({&grammar_.sitter()->starts.at(index), 1});
    sitter::Run result = run_parser(automaton, {&initial, 1}, tokens, budget);
    for (std::size_t done = 0; expected != nullptr && !result.is_accepted && done < result.last_states.size();
         ++done) {
      std::ranges::copy(automaton.expected(automaton.expected_number(result.last_states[done])).tokens,
                        std::back_inserter(*expected));
    }
    return result;
  });
}

ParseResult SitterParser::parse(Nonterminal start, Tokens tokens, Want want, Budget& budget) const {
  ParseResult result;
  const sitter::Run done = run(start, tokens, budget, want == Want::Verdict ? nullptr : &result.expected);
  if (budget.exhausted()) {
    return gave_up();
  }
  result.position = done.tokens.size();
  if (!done.is_accepted) {
    sort_distinct(result.expected);
    std::erase(result.expected, result.position < tokens.size() ? tokens[result.position] : kEndOfInput);
    return result;
  }
  if (want != Want::Verdict) {
    result = bracketed().parser.parse(start, with_brackets(done), Want::Tree, budget);
    result.position = tokens.size();
    return result;
  }
  result.verdict = Verdict::Accepted;
  return result;
}

bool SitterParser::finds_one_tree(Nonterminal start, Tokens tokens, Budget& budget) const {
  const sitter::Run done = run(start, tokens, budget);
  return done.is_accepted && !done.has_two_trees && !budget.exhausted();
}

bool SitterParser::builds(DerivationView derivation) const {
  Budget unlimited;
  const sitter::Run done = run(grammar_.lhs(derivation.front()), yield_of(grammar_, derivation), unlimited);
  return done.is_accepted && with_brackets(done) == yield_of(bracketed().grammar, derivation);
}

}  // namespace gramprobe
