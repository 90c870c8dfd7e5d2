#include "command.hpp"
#include "gramprobe/read/notations.hpp"
#include "gramprobe/report/json_report.hpp"
#include "gramprobe/write/grammar_writer.hpp"

namespace gramprobe::cli {
namespace {

class ConvertCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {.name = "convert", .summary = "Print the grammar in another notation", .is_listing = true};
  }

  void declare(Options& options) override {
    options.argument("GRAMMAR", path_, Presence::Required, "The grammar file");
    options.choice("--to NOTATION", target_, {"textbook", "w3c", "bison", "gbnf"}, "The notation to write");
  }

  ExitCode run(const Invocation& invocation) override {
    if (target_.empty()) {
      throw InputError(Code::Usage, {}, "`convert` needs a notation to write",
                       "add `--to textbook`, `--to w3c`, `--to bison` or `--to gbnf`");
    }
    const Language language = invocation.load(path_);
    const WrittenGrammar written = write_grammar(language.syntax(), notation_named(target_));
    if (!invocation.wants_json()) {
      invocation.tell(written.losses);
      invocation.out() << written.text;
      return ExitCode::Holds;
    }
    JsonReport report(invocation.out(), language.grammar());
    report.field("text", written.text);
    report.begin_list("losses");
    for (const Diagnostic& loss : written.losses) {
      report.element(loss.message);
    }
    report.finish();
    return ExitCode::Holds;
  }

 private:
  std::string path_;
  std::string target_;
};

}  // namespace

CommandPtr make_convert_command() {
  return std::make_unique<ConvertCommand>();
}

}  // namespace gramprobe::cli
