/// Lexer commands: what follows `->` in an ANTLR lexer rule.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/grammar/syntax.hpp"
#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe::antlr {

struct Command {
  std::string name{};
  Span argument{};
};

using Commands = std::vector<Command>;

/// After `->`.
Commands take_commands(Cursor& cursor);

/// The commands that an action stands for, if it does nothing but call them: `{ skip(); }`.
[[nodiscard]] Commands commands_in_action(const Span& action);

/// Those that an action calls somewhere, maybe under a condition.
[[nodiscard]] Commands commands_among_code(const Span& action);

/// Sets what `rule` emits and how it changes modes. Modes keep the names that were written.
void apply_commands(const Commands& commands, TokenRule& rule);

}  // namespace gramprobe::antlr
