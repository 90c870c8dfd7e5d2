#include "command.hpp"
#include "gramprobe/analysis/ll_table.hpp"
#include "gramprobe/report/sets_report.hpp"

namespace gramprobe::cli {
namespace {

class TableCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {.name = "table", .summary = "Print the predictive parsing table", .is_listing = true};
  }

  void declare(Options& options) override {
    options.argument("GRAMMAR", path_, Presence::Required, "The grammar file");
  }

  ExitCode run(const Invocation& invocation) override {
    const Language language = invocation.load(path_);
    const LlTable table{Sets(language.grammar())};
    if (invocation.wants_json()) {
      write_table_json(invocation.out(), language.grammar(), table);
    } else {
      write_table_text(invocation.out(), language.grammar(), table, invocation.palette());
    }
    return ExitCode::Holds;
  }

 private:
  std::string path_;
};

}  // namespace

CommandPtr make_table_command() {
  return std::make_unique<TableCommand>();
}

}  // namespace gramprobe::cli
