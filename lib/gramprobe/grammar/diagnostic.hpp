/// Findings and errors as data. Every output format renders these same fields.
#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "gramprobe/base/digest.hpp"
#include "gramprobe/grammar/codes.hpp"
#include "gramprobe/grammar/source.hpp"
#include "gramprobe/grammar/tree.hpp"

namespace gramprobe {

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
  Code code = Code::Internal;
  Severity severity = Severity::Error;
  std::string message{};
  std::vector<Label> labels{};  ///< The first is the diagnostic's own place.
  std::vector<Note> notes{};
  std::string help{};

  /// What the finding is about, in names and never in positions, so that a baseline knows it again after
  /// lines have moved. Empty if the message serves.
  std::string subject{};

  /// Of a finding that a search may miss: sorted digests of what a grammar needs to have it.
  std::vector<Digest> rests_on{};

  /// Set where one change has several examples. Findings with one code and one group are shown as one.
  struct Example {
    std::size_t group = 0;
    std::string text{};
  };
  std::optional<Example> example{};

  [[nodiscard]] Span place() const { return labels.empty() ? Span() : labels.front().span; }
};

using Diagnostics = std::vector<Diagnostic>;

/// With the code's usual severity, or with another.
[[nodiscard]] Diagnostic diagnose(Code code, Span place, std::string message, std::string help = {});
[[nodiscard]] Diagnostic diagnose(Severity severity, Code code, Span place, std::string message,
                                  std::string help = {});

[[nodiscard]] bool has_errors(const Diagnostics& diagnostics);

/// Input that cannot be used: an unreadable file, a syntax error, a bad option, a limit passed.
class InputError : public std::runtime_error {
 public:
  /// `what()` has a `file:line:column: message` line for each diagnostic.
  explicit InputError(Diagnostics diagnostics);
  InputError(Code code, Span place, std::string message, std::string help = {});

  [[nodiscard]] const Diagnostics& diagnostics() const { return diagnostics_; }

  /// Of the first diagnostic, without its place.
  [[nodiscard]] const std::string& message() const { return diagnostics_.front().message; }

 private:
  Diagnostics diagnostics_;
};

/// The input is well formed, but passes a stated limit. A search may catch this one, and answer "unknown".
class LimitError : public InputError {
 public:
  LimitError(Span place, std::string message, std::string help = {});
};

}  // namespace gramprobe
