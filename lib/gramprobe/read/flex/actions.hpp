/// What a Flex action does, as far as that can be told from the file.
///
/// An action is C, and is run here on what is known: the start condition, and the pattern that matched. A
/// test of either splits the rule into *cases*. A test of anything else, such as a global variable, is
/// followed both ways, which gives a case several *outcomes*. An action that calls `input()` comes back to
/// the same place with the same variables sooner or later, so it is an automaton, whose states are called
/// *waits* here.
///
/// Time: limited for each action; past the limit, it is taken to do anything.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/base/id.hpp"
#include "gramprobe/read/flex/program.hpp"
#include "gramprobe/read/flex/values.hpp"

namespace gramprobe::flex {

using WaitId = Id<struct WaitTag>;
using Variables = std::map<std::string, Value>;

struct Outcome {
  enum class Kind : std::uint8_t {
    Nothing,  ///< Scanning goes on.
    Token,
    End,      ///< It ends the input.
    Error,    ///< It reports an error, or returns what no rule can use.
    Decline,  ///< `REJECT`
    Wait,     ///< It calls `input()`.
  };

  Kind kind = Kind::Nothing;
  TokenReference token{};
  WaitId wait{};
  std::vector<TokenRule::ModeChange> mode_changes{};
  std::optional<TokenRule::Cut> cut{};
  bool keeps_text = false;  ///< `yymore()`
  Variables variables{};    ///< What has become of those that the run was given.
  friend bool operator==(const Outcome&, const Outcome&) = default;
};

/// In the order of the code. An error is one only if there is no other; else it makes the case *checked*.
struct Outcomes {
  std::vector<Outcome> all{};
  bool is_checked = false;
  friend bool operator==(const Outcomes&, const Outcomes&) = default;
};

struct Wait {
  std::map<CharSet, Outcomes> on{};
  Outcomes at_end{};
  friend bool operator==(const Wait&, const Wait&) = default;
};

struct CaseReading {
  MatchCase match;
  Outcomes outcomes{};
  IdVector<WaitId, Wait> waits{};
};

struct ActionReading {
  std::vector<CaseReading> cases{};
  std::set<std::string> doubts{};  ///< Each a clause, such as "`unput` is not followed".
};

/// `budget` is for all actions of a file.
[[nodiscard]] ActionReading read_action(const Program& program, const c_code::Node& action,
                                        const MatchCase& whole, Budget& budget, const Variables& given = {});

}  // namespace gramprobe::flex
