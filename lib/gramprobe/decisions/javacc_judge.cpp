#include "gramprobe/decisions/javacc_judge.hpp"

#include <algorithm>
#include <string>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/decisions/lookahead_study.hpp"
#include "gramprobe/findings/witness_text.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

class JavaccFindings {
 public:
  explicit JavaccFindings(const JavaccParser& parser)
      : parser_(parser),
        choices_(parser.choices()),
        grammar_(choices_.grammar()),
        descent_(*choices_.language().syntax().descent) {}

  void add(const LookaheadStudy& study, Diagnostics& findings) const {
    const JavaccChoices::Test& test = choices_.test(study.tested);
    const bool is_count = test.written == nullptr || (!test.written->expansion && !test.written->condition);
    if (study.stolen) {
      const bool is_fault = test.written == nullptr || (is_count && study.need == Need::Exactly);
      findings.push_back(loss(*study.stolen, is_fault));
      findings.back().help = cure(study);
    } else if (study.overlap && test.written == nullptr) {
      findings.push_back(conflict(study));
    }
    if (study.declined) {
      const bool is_misplaced = test.written != nullptr && test.written->is_misplaced && test.tokens > 0;
      findings.push_back(loss(*study.declined, is_count || is_misplaced));
      findings.back().help = cure_for_declining(test, is_count);
    }
  }

 private:
  using Need = LookaheadStudy::Need;

  [[nodiscard]] bool is_repeated(Production production) const {
    return is_repetition(grammar_.info(grammar_.lhs(production)).construct);
  }

  /// JavaCC checks only one token, no written lookahead, and in a choice not what follows it.
  [[nodiscard]] bool is_javacc_silent(const WrongTurn& turn) const {
    const JavaccChoices::Test& test = choices_.test(turn.tested);
    if (descent_.checks_all || turn.tested == turn.needed) {
      return false;
    }
    if (!descent_.checks_sanity || descent_.usual_tokens > 1 ||
        (test.written != nullptr && test.tokens > 0)) {
      return !choices_.is_nullable(turn.tested);
    }
    const auto starts_alike = [&](Production later) {
      return later > turn.tested && std::ranges::any_of(choices_.first(turn.tested), [&](Terminal token) {
               return choices_.first(later).contains(token);
             });
    };
    return test.tokens > 0 && !is_repeated(turn.tested) &&
           std::ranges::none_of(grammar_.alternatives(grammar_.lhs(turn.tested)), starts_alike);
  }

  [[nodiscard]] Diagnostic finding_at(const Misreading& example, Severity severity, Code code,
                                      const std::string& evidence) const {
    const WrongTurn& turn = example.turn;
    const Nonterminal symbol = grammar_.lhs(turn.tested);
    const std::string& rule = rule_name(grammar_, symbol);
    Diagnostic finding =
        diagnose(severity, code,
                 is_repeated(turn.tested) ? grammar_.info(symbol).span : grammar_.info(turn.tested).span,
                 fmt::format("in {}, {}", ticked(rule), parser_.described(turn)));
    finding.subject = fmt::format("{} -> {}{}", rule, shown_alternative(grammar_, turn.tested),
                                  turn.tested == turn.needed ? " (declined)" : "");
    if (turn.needed != turn.tested && !is_repeated(turn.tested)) {
      finding.labels.front().text = "is taken";
      finding.labels.push_back({grammar_.info(turn.needed).span, "is needed"});
    }
    finding.notes.push_back({evidence});
    add_sentence_rows(choices_.language(), "input", example.tokens, turn.position, finding.notes.back());
    if (is_javacc_silent(turn)) {
      finding.notes.push_back({"JavaCC does not warn of this"});
    }
    return finding;
  }

  [[nodiscard]] Diagnostic loss(const Misreading& lost, bool is_fault) const {
    return finding_at(lost, is_fault ? Severity::Error : Severity::Warning, Code::LostSentence,
                      "so it does not accept this sentence of the rules");
  }

  [[nodiscard]] Diagnostic conflict(const LookaheadStudy& study) const {
    Diagnostic finding = finding_at(
        *study.overlap, Severity::Warning, descent_.usual_tokens > 1 ? Code::LlkConflict : Code::Ll1Conflict,
        "no input was found that is lost by this; here is one that meets the choice");
    finding.help = cure(study);
    if (study.need == Need::Context) {
      finding.help = fmt::format(
          "no count of tokens decides; if this is the way that you mean, say so with "
          "`LOOKAHEAD({})` {}",
          descent_.usual_tokens, place_phrase(study.tested));
    }
    return finding;
  }

  [[nodiscard]] std::string place_phrase(Production tested) const {
    return is_repeated(tested) ? "just inside the bracket" : "before the first";
  }

  [[nodiscard]] std::string cure(const LookaheadStudy& study) const {
    const Lookahead* const written = choices_.test(study.tested).written;
    if (written != nullptr && (written->expansion || written->condition)) {
      return "if that input is to be valid, make the lookahead tell the two apart";
    }
    if (study.need == Need::Context) {
      return fmt::format(
          "no count of tokens decides, as a lookahead stops at the end of its alternative; {}write "
          "in `LOOKAHEAD(...)` what must follow it too",
          is_repeated(study.tested) ? "" : "change their order, or ");
    }
    const std::string place = written != nullptr ? "in its place" : place_phrase(study.tested);
    if (study.need == Need::AtLeast) {
      return fmt::format(
          "{} do not decide, and the search went no further; write in `LOOKAHEAD(...)` the symbols "
          "that tell the two apart, {}",
          counted(std::max<std::size_t>(study.tokens - 1, 1), "token"), place);
    }
    if (study.would_decline) {
      return fmt::format(
          "it takes {} to decide, but a scan of so many goes wrong at a choice further in; write in "
          "`LOOKAHEAD(...)` the symbols that tell the two apart",
          counted(study.tokens, "token"));
    }
    return fmt::format("write `LOOKAHEAD({})` {}; no smaller count decides", study.tokens, place);
  }

  static std::string cure_for_declining(const JavaccChoices::Test& test, bool is_count) {
    if (test.written != nullptr && test.written->is_misplaced && test.tokens > 0) {
      return "remove it; JavaCC 7 says that it is ignored, but does not ignore it";
    }
    return is_count ? "while it looks ahead, the parser takes the first alternative that matches and ignores "
                      "other lookaheads; put the longer alternative first in the rules that it scans"
                    : "if that input is to be valid, let the lookahead allow it";
  }

  const JavaccParser& parser_;
  const JavaccChoices& choices_;
  const Grammar& grammar_;
  const Descent& descent_;
};

std::string javacc_summary(const Diagnostics& findings, std::span<const LookaheadStudy> studies) {
  const auto losses =
      static_cast<std::size_t>(std::ranges::count(findings, Code::LostSentence, &Diagnostic::code));
  const auto cut_short =
      static_cast<std::size_t>(std::ranges::count_if(studies, [](const LookaheadStudy& study) {
        return study.is_cut_short && !study.stolen && !study.declined;
      }));
  std::string summary =
      fmt::format("JavaCC's parser loses input at {} of {}", losses, counted(studies.size(), "lookahead"));
  if (losses == 0) {
    const bool is_proved = cut_short == 0 && std::ranges::none_of(studies, [](const LookaheadStudy& study) {
                             return study.overlap.has_value();
                           });
    summary = fmt::format(
        "{} ({})",
        is_proved ? "JavaCC's parser loses no input" : "no input was found that JavaCC's parser loses",
        counted(studies.size(), "lookahead"));
  }
  if (findings.size() > losses) {
    summary += fmt::format("; {} not seen to lose any",
                           counted(findings.size() - losses, "conflict was", "conflicts were"));
  }
  return cut_short == 0
             ? summary
             : fmt::format("{}; the search was cut short at {} of the lookaheads", summary, cut_short);
}

}  // namespace

ParserVerdict judge_javacc_parser(const Language& language, const Effort& effort,
                                  std::optional<Nonterminal> only_rule) {
  const JavaccParser parser(language);
  ParserVerdict verdict{.findings = parser.choices().refusals(),
                        .status = Conclusion::Status::Fails,
                        .summary = "JavaCC builds no parser",
                        .assumptions = assumptions_about(Assumption::About::Rules, language.assumptions())};
  if (!verdict.findings.empty()) {
    return verdict;
  }
  const std::vector<LookaheadStudy> studies = study_lookaheads(parser, effort, only_rule);
  const JavaccFindings wording(parser);
  for (const LookaheadStudy& study : studies) {
    wording.add(study, verdict.findings);
  }
  std::ranges::stable_sort(verdict.findings, {}, [](const Diagnostic& each) {
    return std::tuple(each.severity != Severity::Error, each.code != Code::LostSentence,
                      each.place().begin());
  });
  verdict.summary = javacc_summary(verdict.findings, studies);
  if (!has_errors(verdict.findings)) {
    const bool is_late =
        has_passed(effort.deadline) && std::ranges::any_of(studies, &LookaheadStudy::is_cut_short);
    verdict.status = is_late ? Conclusion::Status::Unknown : Conclusion::Status::Holds;
  }
  return verdict;
}

}  // namespace gramprobe
