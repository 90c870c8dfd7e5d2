// Everything that touches CLI11: declaring options, and parsing the command line.

#include <cmath>
#include <iostream>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/core.h>

#include "command.hpp"
#include "gramprobe/base/number.hpp"
#include "gramprobe/base/words.hpp"
#include "standard_output.hpp"
#include "usage_help.hpp"

namespace gramprobe::cli {
namespace {

using Assign = std::function<void(const std::string&)>;

std::string flag_of(const std::string& name) {
  return name.substr(0, name.find(' '));
}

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
CLI::Option* add_option(CLI::App& app, const std::string& name, const std::string& help,
                        const Assign& assign) {
  const auto assign_each = [assign](const CLI::results_t& values) {
    for (const std::string& value : values) {
      assign(value.substr(0, value.find('\0')));
    }
    return true;
  };
  const std::string flag = flag_of(name);
  return app.add_option(flag, assign_each, help)
      ->type_name(name.substr(std::min(name.size(), flag.size() + 1)));
}

std::uint64_t whole_number(const std::string& name, const std::string& text, Bounds bounds) {
  const auto value = read_number<std::uint64_t>(text);
  if (!value || *value < bounds.least || *value > bounds.most) {
    const std::string range = bounds.most == Bounds().most
                                  ? fmt::format("of at least {}", bounds.least)
                                  : fmt::format("from {} to {}", bounds.least, bounds.most);
    throw CLI::ValidationError(
        fmt::format("{} takes a whole number {}, not `{}`", flag_of(name), range, text));
  }
  return *value;
}

ExitCode run_reporting_errors(Command& command, const SharedOptions& shared) {
  using OnClosedPipe = StandardOutput::OnClosedPipe;
  StandardOutput buffer(command.info().is_listing ? OnClosedPipe::Throw : OnClosedPipe::Discard);
  std::ostream out(&buffer);
  out.exceptions(std::ios::badbit);
  const Invocation invocation(shared, out);
  const auto fail = [&](Code code, std::string message) {
    invocation.tell({diagnose(code, {}, std::move(message))});
  };
  try {
    const ExitCode code = command.run(invocation);
    out.flush();
    return code;
  } catch (const PipeClosed&) {
    return ExitCode::Holds;
  } catch (const InputError& error) {
    invocation.tell(error.diagnostics());
  } catch (const std::bad_alloc&) {
    fail(Code::Limit, "out of memory");
  } catch (const std::exception& error) {
    fail(Code::Internal, fmt::format("a fault in gramprobe itself: {}", error.what()));
  }
  return ExitCode::BadInput;
}

/// Returns the number of arguments before `--`.
int take_command_line(int argc, const char* const* argv, std::vector<std::string>& words) {
  const char* const* const dashes = std::find(argv, argv + argc, std::string_view("--"));
  words.assign(std::min(dashes + 1, argv + argc), argv + argc);
  return static_cast<int>(dashes - argv);
}

ExitCode refuse(const std::string& message, const std::string& help) {
  Invocation({}, std::cout).tell({diagnose(Code::Usage, {}, message, help)});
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
  const std::string usual_help =
      fmt::format("{}see `gramprobe {} --help`",
                  info.example.empty() ? "" : fmt::format("for example, `{}`; ", info.example), info.name);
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

void Options::flag(const std::string& name, bool& target, const std::string& help) {
  app_.add_flag_callback(
          name, [&target] { target = true; }, help)
      ->group(section_);
}

void Options::text(const std::string& name, std::string& target, const std::string& help) {
  add_option(app_, name, help, [&target](const std::string& value) { target = value; })->group(section_);
}

void Options::text(const std::string& name, std::optional<std::string>& target, const std::string& help) {
  add_option(app_, name, help, [&target](const std::string& value) { target = value; })->group(section_);
}

void Options::texts(const std::string& name, std::vector<std::string>& target, const std::string& help) {
  add_option(app_, name, help, [&target](const std::string& value) { target.push_back(value); })
      ->take_all()
      ->group(section_);
}

void Options::words(const std::string& name, std::vector<std::string>& target, const std::string& help) {
  texts(name, target, help);
  app_.get_option(flag_of(name))->delimiter(',');
}

void Options::choice(const std::string& name, std::string& target, const std::vector<std::string>& choices,
                     const std::string& help) {
  const auto assign = [&target, name, choices](const std::string& value) {
    if (std::ranges::find(choices, value) == choices.end()) {
      throw CLI::ValidationError(
          fmt::format("{} takes {}, not `{}`", flag_of(name), listed(choices, "or", choices.size()), value));
    }
    target = value;
  };
  add_option(app_, name, help, assign)->type_name(joined(choices, "|"))->default_str(target)->group(section_);
}

void Options::number(const std::string& name, std::uint64_t& target, Bounds bounds, const std::string& help) {
  const auto assign = [&target, name, bounds](const std::string& text) {
    target = whole_number(name, text, bounds);
  };
  add_option(app_, name, help, assign)->default_str(std::to_string(target))->group(section_);
}

void Options::number(const std::string& name, std::optional<std::uint64_t>& target, Bounds bounds,
                     const std::string& help) {
  const auto assign = [&target, name, bounds](const std::string& text) {
    target = whole_number(name, text, bounds);
  };
  add_option(app_, name, help, assign)->group(section_);
}

void Options::amount(const std::string& name, std::optional<double>& target, const std::string& help) {
  const auto assign = [&target, name](const std::string& text) {
    target = read_number<double>(text);
    if (!target || !std::isfinite(*target) || *target <= 0) {
      throw CLI::ValidationError(fmt::format("{} takes a number above 0, not `{}`", flag_of(name), text));
    }
  };
  add_option(app_, name, help, assign)->group(section_);
}

void Options::argument(const std::string& name, std::string& target, Presence presence,
                       const std::string& help) {
  add_option(app_, name, help, [&target](const std::string& value) {
    target = value;
  })->required(presence == Presence::Required);
}

void Options::arguments(const std::string& name, std::vector<std::string>& target, Presence presence,
                        const std::string& help) {
  add_option(app_, name, help, [&target](const std::string& value) { target.push_back(value); })
      ->expected(1, -1)
      ->allow_extra_args()
      ->take_all()
      ->required(presence == Presence::Required);
}

ExitCode dispatch(const std::vector<CommandPtr>& commands, int argc, const char* const* argv) {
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
  for (const CommandPtr& command : commands) {
    const CommandInfo info = command->info();
    Options options(*program.add_subcommand(info.name, info.summary)->group("Commands"));
    if (info.name == name) {
      command->declare(options);
      shared.declare(options, info.formats);
      argc =
          options.command_line() == nullptr ? argc : take_command_line(argc, argv, *options.command_line());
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
  return chosen == commands.end() ? refuse_command(commands, name) : run_reporting_errors(**chosen, shared);
}

}  // namespace gramprobe::cli
