#include "gramprobe/check/parser.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/conflicts/explain.hpp"
#include "gramprobe/decisions/javacc_judge.hpp"
#include "gramprobe/decisions/judge.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lr_conflicts/judge.hpp"
#include "gramprobe/lr_conflicts/sitter_judge.hpp"

namespace gramprobe {
namespace {

std::string conflicts_note(const Grammar& grammar) {
  return fmt::format("it is a conflict in {}'s table", generator_name(grammar));
}

}  // namespace

ParserVerdict judge_parser(const Language& language, const Sets& sets, const Effort& effort) {
  using Status = Conclusion::Status;
  switch (language.traits().parser) {
    case ParserKind::Bison:
      return judge_lr_parser(language, sets, effort);
    case ParserKind::Antlr:
      return judge_antlr_parser(language, sets, effort);
    case ParserKind::Javacc:
      return judge_javacc_parser(language, effort);
    case ParserKind::Sitter:
      return judge_sitter_parser(language, effort);
    case ParserKind::TopDown:
      break;
  }
  Explanation explanation = explain(language, sets, LlTable(sets), {.effort = effort});
  const Status unless_holding = explanation.verdict == LlVerdict::Fails ? Status::Fails : Status::Unknown;
  return {.findings = std::move(explanation.findings),
          .status = explanation.verdict == LlVerdict::Holds ? Status::Holds : unless_holding,
          .summary = std::move(explanation.summary)};
}

void fold_conflicts_into(const Grammar& grammar, Diagnostics& ambiguities,
                         std::span<const AmbiguityWitness> witnesses, LrJudgement& judgement) {
  Diagnostics kept;
  for (std::size_t index = 0; index < judgement.verdict.findings.size(); ++index) {
    Diagnostic& conflict = judgement.verdict.findings[index];
    const LrConflictGroup* const group = index < judgement.groups.size() ? &judgement.groups[index] : nullptr;
    const auto witness = std::ranges::find_if(witnesses, [&](const AmbiguityWitness& each) {
      return group != nullptr && group->evidence.ambiguous && !group->evidence.lost &&
             std::ranges::all_of(each.cause.productions, [&](Production production) {
               return std::ranges::binary_search(group->productions, production);
             });
    });
    if (witness == witnesses.end()) {
      kept.push_back(std::move(conflict));
      continue;
    }
    Diagnostic& ambiguity = ambiguities[static_cast<std::size_t>(witness - witnesses.begin())];
    if (ambiguity.notes.back().text != conflicts_note(grammar)) {
      ambiguity.notes.push_back({conflicts_note(grammar)});
      ambiguity.help = group->cure.empty() ? ambiguity.help : conflict.help;
    }
    ambiguity.notes.back().rows.push_back({conflict.message});
    if (group->cause == LrCause::Precedence) {  // Why the declaration does not apply is news.
      const auto why = std::ranges::find_if(
          conflict.notes, [](const Note& note) { return note.text.starts_with("cause: "); });
      ambiguity.notes.back().rows.push_back({why == conflict.notes.end() ? "" : why->text});
    }
  }
  judgement.verdict.findings = std::move(kept);
  judgement.groups.clear();
}

Conclusion add_parser_verdict(ParserVerdict verdict, bool is_required, Review& review) {
  for (Diagnostic& finding : verdict.findings) {
    finding.severity = is_required ? finding.severity : std::min(finding.severity, Severity::Warning);
    review.findings.push_back(std::move(finding));
  }
  if (is_required) {
    review.assume(verdict.assumptions);
  }
  return {"parser", is_required ? verdict.status : Conclusion::Status::Remark, std::move(verdict.summary)};
}

}  // namespace gramprobe
