#include <fmt/core.h>

#include "command.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/lint/lint.hpp"
#include "gramprobe/parse/engines/choice.hpp"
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
  throw InputError(Code::Usage, {}, fmt::format("the grammar has no rule `{}`", name),
                   near ? fmt::format("did you mean `{}`?", *near) : "");
}

class ExplainCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {.name = "explain", .summary = "Show why a grammar is not LL(1), and whether it matters"};
  }

  void declare(Options& options) override {
    options.argument("GRAMMAR", path_, Presence::Required, "The grammar file");
    options.argument("RULE", rule_, Presence::Optional, "Explain only the conflicts in this rule");
    options.number("--k N", k_, {1, kLookaheadLimit},
                   "Explain only what N tokens of lookahead do not settle");
    options.texts("--prefer PRODUCTION", preferences_,
                  "What your parser takes at a conflict: a number, or 'RULE -> ALTERNATIVE'");
  }

  ExitCode run(const Invocation& invocation) override {
    const Language language = invocation.load(path_);
    const Grammar& grammar = language.grammar();
    const auto rule = rule_.empty() ? std::nullopt : std::optional(rule_called(grammar, rule_));
    const Sets sets(grammar);
    invocation.tell(lint_empty_starts(sets.grammar(), sets.yields()));
    const LlTable table(sets);
    const ExplainOptions options{.effort = invocation.effort(),
                                 .k = k_,
                                 .rule = rule,
                                 .preferred = read_preferences(grammar, preferences_)};
    const Explanation explanation = explain(language, sets, table, options);
    if (invocation.wants_json()) {
      write_explanation_json(invocation.out(), language, sets, table, explanation, invocation.effort().jobs);
    } else {
      write_explanation_text(invocation.out(), language, explanation, rule, invocation.palette());
    }
    if (explanation.verdict == LlVerdict::Undecided) {
      return ExitCode::GaveUp;
    }
    return explanation.verdict == LlVerdict::Holds ? ExitCode::Holds : ExitCode::Finding;
  }

 private:
  std::string path_;
  std::string rule_;
  std::uint64_t k_ = 1;
  std::vector<std::string> preferences_;
};

}  // namespace

CommandPtr make_explain_command() {
  return std::make_unique<ExplainCommand>();
}

}  // namespace gramprobe::cli
