/// Findings and errors as data. Every output format renders these same fields.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/grammar/source.hpp"
#include "gramprobe/grammar/tree.hpp"

namespace gramprobe {

enum class Severity : std::uint8_t { Note, Warning, Error };

[[nodiscard]] std::string_view name_of(Severity severity);

/// A place in a file, and what to say about it.
struct Label {
  Span span{};
  std::string text{};
};

/// A remark under a diagnostic, with an optional table or trees to show side by side.
struct Note {
  std::string text{};
  std::vector<std::vector<std::string>> rows{};
  std::vector<Tree> trees{};
};

struct Diagnostic {
  std::string code{};  ///< Stable, and listed in docs/findings.md.
  Severity severity = Severity::Error;
  std::string message{};
  std::vector<Label> labels{};  ///< The first is the diagnostic's own place.
  std::vector<Note> notes{};
  std::string help{};

  /// What the finding is about, in names and never in positions, so that a baseline knows it again after
  /// lines have moved. Empty if the message serves.
  std::string subject{};

  [[nodiscard]] Span place() const { return labels.empty() ? Span() : labels.front().span; }
};

using Diagnostics = std::vector<Diagnostic>;

[[nodiscard]] Diagnostic diagnose(Severity severity, std::string code, Span place, std::string message,
                                  std::string help = {});

[[nodiscard]] bool has_errors(const Diagnostics& diagnostics);

/// Input that cannot be used: an unreadable file, a syntax error, a bad option, a limit passed.
class InputError : public std::runtime_error {
 public:
  /// `what()` has a `file:line:column: message` line for each diagnostic.
  explicit InputError(Diagnostics diagnostics);
  InputError(std::string code, Span place, std::string message, std::string help = {});

  [[nodiscard]] const Diagnostics& diagnostics() const { return diagnostics_; }

 private:
  Diagnostics diagnostics_;
};

}  // namespace gramprobe
