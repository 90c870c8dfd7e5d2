/// An equivalent grammar, LL(1) if it can be, as the text of the user's own file.
///
/// The rewrite (transform/rewrite.hpp) is not trusted. Its text is read back as any file would be, must have
/// the same rules, start rules and tokens as were meant, and is compared with the old language. Only then is
/// it the result, and the conflicts that are reported are those of the grammar that was read back.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/diff/compare.hpp"

namespace gramprobe {

struct FixOptions {
  Effort effort{};
  LoadOptions load{};  ///< With which the grammar was read.

  /// Writes a whole grammar as W3C EBNF, for a file whose notation would not be detected. May be empty.
  std::function<std::string(const Syntax&)> write_w3c{};

  bool keeps_unreachable = false;
};

struct FixStep {
  std::string_view kind{};
  std::string rule{};
  std::string description{};
  std::string warning{};  ///< How trees change, if they do.
};

struct Fix {
  Language result;  ///< Its source is the text to print. It is the input itself if nothing changed.
  std::vector<FixStep> steps{};
  std::optional<Comparison> comparison{};  ///< If anything changed.

  /// What was not fixed, and what the result has lost.
  Diagnostics warnings{};
  bool drops_code = false;

  bool is_ll1 = false;      ///< And with at least one sentence.
  Diagnostics conflicts{};  ///< That remain, with their places in `result`.

  [[nodiscard]] bool has_changed() const { return !steps.empty(); }
};

[[nodiscard]] Fix fix_grammar(const Language& language, const FixOptions& options = {});

/// `text` with the line breaks and the byte-order mark of a file, whose bytes are `original`.
[[nodiscard]] std::string in_style_of(std::string_view original, std::string_view text);

}  // namespace gramprobe
