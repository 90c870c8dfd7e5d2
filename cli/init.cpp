#include <filesystem>

#include <fmt/core.h>

#include "command.hpp"
#include "discovery.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/check/baseline.hpp"
#include "gramprobe/check/check.hpp"
#include "gramprobe/grammar/files.hpp"
#include "project_file.hpp"

namespace gramprobe::cli {
namespace {

constexpr std::string_view kBaselineName = "gramprobe-baseline.json";

/// Harmless ambiguity is no reason to fail where a generator settles it. Other grammars keep their defaults.
std::vector<std::string> usual_requirements(const Language& language) {
  if (language.traits().parser == ParserKind::TopDown) {
    return {};
  }
  return {"parser"};
}

/// Empty for a value that is.
std::string string_line(std::string_view key, const std::string& value) {
  return value.empty() ? "" : fmt::format("{} = {}\n", key, toml_string(value));
}

std::string list_line(std::string_view key, std::vector<std::string> values) {
  std::ranges::transform(values, values.begin(), toml_string);
  return values.empty() ? "" : fmt::format("{} = [{}]\n", key, joined(values, ", "));
}

/// With the options that `init` was given, since the baseline holds only under those.
std::string table_for(const FoundGrammar& grammar, const SharedOptions& shared) {
  std::string text = "\n[[grammar]]\n" + string_line("path", grammar.language.source()->path());
  text += grammar.lacks_scanner ? "# lexer = [\"scanner.l\"]          # None was found.\n"
                                : list_line("lexer", grammar.load.lexer_paths);
  text += string_line("notation", grammar.load.notation) + list_line("start", grammar.load.starts);
  text += string_line("lexing", shared.lexing == "auto" ? "" : shared.lexing);
  text += string_line("overlay", grammar.load.overlay_path);
  text += shared.seed == SharedOptions().seed ? "" : fmt::format("seed = \"{}\"\n", shared.seed);
  text += shared.effort ? fmt::format("effort = {}\n", *shared.effort) : "";
  text += list_line("require", usual_requirements(grammar.language));
  text += string_line("baseline", std::string(kBaselineName));
  return text +
         "# valid = [\"tests/good\"]          # Inputs that `gramprobe check` must accept.\n"
         "# command = [\"./parser\", \"@@\"]    # The parser that `gramprobe fuzz` tests.\n";
}

void refuse_to_overwrite() {
  for (const std::string_view name : {kProjectFileName, kBaselineName}) {
    if (std::error_code error; std::filesystem::exists(std::filesystem::symlink_status(name, error))) {
      throw InputError(Code::Io, {}, fmt::format("{} exists, and `init` overwrites nothing", name),
                       "to start again, move it away");
    }
  }
}

class InitCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {.name = "init",
            .summary = "Find the grammars here, and write gramprobe.toml and a baseline",
            .formats = {"text"}};
  }

  void declare(Options& options) override {
    options.arguments("PATH", places_, Presence::Optional,
                      "A grammar, or a folder to search; the current folder if none is given");
  }

  ExitCode run(const Invocation& invocation) override {
    refuse_to_overwrite();
    invocation.show_progress("looking for grammars");
    const Discovery found = discover_grammars(places_.empty() ? std::vector<std::string>{"."} : places_,
                                              invocation.load_options());
    invocation.tell(found.left_out);
    if (found.grammars.empty()) {
      throw InputError(Code::Usage, {}, "no grammar was found, so nothing was written",
                       "name its file, as in `gramprobe init doc/syntax.md`");
    }
    std::string text =
        "# Settings for gramprobe. A key is a long option's name; paths are relative to this file.\n";
    Baseline baseline = Baseline::read_for_update(std::string(kBaselineName));
    for (std::size_t index = 0; index < found.grammars.size(); ++index) {
      const FoundGrammar& grammar = found.grammars[index];
      accept_findings(grammar, invocation.effort().first_of(found.grammars.size() - index), baseline,
                      invocation);
      text += table_for(grammar, invocation.shared_options());
    }
    refuse_to_overwrite();
    baseline.write();
    write_file(std::string(kProjectFileName), text);
    invocation.out() << fmt::format(
        "\nwrote {} and {}; commit both\n"
        "`gramprobe check` now fails only on new findings, and `gramprobe check --no-project GRAMMAR` shows "
        "all\n",
        kProjectFileName, kBaselineName);
    return ExitCode::Holds;
  }

 private:
  static void accept_findings(const FoundGrammar& grammar, const Effort& effort, Baseline& baseline,
                              const Invocation& invocation) {
    const Language& language = grammar.language;
    const std::string path = printable(language.source()->path());
    const Review review = check_grammar(
        language, {.effort = effort,
                   .required = requirements_from(usual_requirements(language), language.syntax().notation),
                   .accepted_rules = Digests(),
                   .on_progress = [&](std::string_view text) {
                     invocation.show_progress(fmt::format("{}: {}", path, text));
                   }});
    baseline.accept(review, {});
    invocation.show_progress("");
    const std::string scanner =
        grammar.load.lexer_paths.empty() ? "" : ", with " + printable(listed(grammar.load.lexer_paths));
    invocation.out() << fmt::format("{} ({}{}): accepted {} and {}\n", path,
                                    name_of(language.syntax().notation),
                                    grammar.lacks_scanner ? ", no scanner found" : scanner,
                                    counted(review.count(Severity::Error), "error"),
                                    counted(review.count(Severity::Warning), "warning"))
                     << std::flush;
  }

  std::vector<std::string> places_;
};

}  // namespace

CommandPtr make_init_command() {
  return std::make_unique<InitCommand>();
}

}  // namespace gramprobe::cli
