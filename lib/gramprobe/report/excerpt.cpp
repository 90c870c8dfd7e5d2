#include "gramprobe/report/excerpt.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kLongestWholeLine = 160;

/// A label's place in its first line, in bytes.
struct Mark {
  std::size_t begin;
  std::size_t end;
  std::string text;
  bool is_primary;
};

std::string displayed(std::string_view text) {
  std::string spaced(text);
  std::ranges::replace(spaced, '\t', ' ');
  return printable(spaced);
}

std::size_t character_start(std::string_view text, std::size_t offset) {
  while (offset > 0 && offset < text.size() && (static_cast<unsigned char>(text[offset]) & 0xC0U) == 0x80U) {
    --offset;
  }
  return offset;
}

class ExcerptWriter {
 public:
  ExcerptWriter(std::ostream& out, const Diagnostic& diagnostic, const Palette& palette)
      : out_(out), diagnostic_(diagnostic), palette_(palette), gutter_(gutter_width(diagnostic)) {}

  void write_file(const Span& first) {
    const Source& source = *first.source();
    const LineColumn start = first.start();
    out_ << std::string(gutter_, ' ') << palette_.paint(Tone::Margin, "-->")
         << fmt::format(" {}:{}:{}\n", printable(source.path()), start.line, start.column);
    write_row("", "");
    std::size_t previous = 0;
    for (auto& [line, marks] : marks_in(source)) {
      if (previous != 0 && line > previous + 1) {
        out_ << palette_.paint(Tone::Margin, "...") << '\n';
      }
      previous = line;
      std::ranges::stable_sort(marks, {}, &Mark::begin);
      write_line(line, source.line_text(line), marks);
    }
  }

  void write_row(std::string_view number, std::string_view text) {
    out_ << palette_.paint(Tone::Margin, fmt::format("{:>{}} |", number, gutter_))
         << (text.empty() ? "" : " ") << text << '\n';
  }

 private:
  [[nodiscard]] std::map<std::size_t, std::vector<Mark>> marks_in(const Source& source) const {
    std::map<std::size_t, std::vector<Mark>> marks;
    for (const Label& label : diagnostic_.labels) {
      if (label.span.source().get() == &source) {
        const std::size_t line = label.span.start().line;
        const auto inside = [&](std::size_t offset) {
          return std::min(offset - source.line_start(line), source.line_text(line).size());
        };
        marks[line].push_back({inside(label.span.begin()), inside(label.span.end()), printable(label.text),
                               &label == diagnostic_.labels.data()});
      }
    }
    return marks;
  }

  void write_line(std::size_t line, std::string_view text, const std::vector<Mark>& marks) {
    if (text.size() > kLongestWholeLine) {
      for (const Mark& mark : marks) {
        write_window(line, text, mark);
      }
      return;
    }
    write_row(std::to_string(line), displayed(text));
    std::vector<std::vector<Mark>> layers;  // Marks that overlap cannot share a row.
    for (const Mark& mark : marks) {
      auto layer = std::ranges::find_if(layers, [&](const std::vector<Mark>& others) {
        return std::max(others.back().end, others.back().begin + 1) <= mark.begin;
      });
      (layer == layers.end() ? layers.emplace_back() : *layer).push_back(mark);
    }
    for (const std::vector<Mark>& layer : layers) {
      write_marks(text, layer);
    }
  }

  void write_window(std::size_t line, std::string_view text, Mark mark) {
    constexpr std::size_t kBefore = 30;
    constexpr std::size_t kWidth = 100;
    const std::size_t begin = character_start(text, mark.begin - std::min(mark.begin, kBefore));
    const std::size_t end = character_start(text, std::min(text.size(), begin + kWidth));
    const std::string_view lead = begin > 0 ? "…" : "";
    const std::string window =
        fmt::format("{}{}{}", lead, text.substr(begin, end - begin), end < text.size() ? "…" : "");
    mark.begin = mark.begin - begin + lead.size();
    mark.end = std::min(mark.end, end) - begin + lead.size();
    write_row(std::to_string(line), displayed(window));
    write_marks(window, {mark});
  }

  /// The last mark's text stands beside it; the others hang below, from right to left.
  void write_marks(std::string_view text, const std::vector<Mark>& marks) {
    const auto column = [&](std::size_t offset) { return display_width(displayed(text.substr(0, offset))); };
    std::string underline;
    std::size_t width = 0;
    std::vector<std::pair<std::string, const Mark*>> hanging;
    std::string stems;
    std::size_t stems_width = 0;
    for (const Mark& mark : marks) {
      const std::size_t begin = std::max(width, column(mark.begin));
      const std::size_t length = std::max(column(mark.end), begin + 1) - begin;
      underline.append(begin - width, ' ')
          .append(paint(mark, std::string(length, mark.is_primary ? '^' : '-')));
      width = begin + length;
      if (&mark != &marks.back() && !mark.text.empty()) {
        hanging.emplace_back(stems.append(begin - stems_width, ' '), &mark);
        stems += paint(mark, "|");
        stems_width = begin + 1;
      }
    }
    const Mark& last = marks.back();
    write_row("", last.text.empty() ? underline : fmt::format("{} {}", underline, paint(last, last.text)));
    if (!hanging.empty()) {
      write_row("", stems);
    }
    for (auto row = hanging.rbegin(); row != hanging.rend(); ++row) {
      write_row("", row->first + paint(*row->second, row->second->text));
    }
  }

  [[nodiscard]] std::string paint(const Mark& mark, std::string_view text) const {
    return palette_.paint(mark.is_primary ? tone_of(diagnostic_.severity) : Tone::Margin, text);
  }

  std::ostream& out_;
  const Diagnostic& diagnostic_;
  const Palette& palette_;
  std::size_t gutter_;
};

}  // namespace

std::size_t gutter_width(const Diagnostic& diagnostic) {
  std::size_t last_line = 0;
  for (const Label& label : diagnostic.labels) {
    last_line = std::max(last_line, label.span.start().line);
  }
  return std::to_string(last_line).size();
}

void write_excerpts(std::ostream& out, const Diagnostic& diagnostic, const Palette& palette) {
  ExcerptWriter writer(out, diagnostic, palette);
  std::vector<SourcePtr> written;
  for (const Label& label : diagnostic.labels) {
    if (label.span && std::ranges::find(written, label.span.source()) == written.end()) {
      written.push_back(label.span.source());
      writer.write_file(label.span);
    }
  }
  if (!written.empty() && !(diagnostic.notes.empty() && diagnostic.help.empty())) {
    writer.write_row("", "");
  }
}

}  // namespace gramprobe
