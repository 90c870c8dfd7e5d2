#include "gramprobe/report/explain_report.hpp"

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/json_report.hpp"
#include "gramprobe/verify/cell_witness.hpp"
#include "gramprobe/verify/conflict_findings.hpp"

namespace gramprobe {
namespace {

Json json_choice(const Language& language, const ChoiceWitness& choice) {
  Json json{{"production", number_of(choice.production)},
            {"tokens", nullptr},
            {"text", nullptr},
            {"derivation", nullptr}};
  if (!choice.derivation.empty()) {
    json["tokens"] = json_tokens(language.grammar(), choice.tokens);
    json["derivation"] = json_productions(choice.derivation);
    if (const std::optional<std::string> text = language.lexicon().spell(choice.tokens)) {
      json["text"] = *text;
    }
  }
  return json;
}

Json json_conflict(const Language& language, const Sets& sets, const CellWitness& witness) {
  const Grammar& grammar = language.grammar();
  Json choices = Json::array();
  for (const ChoiceWitness& choice : witness.choices) {
    choices.push_back(json_choice(language, choice));
  }
  return {{"nonterminal", grammar.name(witness.cell.nonterminal)},
          {"rule", rule_name(grammar, witness.cell.nonterminal)},
          {"token", grammar.name(witness.cell.token)},
          {"kind", name_of(kind_of(sets, witness.cell))},
          {"prefix", witness.has_sentences ? json_tokens(grammar, witness.prefix()) : Json()},
          {"choices", std::move(choices)}};
}

}  // namespace

void write_explanation_text(std::ostream& out, const Language& language, const Sets& sets,
                            std::span<const Cell> conflicts, std::optional<Nonterminal> rule,
                            const Palette& palette) {
  const Diagnostics findings = conflict_findings(language, sets, group_conflicts(sets, conflicts));
  write_diagnostics(out, findings, palette);
  const std::string subject =
      printable(rule ? ticked(language.grammar().name(*rule)) : language.source()->path());
  if (conflicts.empty()) {
    out << fmt::format("{} is {}: no conflicts\n", subject, palette.paint(Tone::Good, "LL(1)"));
  } else {
    out << fmt::format("{} is {}: {} in {}\n", subject, palette.paint(Tone::Bad, "not LL(1)"),
                       counted(findings.size(), "conflict"), counted(conflicts.size(), "table cell"));
  }
}

void write_explanation_json(std::ostream& out, const Language& language, const Sets& sets, bool is_ll1,
                            std::span<const Cell> conflicts) {
  JsonReport report(out, language.grammar());
  report.field("ll1", is_ll1);
  report.begin_list("conflicts");
  for (const CellWitness& witness : witness_cells(sets, conflicts)) {
    report.element(json_conflict(language, sets, witness));
  }
  report.finish();
}

}  // namespace gramprobe
