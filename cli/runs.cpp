#include "runs.hpp"

#include <algorithm>
#include <filesystem>
#include <functional>
#include <iostream>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/report/review/report.hpp"
#include "project.hpp"
#include "project_file.hpp"
#include "standard_output.hpp"

namespace gramprobe::cli {
namespace {

ExitCode graver(ExitCode one, ExitCode other) {
  for (const ExitCode code : {ExitCode::BadInput, ExitCode::Finding, ExitCode::GaveUp}) {
    if (one == code || other == code) {
      return code;
    }
  }
  return ExitCode::Holds;
}

ExitCode reporting_errors(const Invocation& invocation, const std::function<ExitCode()>& work) {
  const auto fail = [&](Code code, std::string message) {
    invocation.tell({diagnose(code, {}, std::move(message))});
  };
  try {
    return work();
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

void enter_folder(const std::filesystem::path& folder) {
  if (!folder.empty() && folder != std::filesystem::current_path()) {
    std::filesystem::current_path(folder);
    std::cerr << fmt::format("running in {}, where the project file is\n", printable(folder.string()));
  }
}

/// Retiring a grammar is no fault, but nobody should take it for compared.
void report_unlisted(const std::string& path, const std::string& revision, const CommandInfo& info,
                     const Invocation& invocation) {
  const std::string reason =
      fmt::format("not compared: {} listed it at {}, and no longer does", kProjectFileName, revision);
  if (info.name == "diff" && invocation.wants_json()) {  // That object is about one grammar.
    std::cerr << printable(fmt::format("{} was {}", path, reason)) << '\n';
    return;
  }
  invocation.submit({.path = path, .conclusions = {{"sentences", Conclusion::Status::Unknown, reason}}});
}

/// One grammar that cannot be used does not hide what is wrong with the others.
ExitCode run_each(CommandMaker make_commands, const CommandInfo& info, const Given& given, Batch& batch) {
  const Plan plan = plan_runs(make_commands, info, given);
  const std::vector<PlannedRun>& runs = plan.runs;
  ExitCode code = ExitCode::Holds;
  SharedOptions shared;
  batch.runs_left = runs.size();
  for (const PlannedRun& run : runs) {
    const CommandPtr command = new_command(make_commands, info.name);
    shared = {};
    const Options options = options_of(*command, shared);
    options.assign(run.given);
    batch.stated = run.stated;
    batch.earlier_load.reset();
    if (run.earlier) {
      SharedOptions then;
      const CommandPtr unused = new_command(make_commands, info.name);
      options_of(*unused, then).assign(*run.earlier);
      batch.earlier_load = Invocation(then, batch).load_options();
    }
    enter_folder(run.folder);
    if (runs.size() > 1 && options.command_line() != nullptr) {
      std::cerr << fmt::format("{}:\n", printable(run.given.at("GRAMMAR").front()));
    }
    const Invocation invocation(shared, batch);
    code = graver(code, reporting_errors(invocation, [&] {
                    command->refuse_clashes(shared);
                    return command->run(invocation);
                  }));
    batch.runs_left = std::max<std::size_t>(batch.runs_left - 1, 1);
  }
  for (const std::string& path : plan.unlisted) {
    report_unlisted(path, plan.revision, info, Invocation(shared, batch));
    const auto proves = runs.front().given.find("--prove");
    code =
        proves == runs.front().given.end() || proves->second.empty() ? code : graver(code, ExitCode::GaveUp);
  }
  if (!batch.reviews.empty()) {
    write_reviews(batch.out, batch.reviews, shared.format, Invocation(shared, batch).palette());
  }
  return code;
}

}  // namespace

CommandPtr new_command(CommandMaker make_commands, const std::string& name) {
  std::vector<CommandPtr> commands = make_commands();
  return std::move(
      *std::ranges::find(commands, name, [](const CommandPtr& each) { return each->info().name; }));
}

ExitCode run_all(CommandMaker make_commands, const CommandInfo& info, const Given& given,
                 const SharedOptions& shared) {
  using OnClosedPipe = StandardOutput::OnClosedPipe;
  StandardOutput buffer(info.is_listing ? OnClosedPipe::Throw : OnClosedPipe::Discard);
  std::ostream out(&buffer);
  out.exceptions(std::ios::badbit);
  Batch batch{out};
  return reporting_errors(Invocation(shared, batch), [&] {
    const ExitCode code = run_each(make_commands, info, given, batch);
    if (out.good()) {
      out.flush();
    }
    return code;
  });
}

}  // namespace gramprobe::cli
