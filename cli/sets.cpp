#include "gramprobe/analysis/sets.hpp"

#include "command.hpp"
#include "gramprobe/report/sets_report.hpp"

namespace gramprobe::cli {
namespace {

class SetsCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {
        .name = "sets", .summary = "Print the nullable, FIRST, FOLLOW and predict sets", .is_listing = true};
  }

  void declare(Options& options) override {
    options.argument("GRAMMAR", path_, Presence::Required, "The grammar file");
  }

  ExitCode run(const Invocation& invocation) override {
    const Language language = invocation.load(path_);
    const Sets sets(language.grammar());
    if (invocation.wants_json()) {
      write_sets_json(invocation.out(), sets);
    } else {
      write_sets_text(invocation.out(), sets, invocation.palette());
    }
    return ExitCode::Holds;
  }

 private:
  std::string path_;
};

}  // namespace

CommandPtr make_sets_command() {
  return std::make_unique<SetsCommand>();
}

}  // namespace gramprobe::cli
