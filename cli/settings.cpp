#include "settings.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <set>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/findings/requirements.hpp"
#include "gramprobe/fuzz/target.hpp"
#include "gramprobe/grammar/codes.hpp"

namespace gramprobe::cli {
namespace {

using Words = std::vector<std::string>;
using ValueKind = Setting::Value::Kind;

constexpr std::string_view kCommandKey = "command";

/// These write over the user's files, which reading somebody's project file must never lead to.
constexpr std::array<std::string_view, 3> kOnlyFlags{"write-baseline", "in-place", "no-project"};

/// A name that means another thing to this command than to `check` and `fuzz`. It takes that key only from
/// its own table.
struct Homonym {
  std::string_view command;
  std::string_view key;

  friend bool operator==(const Homonym&, const Homonym&) = default;
};

constexpr std::array kHomonyms{Homonym{"generate", "count"}, Homonym{"generate", "invalid"},
                               Homonym{"crosscheck", "count"}, Homonym{"crosscheck", "length"},
                               Homonym{"fix", "overlay"}};

/// Whether the file may set this option. It says where to write only to `fuzz`, which runs its command
/// anyway.
bool is_key(const Option& option, const std::string& command) {
  return !option.is_argument() && std::ranges::count(kOnlyFlags, option.name.substr(2)) == 0 &&
         (option.name != "--out" || command == "fuzz");
}

bool is_for(const Setting& setting, const std::string& command, const Options& options) {
  if (setting.command.empty() ? std::ranges::count(kHomonyms, Homonym{command, setting.key}) > 0
                              : setting.command != command) {
    return false;
  }
  if (setting.key == kCommandKey) {
    return options.command_line() != nullptr;
  }
  const Option* const option = options.find("--" + setting.key);
  return option != nullptr && is_key(*option, command);
}

/// Commands differ in their formats.
bool offers(const Option& option, const Setting& setting) {
  return option.choices.empty() || setting.values.empty() ||
         std::ranges::count(option.choices, setting.values.front().text) > 0;
}

Words words_of(const Setting::Value& value, const Option& option) {
  Words words(1);
  for (const char byte : value.text) {
    if (byte == ',' && option.splits_at_commas) {
      words.emplace_back();
    } else {
      words.back() += byte;
    }
  }
  return words;
}

/// Runs `work`, and gives its error the place that it lacks.
template <class Work>
auto at_place(const Span& place, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(Code::Usage, place, error.message(), error.diagnostics().front().help);
  }
}

Words command_in(const Setting& setting) {
  Words words;
  for (const Setting::Value& value : setting.values) {
    words.push_back(value.text);
  }
  if (!setting.is_list) {
    words = at_place(setting.values.front().place, [&] { return command_words(words.front()); });
  }
  if (words.empty() || setting.values.front().kind != ValueKind::String) {
    throw InputError(Code::Usage, setting.place, "`command` takes a program and its arguments",
                     R"(command = ["./parser", "@@"])");
  }
  return words;
}

/// A command reads these words only as it runs, when their place is no longer known.
void check_word(const std::string& key, const std::string& word) {
  if (key == "require") {
    std::ignore = requirements_from({word}, Notation::Textbook);
  } else if (key == "ignore") {
    std::ignore = code_named(word);
  } else if (key == "notation") {
    std::ignore = notation_named(word);
  }
}

void check_values(const Setting& setting, const Option& option) {
  if (setting.is_list && !option.repeats) {
    throw InputError(Code::Usage, setting.place,
                     fmt::format("{} takes one value, not a list", ticked(setting.key)));
  }
  for (const Setting::Value& value : setting.values) {
    const bool is_flag = option.kind == Option::Kind::Flag;
    if (is_flag != (value.kind == ValueKind::Boolean) ||
        (option.takes_path() && value.kind != ValueKind::String)) {
      const char* const wanted = option.kind == Option::Kind::Number ? "a number" : "a string";
      throw InputError(
          Code::Usage, value.place,
          fmt::format("{} takes {}", ticked(setting.key), is_flag ? "`true` or `false`" : wanted));
    }
    for (const std::string& word : words_of(value, option)) {
      at_place(value.place, [&] {
        option.assign(word);
        check_word(setting.key, word);
      });
    }
  }
}

[[noreturn]] void refuse_key(const Setting& setting, const OptionCatalogue& catalogue) {
  Words commands;
  Words keys{"path"};
  bool is_only_flag = false;
  for (const auto& [command, options] : catalogue.by_command()) {
    commands.push_back(command);
    if (!setting.command.empty() && setting.command != command) {
      continue;
    }
    keys.resize(keys.size() + (options.command_line() == nullptr ? 0 : 1), std::string(kCommandKey));
    for (const Option& option : options.all()) {
      is_only_flag = is_only_flag || option.name == "--" + setting.key;
      if (is_key(option, command)) {
        keys.push_back(option.name.substr(2));
      }
    }
  }
  const auto nearest = [](const std::string& name, const Words& names, const std::string& otherwise) {
    const std::optional<std::string> near = nearest_name(name, names);
    return near && *near != name ? fmt::format("did you mean {}?", ticked(*near)) : otherwise;
  };
  if (!setting.command.empty() && std::ranges::count(commands, setting.command) == 0) {
    throw InputError(Code::Usage, setting.command_place,
                     fmt::format("{} is not a command, so there is no such table", ticked(setting.command)),
                     nearest(setting.command, commands, "a grammar starts with `[[grammar]]`"));
  }
  if (is_only_flag) {
    throw InputError(Code::Usage, setting.place,
                     fmt::format("`--{}` can be given only on the command line", setting.key));
  }
  const std::string where = setting.command.empty() ? "" : " for " + ticked(setting.command);
  throw InputError(
      Code::Usage, setting.place, fmt::format("there is no key {}{}", ticked(setting.key), where),
      nearest(setting.key, keys,
              setting.key == "path" ? "it belongs right under `[[grammar]]`"
                                    : "the keys are `command` and the names of the long options"));
}

void check_setting(const Setting& setting, const OptionCatalogue& catalogue) {
  bool is_known = false;
  const Option* best = nullptr;
  for (const auto& [command, options] : catalogue.by_command()) {
    if (!is_for(setting, command, options)) {
      continue;
    }
    is_known = true;
    const Option* const option = options.find("--" + setting.key);
    if (best == nullptr || (!offers(*best, setting) && offers(*option, setting))) {
      best = option;
    }
  }
  if (!is_known) {
    refuse_key(setting, catalogue);
  }
  if (setting.key == kCommandKey) {
    command_in(setting);
  } else {
    check_values(setting, *best);
  }
}

Words values_of(const Setting& setting, const Option& option, const ProjectFile& file) {
  Words values;
  for (const Setting::Value& value : setting.values) {
    if (option.takes_path()) {
      values.push_back(file.resolve(value.text));
      if (std::error_code error; option.name != "--out" && !std::filesystem::exists(values.back(), error)) {
        throw InputError(Code::Io, value.place, fmt::format("there is no file {}", ticked(values.back())),
                         option.name == "--baseline" ? "`--write-baseline FILE` makes one" : "");
      }
    } else if (value.kind != ValueKind::Boolean || value.text == "true") {
      std::ranges::copy(words_of(value, option), std::back_inserter(values));
    }
  }
  return values;
}

bool is_about_change(const std::string& word) {
  return !requirements_from({word}, Notation::Textbook).changes.empty();
}

/// One list serves `check`, which may have nothing to compare with, and `diff`, which knows no LL(2). As on
/// the command line, words about a change leave in force what is required of the grammar itself.
Words merged_requirements(Words stated, const Words& flags, bool is_diff, bool has_earlier_version) {
  if (!std::ranges::all_of(flags, is_about_change)) {
    return flags;
  }
  std::erase_if(stated, [&](const std::string& word) {
    if (is_about_change(word)) {
      return !flags.empty() || !has_earlier_version;
    }
    return is_diff && word != "ll1" && word != "unambiguous" && word != "parser" && word != "none";
  });
  stated.insert(stated.end(), flags.begin(), flags.end());
  return stated;
}

std::map<std::string, const Setting*> nearest_settings(const std::string& command, const Options& options,
                                                       const ProjectFile& file,
                                                       const ProjectGrammar& grammar) {
  std::map<std::string, const Setting*> nearest;
  for (const std::vector<Setting>* const settings : {&file.settings, &grammar.settings}) {
    for (const bool is_own_table : {false, true}) {
      for (const Setting& setting : *settings) {
        if (setting.command.empty() != is_own_table && is_for(setting, command, options)) {
          nearest[setting.key] = &setting;
        }
      }
    }
  }
  return nearest;
}

}  // namespace

OptionCatalogue::OptionCatalogue(CommandMaker make_commands)
    : make_commands_(make_commands), commands_(make_commands()) {
  for (const CommandPtr& command : commands_) {
    by_command_[command->info().name] = options_of(*command, shared_);
  }
}

bool OptionCatalogue::clash(const std::string& command, const Given& given) const {
  const CommandPtr tried = new_command(make_commands_, command);
  SharedOptions shared;
  options_of(*tried, shared).assign(given);
  try {
    tried->refuse_clashes(shared);
    return false;
  } catch (const InputError&) {
    return true;
  }
}

void check_settings(const ProjectFile& file, const OptionCatalogue& catalogue) {
  Diagnostics errors;
  const auto check_each = [&](const std::vector<Setting>& settings) {
    for (const Setting& setting : settings) {
      try {
        check_setting(setting, catalogue);
      } catch (const InputError& error) {
        errors.push_back(error.diagnostics().front());
      }
    }
  };
  check_each(file.settings);
  if (errors.empty() && file.grammars.empty() && !file.settings.empty()) {
    errors.push_back(diagnose(Code::Usage, file.settings.front().place,
                              "keys are for the grammars that the file lists, and it lists none",
                              "add a line `[[grammar]]` after them, and under it `path = \"FILE\"`"));
  }
  std::set<std::string> paths;
  for (const ProjectGrammar& grammar : file.grammars) {
    if (grammar.path.empty()) {
      errors.push_back(diagnose(Code::Usage, grammar.place, "a grammar needs a `path`, which is one string"));
    } else if (!paths.insert(file.resolve(grammar.path)).second) {
      errors.push_back(diagnose(Code::Usage, grammar.place, "this grammar is listed twice",
                                "`start` takes a list of rules"));
    }
    check_each(grammar.settings);
  }
  if (!errors.empty()) {
    throw InputError(std::move(errors));
  }
}

Given reading_settings(const std::string& command, const Options& options, const ProjectFile& file,
                       const ProjectGrammar& grammar) {
  const std::map<std::string, const Setting*> nearest = nearest_settings(command, options, file, grammar);
  Given reading;
  for (const std::string key : {"notation", "start", "lexer", "lexing", "overlay"}) {
    const Option& option = *options.find("--" + key);
    Words& values = reading[option.name];
    for (const Setting::Value& value :
         nearest.contains(key) ? nearest.at(key)->values : std::vector<Setting::Value>()) {
      values.push_back(option.takes_path() ? file.resolve(value.text) : value.text);
    }
  }
  return reading;
}

Given with_settings(const Given& flags, const std::string& command, const OptionCatalogue& catalogue,
                    const ProjectFile& file, const ProjectGrammar& grammar) {
  const Options& options = catalogue.by_command().at(command);
  Given given = flags;
  std::map<std::string, const Setting*> nearest = nearest_settings(command, options, file, grammar);
  if (given.contains("--write-baseline")) {
    nearest.erase("baseline");
  }
  const bool has_earlier_version =
      command == "diff" || given.contains("--against") || nearest.contains("against");
  for (const auto& [key, setting] : nearest) {
    const Option* const option = options.find("--" + key);
    if (key == kCommandKey) {
      given.try_emplace(kCommandWords, command_in(*setting));
    } else if (key == "require") {
      given[option->name] = merged_requirements(values_of(*setting, *option, file), given[option->name],
                                                command == "diff", has_earlier_version);
    } else if (!given.contains(option->name) && offers(*option, *setting)) {
      Given with_key = flags;
      with_key[option->name] = values_of(*setting, *option, file);
      if (!catalogue.clash(command, with_key)) {
        given[option->name] = with_key[option->name];
      }
    }
  }
  return given;
}

}  // namespace gramprobe::cli
