#include "gramprobe/report/diff_report.hpp"

#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/json_report.hpp"

namespace gramprobe {
namespace {

void write_differences(JsonReport& report, std::string_view name, const Grammar& grammar,
                       const std::vector<Difference>& differences) {
  report.begin_list(name);
  for (const Difference& difference : differences) {
    const Span& place = difference.cause.place;
    report.element({{"tokens", json_tokens(grammar, difference.tokens)},
                    {"text", or_null(difference.text)},
                    {"start", rule_name(grammar, difference.start)},
                    {"cause", name_of(difference.cause.kind)},
                    {"rule", difference.cause.rule},
                    {"group", difference.group},
                    {"file", place ? Json(place.source()->path()) : Json()},
                    {"line", place ? Json(place.start().line) : Json()}});
  }
}

}  // namespace

void write_diff_json(std::ostream& out, const GrammarDiff& diff, const Review& review) {
  const Comparison& languages = diff.languages;
  JsonReport report(out);
  report.field("verdict", name_of(languages.verdict));
  report.field("proof", languages.proof.empty() ? Json() : Json(languages.proof));
  report.field("compared_as", name_of(languages.basis));
  report.field("proved_superset", languages.is_superset);
  report.field("proved_subset", languages.is_subset);
  report.field("searched_length", or_null(languages.searched_length));
  report.field("checked", languages.checked);
  report.field("assumptions", json_assumptions(review.assumptions));
  write_differences(report, "removed", diff.before.grammar(), languages.removed);
  write_differences(report, "added", diff.after.grammar(), languages.added);
  report.begin_list("changed_trees");
  for (const ChangedTree& change : diff.trees) {
    report.element(
        {{"tokens", json_tokens(diff.after.grammar(), change.tokens)}, {"text", or_null(change.text)}});
  }
  report.begin_list("findings");
  for (const Diagnostic& finding : review.findings) {
    report.element(json_finding(finding));
  }
  report.finish();
}

}  // namespace gramprobe
