/// The part of a Coco/R file that describes the scanner: all between the user's declarations and
/// `PRODUCTIONS`.
#pragma once

#include <string>
#include <unordered_map>

#include "gramprobe/read/coco/cursor.hpp"

namespace gramprobe {

/// What the productions need to know of it.
struct CocoScanner {
  bool ignores_case = false;

  /// For `plus = "+".`, the name of the text. In lower case, if case is ignored.
  std::unordered_map<std::string, std::string> names_of_literals{};

  /// The key of a literal in `names_of_literals`.
  [[nodiscard]] std::string key_of(const std::string& text) const;
};

/// Adds the tokens and their rules to `syntax`.
[[nodiscard]] CocoScanner read_coco_scanner(CocoCursor& cursor, Syntax& syntax);

}  // namespace gramprobe
