/// What a Flex action does, as far as can be told without running it.
///
/// An action is C, so this is a reading of idioms: `return TOKEN;`, `return *yytext;`, `BEGIN(STRING);`.
/// Macros that the file defines are expanded first, and a function that it defines is searched for the token
/// that it returns. Whatever depends on a condition or on code that is not there is listed as a doubt. Time:
/// linear in the expanded action, whose size is limited.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// How a scanner's code names the grammar's tokens.
struct FlexNames {
  std::string prefix{};                      ///< Bison's `api.token.prefix`.
  std::vector<std::string> end_names{};      ///< The tokens numbered 0.
  std::unordered_set<std::string> tokens{};  ///< Without the prefix.
};

struct FlexResult {
  enum class Kind : std::uint8_t {
    Nothing,         ///< Scanning goes on.
    Token,           ///< The token called `text`.
    Character,       ///< The token for the character in `text`.
    FirstCharacter,  ///< The token for the first character of the match.
    End,             ///< The end of the input.
    Error,           ///< It reports an error, or returns what no rule can use.
  };

  Kind kind = Kind::Nothing;
  std::string text{};
  friend bool operator==(const FlexResult&, const FlexResult&) = default;
};

struct FlexAction {
  FlexResult result{};
  bool keeps_text = false;                            ///< `yymore()`
  std::vector<TokenRule::ModeChange> mode_changes{};  ///< With the names that the code has.
  std::vector<std::string> doubts{};                  ///< Each a clause, such as "`REJECT` is not followed".
};

class FlexActions {
 public:
  explicit FlexActions(FlexNames names) : names_(std::move(names)) {}

  /// Learns the macros and functions of a piece of code outside the actions.
  void learn(const Span& code);

  [[nodiscard]] FlexAction understand(const Span& code) const;

  /// The first piece of code outside the actions that changes the start condition, moves in the input, or
  /// returns from the scanner.
  [[nodiscard]] const Span& steering_code() const { return steering_code_; }

  /// Whether a word is Flex's for changing the start condition, or names a function or macro that uses one.
  [[nodiscard]] bool steers(std::string_view word) const;

 private:
  using Words = std::vector<std::string>;

  struct Macro {
    bool takes_arguments = false;
    Words parameters{};
    Words body{};
  };

  /// What an action that calls a function needs to know of it.
  struct Function {
    std::vector<Words> returns{};
    bool moves_input = false;
    bool changes_mode = false;
  };

  void learn_macro(const Span& line);
  /// Returns whether the code steers the scanner.
  bool learn_functions(const Words& words);
  [[nodiscard]] Words expanded(Words words) const;
  [[nodiscard]] FlexResult named(std::string_view word) const;
  [[nodiscard]] std::vector<FlexResult> mentioned(const Words& expression) const;
  [[nodiscard]] std::vector<FlexResult> returned(const Words& expression) const;

  /// What a statement such as `RET(NUMBER)` is taken to return, with a doubt.
  [[nodiscard]] std::vector<FlexResult> handed_over(const Words& statement, FlexAction& action) const;
  [[nodiscard]] std::vector<FlexResult> results_of(const Words& statement, bool may_hand_over,
                                                   FlexAction& action) const;

  FlexNames names_;
  std::unordered_map<std::string, Macro> macros_;
  std::unordered_map<std::string, Function> functions_;
  Span steering_code_;
};

}  // namespace gramprobe
