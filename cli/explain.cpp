#include <fmt/core.h>

#include "command.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/decisions/javacc_judge.hpp"
#include "gramprobe/decisions/judge.hpp"
#include "gramprobe/lint/lint.hpp"
#include "gramprobe/lr_conflicts/judge.hpp"
#include "gramprobe/lr_conflicts/sitter_judge.hpp"
#include "gramprobe/parse/engines/choice.hpp"
#include "gramprobe/report/explain_report.hpp"
#include "gramprobe/report/parser_report.hpp"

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

/// For ANTLR: dead alternatives, and then what makes the parser slow.
ParserVerdict explain_decisions(const Language& language, const Sets& sets, const Effort& effort,
                                std::optional<Nonterminal> rule) {
  if (language.traits().parser == ParserKind::Javacc) {
    return judge_javacc_parser(language, effort, rule);
  }
  if (language.traits().parser == ParserKind::Sitter) {
    return judge_sitter_parser(language, effort, rule);
  }
  ParserVerdict verdict = judge_antlr_parser(language, sets, effort, nullptr, rule);
  std::ranges::move(find_slow_decisions(language, effort, rule), std::back_inserter(verdict.findings));
  return verdict;
}

ExitCode explain_parser(const Invocation& invocation, const Language& language, const Sets& sets,
                        std::optional<Nonterminal> rule) {
  const ParserKind kind = language.traits().parser;
  const bool has_own_judge = kind != ParserKind::Bison && kind != ParserKind::TopDown;
  const LrJudgement judgement =
      has_own_judge ? LrJudgement{.verdict = explain_decisions(language, sets, invocation.effort(), rule)}
                    : examine_lr_parser(language, sets, invocation.effort(), rule);
  if (!invocation.wants_json()) {
    write_parser_text(invocation.out(), judgement.verdict, invocation.palette());
  } else if (has_own_judge) {
    write_parser_json(invocation.out(), language, judgement.verdict);
  } else {
    write_lr_parser_json(invocation.out(), language, judgement);
  }
  if (judgement.verdict.status == Conclusion::Status::Unknown) {
    return ExitCode::GaveUp;
  }
  return judgement.verdict.status == Conclusion::Status::Holds ? ExitCode::Holds : ExitCode::Finding;
}

class ExplainCommand : public Command {
 public:
  [[nodiscard]] CommandInfo info() const override {
    return {.name = "explain", .summary = "Show why a grammar is not LL(1), and whether it matters"};
  }

  void declare(Options& options) override {
    options.argument("GRAMMAR", path_, Presence::Required, "The grammar file");
    options.argument("RULE", rule_, Presence::Optional, "Explain only the conflicts in this rule");
    options.flag("--parser", wants_parser_,
                 "Explain the generated parser instead: Bison's conflicts, or ANTLR's decisions");
    options.number("--k N", k_, {1, kLookaheadLimit},
                   "Explain only what N tokens of lookahead do not settle");
    options.texts("--prefer PRODUCTION", preferences_,
                  "What your parser takes at a conflict: a number, or 'RULE -> ALTERNATIVE'");
  }

  void refuse_clashes(const SharedOptions& /*shared*/) const override {
    if (wants_parser_ && (k_ || !preferences_.empty())) {
      throw InputError(Code::Usage, {}, "`--parser` cannot be used with `--k` or `--prefer`",
                       "those describe a top-down parser of your own");
    }
  }

  ExitCode run(const Invocation& invocation) override {
    const Language language = invocation.load(path_);
    const Grammar& grammar = language.grammar();
    const auto rule = rule_.empty() ? std::nullopt : std::optional(rule_called(grammar, rule_));
    const Sets sets(grammar);
    invocation.tell(lint_empty_starts(sets.grammar(), sets.yields()));
    if (wants_parser_ || (language.traits().parser == ParserKind::Javacc && !k_ && preferences_.empty())) {
      return explain_parser(invocation, language, sets, rule);
    }
    const LlTable table(sets);
    const ExplainOptions options{.effort = invocation.effort(),
                                 .k = k_.value_or(1),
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
  bool wants_parser_ = false;
  std::optional<std::uint64_t> k_;
  std::vector<std::string> preferences_;
};

}  // namespace

CommandPtr make_explain_command() {
  return std::make_unique<ExplainCommand>();
}

}  // namespace gramprobe::cli
