#include "gramprobe/report/diagnostic_text.hpp"

#include <sstream>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/report/excerpt.hpp"
#include "gramprobe/report/layout.hpp"

namespace gramprobe {
namespace {

std::string headline(const Diagnostic& diagnostic, const Palette& palette) {
  const std::string kind = fmt::format("{}[{}]", name_of(diagnostic.severity), name_of(diagnostic.code));
  return fmt::format("{}: {}", palette.paint(tone_of(diagnostic.severity), kind),
                     palette.paint(Tone::Strong, printable(diagnostic.message)));
}

void write_notes(std::ostream& out, const Diagnostic& diagnostic, std::size_t indent,
                 const Palette& palette) {
  const std::string bullet = std::string(indent, ' ') + palette.paint(Tone::Margin, "=");
  for (const Note& note : diagnostic.notes) {
    if (!note.text.empty()) {
      out << bullet << ' ' << printable(note.text) << '\n';
    }
    // Beside a drawing, the rows are the same trees in brackets.
    write_lines(out, align(note.trees.empty() ? note.rows : decltype(note.rows)()), indent + 4);
    write_lines(out, draw_side_by_side(note.trees), indent + 4);
  }
  if (!diagnostic.help.empty()) {
    out << bullet << ' ' << palette.paint(Tone::Good, "help") << ':';
    std::istringstream lines(diagnostic.help);
    std::size_t margin = 1;
    for (std::string line; std::getline(lines, line); margin = indent + 4) {
      write_lines(out, {printable(line)}, margin);
    }
  }
}

}  // namespace

void write_diagnostic(std::ostream& out, const Diagnostic& diagnostic, const Palette& palette) {
  out << headline(diagnostic, palette) << '\n';
  write_excerpts(out, diagnostic, palette);
  write_notes(out, diagnostic, gutter_width(diagnostic) + 1, palette);
  out << '\n';
}

void write_diagnostics(std::ostream& out, const Diagnostics& diagnostics, const Palette& palette) {
  for (const Diagnostic& diagnostic : diagnostics) {
    write_diagnostic(out, diagnostic, palette);
  }
}

std::string diagnostic_text(const Diagnostic& diagnostic) {
  std::ostringstream out;
  write_diagnostic(out, diagnostic, {});
  return out.str();
}

std::string diagnostic_line(const Diagnostic& diagnostic, const Palette& palette) {
  const Span place = diagnostic.place();
  return fmt::format("{}:{}:{}: {}\n", printable(place.source()->path()), place.start().line,
                     place.start().column, headline(diagnostic, palette));
}

std::string message_with_notes(const Diagnostic& diagnostic) {
  std::ostringstream out;
  out << printable(diagnostic.message) << '\n';
  write_notes(out, diagnostic, 0, {});
  std::string text = out.str();
  text.pop_back();
  return text;
}

}  // namespace gramprobe
