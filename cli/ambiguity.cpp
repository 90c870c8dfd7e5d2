#include "gramprobe/ambiguity/ambiguity.hpp"

#include <fmt/core.h>

#include "command.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/lint/lint.hpp"
#include "gramprobe/report/ambiguity_report.hpp"

namespace gramprobe::cli {
namespace {

class AmbiguityCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {.name = "ambiguity", .summary = "Find a sentence with two trees, or prove that there is none"};
  }

  void declare(Options& options) override {
    constexpr Bounds kMegabytes{.least = 16, .most = 16'384};
    options.argument("GRAMMAR", path_, Presence::Required, "The grammar file");
    options.flag("--prove", wants_proof_, "Exit with 3 if the verdict is unknown");
    options.flag("--ignore-precedence", search_.ignore_precedence,
                 "Also show what precedence declarations resolve");
    options.flag("--first", search_.stops_at_first,
                 "Stop at the first witness, which may not be the shortest");
    options.number("--memory MB", megabytes_, kMegabytes,
                   "The memory that the searches may use (default 1024)");
  }

  ExitCode run(const Invocation& invocation) override {
    const Language language = invocation.load(path_);
    const Sets sets(language.grammar());
    invocation.tell(lint_empty_starts(sets.grammar(), sets.yields()));
    search_.effort = invocation.effort();
    search_.memory_bytes = megabytes_ << 20U;
    search_.on_progress = [&](const AmbiguityProgress& progress) {
      invocation.show_progress(fmt::format("searched to length {}, {} found", progress.searched_length,
                                           counted(progress.causes, "cause")));
    };
    const AmbiguityResult result = find_ambiguity(sets, search_);
    invocation.show_progress("");
    if (invocation.wants_json()) {
      write_ambiguity_json(invocation.out(), language, result);
    } else {
      write_ambiguity_text(invocation.out(), language, result, invocation.palette());
    }
    if (result.verdict == AmbiguityVerdict::Ambiguous) {
      return ExitCode::Finding;
    }
    return result.verdict == AmbiguityVerdict::Unknown && wants_proof_ ? ExitCode::GaveUp : ExitCode::Holds;
  }

 private:
  std::string path_;
  AmbiguityOptions search_;
  std::uint64_t megabytes_ = AmbiguityOptions().memory_bytes >> 20U;
  bool wants_proof_ = false;
};

}  // namespace

CommandPtr make_ambiguity_command() {
  return std::make_unique<AmbiguityCommand>();
}

}  // namespace gramprobe::cli
