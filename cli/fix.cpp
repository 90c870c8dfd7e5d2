#include "gramprobe/fix/fix.hpp"

#include <filesystem>
#include <iostream>

#include "command.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/read/common/decode.hpp"
#include "gramprobe/report/fix_report.hpp"
#include "gramprobe/write/grammar_writer.hpp"

namespace gramprobe::cli {
namespace {

class FixCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {.name = "fix", .summary = "Print an equivalent grammar, LL(1) if it can be"};
  }

  void declare(Options& options) override {
    options.argument("GRAMMAR", path_, Presence::Required, "The grammar file");
    options.flag("--in-place", is_in_place_, "Replace the file with the result");
  }

  ExitCode run(const Invocation& invocation) override {
    if (!invocation.load_options().overlay_path.empty()) {
      throw InputError(
          Code::Usage, {}, "`fix` rewrites the grammar's own file, which --overlay is to leave alone",
          "`gramprobe convert GRAMMAR --overlay FILE` writes the two as one grammar, which `fix` can take");
    }
    const Language language = invocation.load(path_);
    std::error_code ignored;
    const bool is_file = path_ != "-" && std::filesystem::is_regular_file(path_, ignored);
    if (is_in_place_ && !is_file) {
      throw InputError(Code::Usage, {}, "--in-place needs an ordinary file");
    }
    const std::string original =
        is_file ? read_file(path_, kMaxGrammarBytes) : std::string(language.source()->document());
    const Fix fix = fix_grammar(
        language, {invocation.effort(), invocation.load_options(),
                   [](const Syntax& syntax) { return write_grammar(syntax, Notation::W3c).text; }});
    const std::string bytes =
        fix.has_changed() ? in_style_of(original, fix.result.source()->document()) : original;
    if (is_in_place_ && fix.drops_code) {
      throw InputError(Code::Usage, {},
                       "--in-place would lose actions, labels or comments, so the file was not changed",
                       "run `fix` without it, and send the output to another file");
    }
    if (is_in_place_ && fix.has_changed()) {
      write_file(path_, bytes);
    }
    if (invocation.wants_json()) {
      write_fix_json(invocation.out(), fix);
    } else {
      invocation.out() << (is_in_place_ ? "" : bytes) << std::flush;
      write_fix_account(std::cerr, fix, invocation.error_palette());
    }
    return fix.is_ll1 ? ExitCode::Holds : ExitCode::Finding;
  }

 private:
  std::string path_;
  bool is_in_place_ = false;
};

}  // namespace

CommandPtr make_fix_command() {
  return std::make_unique<FixCommand>();
}

}  // namespace gramprobe::cli
