/// The code of a Flex file as a whole: its macros, functions and variables, and the numbers behind its names.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "gramprobe/read/c_code/tree.hpp"
#include "gramprobe/read/flex/file.hpp"
#include "gramprobe/read/scanner/token_names.hpp"

namespace gramprobe::flex {

/// Flex's words for changing the start condition.
[[nodiscard]] bool changes_mode(std::string_view word);

/// Those for scanning other text, or for saying where a line starts.
[[nodiscard]] bool changes_buffer(std::string_view word);

class Program {
 public:
  /// Tokens are numbered from here, above any character, in the order of `TokenNames::tokens`.
  static constexpr std::int64_t kFirstToken = std::int64_t{1} << 40U;

  struct Function {
    c_code::Words parameters{};
    c_code::Node body{};
    c_code::Words words{};
  };

  /// Keeps both references.
  Program(const FlexFile& file, const TokenNames& names);

  [[nodiscard]] const TokenNames& names() const { return names_; }
  [[nodiscard]] const std::vector<std::string>& modes() const { return file_.modes; }

  /// With the macros expanded.
  [[nodiscard]] c_code::Words words_of(const Span& code) { return macros_.expanded(macros_.read(code)); }
  [[nodiscard]] c_code::Words words_of_macro(const std::string& name) const;

  [[nodiscard]] const Function* function(const std::string& name) const;

  /// Of a token, a start condition, or one of C's own constants.
  [[nodiscard]] std::optional<std::int64_t> constant(const c_code::Node& name) const;

  /// Whether running code that holds this word can make a difference to the tokens.
  [[nodiscard]] bool matters(const std::string& word) const;

  /// Whether a word changes the start condition, or names a function or macro that does.
  [[nodiscard]] bool steers(const std::string& word) const;

  /// The functions that steer, and that nothing in the file calls.
  [[nodiscard]] std::vector<std::string> steering_from_outside() const;

  [[nodiscard]] bool is_variable(const std::string& name) const { return saved_modes_.contains(name); }

  [[nodiscard]] bool mentions(const std::string& word) const { return mentions_.contains(word); }

  /// Whether some code, or a function that it leads to, holds one of `wanted`.
  [[nodiscard]] bool leads_to(c_code::Words words, std::initializer_list<std::string_view> wanted) const;

  /// The start conditions that a variable can hold; all, if none was seen to be stored in it.
  [[nodiscard]] std::vector<std::string> modes_in(const std::string& variable) const;

  /// The first values of the static variables that no code but `words` touches.
  [[nodiscard]] std::map<std::string, std::int64_t> private_variables(const c_code::Words& words) const;

  /// Whether other code stands between the scanner and the parser, or between it and the text.
  [[nodiscard]] bool is_wrapped() const;

 private:
  struct StaticVariable {
    std::int64_t value = 0;
    bool is_global = false;
  };

  void learn_functions(const c_code::Words& words);
  void learn_variables(const c_code::Words& words, const std::vector<std::string>& modes, bool is_global);
  void spread_to_callers(std::unordered_set<std::string>& marked) const;
  [[nodiscard]] std::optional<std::int64_t> mode_number(std::string_view name) const;

  const FlexFile& file_;
  const TokenNames& names_;
  c_code::Preprocessor macros_;
  std::map<std::string, Function> functions_;
  std::unordered_set<std::string> mattering_;
  std::unordered_set<std::string> steering_;
  std::unordered_set<std::string> called_;

  std::unordered_map<std::string, std::set<std::string>>
      saved_modes_;  ///< Has each name that is assigned to.
  std::unordered_map<std::string, std::ptrdiff_t> mentions_;
  std::map<std::string, StaticVariable> statics_;
};

}  // namespace gramprobe::flex
