#include "gramprobe/report/json_report.hpp"
#include "gramprobe/report/sets_report.hpp"

namespace gramprobe {

void write_sets_json(std::ostream& out, const Sets& sets) {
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
    report.member(grammar.name(symbol), json_tokens(grammar, sets.first(symbol).tokens()));
  }
  report.begin_map("follow");
  for (const Nonterminal symbol : grammar.nonterminals()) {
    report.member(grammar.name(symbol), json_tokens(grammar, sets.follow(symbol).tokens()));
  }
  report.begin_list("predict");
  for (const Production production : grammar.productions()) {
    report.element({{"production", number_of(production)},
                    {"tokens", json_tokens(grammar, sets.predict(production).tokens())}});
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

}  // namespace gramprobe
