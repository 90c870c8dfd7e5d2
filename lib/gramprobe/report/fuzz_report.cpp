#include "gramprobe/report/fuzz_report.hpp"

#include <filesystem>
#include <set>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/diagnostic_text.hpp"
#include "gramprobe/report/json_report.hpp"

namespace gramprobe {
namespace {

using End = FuzzResult::End;

std::string file_name(const FuzzFinding& finding) {
  std::uint64_t hash = finding.text.size();
  for (const char byte : finding.text) {
    hash = mix_bits(hash + static_cast<unsigned char>(byte));
  }
  return fmt::format("{}-{:08x}", name_of(code_of(finding.failure)), hash >> 32U);
}

std::string shown_text(const std::string& text) {
  constexpr std::size_t kLongest = 100;
  if (text.empty()) {
    return "the empty input";
  }
  return ticked(text.size() <= kLongest ? text : abridged(text, kLongest));
}

std::string headline(const FuzzFinding& finding, Seconds hang_limit) {
  const std::string input =
      fmt::format("{}, which is {}", shown_text(finding.text), finding.is_valid ? "valid" : "invalid");
  switch (finding.failure) {
    case Failure::RejectsValid:
      return "the parser rejects " + input;
    case Failure::AcceptsInvalid:
      return "the parser accepts " + input;
    case Failure::Crash:
      return fmt::format("the parser crashes ({}) on {}", finding.reaction.manner, input);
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

}  // namespace

FuzzReport::FuzzReport(const Language& language, const TargetCommand& command, const FuzzResult& result,
                       const std::string& folder)
    : language_(language),
      grammar_(language.grammar()),
      command_(command),
      result_(result),
      files_(result.findings.size()) {
  try {
    for (std::size_t index = 0; index < files_.size(); ++index) {
      const std::string file =
          std::filesystem::path(folder) / (file_name(result.findings[index]) + command.extension());
      make_folder(folder);
      write_file(file, result.findings[index].text);
      files_[index] = file;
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

std::string FuzzReport::reason(const FuzzFinding& finding) const {
  switch (finding.trigger) {
    case Trigger::Size:
      return fmt::format("size matters: no failing input was found with fewer than these {}",
                         counted(finding.tokens.size(), "token"));
    case Trigger::Lexeme:
      return finding.odd_token ? fmt::format("the text of {} matters, so look at the scanner",
                                             token_phrase(grammar_, *finding.odd_token))
                               : "no token matches part of it, so look at the scanner";
    case Trigger::Spacing:
      return "what stands between the tokens matters, so look at the scanner";
    case Trigger::Trailing:
      return fmt::format("it goes on with {} after a whole sentence",
                         token_phrase(grammar_, finding.tokens.at(finding.parse.position)));
    default:
      break;
  }
  if (finding.is_valid) {
    return {};
  }
  if (finding.parse.verdict == Verdict::Accepted) {
    return "the rules derive it, but precedence forbids it";
  }
  const std::size_t position = finding.parse.position;
  return fmt::format("at {} the grammar needs {}", ticked(shown_tokens(grammar_, finding.tokens, position)),
                     token_choice(grammar_, finding.parse.expected));
}

Diagnostic FuzzReport::describe(const FuzzFinding& finding, const std::string& file) const {
  Diagnostic diagnostic{.code = code_of(finding.failure), .message = headline(finding, result_.hang_limit)};
  const auto note = [&](bool applies, const std::string& text) {
    if (applies) {
      diagnostic.notes.push_back({.text = text});
    }
  };
  if (finding.odd_token) {
    diagnostic.labels.push_back({grammar_.info(*finding.odd_token).span, "most likely at fault"});
  } else if (finding.suspect && finding.trigger != Trigger::Spacing) {
    diagnostic.labels.push_back(
        {grammar_.info(*finding.suspect).span,
         "most likely at fault, in " + ticked(rule_name(grammar_, grammar_.lhs(*finding.suspect)))});
  }
  if (finding.failure == Failure::RejectsValid && finding.trigger == Trigger::Structure) {
    diagnostic.help = advice_on_undefined_tokens(language_, finding.tokens);
  }
  const std::string why = reason(finding);
  note(!why.empty(), why);
  note(!finding.reaction.output.empty(), "the parser printed " + ticked(finding.reaction.output));
  note(!finding.is_repeatable, "it did not happen again, so it may depend on earlier inputs or on chance");
  note(finding.inputs > 1, counted(finding.inputs, "input") + " failed in this way");
  note(!file.empty(), "replay: " + command_.replay(file, finding.text.size()));
  return diagnostic;
}

void FuzzReport::write_text(std::ostream& out, const Palette& palette) const {
  for (std::size_t index = 0; index < files_.size(); ++index) {
    write_diagnostic(out, describe(result_.findings[index], files_[index]), palette);
  }
  const bool is_clean = result_.findings.empty();
  out << palette.paint(is_clean ? Tone::Good : Tone::Bad,
                       is_clean ? "no finding" : counted(files_.size(), "finding"))
      << fmt::format(" in {}: {}, {}", counted(result_.valid + result_.invalid, "input"),
                     counted(result_.valid, "valid", "valid"),
                     counted(result_.invalid, "invalid", "invalid"));
  if (result_.unexamined > 0) {
    out << fmt::format("; {} not shrunk", counted(result_.unexamined, "more failing input"));
  }
  if (result_.end == End::Interrupted) {
    out << "; interrupted";
  } else if (result_.end == End::EnoughFindings) {
    out << "; stopped at --max-findings";
  } else if (result_.end == End::TooManyHangs) {
    out << "; stopped, since so many inputs hang";
  }
  out << '\n';
}

void FuzzReport::write_json(std::ostream& out) const {
  JsonReport report(out, grammar_);
  report.field("valid", result_.valid);
  report.field("invalid", result_.invalid);
  report.field("ended", name_of(result_.end));
  report.begin_list("findings");
  for (std::size_t index = 0; index < files_.size(); ++index) {
    const FuzzFinding& finding = result_.findings[index];
    const std::string& file = files_[index];
    report.element({{"kind", name_of(code_of(finding.failure))},
                    {"text", finding.text},
                    {"file", file.empty() ? Json() : Json(file)},
                    {"tokens", json_tokens(grammar_, finding.tokens)},
                    {"valid", finding.is_valid},
                    {"production", finding.suspect ? Json(number_of(*finding.suspect)) : Json()},
                    {"inputs", finding.inputs},
                    {"message", headline(finding, result_.hang_limit)},
                    {"replay", file.empty() ? Json() : Json(command_.replay(file, finding.text.size()))}});
  }
  report.finish();
}

}  // namespace gramprobe
