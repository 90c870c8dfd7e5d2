#include <algorithm>
#include <set>
#include <sstream>

#include <fmt/core.h>

#include "gramprobe/analysis/ll/table.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/findings/written_conflicts.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/excerpt.hpp"
#include "gramprobe/report/layout.hpp"
#include "gramprobe/report/review/html_style.hpp"
#include "gramprobe/report/review/markup.hpp"
#include "gramprobe/report/review/report.hpp"
#include "gramprobe/report/review/svg.hpp"

namespace gramprobe {
namespace {

// A browser cannot show much more than this.
constexpr std::size_t kMostDiagrams = 2000;
constexpr std::size_t kMostGridCells = 40'000;

void write_note(std::ostream& out, const Note& note) {
  out << fmt::format("<p>{}</p>\n<table class=\"mono\">", inline_markup(note.text));
  for (const auto& row : note.rows) {
    out << "<tr>";
    for (const std::string& cell : row) {
      out << fmt::format("<td>{}</td>", xml_text(cell));
    }
    out << "</tr>";
  }
  out << "</table>\n<div class=\"trees\">";
  for (const Tree& tree : note.trees) {
    out << tree_svg(tree);
  }
  out << "</div>\n";
}

void write_finding(std::ostream& out, const Diagnostic& finding) {
  out << fmt::format("<article class=\"{0}\"><h3><span class=\"tone\">{0}[{1}]</span> {2}</h3>\n",
                     name_of(finding.severity), xml_text(name_of(finding.code)),
                     inline_markup(finding.message));
  if (finding.place()) {
    std::ostringstream excerpt;
    write_excerpts(excerpt, finding, {});
    out << fmt::format("<pre>{}</pre>\n", xml_text(excerpt.str()));
  }
  for (const Note& note : finding.notes) {
    write_note(out, note);
  }
  if (!finding.help.empty()) {
    const std::size_t line_end = finding.help.find('\n');
    out << fmt::format("<p><b>Help:</b> {}</p>\n", inline_markup(finding.help.substr(0, line_end)));
    if (line_end != std::string::npos) {
      out << fmt::format("<pre>{}</pre>\n", xml_text(finding.help.substr(line_end + 1)));
    }
  }
  out << "</article>\n";
}

/// The places of the errors that fall inside a rule's body.
std::vector<Span> marks_in(const Rule& rule, const std::vector<Span>& places) {
  std::vector<Span> marks;
  if (!rule.alternatives.empty()) {
    const Span body = rule.alternatives.front().body.span.through(rule.alternatives.back().body.span);
    std::ranges::copy_if(places, std::back_inserter(marks), [&](const Span& place) {
      return place.source() == body.source() && place.begin() <= body.end() && body.begin() <= place.end();
    });
  }
  return marks;
}

void write_diagrams(std::ostream& out, const Review& review) {
  std::vector<Span> places;
  for (const Diagnostic& finding : review.findings) {
    for (const Label& label : finding.severity == Severity::Error ? finding.labels : std::vector<Label>()) {
      places.push_back(label.span);
    }
  }
  const std::span<const Rule> rules = review.language->syntax().rules;
  out << "<h2>Rules</h2>\n"
      << (places.empty() ? "" : "<p>Red marks the alternatives that an error is about.</p>\n");
  for (const Rule& rule : rules.first(std::min(rules.size(), kMostDiagrams))) {
    out << fmt::format("<h3>{}</h3><div class=\"scroll\">{}</div>\n", xml_text(rule.name),
                       railroad_svg(rule, marks_in(rule, places)));
  }
  if (rules.size() > kMostDiagrams) {
    out << fmt::format("<p>{} are not drawn.</p>\n", counted(rules.size() - kMostDiagrams, "more rule"));
  }
}

std::string grid_cell(const Grammar& grammar, const WrittenConflicts& conflicts, const Cell& cell) {
  std::vector<std::string> choices;
  for (const Production production : cell.productions) {
    choices.push_back(xml_text(abridged(shown_alternative(grammar, production), 24)));
  }
  const bool is_marked = !cell.productions.empty() && conflicts.contains(cell);
  return fmt::format("<td{}>{}</td>", is_marked ? " class=\"conflict\"" : "", joined(choices, "<br>"));
}

/// All of the table if it is small; else the rows and columns that have a conflict, as far as they fit.
void write_table(std::ostream& out, const Language& language) {
  const Grammar& grammar = language.grammar();
  const WrittenConflicts conflicts(language);
  const LlTable table{Sets(grammar)};
  const bool fits = grammar.nonterminals().size() * grammar.terminals().size() <= kMostGridCells;
  std::set<Nonterminal> rows;
  std::set<Terminal> columns;
  for (const Cell& cell : table.cells()) {
    if (fits || (conflicts.contains(cell) && (rows.size() + 1) * (columns.size() + 1) <= kMostGridCells)) {
      rows.insert(cell.nonterminal);
      columns.insert(cell.token);
    }
  }
  out << "<h2>LL(1) table</h2>\n";
  if (!fits) {
    out << "<p>The table is large, so only its first conflicts, if any, are shown. <code>gramprobe "
           "table</code> "
           "prints all of it.</p>\n";
  }
  out << "<div class=\"scroll\"><table class=\"grid mono\"><tr><th></th>";
  for (const Terminal token : columns) {
    out << fmt::format("<th>{}</th>", xml_text(grammar.name(token)));
  }
  for (const Nonterminal symbol : rows) {
    out << fmt::format("</tr>\n<tr><th>{}</th>", xml_text(qualified_name(grammar, symbol)));
    for (const Terminal token : columns) {
      out << grid_cell(grammar, conflicts, {symbol, token, table.at(symbol, token)});
    }
  }
  out << "</tr></table></div>\n";
}

void write_review(std::ostream& out, const Review& review) {
  out << fmt::format("<h1>{}</h1>\n<p class=\"tone {}\"><b>{}</b></p>\n<table>", xml_text(review.path),
                     review.has_failed() ? "fails" : "holds", review.outcome());
  for (const Conclusion& conclusion : review.verdict_lines()) {
    out << fmt::format("<tr><th>{}</th><td class=\"tone {}\">{}</td></tr>\n", xml_text(conclusion.topic),
                       name_of(conclusion.status), inline_markup(conclusion.text));
  }
  out << "</table>\n" << (review.findings.empty() ? "" : "<h2>Findings</h2>\n");
  for (const Diagnostic& finding : review.findings) {
    write_finding(out, finding);
  }
  if (review.language) {
    write_diagrams(out, review);
    write_table(out, *review.language);
  }
}

}  // namespace

void write_reviews_html(std::ostream& out, Reviews reviews) {
  out << fmt::format(R"html(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>gramprobe: {}</title>
<style>{}</style>
</head>
<body>
)html",
                     xml_text(reviews.front().path), kHtmlStyle);
  for (const Review& review : reviews) {
    write_review(out, review);
  }
  out << "</body>\n</html>\n";
}

}  // namespace gramprobe
