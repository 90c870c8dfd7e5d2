/// A JSON file that a user stored or wrote, whose errors can be shown at their line and column.
///
/// This header is slow to compile: include it only where JSON is read.
#pragma once

#include <cstddef>
#include <unordered_map>

#include <nlohmann/json.hpp>

#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {

class JsonFile {
 public:
  static constexpr int kDepthLimit = 100;

  /// Throws `InputError` for bad syntax, or nesting past `kDepthLimit`.
  explicit JsonFile(SourcePtr source);

  [[nodiscard]] const nlohmann::json& root() const { return root_; }

  /// Where an object inside `root()` opens. For any other value, the start of the file.
  [[nodiscard]] Span place_of(const nlohmann::json& value) const;

 private:
  SourcePtr source_;
  nlohmann::json root_;

  /// By an object's storage, which stays where it is when the value is moved.
  std::unordered_map<const nlohmann::json::object_t*, std::size_t> offsets_;
};

}  // namespace gramprobe
