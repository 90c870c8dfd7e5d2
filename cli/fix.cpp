#include "gramprobe/fix/fix.hpp"

#include <filesystem>
#include <iostream>

#include <fmt/core.h>

#include "command.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/read/common/decode.hpp"
#include "gramprobe/report/fix_report.hpp"
#include "gramprobe/report/patch.hpp"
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
    options.flag("--diff", wants_patch_, "Print a patch instead of the whole grammar");
    options.flag("--keep-unreachable", keeps_unreachable_, "Keep the rules that no start rule reaches");
  }

  void refuse_clashes(const SharedOptions& shared) const override {
    if (wants_patch_ && shared.format == "json") {
      throw InputError(Code::Usage, {}, "give either --diff or --format json");
    }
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
    const Fix fix =
        fix_grammar(language, {invocation.effort(), invocation.load_options(),
                               [](const Syntax& syntax) { return write_grammar(syntax, Notation::W3c).text; },
                               keeps_unreachable_});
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
      if (wants_patch_) {
        print_patch(invocation, original, bytes);
      } else if (!is_in_place_) {
        invocation.out() << bytes;
      }
      invocation.out().flush();
      write_fix_account(std::cerr, fix, invocation.error_palette());
    }
    return fix.is_ll1 ? ExitCode::Holds : ExitCode::Finding;
  }

 private:
  /// `patch` and `git apply` refuse an absolute path, and one with `.` or `..` in it. So a file outside the
  /// current folder is named from the nearest folder above both.
  void print_patch(const Invocation& invocation, const std::string& original,
                   const std::string& bytes) const {
    std::error_code error;
    const std::filesystem::path near = std::filesystem::proximate(path_, error);
    std::filesystem::path above;
    std::filesystem::path name;
    for (const std::filesystem::path& part : error ? std::filesystem::path(path_) : near) {
      (part == ".." ? above : name) /= part;
    }
    write_patch(invocation.out(), name.generic_string(), original, bytes);
    if (!above.empty() && bytes != original) {
      std::cerr << fmt::format("apply the patch in {0}, as with `git -C {0} apply`\n", above.string());
    }
  }

  std::string path_;
  bool is_in_place_ = false;
  bool wants_patch_ = false;
  bool keeps_unreachable_ = false;
};

}  // namespace

CommandPtr make_fix_command() {
  return std::make_unique<FixCommand>();
}

}  // namespace gramprobe::cli
