// Everything that touches CLI11: parsing the command line, and printing the help.

#include <iostream>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/core.h>

#include "command.hpp"
#include "project.hpp"
#include "runs.hpp"
#include "usage_help.hpp"

namespace gramprobe::cli {
namespace {

/// CLI11 splits an argument like `[a,b]`. Ending it with a NUL, which no real argument holds, keeps it whole.
std::vector<std::string> guarded_arguments(int argc, const char* const* argv) {
  std::vector<std::string> last_first;
  for (int index = argc - 1; index > 0; --index) {
    if (std::string& word = last_first.emplace_back(argv[index]); word.starts_with('[')) {
      word += '\0';
    }
  }
  return last_first;
}

/// Values are taken as they are, because CLI11's conversions read `010` as octal.
CLI::Option* add_valued(CLI::App& app, const Option& option, Given& given) {
  const auto record = [&option, &given](const CLI::results_t& values) {
    for (const std::string& value : values) {
      try {
        option.assign(given[option.name].emplace_back(value.substr(0, value.find('\0'))));
      } catch (const InputError& error) {
        throw CLI::ValidationError(error.message());
      }
    }
    return true;
  };
  return app.add_option(option.name, record, option.help)->type_name(option.value_name);
}

void add_options(CLI::App& app, const Options& options, Given& given) {
  for (const Option& option : options.all()) {
    if (option.kind == Option::Kind::Flag) {
      app.add_flag_callback(
             option.name, [&] { given[option.name] = {""}; }, option.help)
          ->group(option.section);
      continue;
    }
    CLI::Option* const added = add_valued(app, option, given)->group(option.section);
    added->required(option.presence == Presence::Required && &option != argument_from_project(options));
    added->default_str(option.usual);
    if (option.repeats && option.is_argument()) {
      added->expected(1, -1)->allow_extra_args();
    }
    if (option.repeats) {
      added->take_all();
    }
    if (option.splits_at_commas) {
      added->delimiter(',');
    }
  }
}

/// Returns the number of arguments before `--`.
int take_command_line(int argc, const char* const* argv, Given& given) {
  const char* const* const dashes = std::find(argv, argv + argc, std::string_view("--"));
  if (dashes != argv + argc) {
    given[kCommandWords].assign(dashes + 1, argv + argc);
  }
  return static_cast<int>(dashes - argv);
}

ExitCode refuse(const std::string& message, const std::string& help) {
  Batch batch{std::cout};
  Invocation({}, batch).tell({diagnose(Code::Usage, {}, message, help)});
  return ExitCode::BadInput;
}

ExitCode refuse_command(const std::vector<CommandPtr>& commands, const std::string& given) {
  std::vector<std::string> names;
  for (const CommandPtr& command : commands) {
    names.push_back(command->info().name);
  }
  return refuse(fmt::format("`{}` is not a command", given), help_with_command(given, names));
}

/// An unknown option is named first, since its value passes for an argument and so causes other errors.
ExitCode refuse_arguments(const CommandInfo& info, const CLI::App& command, const CLI::ParseError& error) {
  const std::string usual_help = help_with_usage(info);
  const std::vector<std::string> left_over = command.remaining();
  const auto option = std::ranges::find_if(left_over, [](const std::string& word) {
    return word.starts_with('-') && word != "-" && word != "--";
  });
  if (option == left_over.end()) {
    return refuse(error.what(), usual_help);
  }
  std::vector<std::string> flags;
  for (const CLI::Option* const each : command.get_options()) {
    flags.push_back(each->get_name());
  }
  const std::string given = option->substr(0, option->starts_with("--") ? option->find('=') : 2);
  const std::string help = help_with_option(given, flags);
  return refuse(fmt::format("`{}` has no option `{}`", info.name, given), help.empty() ? usual_help : help);
}

}  // namespace

ExitCode dispatch(CommandMaker make_commands, int argc, const char* const* argv) {
  const std::vector<CommandPtr> commands = make_commands();
  CLI::App program("Verifies context-free grammars and fuzzes the parsers built from them.", "gramprobe");
  program.set_version_flag("--version", "gramprobe " GRAMPROBE_VERSION);
  program.footer("Exit codes: 0 all holds, 1 a finding, 2 bad usage or input, 3 gave up.");
  program.require_subcommand(1);
  const std::string name = argc > 1 ? argv[1] : "--help";
  const auto chosen =
      std::ranges::find(commands, name, [](const CommandPtr& each) { return each->info().name; });
  if (chosen == commands.end() && !name.starts_with('-')) {
    return refuse_command(commands, name);
  }
  SharedOptions shared;
  Options options;
  Given given;
  for (const CommandPtr& command : commands) {
    const CommandInfo info = command->info();
    CLI::App& app = *program.add_subcommand(info.name, info.summary)->group("Commands");
    if (info.name == name) {
      options = options_of(*command, shared);
      add_options(app, options, given);
      argc = options.command_line() == nullptr ? argc : take_command_line(argc, argv, given);
    }
  }
  if (argc <= 1) {
    std::cerr << program.help();
    return ExitCode::BadInput;
  }
  try {
    program.parse(guarded_arguments(argc, argv));
  } catch (const CLI::Success& request) {
    program.exit(request);
    return ExitCode::Holds;
  } catch (const CLI::ParseError& error) {
    return chosen == commands.end()
               ? refuse_command(commands, name)
               : refuse_arguments((*chosen)->info(), *program.get_subcommand(name), error);
  }
  return chosen == commands.end() ? refuse_command(commands, name)
                                  : run_all(make_commands, (*chosen)->info(), given, shared);
}

}  // namespace gramprobe::cli
