#include "gramprobe/report/parser_report.hpp"

#include <algorithm>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/findings/witness_text.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/json_report.hpp"

namespace gramprobe {
namespace {

void write_parser_fields(JsonReport& report, const ParserVerdict& verdict) {
  const bool is_known = verdict.status != Conclusion::Status::Unknown;
  const bool fails = verdict.status == Conclusion::Status::Fails;
  report.field("verdict", fails ? "fails" : (is_known ? "holds" : "unknown"));
  report.field("summary", verdict.summary);
  report.begin_list("findings");
  for (const Diagnostic& finding : verdict.findings) {
    report.element(json_finding(finding));
  }
  report.field("assumptions", json_assumptions(verdict.assumptions));
}

/// Of a `MarkedSentence` or a `LostSentence`.
template <class Input>
Json json_conflict_input(const Language& language, const std::optional<Input>& input) {
  if (!input) {
    return {};
  }
  const Grammar& grammar = language.grammar();
  const bool has_error = std::ranges::any_of(
      input->tokens, [&](Terminal token) { return grammar.info(token).kind == TerminalInfo::Kind::Error; });
  return {{"tokens", json_tokens(grammar, input->tokens)},
          {"text", has_error ? Json() : or_null(witness_text(language, input->tokens))},
          {"position", input->position}};
}

Json json_conflict_group(const Language& language, const LrConflictGroup& group, const Diagnostic& finding) {
  Json lost = json_conflict_input(language, group.evidence.lost);
  if (group.evidence.lost) {
    lost["derivation"] = json_productions(group.evidence.lost->derivation);
  }
  return {{"subject", finding.subject},
          {"shift_reduce", group.shift_reduce},
          {"reduce_reduce", group.reduce_reduce},
          {"cause", name_of(group.cause)},
          {"tokens", json_tokens(language.grammar(), group.tokens)},
          {"productions", json_productions(group.productions)},
          {"input", json_conflict_input(language, group.evidence.example)},
          {"ambiguous_input", json_conflict_input(language, group.evidence.ambiguous)},
          {"lost_input", lost},
          {"inputs_tried", group.evidence.tried},
          {"deciding_tokens", or_null(group.deciding_tokens)},
          {"cure", group.cure.empty() ? Json() : Json(group.cure)}};
}

}  // namespace

void write_parser_text(std::ostream& out, const ParserVerdict& verdict, const Palette& palette) {
  write_diagnostics(out, verdict.findings, palette);
  const Tone unless_failed = verdict.status == Conclusion::Status::Unknown ? Tone::Doubtful : Tone::Good;
  out << palette.paint(verdict.status == Conclusion::Status::Fails ? Tone::Bad : unless_failed,
                       printable(verdict.summary))
      << '\n';
  for (const Assumption& assumption : verdict.assumptions) {
    out << "assuming that " << printable(assumption.clause) << '\n';
  }
}

void write_parser_json(std::ostream& out, const Language& language, const ParserVerdict& verdict) {
  JsonReport report(out, language.grammar());
  write_parser_fields(report, verdict);
  report.finish();
}

void write_lr_parser_json(std::ostream& out, const Language& language, const LrJudgement& judgement) {
  JsonReport report(out, language.grammar());
  write_parser_fields(report, judgement.verdict);
  const bool has_table = judgement.verdict.status != Conclusion::Status::Unknown;
  report.field("shift_reduce", has_table ? Json(judgement.shift_reduce) : Json());
  report.field("reduce_reduce", has_table ? Json(judgement.reduce_reduce) : Json());
  report.begin_list("conflicts");
  for (std::size_t index = 0; index < judgement.groups.size(); ++index) {
    report.element(json_conflict_group(language, judgement.groups[index], judgement.verdict.findings[index]));
  }
  report.finish();
}

}  // namespace gramprobe
