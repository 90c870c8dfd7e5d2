#include "gramprobe/report/ambiguity_report.hpp"

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/decisions/judge.hpp"
#include "gramprobe/findings/witness_text.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/json_report.hpp"

namespace gramprobe {
namespace {

Tone tone_of(AmbiguityVerdict verdict) {
  if (verdict == AmbiguityVerdict::Unknown) {
    return Tone::Doubtful;
  }
  return verdict == AmbiguityVerdict::Ambiguous ? Tone::Bad : Tone::Good;
}

}  // namespace

void write_ambiguity_text(std::ostream& out, const Language& language, const AmbiguityResult& result,
                          const Palette& palette) {
  const Grammar& grammar = language.grammar();
  Diagnostics findings = ambiguity_findings(language, result);
  rank_antlr_ambiguities(language, {}, result, findings);
  write_diagnostics(out, findings, palette);
  out << palette.paint(tone_of(result.verdict), printable(ambiguity_summary(grammar, result))) << '\n';
  if (!result.resolved_rules.empty()) {
    out << "`--ignore-precedence` shows what the declarations resolve\n";
  }
  if (result.verdict == AmbiguityVerdict::Unknown && result.limit.empty()) {
    out << "`--timeout SECONDS` or `--effort N` searches further\n";
  }
}

void write_ambiguity_json(std::ostream& out, const Language& language, const AmbiguityResult& result) {
  const Grammar& grammar = language.grammar();

  JsonReport report(out, grammar);
  report.field("verdict", name_of(result.verdict));
  report.field("proof", result.proof.empty() ? Json() : Json(result.proof));
  report.field("searched_length", result.searched_length);
  report.field("limit", result.limit.empty() ? Json() : Json(result.limit));
  report.begin_list("witnesses");
  for (const AmbiguityWitness& witness : result.witnesses) {
    const Extent part = extents_of(grammar, witness.derivations[0])[witness.fork];
    report.element({{"tokens", json_tokens(grammar, witness.tokens)},
                    {"text", or_null(witness_text(language, witness.tokens))},
                    {"derivations", Json::array({json_productions(witness.derivations[0]),
                                                 json_productions(witness.derivations[1])})},
                    {"shortest", witness.is_shortest},
                    {"differs_in", Json::array({part.first_token, part.end_token})},
                    {"kind", name_of(witness.cause.kind)},
                    {"rule", rule_name(grammar, grammar.lhs(witness.cause.productions[0]))},
                    {"guarded", witness.is_guarded}});
  }
  report.begin_list("resolved_rules");
  for (const Nonterminal rule : result.resolved_rules) {
    report.element(rule_name(grammar, rule));
  }
  report.begin_list("lost_sentences");
  for (const LostSentence& lost : result.lost_sentences) {
    constexpr std::array kReasons{"default", "precedence", "nonassoc"};
    report.element({{"tokens", json_tokens(grammar, lost.tokens)},
                    {"text", or_null(witness_text(language, lost.tokens))},
                    {"derivation", json_productions(lost.derivation)},
                    {"reason", kReasons[static_cast<std::size_t>(lost.reason)]}});
  }
  report.finish();
}

}  // namespace gramprobe
