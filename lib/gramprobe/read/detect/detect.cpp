#include "gramprobe/read/detect/detect.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

#include <fmt/core.h>

#include "gramprobe/read/antlr/antlr.hpp"
#include "gramprobe/read/common/guesses.hpp"
#include "gramprobe/read/common/survey.hpp"
#include "gramprobe/read/detect/foreign.hpp"
#include "gramprobe/read/gbnf/gbnf.hpp"
#include "gramprobe/read/language.hpp"
#include "gramprobe/read/lemon/lemon.hpp"
#include "gramprobe/read/sitter/sitter.hpp"

namespace gramprobe {
namespace {

// Real files mix notations, so signs are weighed against each other. The ratios are judgements.

/// `%x41` and `1*x` exist only in ABNF, so where there is one, each sign of ABNF outweighs this many of EBNF.
constexpr std::size_t kWeightBesideAbnfMark = 2;
/// A `/` alone may be a division, so it takes this many to outweigh one sign of EBNF.
constexpr std::size_t kSlashesPerEbnfSign = 4;
/// With fewer quoted signs than this for each bare one, terminals may be bare, and the user is told.
constexpr std::size_t kQuotedPerBareSign = 4;

/// `COMPILER Name`, and not a rule that is called `COMPILER`.
bool at_coco_header(Cursor cursor) {
  if (!cursor.accept_word("COMPILER")) {
    return false;
  }
  cursor.skip_white_space();
  return is_letter(cursor.peek()) || is_one_of(cursor.peek(), U"_/");
}

std::optional<Notation> generator_notation(const SourcePtr& source) {
  if (has_antlr_header(source)) {
    return Notation::Antlr;
  }
  bool has_compiler = false;
  bool has_separator = false;
  for (Cursor cursor(source); !cursor.at_end(); cursor.skip_line()) {
    cursor.skip_white_space();
    const std::string_view line = cursor.rest_of_line().text();
    has_separator =
        has_separator || line.starts_with("%%") || (line.starts_with('%') && has_part(line, " %% "));
    if (line.starts_with("PARSER_BEGIN") && has_part(source->text(), "PARSER_END")) {
      return Notation::Javacc;
    }
    has_compiler = has_compiler || at_coco_header(cursor);
    if (has_compiler && has_part(line, "PRODUCTIONS")) {
      return Notation::Coco;
    }
  }
  return has_separator ? std::optional(Notation::Bison) : std::nullopt;
}

/// `fragment DIGIT : ...`, or `WS : ... -> skip ;`.
bool is_antlr_lexer_rule(Cursor line) {
  constexpr std::array<std::string_view, 3> kCommands{"-> skip", "->skip", "-> channel("};
  const bool is_fragment = line.accept_word("fragment");
  line.skip_blanks();
  std::string_view code = line.rest_of_line().text();
  code = code.substr(0, std::min(code.find("//"), code.find("/*")));
  const std::string_view tail = code.substr(std::min(code.size(), code.rfind('\'') + 1));
  const auto is_in_tail = [&](std::string_view command) { return has_part(tail, command); };
  return is_capital(line.peek()) && (is_fragment || std::ranges::any_of(kCommands, is_in_tail));
}

/// For rules that were pasted without their `grammar Name;`.
bool has_antlr_lexer_rules(const Survey& survey, const SourcePtr& source, Diagnostics& diagnostics) {
  if (survey.arrow != Arrow::Colon || !survey.is_terminated() || survey.single_quotes == 0) {
    return false;
  }
  for (Cursor cursor(source, diagnostics); !cursor.at_end(); cursor.skip_line()) {
    cursor.skip_white_space();
    if (is_antlr_lexer_rule(cursor)) {
      Guesses(diagnostics)
          .tell("notation", Span(source, cursor.offset(), cursor.offset()),
                "this is written like a lexer rule, so the file was read as ANTLR",
                "if it is EBNF, pass `--notation wirth`");
      return true;
    }
  }
  return false;
}

bool has_lark_directive(const SourcePtr& source) {
  return std::ranges::any_of(std::array{"%import common", "%ignore "}, [&](std::string_view directive) {
    return source->text().starts_with(directive) || has_part(source->text(), fmt::format("\n{}", directive));
  });
}

/// W3C's notation that starts with a rule `root`, and has nothing that GBNF lacks.
bool is_gbnf(const Survey& survey, const SourcePtr& source) {
  if (!survey.has_bnf_arrow || survey.has_w3c_sections || survey.has_angle_names ||
      !survey.names.contains("root") || survey.quotes == 0 || has_part(source->text(), "#x")) {
    return false;
  }
  ReadContext trial;
  try {
    const std::vector<Rule> rules = read_gbnf(source, trial).rules;
    return !has_errors(trial.diagnostics) && !rules.empty() && rules.front().name == "root";
  } catch (const InputError&) {
    return false;
  }
}

bool is_abnf(const Survey& survey) {
  const std::size_t marks = survey.abnf_marks + survey.slashes;
  const std::size_t doubts = survey.bars + survey.braces + survey.commas + survey.postfixes +
                             survey.single_quotes + survey.stray_signs - survey.slashes;
  if (survey.is_terminated()) {
    return survey.abnf_marks > doubts;
  }
  if (doubts == 0) {
    return marks + survey.quotes > 0;
  }
  return survey.abnf_marks > 0 ? kWeightBesideAbnfMark * marks > doubts
                               : marks > kSlashesPerEbnfSign * doubts;
}

/// For `name = ...`.
Notation equals_notation(const Survey& survey, const std::string& extension) {
  if (extension == ".abnf" ||
      (is_abnf(survey) && (survey.abnf_marks + survey.slashes > 0 || extension != ".ebnf"))) {
    return Notation::Abnf;
  }
  if (survey.commas > survey.juxtapositions && (survey.is_terminated() || survey.quotes > 0)) {
    return Notation::Iso;
  }
  if (survey.is_terminated() && survey.quotes + survey.braces + survey.options > 0) {
    const bool fits_iso = survey.juxtapositions + survey.postfixes + survey.classes == 0;
    return fits_iso && survey.semicolon_ends > 0 ? Notation::Iso : Notation::Wirth;
  }
  return survey.has_ebnf_operators() ? Notation::Wirth : Notation::Textbook;
}

/// For every other arrow.
Notation arrow_notation(const Survey& survey, const std::string& extension) {
  if (survey.has_w3c_sections) {
    return Notation::W3c;
  }
  if (extension == ".abnf" && (survey.arrow == Arrow::Assign || survey.has_bnf_arrow) && survey.bars == 0 &&
      !survey.has_angle_names) {
    return Notation::Abnf;
  }
  const bool has_operators =
      survey.postfixes + survey.groups + survey.classes + survey.options + survey.braces > 0;
  const bool is_declared = extension == ".ebnf" && has_operators && survey.stray_signs == 0;
  const bool is_unquoted_w3c = survey.has_bnf_arrow && !survey.has_angle_names && survey.stray_signs == 0 &&
                               survey.postfixes + survey.classes > 0;
  const bool is_pgen = survey.arrow == Arrow::Colon && survey.has_pgen_start && survey.stray_signs == 0;
  if (!survey.has_ebnf_operators() && !is_declared && !is_unquoted_w3c && !is_pgen) {
    return Notation::Textbook;
  }
  if (survey.arrow == Arrow::Colon && survey.braces + survey.classes + survey.semicolon_ends == 0 &&
      !survey.has_angle_names) {
    return Notation::Pgen;
  }
  if (survey.commas > survey.juxtapositions + survey.word_pairs) {
    return Notation::Iso;
  }
  return survey.has_bnf_arrow && survey.braces == 0 && survey.options <= survey.classes ? Notation::W3c
                                                                                        : Notation::Wirth;
}

void tell_of_doubt(Notation notation, const Survey& survey, const SourcePtr& source,
                   const std::string& extension, Diagnostics& diagnostics) {
  Guesses guesses(diagnostics);
  if (notation == Notation::Abnf) {
    if (survey.abnf_marks + survey.slashes == 0 && extension != ".abnf") {
      guesses.tell("notation", Span(source, 0, 0),
                   "this was read as ABNF, which ignores case and skips no white space",
                   "if it is EBNF, pass `--notation wirth`");
    }
    return;
  }
  const bool has_bare_terminals =
      survey.quotes == 0 || kQuotedPerBareSign * survey.stray_signs > survey.quoted_signs ||
      (survey.quoted_signs == 0 && survey.braces + survey.options > 0 && !survey.is_terminated());
  if (notation != Notation::Textbook && has_bare_terminals && survey.first_operator &&
      !survey.has_w3c_sections) {
    guesses.tell("notation", survey.first_operator,
                 fmt::format("this was read as an operator of EBNF (notation `{}`)", name_of(notation)),
                 "if brackets, `*`, `+` and `?` are terminals here, pass `--notation textbook`");
  }
}

}  // namespace

Notation detect_notation(const SourcePtr& source, Diagnostics& diagnostics) {
  if (looks_like_sitter(source)) {
    return Notation::Sitter;
  }
  const std::optional<Notation> generator = generator_notation(source);
  if (source->path().ends_with(".lemon") || (!generator && looks_like_lemon(source))) {
    return Notation::Lemon;
  }
  if (generator != Notation::Javacc) {  // Its Java can look like anything.
    refuse_foreign_notation(source, generator.has_value());
  }
  if (generator) {
    return *generator;
  }
  const std::string extension = lower_case(std::filesystem::path(source->path()).extension().string());
  if (extension == ".lark" || has_lark_directive(source)) {
    return Notation::Lark;
  }
  if (extension == ".jj" || extension == ".jjt") {
    return Notation::Javacc;
  }
  if (extension == ".gbnf") {
    return Notation::Gbnf;
  }
  const Survey survey = survey_rules(source);
  if (extension != ".bnf" && is_gbnf(survey, source)) {
    Guesses(diagnostics)
        .tell("notation", Span(source, 0, 0),
              "this starts from `root`, so it was read as GBNF, which skips no white space",
              "if it is EBNF, pass `--notation w3c`");
    return Notation::Gbnf;
  }
  if (survey.arrow == Arrow::Colon || survey.rules == 0) {
    if (extension == ".g4") {
      return Notation::Antlr;
    }
    if (extension == ".y" || extension == ".yy") {
      return Notation::Bison;
    }
  }
  if (extension == ".atg") {
    return Notation::Coco;
  }
  if (has_antlr_lexer_rules(survey, source, diagnostics)) {
    return Notation::Antlr;
  }
  const Notation notation =
      survey.arrow == Arrow::Equals ? equals_notation(survey, extension) : arrow_notation(survey, extension);
  if (notation == Notation::Textbook) {
    refuse_code_among_rules(source);
  }
  tell_of_doubt(notation, survey, source, extension, diagnostics);
  return notation;
}

}  // namespace gramprobe
