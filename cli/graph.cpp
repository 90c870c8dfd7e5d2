#include "command.hpp"
#include "gramprobe/analysis/sets/language_automaton.hpp"
#include "gramprobe/report/dot.hpp"

namespace gramprobe::cli {
namespace {

class GraphCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {.name = "graph",
            .summary = "Draw the rules or an automaton, for Graphviz",
            .formats = {"dot"},
            .is_listing = true};
  }

  void declare(Options& options) override {
    options.argument("GRAMMAR", path_, Presence::Required, "The grammar file");
    options.choice(
        "--kind", kind_, {"rules", "pda", "dfa"},
        "Which rule uses which; the pushdown automaton; or the DFA of a right- or left-linear grammar");
  }

  ExitCode run(const Invocation& invocation) override {
    const Language language = invocation.load(path_);
    const Grammar& grammar = language.grammar();
    if (kind_ == "pda") {
      write_pushdown_graph(invocation.out(), grammar);
    } else if (kind_ == "dfa") {
      write_automaton_graph(invocation.out(), grammar, language_automaton(Sets(grammar)));
    } else {
      write_rule_graph(invocation.out(), Sets(grammar));
    }
    return ExitCode::Holds;
  }

 private:
  std::string path_;
  std::string kind_ = "rules";
};

}  // namespace

CommandPtr make_graph_command() {
  return std::make_unique<GraphCommand>();
}

}  // namespace gramprobe::cli
