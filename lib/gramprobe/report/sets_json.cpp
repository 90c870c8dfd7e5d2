#include "gramprobe/report/json_report.hpp"
#include "gramprobe/report/sets_report.hpp"

namespace gramprobe {
namespace {

void write_strings(JsonReport& report, const Grammar& grammar, std::string_view name,
                   const IdVector<Nonterminal, std::vector<Sentence>>& sets) {
  report.begin_map(name);
  for (const Nonterminal symbol : grammar.nonterminals()) {
    Json strings = Json::array();
    for (const Sentence& tokens : sets[symbol]) {
      strings.push_back(json_tokens(grammar, tokens));
    }
    report.member(grammar.name(symbol), strings);
  }
}

}  // namespace

void write_sets_json(std::ostream& out, const WrittenSets& written,
                     const std::optional<LookaheadSets>& longer) {
  const Sets& sets = written.sets();
  const Grammar& grammar = sets.grammar();
  JsonReport report(out, grammar);
  report.begin_list("nullable");
  for (const Nonterminal symbol : grammar.nonterminals()) {
    if (sets.is_nullable(symbol)) {
      report.element(grammar.name(symbol));
    }
  }
  report.begin_map("first");
  for (const Nonterminal symbol : grammar.nonterminals()) {
    report.member(grammar.name(symbol), json_tokens(grammar, written.tokens(sets.first(symbol))));
  }
  report.begin_map("follow");
  for (const Nonterminal symbol : grammar.nonterminals()) {
    report.member(grammar.name(symbol), json_tokens(grammar, written.tokens(sets.follow(symbol))));
  }
  report.begin_list("predict");
  for (const Production production : grammar.productions()) {
    report.element({{"production", number_of(production)},
                    {"tokens", json_tokens(grammar, written.tokens(sets.predict(production)))}});
  }
  if (longer) {
    report.field("k", longer->k);
    write_strings(report, grammar, "first_k", longer->first);
    write_strings(report, grammar, "follow_k", longer->follow);
  }
  report.finish();
}

void write_table_json(std::ostream& out, const Grammar& grammar, const LlTable& table) {
  JsonReport report(out, grammar);
  report.begin_list("cells");
  for (const Cell& cell : table.cells()) {
    report.element({{"nonterminal", grammar.name(cell.nonterminal)},
                    {"token", grammar.name(cell.token)},
                    {"productions", json_productions(cell.productions)}});
  }
  report.finish();
}

void write_table_json(std::ostream& out, const Grammar& grammar, const StrongTable& table) {
  JsonReport report(out, grammar);
  report.field("k", table.k);
  report.begin_list("cells");
  for (const Nonterminal symbol : grammar.nonterminals()) {
    for (const LookaheadCell& cell : table.rows[symbol]) {
      report.element({{"nonterminal", grammar.name(symbol)},
                      {"token", grammar.name(cell.lookahead.empty() ? kEndOfInput : cell.lookahead.front())},
                      {"lookahead", json_tokens(grammar, cell.lookahead)},
                      {"productions", json_productions(cell.productions)}});
    }
  }
  report.finish();
}

}  // namespace gramprobe
