/// The one object that `--format json` prints.
///
/// Long lists are written an element a line as they are made, so a report of any size needs little memory.
/// This header is slow to compile: include it only where JSON is written.
#pragma once

#include <optional>
#include <ostream>
#include <string>
#include <string_view>

#include <nlohmann/json.hpp>

#include "gramprobe/grammar/assumption.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/grammar.hpp"

namespace gramprobe {

using Json = nlohmann::ordered_json;

inline constexpr int kJsonSchema = 1;

/// On one line. Bytes that are not UTF-8 become U+FFFD.
[[nodiscard]] std::string json_text(const Json& value);

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

/// Symbols as the source spells them.
[[nodiscard]] Json json_tokens(const Grammar& grammar, Tokens tokens);

/// Production numbers.
[[nodiscard]] Json json_productions(DerivationView productions);

/// `{code, severity, message, file, line, column}`, and `details`: all of it as the text format shows it.
[[nodiscard]] Json json_finding(const Diagnostic& finding);
[[nodiscard]] Json json_assumptions(const Assumptions& assumptions);

class JsonReport {
 public:
  /// Starts the object, with `schema`.
  explicit JsonReport(std::ostream& out);

  /// Also with `start` and `productions`.
  JsonReport(std::ostream& out, const Grammar& grammar);

  void field(std::string_view name, const Json& value);

  /// Starts a field that the next calls of `element` fill.
  void begin_list(std::string_view name);
  void element(const Json& value);

  /// An element that is already JSON text, for lists so long that building values would take most of the
  /// time.
  void element_text(std::string_view text);

  /// Starts a field that the next calls of `member` fill.
  void begin_map(std::string_view name);
  void member(std::string_view name, const Json& value);

  /// Ends the object.
  void finish();

 private:
  void begin_field(std::string_view name);
  void begin_item();
  void end_field();

  std::ostream& out_;
  std::string_view closer_;
  bool has_items_ = false;
};

}  // namespace gramprobe
