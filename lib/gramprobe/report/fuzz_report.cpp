#include "gramprobe/report/fuzz_report.hpp"

#include <set>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/findings/witness_text.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/json_report.hpp"
#include "gramprobe/report/review/report.hpp"

namespace gramprobe {
namespace {

using End = FuzzResult::End;

/// So many valid inputs with one message of their own are more likely a check of meaning than a bug.
constexpr std::uint64_t kManyWithAMessage = 10;

std::string shown_text(const std::string& text) {
  constexpr std::size_t kLongest = 100;
  if (text.empty()) {
    return "the empty input";
  }
  return ticked(abridged(visible(text), kLongest));
}

std::string headline(const FuzzFinding& finding, Seconds hang_limit) {
  const std::string input =
      fmt::format("{}, which is {}", shown_text(finding.text), finding.is_valid ? "valid" : "invalid");
  switch (finding.symptom().failure) {
    case Failure::RejectsValid:
      return "the parser rejects " + input;
    case Failure::AcceptsInvalid:
      return "the parser accepts " + input;
    case Failure::Crash:
      return fmt::format("the parser crashes ({}) on {}", finding.symptom().manner, input);
    case Failure::RoundTrip:
      return fmt::format("the program prints {} as {}, which {}", shown_text(finding.text),
                         shown_text(finding.outcome.reaction.printed.value_or("")), finding.symptom().manner);
    default:
      return fmt::format("the parser gives no answer within {:.3g} s on {}", hang_limit.count(), input);
  }
}

/// A real scanner rejects the word `NUMBER`, and that is the grammar's gap, not the parser's fault.
std::string advice_on_undefined_tokens(const Language& language, Tokens tokens) {
  std::vector<std::string> names;
  for (const Terminal token : std::set(tokens.begin(), tokens.end())) {
    const TerminalInfo& info = language.grammar().info(token);
    const auto defines = [&](const TokenRule& rule) {
      return rule.name == info.name || rule.emits.text == info.name;
    };
    if (info.kind == TerminalInfo::Kind::Named && language.lexicon().plain_lexeme(token) == info.text &&
        std::ranges::none_of(language.syntax().lexical.rules, defines)) {
      names.push_back(ticked(info.name));
    }
  }
  return names.empty() ? ""
                       : fmt::format(
                             "a token without a pattern is written as its name; if {} stands for other text, "
                             "give it a token rule, here or with --lexer",
                             listed(names, "or"));
}

std::string_view name_of(End end) {
  constexpr std::array<std::string_view, 7> kNames{
      "finished",           "interrupted",        "enough-findings", "too-many-hangs",
      "accepts-everything", "rejects-everything", "never-answers"};
  return kNames.at(static_cast<std::size_t>(end));
}

std::string advice_on_skipping(const FuzzFinding& finding) {
  const std::string phrase = longest_phrase(finding.symptom().gist, finding.outcome.reaction.output);
  return finding.blame.has_own_message && finding.inputs >= kManyWithAMessage &&
                 finding.blame.trigger != Trigger::Size
             ? fmt::format(
                   "if this message is not about syntax, leave such inputs out with `--skip-output '{}'`",
                   phrase)
             : "";
}

std::string reason_for(const Oracle& oracle, const FuzzFinding& finding, const ScannedText& scanned) {
  const Grammar& grammar = oracle.grammar();
  const Blame& blame = finding.blame;
  if (blame.trigger == Trigger::Size) {
    return fmt::format("size matters: no failing input was found with fewer than these {}",
                       counted(scanned.tokens.size(), "token"));
  }
  if (blame.trigger == Trigger::Spacing) {
    return "what stands between the tokens matters, so look at the scanner";
  }
  if (blame.trigger == Trigger::Lexeme && blame.odd_token) {
    return fmt::format("the text of {} matters, so look at the scanner",
                       token_phrase(grammar, *blame.odd_token));
  }
  if (scanned.error_offset) {
    return grammar.is_character_level() ? "it has a character that the grammar never names"
                                        : "no token matches part of it, so look at the scanner";
  }
  if (finding.is_valid) {
    return {};
  }
  const std::optional<ErrorSite> site = error_site(oracle, scanned.tokens);
  if (!site) {
    return "the rules derive it, but precedence forbids it";
  }
  if (blame.trigger == Trigger::Trailing) {
    return fmt::format("it goes on with {} after a whole sentence",
                       token_phrase(grammar, site->found.value()));
  }
  return fmt::format("at {} the grammar needs {}",
                     ticked(shown_tokens(grammar, scanned.tokens, site->position)),
                     token_choice(grammar, site->expected));
}

std::vector<Label> labels_for(const Grammar& grammar, const Blame& blame) {
  if (blame.odd_token) {
    return {{grammar.info(*blame.odd_token).span, "most likely at fault"}};
  }
  if (!blame.suspect) {
    return {};
  }
  return {{grammar.info(*blame.suspect).span,
           fmt::format("{} at fault, in {}", blame.is_sure ? "most likely" : "perhaps",
                       ticked(rule_name(grammar, grammar.lhs(*blame.suspect))))}};
}

/// The alternatives or tokens that share the cause, and then its other examples.
std::vector<Blame::Sharer> others_of(const FuzzFinding& finding) {
  std::vector<Blame::Sharer> others = finding.blame.sharers;
  for (const auto& [number, example] : finding.examples) {
    if (example.text != finding.text && std::ranges::count(others, example.text, &Blame::Sharer::text) == 0) {
      others.push_back({"", example.text});
    }
  }
  return others;
}

void note_others(const FuzzFinding& finding, std::vector<Note>& notes) {
  constexpr std::size_t kMostNames = 24;  // JSON has them all.
  constexpr std::size_t kMostTexts = 4;
  std::vector<std::string> names;
  std::vector<std::string> texts;
  for (const Blame::Sharer& other : others_of(finding)) {
    other.name.empty() ? texts.push_back(shown_text(other.text)) : names.push_back(other.name);
  }
  if (!names.empty()) {
    notes.push_back({"in that place, the same goes for " + listed(names, "and", kMostNames)});
  }
  if (!texts.empty()) {
    notes.push_back({"it also fails on " + listed(texts, "and", kMostTexts)});
  }
}

Json json_loner(Loner loner) {
  return loner == Loner::Unknown ? Json() : Json(loner == Loner::Parser ? "parser" : "grammar");
}

}  // namespace

FuzzReport::FuzzReport(const Oracle& oracle, const TargetCommand& command, const FuzzResult& result,
                       const std::string& folder)
    : oracle_(oracle), command_(command), result_(result) {
  for (const FuzzFinding& finding : result.findings) {
    if (!finding.is_accepted) {
      shown_.push_back({&finding});
    }
  }
  try {
    for (Shown& shown : shown_) {
      shown.file = save_finding(*shown.finding, folder, command.extension());
    }
  } catch (const InputError& error) {
    // The findings are still worth showing.
    remarks_ = error.diagnostics();
  }
  remark_on_end();
}

void FuzzReport::remark_on_end() {
  const auto warn = [&](Code code, std::string message, std::string help) {
    remarks_.push_back(diagnose(code, {}, std::move(message), std::move(help)));
  };
  const std::string how_it_is_fed =
      command_.takes_file() || command_.is_batch
          ? "check the command, and that --start names the rule that it parses"
          : "the input comes on standard input; write @@ where the command takes a file name";
  if (result_.end == End::AcceptsEverything) {
    warn(Code::AcceptsEverything,
         fmt::format("the command accepts everything, {} too, so the run was stopped",
                     counted(result_.invalid, "invalid input")),
         "if it reports errors but exits with 0, use --reject-output or --reject-stderr; also, " +
             how_it_is_fed);
  } else if (result_.end == End::RejectsEverything) {
    warn(Code::RejectsEverything,
         fmt::format("the command rejects everything, {} too, so the run was stopped",
                     counted(result_.valid, "valid input")),
         how_it_is_fed);
  } else if (result_.end == End::NeverAnswers) {
    warn(Code::NeverAnswers, "the command crashed or hung on every input, so the run was stopped",
         how_it_is_fed);
  }
}

Diagnostic FuzzReport::describe(const Shown& shown) const {
  const FuzzFinding& finding = *shown.finding;
  const Symptom& symptom = finding.symptom();
  const ScannedText scanned = oracle_.lexicon().scan(finding.text, Lexemes::Drop);
  Diagnostic diagnostic{.code = code_of(symptom.failure),
                        .message = headline(finding, result_.hang_limit),
                        .labels = labels_for(oracle_.grammar(), finding.blame),
                        .subject = finding.blame.subject};
  const auto note = [&](bool applies, const std::string& text) {
    if (applies) {
      diagnostic.notes.push_back({.text = text});
    }
  };
  if (symptom.failure == Failure::RejectsValid) {
    diagnostic.help = advice_on_undefined_tokens(oracle_.language(), scanned.tokens);
    diagnostic.help = diagnostic.help.empty() ? advice_on_skipping(finding) : diagnostic.help;
  }
  const std::string why = reason_for(oracle_, finding, scanned);
  const std::string& output = finding.outcome.reaction.output;
  note(!why.empty(), why);
  note(diagnostic.labels.empty() && finding.blame.trigger == Trigger::Structure,
       "it is not clear which rule is at fault");
  note(!output.empty() && symptom.failure != Failure::RoundTrip, "the parser printed " + ticked(output));
  note(!finding.outcome.reprinted.empty(),
       "the second time, it prints " + shown_text(finding.outcome.reprinted));
  note(!symptom.frames.empty(), "it crashed in " + symptom.frames);
  note(symptom.loner == Loner::Parser, "the parser stands alone: the reference agrees with the grammar");
  note(symptom.loner == Loner::Grammar, "the grammar stands alone: the reference agrees with the parser");
  note_others(finding, diagnostic.notes);
  note(!finding.is_repeatable, "it did not happen again, so it may depend on earlier inputs or on chance");
  note(finding.inputs > 1, counted(finding.inputs, "input") + " failed in this way");
  note(!shown.file.empty(), "replay: " + command_.replay(shown.file, finding.text.size()));
  return diagnostic;
}

Diagnostics FuzzReport::describe_fixed() const {
  Diagnostics all;
  for (const PastFailure& past : result_.fixed) {
    const std::string what =
        fmt::format("the {} on {}", ticked(name_of(code_of(past.failure))), shown_text(past.example.text));
    all.push_back(past.file.empty()
                      ? diagnose(Code::StaleBaseline, past.entry,
                                 what + " is fixed, and still in the baseline",
                                 "remove the entry, or write the baseline again")
                      : diagnose(Code::Fixed, {}, what + " is fixed",
                                 fmt::format("each run tries {} until it is removed", past.file)));
  }
  return all;
}

std::vector<FuzzReport::Share> FuzzReport::tally() const {
  std::vector<Share> shares;
  for (const FuzzFinding& finding : result_.findings) {
    constexpr std::size_t kLongest = 40;
    shares.push_back(
        {finding.inputs, code_of(finding.symptom().failure),
         fmt::format("{}: {}", ticked(abridged(visible(finding.text), kLongest)), finding.blame.subject),
         finding.is_accepted ? "accepted" : "new"});
  }
  for (const auto& [symptom, inputs] : result_.unexamined) {
    const std::string& sign = symptom.gist.empty() ? symptom.manner : symptom.gist;
    shares.push_back(
        {inputs, code_of(symptom.failure), sign.empty() ? "" : "with " + ticked(sign), "unexamined"});
  }
  std::ranges::stable_sort(shares, std::greater(), &Share::inputs);
  return shares;
}

std::string FuzzReport::summary() const {
  const std::uint64_t inputs = result_.valid + result_.invalid;
  std::string text =
      fmt::format("{}: {}, {}", counted(inputs, "input"), counted(result_.valid, "valid", "valid"),
                  counted(result_.invalid, "invalid", "invalid"));
  if (result_.skipped > 0) {
    text += fmt::format("; {} ({:.3g}%)", counted(result_.skipped, "skipped", "skipped"),
                        100 * static_cast<double>(result_.skipped) / static_cast<double>(inputs));
  }
  if (const std::size_t accepted = result_.findings.size() - shown_.size(); accepted > 0) {
    text += "; " + counted(accepted, "accepted finding");
  }
  if (result_.end == End::Interrupted) {
    text += "; interrupted";
  } else if (result_.end == End::EnoughFindings) {
    text += "; stopped at --max-findings";
  } else if (result_.end == End::TooManyHangs) {
    text += "; stopped, since so many inputs hang";
  }
  return text;
}

void FuzzReport::write(std::ostream& out, std::string_view format, const Palette& palette) const {
  if (format == "text") {
    write_text(out, palette);
  } else if (format == "json") {
    write_json(out);
  } else {
    write_reviews(out, std::array{review()}, format, palette);
  }
}

Review FuzzReport::review() const {
  Review review{
      .path = oracle_.language().source()->path(),
      .language = oracle_.language(),
      .findings = describe_fixed(),
      .conclusions = {{"fuzzing", has_findings() ? Conclusion::Status::Fails : Conclusion::Status::Holds,
                       summary()}},
      .excused = result_.findings.size() - shown_.size()};
  for (const Shown& shown : shown_) {
    review.findings.push_back(describe(shown));
  }
  for (const Share& share : tally()) {
    review.conclusions.push_back(
        {.topic = std::string(name_of(share.code)),
         .text = fmt::format("{}, {}: {}", counted(share.inputs, "input"), share.status, share.cause)});
  }
  return review;
}

void FuzzReport::write_text(std::ostream& out, const Palette& palette) const {
  write_diagnostics(out, describe_fixed(), palette);
  for (const Shown& shown : shown_) {
    write_diagnostic(out, describe(shown), palette);
  }
  const std::vector<Share> shares = tally();
  out << (shares.empty() ? "" : "failures by cause\n");
  for (const Share& share : shares) {
    out << fmt::format(
        "{:>7}  {:<15}  {}{}\n", share.inputs, name_of(share.code), printable(share.cause),
        share.status == "new" ? "" : fmt::format("{}({})", share.cause.empty() ? "" : " ", share.status));
  }
  out << palette.paint(has_findings() ? Tone::Bad : Tone::Good,
                       has_findings() ? counted(shown_.size(), "finding") : "no finding")
      << " in " << summary() << '\n';
}

void FuzzReport::write_json(std::ostream& out) const {
  JsonReport report(out, oracle_.grammar());
  report.field("valid", result_.valid);
  report.field("invalid", result_.invalid);
  report.field("skipped", result_.skipped);
  report.field("ended", name_of(result_.end));
  report.begin_list("findings");
  for (const auto& [finding, file] : shown_) {
    Json others = Json::array();
    for (const Blame::Sharer& other : others_of(*finding)) {
      others.push_back({{"name", other.name.empty() ? Json() : Json(other.name)}, {"text", other.text}});
    }
    const std::optional<Production>& suspect = finding->blame.suspect;
    report.element({{"kind", name_of(code_of(finding->symptom().failure))},
                    {"text", finding->text},
                    {"file", file.empty() ? Json() : Json(file)},
                    {"tokens", json_tokens(oracle_.grammar(),
                                           oracle_.lexicon().scan(finding->text, Lexemes::Drop).tokens)},
                    {"valid", finding->is_valid},
                    {"production", suspect ? Json(number_of(*suspect)) : Json()},
                    {"inputs", finding->inputs},
                    {"message", headline(*finding, result_.hang_limit)},
                    {"replay", file.empty() ? Json() : Json(command_.replay(file, finding->text.size()))},
                    {"subject", finding->blame.subject},
                    {"sure", finding->blame.is_sure},
                    {"output", finding->outcome.reaction.output},
                    {"alone", json_loner(finding->symptom().loner)},
                    {"also", others}});
  }
  report.begin_list("tally");
  for (const Share& share : tally()) {
    report.element({{"kind", name_of(share.code)},
                    {"cause", share.cause},
                    {"inputs", share.inputs},
                    {"status", share.status}});
  }
  report.begin_list("fixed");
  for (const PastFailure& past : result_.fixed) {
    report.element({{"kind", name_of(code_of(past.failure))},
                    {"text", past.example.text},
                    {"file", past.file.empty() ? Json() : Json(past.file)}});
  }
  report.finish();
}

}  // namespace gramprobe
