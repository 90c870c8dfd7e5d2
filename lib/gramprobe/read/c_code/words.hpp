/// C and C++ as a list of words, after as much preprocessing as one file allows. Time: linear in the result,
/// whose growth is limited.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "gramprobe/grammar/source.hpp"

namespace gramprobe::c_code {

/// Names, numbers, strings and operators. `#if`, `#else` and `#endif` are words where a statement can start.
using Words = std::vector<std::string>;

[[nodiscard]] bool is_among(std::string_view word, std::initializer_list<std::string_view> choices);
[[nodiscard]] bool is_name(std::string_view word);

/// Empty past the end.
[[nodiscard]] std::string_view word_at(const Words& words, std::size_t index);

/// The arguments of the call whose `(` is at `index`. Leaves `index` at the `)`.
std::vector<Words> take_arguments(const Words& words, std::size_t& index);

class Preprocessor {
 public:
  /// A name that `is_reserved` keeps its meaning, whatever the file defines.
  explicit Preprocessor(std::function<bool(std::string_view)> is_reserved)
      : is_reserved_(std::move(is_reserved)) {}

  /// Learns the macros that `code` defines, and expands none.
  Words read(const Span& code);

  [[nodiscard]] Words expanded(Words words) const;
  [[nodiscard]] bool defines(const std::string& name) const { return macros_.contains(name); }

 private:
  struct Macro {
    bool takes_arguments = false;
    Words parameters{};
    Words body{};
  };

  void define(const Span& line);

  std::function<bool(std::string_view)> is_reserved_;
  std::unordered_map<std::string, Macro> macros_;
  std::unordered_set<std::size_t> learned_;  ///< Where each definition starts, since code may be read twice.
};

}  // namespace gramprobe::c_code
