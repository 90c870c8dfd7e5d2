#include "project.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/git/repository.hpp"
#include "gramprobe/read/git/revision.hpp"
#include "gramprobe/read/git/snapshot.hpp"
#include "settings.hpp"
#include "usage_help.hpp"

namespace gramprobe::cli {
namespace {

namespace fs = std::filesystem;

/// The same for every name of a file, which need not exist.
fs::path identity_of(const fs::path& path) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

const ProjectGrammar* listed_in(const ProjectFile& file, const fs::path& path) {
  const auto found = std::ranges::find(file.grammars, identity_of(path), [&](const ProjectGrammar& each) {
    return identity_of(file.resolve(each.path));
  });
  return found == file.grammars.end() ? nullptr : &*found;
}

/// The file that an argument of `diff` stands for today.
fs::path file_behind(const std::string& name) {
  const std::optional<RevisionName> parts = as_revision_name(name);
  if (!parts || parts->path.starts_with("./") || parts->path.starts_with("../")) {
    return parts ? parts->path : name;
  }
  std::string ignored;
  const std::optional<git::Repository> repository = git::Repository::holding(".", ignored);
  const fs::path from_top = repository ? repository->top() / parts->path : fs::path();
  std::error_code absent;
  return fs::exists(from_top, absent) ? from_top : fs::path(parts->path);
}

std::string format_of(const PlannedRun& run) {
  return run.given.contains("--format") ? run.given.at("--format").front() : "text";
}

/// Whether two reports, end to end, are still one in this format.
bool can_be_joined(const std::string& format) {
  return format == "text" || format == "github" || format == "markdown";
}

class Planner {
 public:
  Planner(const ProjectFile& file, const CommandInfo& info, const OptionCatalogue& catalogue,
          const Given& given)
      : file_(file),
        info_(info),
        catalogue_(catalogue),
        options_(catalogue.by_command().at(info.name)),
        given_(given) {}

  [[nodiscard]] Plan plan() const {
    if (given_.contains("NEW")) {
      return {{for_two_files()}};
    }
    if (given_.contains("GRAMMAR")) {
      return {for_named_grammars()};
    }
    Plan plan{info_.name == "diff" ? for_revision() : for_all_grammars()};
    if (const std::optional<std::string> revision = revision_in(plan.runs.front().given)) {
      plan.revision = *revision;
      plan.unlisted = unlisted_since(*revision);
    }
    return plan;
  }

 private:
  [[nodiscard]] const ProjectGrammar* listed_as(const fs::path& path) const { return listed_in(file_, path); }

  [[nodiscard]] PlannedRun run_with(const ProjectGrammar* grammar, const Given& arguments) const {
    PlannedRun run{arguments};
    run.given.insert(given_.begin(), given_.end());
    if (grammar == nullptr) {
      return run;
    }
    run.given = with_settings(run.given, info_.name, catalogue_, file_, *grammar);
    run.earlier = at_revision(*grammar, run.given);
    for (const std::vector<Setting>* const settings : {&grammar->settings, &file_.settings}) {
      for (const Setting& setting : *settings) {
        for (const Setting::Value& value : setting.values) {
          run.stated.push_back({value.place, value.text});
        }
      }
    }
    if (run.given.contains(kCommandWords) && !given_.contains(kCommandWords)) {
      if (info_.name == "fuzz") {
        run.given.try_emplace("--out", std::vector{findings_folder(*grammar)});
      }
      move_to_project_folder(run);
    }
    return run;
  }

  [[nodiscard]] std::optional<std::string> revision_in(const Given& given) const {
    if (info_.name == "diff") {
      const std::optional<RevisionName> old = as_revision_name(given.at("OLD").front());
      return old ? std::optional(old->revision) : std::nullopt;
    }
    return given.contains("--against") ? std::optional(given.at("--against").front()) : std::nullopt;
  }

  /// The entry that `old`, the file at `revision`, has for a grammar, under whichever name.
  [[nodiscard]] const ProjectGrammar* entry_in(const ProjectFile& old, const std::string& revision,
                                               const ProjectGrammar& grammar) const {
    const std::string path = file_.resolve(grammar.path);
    if (const ProjectGrammar* const same = listed_in(old, path)) {
      return same;
    }
    try {
      const git::Snapshot snapshot(revision, path);
      const std::optional<fs::path> earlier =
          snapshot.read(path) ? std::nullopt : snapshot.predecessor_of(path);
      return earlier ? listed_in(old, *earlier) : nullptr;
    } catch (const InputError&) {
      return nullptr;  // Loading the grammar reports it.
    }
  }

  /// A change of the scanner, the start rule or the overlay in the file changes the language too.
  [[nodiscard]] std::optional<Given> at_revision(const ProjectGrammar& grammar, Given given) const {
    const std::optional<std::string> revision = revision_in(given);
    const std::optional<ProjectFile> old = revision ? project_file_at(*revision, file_) : std::nullopt;
    const ProjectGrammar* const entry = old ? entry_in(*old, *revision, grammar) : nullptr;
    if (entry == nullptr) {
      return std::nullopt;
    }
    for (auto& [name, values] : reading_settings(info_.name, options_, *old, *entry)) {
      if (name == "--overlay" && !values.empty()) {
        values.front().insert(0, *revision + ':');
      }
      given[name] = given_.contains(name) ? given_.at(name) : values;
    }
    return given;
  }

  [[nodiscard]] std::vector<std::string> unlisted_since(const std::string& revision) const {
    const ProjectFile old = project_file_at(revision, file_).value_or(ProjectFile());
    std::set<const ProjectGrammar*> kept;
    for (const ProjectGrammar& grammar : file_.grammars) {
      kept.insert(old.grammars.empty() ? nullptr : entry_in(old, revision, grammar));
    }
    std::vector<std::string> paths;
    for (const ProjectGrammar& grammar : old.grammars) {
      if (!kept.contains(&grammar)) {
        paths.push_back(old.resolve(grammar.path));
      }
    }
    return paths;
  }

  /// Saved findings are tried again, so two grammars cannot share a folder.
  [[nodiscard]] std::string findings_folder(const ProjectGrammar& grammar) const {
    std::string name = fs::path(grammar.path).lexically_normal().string();
    std::ranges::replace(name, '/', '-');
    return file_.resolve("gramprobe-findings" + (file_.grammars.size() > 1 ? '/' + name : ""));
  }

  void move_to_project_folder(PlannedRun& run) const {
    if (file_.folder.empty()) {
      return;
    }
    run.folder = identity_of(file_.folder);
    for (auto& [name, values] : run.given) {
      const Option* const option = options_.find(name);
      for (std::string& value : values) {
        if (option != nullptr && option->takes_path() && value != "-" && fs::path(value).is_relative()) {
          value = fs::absolute(value).lexically_normal().lexically_proximate(run.folder).string();
        }
      }
    }
  }

  [[nodiscard]] std::vector<PlannedRun> for_named_grammars() const {
    const std::vector<std::string>& paths = given_.at("GRAMMAR");
    if (std::ranges::none_of(paths, [&](const std::string& path) { return listed_as(path) != nullptr; })) {
      return {{given_}};
    }
    std::vector<PlannedRun> runs;
    for (const std::string& path : paths) {
      runs.push_back(run_with(listed_as(path), {{"GRAMMAR", {path}}}));
    }
    return runs;
  }

  [[nodiscard]] std::string path_of(const ProjectGrammar& grammar) const {
    std::string path = file_.resolve(grammar.path);
    if (std::error_code error; !fs::exists(path, error)) {
      throw InputError(Code::Io, grammar.place, fmt::format("there is no file {}", ticked(path)));
    }
    return path;
  }

  [[nodiscard]] std::vector<PlannedRun> for_all_grammars() const {
    std::vector<PlannedRun> runs;
    for (const ProjectGrammar& grammar : file_.grammars) {
      runs.push_back(run_with(&grammar, {{"GRAMMAR", {path_of(grammar)}}}));
    }
    const bool runs_own_commands = options_.command_line() != nullptr && !given_.contains(kCommandWords);
    if (runs_own_commands) {
      std::erase_if(runs, [](const PlannedRun& run) { return !run.given.contains(kCommandWords); });
      if (runs.empty()) {
        throw InputError(Code::Usage, {}, fmt::format("no grammar in {} has a `command`", kProjectFileName),
                         R"(add `command = ["./parser", "@@"]` to one, or give the command after `--`)");
      }
    }
    if (info_.name != "check" && !(runs_own_commands && can_be_joined(format_of(runs.front())))) {
      require_one(runs, "GRAMMAR");
    }
    return runs;
  }

  void require_one(const std::vector<PlannedRun>& runs, const std::string& argument) const {
    if (runs.size() > 1) {
      std::vector<std::string> paths;
      for (const PlannedRun& run : runs) {
        paths.push_back((argument == "NEW" ? run.given.at("OLD").front() + " " : "") +
                        run.given.at(argument).front());
      }
      throw InputError(Code::Usage, {},
                       fmt::format("{} has {}, and this `{}` takes one", kProjectFileName,
                                   counted(runs.size(), "grammar"), info_.name),
                       "name " + listed(paths, "or"));
    }
  }

  [[nodiscard]] PlannedRun for_two_files() const {
    const ProjectGrammar* const grammar = listed_as(file_behind(given_.at("NEW").front()));
    return run_with(grammar != nullptr ? grammar : listed_as(file_behind(given_.at("OLD").front())), {});
  }

  [[nodiscard]] std::vector<PlannedRun> for_revision() const {
    const std::string& revision = given_.at("OLD").front();
    // A program that was built here may well be called `main`.
    std::error_code error;
    const bool is_grammar = fs::is_regular_file(revision, error) &&
                            (fs::path(revision).has_extension() || listed_as(revision) != nullptr);
    if (is_grammar || as_revision_name(revision)) {
      throw InputError(Code::Usage, {}, "NEW is required, unless OLD is a git revision",
                       help_with_usage(info_));
    }
    std::vector<PlannedRun> runs;
    for (const ProjectGrammar& grammar : file_.grammars) {
      runs.push_back(run_with(&grammar, {{"OLD", {revision + ':'}}, {"NEW", {path_of(grammar)}}}));
    }
    if (format_of(runs.front()) == "json") {
      require_one(runs, "NEW");
    }
    return runs;
  }

  const ProjectFile& file_;
  const CommandInfo& info_;
  const OptionCatalogue& catalogue_;
  const Options& options_;
  const Given& given_;
};

void require_one_format(const std::vector<PlannedRun>& runs) {
  if (std::ranges::count(runs, format_of(runs.front()), format_of) != std::ssize(runs)) {
    throw InputError(Code::Usage, {}, "these grammars differ in their `format`, and a report has only one",
                     "pass --format, or move the key above the first `[[grammar]]`");
  }
}

}  // namespace

const Option* argument_from_project(const Options& options) {
  const Option* last = nullptr;
  for (const Option& option : options.all()) {
    last = option.presence == Presence::Required ? &option : last;
  }
  return last != nullptr && (last->name == "GRAMMAR" || last->name == "NEW") ? last : nullptr;
}

Plan plan_runs(CommandMaker make_commands, const CommandInfo& info, const Given& given) {
  const OptionCatalogue catalogue(make_commands);
  const Options& options = catalogue.by_command().at(info.name);
  const std::optional<ProjectFile> file =
      given.contains("--no-project") || info.name == "init" ? std::nullopt : find_project_file();
  if (file) {
    check_settings(*file, catalogue);
  }
  if (file && !file->grammars.empty()) {
    Plan plan = Planner(*file, info, catalogue, given).plan();
    require_one_format(plan.runs);
    return plan;
  }
  if (const Option* const argument = argument_from_project(options);
      argument && !given.contains(argument->name)) {
    throw InputError(
        Code::Usage, {},
        fmt::format("{} is required, since no {} lists a grammar", argument->name, kProjectFileName),
        "`gramprobe init` writes that file; " + help_with_usage(info));
  }
  return {.runs = {PlannedRun{given}}};
}

}  // namespace gramprobe::cli
