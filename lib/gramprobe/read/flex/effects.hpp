/// What Flex gives an action: `yytext`, `BEGIN`, `yyless`, `input` and the rest, and what a `return` comes
/// to.
#pragma once

#include <algorithm>
#include <exception>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "gramprobe/read/flex/interpreter.hpp"

namespace gramprobe::flex {

/// For one run. Keeps all the references that it is given.
class Effects {
 public:
  /// Thrown by what leaves the action from any depth: `exit`, `throw`, `REJECT`.
  struct Stop : std::exception {
    explicit Stop(Outcome::Kind how) : kind(how) {}
    Outcome::Kind kind;
  };

  /// The value of `yylex()` in its own action.
  static inline const Value kScanAgain = Value::of(Program::kFirstToken - 1);

  Effects(const Program& program, const MatchCase& match, const Arithmetic& arithmetic, RunState& state,
          Path& path, std::set<std::string>& doubts)
      : program_(program),
        match_(match),
        arithmetic_(arithmetic),
        state_(state),
        path_(path),
        doubts_(doubts) {}

  [[nodiscard]] static bool knows(std::string_view function);

  /// Of `yytext`, `yyleng` or a constant.
  [[nodiscard]] Value built_in(const c_code::Node& name) const;

  /// Of `YY_START`, and of `REJECT`, which never gives one.
  [[nodiscard]] std::optional<Value> value_of_word(const std::string& word) const;

  /// Of a function that the file does not define.
  Value call(const c_code::Node& call, const std::vector<Value>& arguments, ErrorSign sign);

  /// For a statement such as `RET(NUMBER);`, whose macro is not in the file.
  void hand_over(const c_code::Node& call, const Value& token);

  void complain(ErrorSign sign);

  /// The value to return for a name that the grammar lacks.
  Value no_token(const std::string& name);

  /// What a round of a loop can change besides the `RunState`. Changes of mode count only so far, so that it
  /// ends.
  using Progress = std::tuple<std::size_t, std::optional<TokenRule::Cut>, bool, std::size_t>;
  [[nodiscard]] Progress progress() const {
    return {characters_read_, outcome_.cut, outcome_.keeps_text,
            std::min(outcome_.mode_changes.size(), kMostChanges)};
  }

  RunResult returning(const Value& value);
  RunResult going_on();

 private:
  static constexpr std::size_t kMostChanges = 4;

  void change_mode(const c_code::Node& call, const std::vector<Value>& arguments);
  void keep(const Value& length);
  Value read();
  void put_back(const Value& character);

  const Program& program_;
  const MatchCase& match_;
  const Arithmetic& arithmetic_;
  RunState& state_;
  Path& path_;
  std::set<std::string>& doubts_;
  Outcome outcome_;  ///< Since the last character was read.
  std::optional<Value> last_read_;
  std::size_t characters_read_ = 0;
  bool is_at_end_ = false;
};

}  // namespace gramprobe::flex
