/// What must hold of a grammar for `check` to pass.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

struct Requirements {
  std::optional<std::size_t> lookahead{};  ///< The k of LL(k).
  bool unambiguous = false;
  bool parser = false;  ///< The parser that Bison, ANTLR or JavaCC builds is sound.
  bool is_default = false;

  /// Of the changes since an earlier version: "same", "superset" or "trees", as `diff` takes them.
  std::vector<std::string> changes{};
  bool allows_any_change = false;
};

/// LL(1) and unambiguous; only unambiguous for notations whose own tools do not need LL(1); for
/// JavaCC, only its parser.
[[nodiscard]] Requirements default_requirements(Notation notation);

/// From the words of `--require`. Words about changes alone leave the defaults in
/// force. Throws `InputError` for an unknown word.
[[nodiscard]] Requirements requirements_from(const std::vector<std::string>& words, Notation notation);

}  // namespace gramprobe
