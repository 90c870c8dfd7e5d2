#include <fmt/core.h>

#include "command.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/report/explain_report.hpp"

namespace gramprobe::cli {
namespace {

Nonterminal rule_called(const Grammar& grammar, const std::string& name) {
  std::vector<std::string> names;
  for (const Nonterminal rule : grammar.nonterminals()) {
    if (grammar.is_helper(rule)) {
      continue;
    }
    names.push_back(grammar.name(rule));
    if (names.back() == name || names.back() == fmt::format("<{}>", name)) {
      return rule;
    }
  }
  const std::optional<std::string> near = nearest_name(name, names);
  throw InputError("usage", {}, fmt::format("the grammar has no rule `{}`", name),
                   near ? fmt::format("did you mean `{}`?", *near) : "");
}

class ExplainCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {.name = "explain", .summary = "Show why a grammar is not LL(1)"};
  }

  void declare(Options& options) override {
    options.argument("GRAMMAR", path_, Presence::Required, "The grammar file");
    options.argument("RULE", rule_, Presence::Optional, "Explain only the conflicts in this rule");
  }

  ExitCode run(const Invocation& invocation) override {
    const Language language = invocation.load(path_);
    const Grammar& grammar = language.grammar();
    const auto rule = rule_.empty() ? std::nullopt : std::optional(rule_called(grammar, rule_));
    const Sets sets(grammar);
    const LlTable table(sets);
    const std::vector<Cell> conflicts = find_conflicts(grammar, table, rule);
    if (invocation.wants_json()) {
      write_explanation_json(invocation.out(), language, sets, find_conflicts(grammar, table).empty(),
                             conflicts);
    } else {
      write_explanation_text(invocation.out(), language, sets, conflicts, rule, invocation.palette());
    }
    return conflicts.empty() ? ExitCode::Holds : ExitCode::Finding;
  }

 private:
  std::string path_;
  std::string rule_;
};

}  // namespace

CommandPtr make_explain_command() {
  return std::make_unique<ExplainCommand>();
}

}  // namespace gramprobe::cli
