#include "gramprobe/analysis/ll/table.hpp"

#include "command.hpp"
#include "gramprobe/analysis/ll/prefix_automaton.hpp"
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
    options.number("--k N", k_, {1, kLookaheadLimit}, "Print the strong LL(N) table");
  }

  ExitCode run(const Invocation& invocation) override {
    const Language language = invocation.load(path_);
    const Sets sets(language.grammar());
    if (k_ > 1) {
      write(invocation, language, strong_table(sets, k_));
    } else {
      write(invocation, language, LlTable(sets));
    }
    return ExitCode::Holds;
  }

 private:
  template <class Table>
  static void write(const Invocation& invocation, const Language& language, const Table& table) {
    if (invocation.wants_json()) {
      write_table_json(invocation.out(), language.grammar(), table);
    } else {
      write_table_text(invocation.out(), language, table, invocation.palette());
    }
  }

  std::string path_;
  std::uint64_t k_ = 1;
};

}  // namespace

CommandPtr make_table_command() {
  return std::make_unique<TableCommand>();
}

}  // namespace gramprobe::cli
