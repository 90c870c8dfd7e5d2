#include "gramprobe/report/diagnostic_text.hpp"

#include <sstream>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/report/excerpt.hpp"
#include "gramprobe/report/layout.hpp"

namespace gramprobe {

void write_diagnostic(std::ostream& out, const Diagnostic& diagnostic, const Palette& palette) {
  const std::string kind = fmt::format("{}[{}]", name_of(diagnostic.severity), diagnostic.code);
  out << palette.paint(tone_of(diagnostic.severity), kind) << ": "
      << palette.paint(Tone::Strong, printable(diagnostic.message)) << '\n';
  write_excerpts(out, diagnostic, palette);

  const std::size_t indent = gutter_width(diagnostic) + 1;
  const std::string bullet = std::string(indent, ' ') + palette.paint(Tone::Margin, "=");
  for (const Note& note : diagnostic.notes) {
    if (!note.text.empty()) {
      out << bullet << ' ' << printable(note.text) << '\n';
    }
    write_lines(out, align(note.rows), indent + 4);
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

}  // namespace gramprobe
