#include "gramprobe/grammar/diagnostic.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace gramprobe {
namespace {

std::string summarise(const Diagnostics& diagnostics) {
  std::string lines;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (!lines.empty()) {
      lines += '\n';
    }
    if (const Span place = diagnostic.place()) {
      const LineColumn start = place.start();
      lines += fmt::format("{}:{}:{}: ", place.source()->path(), start.line, start.column);
    }
    lines += diagnostic.message;
  }
  return lines;
}

}  // namespace

std::string_view name_of(Severity severity) {
  switch (severity) {
    case Severity::Note:
      return "note";
    case Severity::Warning:
      return "warning";
    case Severity::Error:
      break;
  }
  return "error";
}

Diagnostic diagnose(Severity severity, std::string code, Span place, std::string message, std::string help) {
  Diagnostic diagnostic{
      .code = std::move(code), .severity = severity, .message = std::move(message), .help = std::move(help)};
  if (place) {
    diagnostic.labels.push_back({.span = std::move(place)});
  }
  return diagnostic;
}

bool has_errors(const Diagnostics& diagnostics) {
  return std::ranges::any_of(diagnostics, [](const auto& each) { return each.severity == Severity::Error; });
}

InputError::InputError(Diagnostics diagnostics)
    : std::runtime_error(summarise(diagnostics)), diagnostics_(std::move(diagnostics)) {}

InputError::InputError(std::string code, Span place, std::string message, std::string help)
    : InputError(Diagnostics{diagnose(Severity::Error, std::move(code), std::move(place), std::move(message),
                                      std::move(help))}) {}

}  // namespace gramprobe
