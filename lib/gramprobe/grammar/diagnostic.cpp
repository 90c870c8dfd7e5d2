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

Diagnostic diagnose(Code code, Span place, std::string message, std::string help) {
  return diagnose(info_of(code).severity, code, std::move(place), std::move(message), std::move(help));
}

Diagnostic diagnose(Severity severity, Code code, Span place, std::string message, std::string help) {
  Diagnostic diagnostic{
      .code = code, .severity = severity, .message = std::move(message), .help = std::move(help)};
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

InputError::InputError(Code code, Span place, std::string message, std::string help)
    : InputError(Diagnostics{
          diagnose(Severity::Error, code, std::move(place), std::move(message), std::move(help))}) {}

LimitError::LimitError(Span place, std::string message, std::string help)
    : InputError(Code::Limit, std::move(place), std::move(message), std::move(help)) {}

}  // namespace gramprobe
