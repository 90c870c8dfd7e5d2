#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/crosscheck/crosscheck.hpp"
#include "gramprobe/findings/witness_text.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

std::string shown_cell(const Grammar& grammar, std::span<const Production> productions) {
  std::vector<std::string> shown;
  for (const Production production : productions) {
    shown.push_back(
        fmt::format("{}: {}", number_of(production), abridged(shown_production(grammar, production))));
  }
  return shown.empty() ? "nothing" : listed(shown);
}

Diagnostic disagreement_finding(const Language& language, const LlTable& table, const Judgement& judgement) {
  const Grammar& grammar = language.grammar();
  const std::optional<Cell>& cell = judgement.wrong_cell;
  Diagnostic finding =
      diagnose(cell ? Code::WrongTable : Code::EnginesDisagree,
               grammar.info(cell ? cell->nonterminal : judgement.start).span, judgement.fault);
  Note verdicts{.text = "the input, and what each engine says"};
  add_sentence_rows(language, "input", judgement.tokens, std::nullopt, verdicts);
  for (const Engine engine : kEngines) {
    verdicts.rows.push_back(
        {std::string(name_of(engine)), std::string(name_of(judgement.verdict_of(engine)))});
  }
  finding.notes.push_back(std::move(verdicts));
  if (cell) {
    finding.notes.push_back(
        {fmt::format("the cell for `{}` on {} is wrong", shown_name(grammar, cell->nonterminal),
                     token_phrase(grammar, cell->token)),
         {{"the table has", shown_cell(grammar, cell->productions)},
          {"the grammar needs", shown_cell(grammar, table.at(cell->nonterminal, cell->token))}}});
  } else {
    finding.help = "this is a fault in gramprobe; please report it with the grammar";
  }
  return finding;
}

}  // namespace

std::string crosscheck_summary(const CrosscheckResult& result) {
  const std::string inputs = counted(result.checked, "input");
  if (!result.disagreements.empty()) {
    return fmt::format("{} in {}", counted(result.disagreements.size(), "disagreement"), inputs);
  }
  if (result.checked + result.unchecked == 0) {
    return "not run: the time was up";
  }
  std::vector<std::string> parts{counted(result.sentences, "sentence"),
                                 counted(result.near_misses, "near miss", "near misses")};
  if (result.exhaustive_length) {
    parts.insert(parts.begin(), fmt::format("all up to length {}", *result.exhaustive_length));
  }
  std::string summary = result.checked == 0
                            ? "no input was judged by two engines"
                            : fmt::format("the engines agree on {}: {}", inputs, joined(parts, ", "));
  std::vector<std::string> failures;
  for (std::size_t engine = 0; engine < kEngines.size(); ++engine) {
    if (result.gave_up[engine] > 0) {
      failures.push_back(fmt::format("{} {}on {}", name_of(kEngines[engine]),
                                     failures.empty() ? "gave up " : "",
                                     counted(result.gave_up[engine], "input")));
    }
  }
  summary += failures.empty() ? "" : "; " + listed(failures);
  return summary + (result.unchecked == 0 ? ""
                                          : fmt::format("; {} without a second verdict did not count",
                                                        counted(result.unchecked, "input")));
}

Diagnostics disagreement_findings(const Language& language, const LlTable& table,
                                  const CrosscheckResult& result) {
  Diagnostics findings;
  for (const Judgement& judgement : result.disagreements) {
    findings.push_back(disagreement_finding(language, table, judgement));
  }
  return findings;
}

Diagnostics loss_findings(const Language& language, const CrosscheckResult& result) {
  const Grammar& grammar = language.grammar();
  Diagnostics findings;
  for (const Judgement& judgement : result.losses) {
    const Guess& guess = *judgement.losing_guess;
    Diagnostic finding = diagnose(
        Severity::Note, Code::LostSentence, grammar.info(guess.taken).span,
        fmt::format("the predictive parser loses a valid input at the conflict of `{}` on {}",
                    rule_name(grammar, grammar.lhs(guess.taken)), token_phrase(grammar, guess.token)));
    Note note{.text = fmt::format("it takes `{}` at the mark, and then fails",
                                  abridged(shown_alternative(grammar, guess.taken)))};
    add_sentence_rows(language, "input", judgement.tokens, guess.position, note);
    finding.notes.push_back(std::move(note));
    findings.push_back(std::move(finding));
  }
  return findings;
}

}  // namespace gramprobe
