/// Names that a notation accepts, and that differ from each other. Time: constant for each, on average.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

#include "gramprobe/read/common/traits.hpp"

namespace gramprobe {

class NamePool {
 public:
  explicit NamePool(const NotationTraits& target);

  /// Keeps a name for a later `take_reserved`, if it is valid and free.
  void reserve(const std::string& name);

  /// The name itself the first time, if it was reserved; otherwise as `take`.
  [[nodiscard]] std::string take_reserved(const std::string& name);

  /// A new name as close to `wanted` as can be: `E'` becomes `E_prime` in Bison, and a second `list` is
  /// `list_2`.
  [[nodiscard]] std::string take(std::string_view wanted);

  [[nodiscard]] bool is_valid(std::string_view name) const;

 private:
  const NotationTraits& target_;
  std::unordered_set<std::string> taken_;
  std::unordered_set<std::string> reserved_;
  std::unordered_map<std::string, std::size_t> last_suffix_;
};

/// Letters, digits and single underscores: `<if clause>` gives `if_clause`. May be empty.
[[nodiscard]] std::string plain_name(std::string_view name);

/// What to call the token for a text: `WHILE`, `LESS_EQUALS`.
[[nodiscard]] std::string token_name_for(std::string_view text);

}  // namespace gramprobe
