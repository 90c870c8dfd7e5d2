#include "gramprobe/parse/javacc/notes.hpp"

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {

Diagnostics javacc_doubts(const DescentResult& run) {
  if (run.surely_accepts()) {
    return {};
  }
  return {diagnose(Severity::Note, Code::Predicate, run.code ? run.code : run.fork,
                   run.code
                       ? "the input is valid if this code reads no token and leaves no rule early"
                       : "the input is valid if the code that is not run, from here on, lets it through")};
}

Diagnostic javacc_loss_finding(const JavaccParser& parser, const Input& input, const DescentResult& run,
                               const std::optional<WrongTurn>& turn) {
  const Grammar& grammar = parser.choices().grammar();
  Diagnostic finding = rejection_finding(parser.choices().language().grammar(), input, run.position, {});
  finding.labels.front().text = "JavaCC's parser stops here";
  finding.notes = {{"the rules derive this input, but JavaCC's parser rejects it"}};
  finding.help = "`--engine earley` parses by the rules alone";
  if (turn) {
    const LineColumn place = input.span_of(turn->position).start();
    finding.notes.push_back(
        {fmt::format("at {}:{}, in {} (line {} of the grammar), {}", place.line, place.column,
                     ticked(rule_name(grammar, grammar.lhs(turn->tested))),
                     grammar.info(turn->tested).span.start().line, parser.described(*turn))});
    finding.help += ", and `gramprobe explain` shows what lookahead would do";
  }
  return finding;
}

void qualify_javacc_rejection(const Input& input, const DescentResult& run, ParseOutcome& outcome) {
  Diagnostic& rejection = outcome.findings.back();
  if (run.returns_at) {
    const LineColumn place = input.span_of(*run.returns_at).start();
    rejection.notes.push_back({fmt::format(
        "JavaCC's parser can return at {}:{} with no error, as no `<EOF>` makes it read the rest", place.line,
        place.column)});
  }
  if (run.has_given_up) {
    outcome.result.verdict = Verdict::GaveUp;
    outcome.findings = {
        diagnose(Code::GaveUp, {}, "JavaCC's parser passed its budget, or never stops reading `<EOF>`",
                 "`--effort` raises the budget, and `--engine earley` parses by the rules alone")};
  } else if (run.code) {
    outcome.result.verdict = Verdict::GaveUp;
    rejection.severity = Severity::Warning;
    outcome.findings.push_back(
        diagnose(Code::GaveUp, run.code,
                 "the input is invalid unless this code, which is not run, reads tokens or "
                 "leaves its rule early"));
  }
}

}  // namespace gramprobe
