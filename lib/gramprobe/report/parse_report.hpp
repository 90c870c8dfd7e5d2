/// The output of `parse`, written one input at a time.
#pragma once

#include <cstdint>
#include <memory>
#include <ostream>
#include <string>

#include "gramprobe/generate/coverage.hpp"
#include "gramprobe/parse/antlr/profile.hpp"
#include "gramprobe/parse/recovery/input_errors.hpp"
#include "gramprobe/report/derivation_text.hpp"
#include "gramprobe/report/palette.hpp"

namespace gramprobe {

/// How the text shows an accepted input's derivation.
enum class Show : std::uint8_t { Nothing, Tree, Leftmost, Rightmost };

struct ParsedInput {
  const std::string& name;
  const Input& input;
  const ParseOutcome& outcome;
  const TraceTable& trace;
  const InputErrors& errors;
};

class ParseReport {
 public:
  virtual ~ParseReport() = default;
  virtual void add(const ParsedInput& parsed) = 0;

  /// After the last input.
  virtual void add(const Coverage& coverage) = 0;
  virtual void add(const Profile& /*profile*/) {}
  virtual void finish() {}
};

[[nodiscard]] std::unique_ptr<ParseReport> make_parse_text(std::ostream& out, const Grammar& grammar,
                                                           Show show, Palette palette);
[[nodiscard]] std::unique_ptr<ParseReport> make_parse_json(std::ostream& out, const Grammar& grammar);

/// One graph for each tree, and nothing for an input that has none.
[[nodiscard]] std::unique_ptr<ParseReport> make_parse_dot(std::ostream& out, const Grammar& grammar);

/// Adds to each token's label its text, where its name does not tell it.
void add_lexemes(const Grammar& grammar, const Input& input, Tree& tree);

}  // namespace gramprobe
