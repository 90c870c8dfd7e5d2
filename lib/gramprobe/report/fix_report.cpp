#include "gramprobe/report/fix_report.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/json_report.hpp"

namespace gramprobe {
namespace {

void write_steps(std::ostream& out, const std::vector<FixStep>& steps, const Palette& palette) {
  for (std::size_t index = 0; index < steps.size(); ++index) {
    out << fmt::format("{:>2}. {}\n", index + 1, printable(steps[index].description));
    if (!steps[index].warning.empty()) {
      out << fmt::format("    {} {}\n", palette.paint(Tone::Doubtful, "trees change:"),
                         printable(steps[index].warning));
    }
  }
  out << (steps.empty() ? "" : "\n");
}

void write_first_few(std::ostream& out, const Diagnostics& findings, const Palette& palette) {
  constexpr std::size_t kMostShown = 20;
  for (const Diagnostic& finding : std::span(findings).first(std::min(findings.size(), kMostShown))) {
    write_diagnostic(out, finding, palette);
  }
  if (findings.size() > kMostShown) {
    out << fmt::format("… and {} more; `--format json` has all\n\n", findings.size() - kMostShown);
  }
}

void write_findings(JsonReport& report, std::string_view name, const Diagnostics& findings) {
  report.begin_list(name);
  for (const Diagnostic& finding : findings) {
    report.element(json_finding(finding));
  }
}

}  // namespace

void write_fix_account(std::ostream& out, const Fix& fix, const Palette& palette) {
  write_steps(out, fix.steps, palette);
  write_first_few(out, fix.conflicts, palette);
  write_first_few(out, fix.warnings, palette);
  if (fix.comparison) {
    out << fmt::format("old and new compared: {}\n", printable(comparison_summary(*fix.comparison)));
  }
  std::string verdict = palette.paint(Tone::Good, "the grammar is LL(1)");
  if (!fix.is_ll1) {
    verdict = palette.paint(Tone::Bad,
                            fix.conflicts.empty()
                                ? "the grammar is not fixed"
                                : "the grammar is not LL(1): " +
                                      counted(fix.conflicts.size(), "conflict remains", "conflicts remain"));
  }
  out << fmt::format("{}; {}\n", fix.has_changed() ? counted(fix.steps.size(), "step") : "nothing changed",
                     verdict);
}

void write_fix_json(std::ostream& out, const Fix& fix) {
  JsonReport report(out, fix.result.grammar());
  report.field("ll1", fix.is_ll1);
  report.field("changed", fix.has_changed());
  report.field("notation", name_of(fix.result.syntax().notation));
  report.field("grammar", fix.result.source()->document());
  report.field("comparison", fix.comparison ? Json{{"verdict", name_of(fix.comparison->verdict)},
                                                   {"summary", comparison_summary(*fix.comparison)}}
                                            : Json());
  report.begin_list("steps");
  for (const FixStep& step : fix.steps) {
    report.element({{"kind", step.kind},
                    {"rule", step.rule},
                    {"description", step.description},
                    {"warning", step.warning.empty() ? Json() : Json(step.warning)}});
  }
  write_findings(report, "warnings", fix.warnings);
  write_findings(report, "conflicts", fix.conflicts);
  report.finish();
}

}  // namespace gramprobe
