#include "command.hpp"
#include "gramprobe/analysis/ll/prefix_automaton.hpp"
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
    options.number("--k N", k_, {1, kLookaheadLimit}, "Also print first_k and follow_k for N tokens");
  }

  ExitCode run(const Invocation& invocation) override {
    const Language language = invocation.load(path_);
    const WrittenSets sets(language);
    const auto longer = k_ ? std::optional(sets.longer(*k_)) : std::nullopt;
    if (invocation.wants_json()) {
      write_sets_json(invocation.out(), sets, longer);
    } else {
      write_sets_text(invocation.out(), sets, longer, invocation.palette());
    }
    return ExitCode::Holds;
  }

 private:
  std::string path_;
  std::optional<std::uint64_t> k_;
};

}  // namespace

CommandPtr make_sets_command() {
  return std::make_unique<SetsCommand>();
}

}  // namespace gramprobe::cli
