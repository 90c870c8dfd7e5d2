/// One run through an action. Where a condition is not known, a `Path` says which way to go.
#pragma once

#include <exception>
#include <set>
#include <string>
#include <vector>

#include "gramprobe/read/flex/actions.hpp"
#include "gramprobe/read/flex/idioms.hpp"

namespace gramprobe::flex {

/// All that the rest of a run depends on.
struct RunState {
  std::vector<const c_code::Node*> places{};  ///< The calls under way, the innermost last.
  std::vector<Variables> frames{{}};          ///< The local variables of each call, known or not.
  Variables globals{};  ///< Those that are known. A member is one too, with its whole path for a name.
  std::optional<std::string> mode{};  ///< Once the action has set it.
  bool has_popped = false;
  bool has_text = true;  ///< `yytext` is still what matched.
  ErrorSign sign = ErrorSign::None;
  Value handed{};  ///< A token given to a macro that the file does not define, which may return it.
  friend auto operator<=>(const RunState&, const RunState&) = default;
};

/// Thrown to end a run that can show nothing new.
struct RunRepeats : std::exception {};

/// Thrown for an action that is too long or too deep to follow.
struct TooIntricate : std::exception {};

class Path {
 public:
  virtual ~Path() = default;

  /// One of `count` ways.
  virtual std::size_t choose(std::size_t count) = 0;

  /// At `input()`, after `so_far`: the characters that come, or nothing at the end of the text.
  virtual std::optional<CharSet> read(const RunState& state, Outcome so_far) = 0;
};

struct RunResult {
  Outcome outcome{};
  bool has_complained = false;  ///< It reported an error, and went on.
  bool is_useless = false;      ///< It returned a token that no rule uses.
};

/// Throws `OpenQuestion`, `RunRepeats` and `TooIntricate`.
[[nodiscard]] RunResult run_action(const Program& program, const c_code::Node& action, const MatchCase& match,
                                   const Variables& given, Path& path, Budget& budget,
                                   std::set<std::string>& doubts);

}  // namespace gramprobe::flex
