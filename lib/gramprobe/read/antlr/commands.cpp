#include "gramprobe/read/antlr/commands.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/antlr/pieces.hpp"
#include "gramprobe/read/common/code.hpp"

namespace gramprobe::antlr {
namespace {

struct CommandForm {
  std::string_view name;
  bool takes_argument;
  std::array<std::string_view, 3> in_code;  ///< The methods and fields of the runtime that do the same.
};

constexpr std::array<CommandForm, 7> kForms{{
    {"skip", false, {"skip", "Skip"}},
    {"more", false, {"more", "More"}},
    {"popMode", false, {"popMode", "PopMode"}},
    {"mode", true, {"mode", "Mode"}},
    {"pushMode", true, {"pushMode", "PushMode"}},
    {"type", true, {"setType", "_type", "type"}},
    {"channel", true, {"setChannel", "_channel", "channel"}},
}};

/// `skip();`, `this.pushMode(Lexer.STRING);` or `_channel = HIDDEN;`
std::optional<Command> take_statement(Cursor& code) {
  const auto take_last_name = [&] {
    Span name;
    do {
      code.skip_c_trivia();
      const std::size_t begin = code.offset();
      code.take_while(is_word_character);
      name = code.span_from(begin);
    } while (code.accept(".") || code.accept("::"));
    return name;
  };
  const std::string_view callee = take_last_name().text();
  const auto* form = std::ranges::find_if(kForms, [&](const CommandForm& each) {
    return !callee.empty() && std::ranges::count(each.in_code, callee) > 0;
  });
  const bool is_call = accept_next(code, "(");
  if (form == kForms.end() || (!is_call && !code.accept("="))) {
    return std::nullopt;
  }
  const Span argument = take_last_name();
  const bool is_constant = is_token_name(argument.text());
  if ((form->takes_argument ? !is_constant : !argument.text().empty()) ||
      (is_call && !accept_next(code, ")"))) {
    return std::nullopt;
  }
  accept_next(code, ";");
  return Command{std::string(form->name), argument};
}

}  // namespace

Commands take_commands(Cursor& cursor) {
  Commands commands;
  do {
    const Span name = take_name(cursor, "a lexer command");
    Span argument;
    if (accept_next(cursor, "(")) {
      argument = take_name_or_number(cursor);
      expect_next(cursor, ")");
    }
    // ANTLR also takes `Skip` and `Channel`, through the templates of its targets.
    const std::string spelled =
        static_cast<char>(name.text().front() | ' ') + std::string(name.text().substr(1));
    const auto* form = std::ranges::find(kForms, spelled, &CommandForm::name);
    if (form == kForms.end()) {
      cursor.report(name, fmt::format("there is no lexer command {}", ticked(name.text())),
                    "the commands are `skip`, `more`, `type`, `channel`, `mode`, `pushMode` and `popMode`");
    } else if (form->takes_argument != static_cast<bool>(argument)) {
      cursor.report(name, fmt::format("{} takes {} argument", ticked(form->name), argument ? "no" : "an"));
    } else {
      commands.push_back({spelled, argument});
    }
  } while (accept_next(cursor, ","));
  return commands;
}

Commands commands_in_action(const Span& action) {
  Cursor code(action);
  Commands commands;
  for (code.take(); !accept_next(code, "}");) {
    const std::optional<Command> command = take_statement(code);
    if (!command) {
      return {};
    }
    commands.push_back(*command);
  }
  return commands;
}

Commands commands_among_code(const Span& action) {
  Commands commands;
  for (Cursor code(action); !code.at_end(); code.skip_c_trivia()) {
    Cursor trial = code;
    if (const std::optional<Command> command =
            is_letter(code.peek()) || code.peek() == '_' ? take_statement(trial) : std::nullopt) {
      commands.push_back(*command);
      code.seek(trial.offset());
    } else {
      take_code_token(code);
    }
  }
  return commands;
}

void apply_commands(const Commands& commands, TokenRule& rule) {
  using Change = TokenRule::ModeChange::Kind;
  bool is_hidden = false;
  for (const Command& command : commands) {
    const std::string argument(command.argument.text());
    if (command.name == "skip" || (command.name == "type" && argument == "EOF")) {
      rule.action = TokenRule::Action::Skip;
    } else if (command.name == "more") {
      rule.action = TokenRule::Action::More;
    } else if (command.name == "type") {
      rule.action = TokenRule::Action::Emit;
      rule.emits = {is_token_name(argument) ? argument : rule.name};
    } else if (command.name == "channel") {
      is_hidden = argument != "DEFAULT_TOKEN_CHANNEL" && argument != "0";
    } else if (command.name == "popMode") {
      rule.mode_changes.push_back({Change::Pop});
    } else {
      rule.mode_changes.push_back({command.name == "mode" ? Change::Set : Change::Push, argument});
    }
  }
  if (is_hidden && rule.action == TokenRule::Action::Emit) {
    rule.action = TokenRule::Action::Skip;
  }
}

}  // namespace gramprobe::antlr
