#include "gramprobe/check/check.hpp"

#include <set>

#include <fmt/core.h>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/analysis/sets/linear.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/check/parser.hpp"
#include "gramprobe/conflicts/conflicts.hpp"
#include "gramprobe/conflicts/explain.hpp"
#include "gramprobe/crosscheck/crosscheck.hpp"
#include "gramprobe/decisions/judge.hpp"
#include "gramprobe/diff/ambiguity_changes.hpp"
#include "gramprobe/diff/diff.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lint/lint.hpp"
#include "gramprobe/lint/no_text.hpp"

namespace gramprobe {
namespace {

using Status = Conclusion::Status;

class Checker {
 public:
  Checker(const Language& language, const CheckOptions& options)
      : language_(language),
        grammar_(language.grammar()),
        options_(options),
        sets_(grammar_),
        table_(sets_),
        review_{.path = language.source()->path(), .language = language} {}

  // The searches for changes and ambiguity can use any amount of time, so they run last, on what is left.
  Review run() {
    review_.assume(language_.assumptions());
    describe();
    check_lint();
    check_lookahead();
    examine_parser();
    const Conclusion engines = check_engines();
    const auto ambiguity_line = std::ssize(review_.conclusions);
    if (!options_.examples.empty()) {
      check_examples(options_.examples, sets_, options_.effort.bounded(), review_);
    }
    if (options_.earlier) {
      check_changes();
    }
    review_.conclusions.insert(review_.conclusions.begin() + ambiguity_line, {check_ambiguity(), engines});
    report_parser(ambiguity_line);
    return std::move(review_);
  }

 private:
  void add(const Diagnostics& findings) {
    review_.findings.insert(review_.findings.end(), findings.begin(), findings.end());
  }

  void tell(std::string_view activity) const {
    if (options_.on_progress) {
      options_.on_progress(activity);
    }
  }

  void describe() {
    std::size_t rules = 0;
    for (const Nonterminal symbol : grammar_.nonterminals()) {
      rules += grammar_.is_helper(symbol) ? 0U : 1U;
    }
    const std::size_t terminals = grammar_.terminals().size() - 1;
    std::string text =
        fmt::format("{}, {}, {}, from {}", name_of(language_.syntax().notation), counted(rules, "rule"),
                    grammar_.is_character_level() ? counted(terminals, "character class", "character classes")
                                                  : counted(terminals, "token"),
                    listed(ticked_rules(grammar_, grammar_.starts())));
    if (const Linearity linearity = linearity_of(sets_); linearity != Linearity::Neither) {
      text += fmt::format("; {}, so its language is regular", name_of(linearity));
    }
    review_.conclusions.push_back({"grammar", Status::Remark, text});
  }

  void check_lint() {
    add(lint(language_, sets_));
    lint_text(sets_, review_);
    const std::size_t count = review_.count(Severity::Error) + review_.count(Severity::Warning);
    const Status status = count == 0 ? Status::Holds : Status::Remark;
    review_.conclusions.push_back({"lint", review_.has_failed() ? Status::Fails : status,
                                   count == 0 ? "clean" : counted(count, "finding")});
  }

  void check_lookahead() {
    if (!options_.required.lookahead) {
      const std::size_t cells = find_conflicts(language_, table_).size();
      review_.conclusions.push_back({"lookahead", Status::Remark,
                                     cells == 0
                                         ? "LL(1)"
                                         : fmt::format("not LL(1), which is not required ({} in conflict)",
                                                       counted(cells, "table cell"))});
      return;
    }
    tell("explaining conflicts");
    const Explanation explanation = explain(
        language_, sets_, table_, {.effort = options_.effort.bounded(), .k = *options_.required.lookahead});
    add(explanation.findings);
    const Status unless_holding = explanation.verdict == LlVerdict::Fails ? Status::Fails : Status::Unknown;
    review_.conclusions.push_back({"lookahead",
                                   explanation.verdict == LlVerdict::Holds ? Status::Holds : unless_holding,
                                   explanation.summary});
  }

  /// Beside ambiguity, the generated parser is looked at even if it is not required.
  void examine_parser() {
    const ParserKind kind = language_.traits().parser;
    if (kind == ParserKind::TopDown || !(options_.required.parser || options_.required.unambiguous)) {
      return;
    }
    tell("examining the generated parser");
    const Effort effort = options_.effort.bounded();
    parser_ = kind == ParserKind::Bison ? examine_lr_parser(language_, sets_, effort)
                                        : LrJudgement{.verdict = judge_parser(language_, sets_, effort)};
  }

  void report_parser(std::ptrdiff_t line) {
    if (!parser_) {
      return;
    }
    const Conclusion conclusion =
        add_parser_verdict(std::move(parser_->verdict), options_.required.parser, review_);
    review_.conclusions.insert(review_.conclusions.begin() + line, conclusion);
    if (options_.required.is_default && !options_.required.parser) {
      review_.advice =
          "`--require parser` passes harmless ambiguity, and `--write-baseline FILE` accepts today's "
          "findings";
    }
  }

  Conclusion check_engines() {
    constexpr double kShareOfFullCrosscheck = 0.2;
    tell("cross-checking the engines");
    const CrosscheckResult result =
        crosscheck(sets_, table_, {.effort = options_.effort.bounded(kShareOfFullCrosscheck)});
    add(disagreement_findings(language_, table_, result));
    const Status unless_failing = result.checked > 0 ? Status::Holds : Status::Unknown;
    return {"cross-check", result.disagreements.empty() ? unless_failing : Status::Fails,
            crosscheck_summary(result)};
  }

  void check_changes() {
    tell("comparing with the earlier version");
    std::vector<std::string> words = options_.required.changes;
    words.resize(words.size() + (options_.required.allows_any_change ? 1 : 0), "none");
    const Review changes = diff_review(diff_grammars(*options_.earlier, language_,
                                                     {.effort = options_.effort.first_of(2),
                                                      .required = diff_requirements(words),
                                                      .compares_findings = false}));
    add(changes.findings);
    review_.assume(changes.assumptions);
    review_.conclusions.insert(review_.conclusions.end(), changes.conclusions.begin(),
                               changes.conclusions.end());
  }

  Conclusion check_ambiguity() {
    const bool is_required = options_.required.unambiguous;
    const auto tell_progress = [&](const AmbiguityProgress& progress) {
      tell(fmt::format("seeking ambiguity: searched to length {}, found {}", progress.searched_length,
                       progress.causes));
    };
    AmbiguityOptions search{.effort = is_required ? options_.effort : options_.effort.bounded(),
                            .ignore_precedence = options_.ignore_precedence,
                            .stops_at_first = !is_required,
                            .on_progress = tell_progress};
    search.most_witnesses = options_.accepted_rules ? kAllCauses : search.most_witnesses;
    AmbiguityResult result = find_ambiguity(sets_, search);
    Status status = Status::Remark;
    if (is_required) {
      const bool is_proved = result.verdict == AmbiguityVerdict::Unambiguous;
      if (parser_) {  // The conflict shows those that Bison loses by default.
        std::erase_if(result.lost_sentences,
                      [](const LostSentence& lost) { return lost.reason == LostSentence::Reason::Default; });
      }
      Diagnostics findings =
          options_.accepted_rules ? findings_for_baseline(result) : ambiguity_findings(language_, result);
      if (parser_ && !options_.required.parser) {
        fold_conflicts_into(grammar_, findings, result.witnesses, *parser_);
      }
      rank_antlr_ambiguities(language_, options_.effort.bounded(), result, findings);
      add(findings);
      const Status unless_proved = has_errors(findings) ? Status::Fails : Status::Unknown;
      status = is_proved ? Status::Holds : unless_proved;
    }
    return {"ambiguity", status, ambiguity_summary(grammar_, result)};
  }

  void add_witnesses_in_new_rules(const RuleDigests& digests, AmbiguityResult& result) const {
    std::vector<Production> changed;
    for (const Production production : grammar_.productions()) {
      if (sets_.contexts().is_useful(production) &&
          !std::ranges::binary_search(*options_.accepted_rules, digests.of(production))) {
        changed.push_back(production);
      }
    }
    std::set<std::string> subjects;
    for (const AmbiguityWitness& witness : result.witnesses) {
      subjects.insert(subject_of(grammar_, witness.cause));
    }
    for (AmbiguityWitness& witness :
         diff::witnesses_through(sets_, DeclaredPrecedence(sets_), changed, options_.effort)) {
      if (subjects.insert(subject_of(grammar_, witness.cause)).second) {
        result.witnesses.push_back(std::move(witness));
      }
    }
  }

  /// Each says what it rests on, so that the baseline can tell whether its grammar had it too.
  Diagnostics findings_for_baseline(AmbiguityResult& result) {
    const RuleDigests digests(sets_, options_.ignore_precedence);
    if (!result.witnesses.empty() && !options_.accepted_rules->empty()) {
      add_witnesses_in_new_rules(digests, result);
    }
    Diagnostics findings = ambiguity_findings(language_, result);
    for (std::size_t index = 0; index < findings.size(); ++index) {
      findings[index].rests_on = index < result.witnesses.size()
                                     ? digests_behind(digests, grammar_, result.witnesses[index])
                                     : Digests{digests.whole()};
    }
    if (result.verdict != AmbiguityVerdict::Unambiguous || !findings.empty()) {
      review_.searched_rules = digests.all();
    }
    return findings;
  }

  const Language& language_;
  const Grammar& grammar_;
  const CheckOptions& options_;
  Sets sets_;
  LlTable table_;
  Review review_;
  std::optional<LrJudgement> parser_;  ///< For ANTLR, without groups of conflicts.
};

}  // namespace

Review check_grammar(const Language& language, const CheckOptions& options) {
  return Checker(language, options).run();
}

}  // namespace gramprobe
