#include "gramprobe/report/explain_report.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/json_report.hpp"

namespace gramprobe {
namespace {

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

class ConflictJson {
 public:
  ConflictJson(const Language& language, const Sets& sets)
      : language_(language),
        grammar_(sets.grammar()),
        sets_(sets),
        builder_(sets),
        pumps_(sets),
        recursions_(find_left_recursion(sets)) {}

  Json of(const Conflict& conflict) {
    const Cell& cell = conflict.cell;
    const CellWitness witness = builder_.build(cell);
    Json json;
    json["nonterminal"] = grammar_.name(cell.nonterminal);
    json["rule"] = rule_name(grammar_, cell.nonterminal);
    json["token"] = grammar_.name(cell.token);
    json["kind"] = name_of(kind_of(sets_, cell));
    json["cause"] = name_of(conflict.cause);
    json["k"] = or_null(conflict.k);
    json["evidence"] = witness.has_chains ? evidence(conflict) : Json();
    json["prefix"] = witness.has_sentences ? json_tokens(grammar_, witness.prefix()) : Json();
    Json& choices = json["choices"];
    for (const ChoiceWitness& each : witness.choices) {
      choices.push_back(choice(each));
    }
    return json;
  }

 private:
  [[nodiscard]] Json choice(const ChoiceWitness& witness) const {
    const bool is_built = !witness.derivation.empty();
    Json json;
    json["production"] = number_of(witness.production);
    json["tokens"] = is_built ? json_tokens(grammar_, witness.tokens) : Json();
    json["text"] = is_built ? or_null(language_.lexicon().spell(witness.tokens)) : Json();
    json["derivation"] = is_built ? json_productions(witness.derivation) : Json();
    return json;
  }

  /// Null if it is too large to build.
  Json evidence(const Conflict& conflict) {
    Json json;
    if (conflict.recursion) {
      for (const Item step : recursions_[*conflict.recursion].loop) {
        json["loop"].push_back(number_of(grammar_.production_of(step)));
      }
    } else if (!conflict.duel) {
      json["shared"] = json_tokens(grammar_, conflict.shared);
    } else if (conflict.cause == Cause::Ambiguity) {
      if (const auto trees = two_trees_of(sets_, builder_.paths(), *conflict.duel, conflict.cell.token)) {
        json["tokens"] = json_tokens(grammar_, trees->tokens);
        for (const Derivation& tree : trees->derivations) {
          json["derivations"].push_back(json_productions(tree));
        }
      }
    } else if (const auto pump =
                   pump_of(sets_, builder_.paths(), pumps_, *conflict.duel, conflict.cell.token)) {
      json["productions"] = json_productions(conflict.duel->productions);
      json["shared"] = json_tokens(grammar_, pump->lead);
      json["repeat"] = json_tokens(grammar_, pump->repeat);
    }
    return json;
  }

  const Language& language_;
  const Grammar& grammar_;
  const Sets& sets_;
  WitnessBuilder builder_;
  Pumps pumps_;
  std::vector<Recursion> recursions_;
};

}  // namespace

void write_explanation_text(std::ostream& out, const Language& language, const Explanation& explanation,
                            std::optional<Nonterminal> rule, const Palette& palette) {
  write_diagnostics(out, explanation.findings, palette);
  const Tone tone = explanation.verdict == LlVerdict::Fails ? Tone::Bad : Tone::Doubtful;
  const std::size_t colon = explanation.summary.find(':');
  out << fmt::format("{} is {}{}\n",
                     printable(rule ? ticked(language.grammar().name(*rule)) : language.source()->path()),
                     palette.paint(explanation.verdict == LlVerdict::Holds ? Tone::Good : tone,
                                   explanation.summary.substr(0, colon)),
                     explanation.summary.substr(colon));
}

void write_explanation_json(std::ostream& out, const Language& language, const Sets& sets,
                            const LlTable& table, const Explanation& explanation) {
  const Grammar& grammar = language.grammar();
  JsonReport report(out, grammar);
  report.field("ll1", find_conflicts(grammar, table).empty());
  report.field("least_k", or_null(explanation.least_k));
  report.field("least_strong_k", or_null(explanation.least_strong_k));
  report.begin_list("conflicts");
  std::vector<Cell> cells;
  std::ranges::transform(explanation.conflicts, std::back_inserter(cells), &Conflict::cell);
  ConflictJson conflicts(language, sets);
  for (const std::size_t index : by_token(cells)) {
    report.element(conflicts.of(explanation.conflicts[index]));
  }
  report.begin_list("lost");
  for (const Loss& loss : explanation.losses) {
    report.element({{"nonterminal", grammar.name(grammar.lhs(loss.taken))},
                    {"token", grammar.name(loss.token)},
                    {"production", number_of(loss.taken)},
                    {"tokens", json_tokens(grammar, loss.tokens)},
                    {"text", or_null(language.lexicon().spell(loss.tokens))}});
  }
  report.finish();
}

}  // namespace gramprobe
