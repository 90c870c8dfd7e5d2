#include "command.hpp"
#include "gramprobe/analysis/ll/table_file.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/read/common/decode.hpp"
#include "gramprobe/report/crosscheck_report.hpp"

namespace gramprobe::cli {
namespace {

class CrosscheckCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {.name = "crosscheck",
            .summary = "Check the engines against each other, or your own table against them"};
  }

  void declare(Options& options) override {
    options.argument("GRAMMAR", path_, Presence::Required, "The grammar file");
    options.text("--table FILE", table_path_,
                 "Run the predictive parser on this table, as `table --format json` prints it");
    options.number("--length N", length_, {}, "Try every string of up to N tokens");
    options.number("--count N", count_, {}, "Try N random sentences, and a near miss of each");
  }

  ExitCode run(const Invocation& invocation) override {
    const Language language = invocation.load(path_);
    const std::optional<LlTable> users_table = read_users_table(language.grammar());
    const Sets sets(language.grammar());
    const LlTable table(sets);
    const CrosscheckResult result = crosscheck(sets, table,
                                               {.effort = invocation.effort(),
                                                .length = length_,
                                                .count = count_,
                                                .table = users_table ? &*users_table : nullptr});
    if (invocation.wants_json()) {
      write_crosscheck_json(invocation.out(), language, result);
    } else {
      write_crosscheck_text(invocation.out(), language, table, result, invocation.palette());
    }
    if (!result.disagreements.empty()) {
      return ExitCode::Finding;
    }
    return result.checked > 0 ? ExitCode::Holds : ExitCode::GaveUp;
  }

 private:
  [[nodiscard]] std::optional<LlTable> read_users_table(const Grammar& grammar) const {
    constexpr std::size_t kLargestTable = std::size_t{128} << 20U;
    if (!table_path_) {
      return std::nullopt;
    }
    return read_table(grammar, decode_input(read_file(*table_path_, kLargestTable), *table_path_));
  }

  std::string path_;
  std::optional<std::string> table_path_;
  std::optional<std::uint64_t> length_;
  std::optional<std::uint64_t> count_;
};

}  // namespace

CommandPtr make_crosscheck_command() {
  return std::make_unique<CrosscheckCommand>();
}

}  // namespace gramprobe::cli
