#include "gramprobe/report/crosscheck_report.hpp"

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/json_report.hpp"

namespace gramprobe {
namespace {

Json json_judgement(const Language& language, const Judgement& judgement) {
  const Grammar& grammar = language.grammar();
  Json json{{"tokens", json_tokens(grammar, judgement.tokens)},
            {"text", or_null(language.lexicon().spell(judgement.tokens))}};
  for (const Engine engine : kEngines) {
    json["verdicts"][std::string(name_of(engine))] = name_of(judgement.verdict_of(engine));
  }
  const auto blame = [&](Nonterminal symbol, Terminal token) {
    json["cell"] = {{"nonterminal", grammar.name(symbol)}, {"token", grammar.name(token)}};
  };
  if (judgement.wrong_cell) {
    blame(judgement.wrong_cell->nonterminal, judgement.wrong_cell->token);
  } else if (judgement.losing_guess) {
    blame(grammar.lhs(judgement.losing_guess->taken), judgement.losing_guess->token);
  }
  if (!judgement.fault.empty()) {
    json["fault"] = judgement.fault;
  }
  return json;
}

}  // namespace

void write_crosscheck_text(std::ostream& out, const Language& language, const LlTable& table,
                           const CrosscheckResult& result, const Palette& palette) {
  write_diagnostics(out, loss_findings(language, result), palette);
  write_diagnostics(out, disagreement_findings(language, table, result), palette);
  out << palette.paint(result.disagreements.empty() ? Tone::Good : Tone::Bad, crosscheck_summary(result))
      << '\n';
  if (!result.has_run_lr) {
    out << "the lr engine did not run: its table is too large for this `--effort`\n";
  }
  if (result.k > 1) {
    out << fmt::format(
        "the grammar is LL({0}), so a predictive parser with {0} tokens of lookahead ran too\n", result.k);
  }
}

void write_crosscheck_json(std::ostream& out, const Language& language, const CrosscheckResult& result) {
  JsonReport report(out, language.grammar());
  report.field("checked", result.checked);
  report.field("exhaustive_length", or_null(result.exhaustive_length));
  report.field("k", result.k);
  Json gave_up;
  for (std::size_t engine = 0; engine < kEngines.size(); ++engine) {
    gave_up[std::string(name_of(kEngines[engine]))] = result.gave_up[engine];
  }
  report.field("backtracking_gave_up", result.gave_up[static_cast<std::size_t>(Engine::Backtracking)]);
  report.field("gave_up", gave_up);
  report.field("lr_ran", result.has_run_lr);
  report.field("unchecked", result.unchecked);
  report.begin_list("disagreements");
  for (const Judgement& judgement : result.disagreements) {
    report.element(json_judgement(language, judgement));
  }
  report.begin_list("lost");
  for (const Judgement& judgement : result.losses) {
    report.element(json_judgement(language, judgement));
  }
  report.finish();
}

}  // namespace gramprobe
