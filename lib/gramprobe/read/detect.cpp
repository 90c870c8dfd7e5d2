#include "gramprobe/read/detect.hpp"

#include <filesystem>

#include <fmt/core.h>

#include "gramprobe/read/antlr.hpp"
#include "gramprobe/read/guesses.hpp"
#include "gramprobe/read/language.hpp"
#include "gramprobe/read/survey.hpp"

namespace gramprobe {
namespace {

std::optional<Notation> generator_notation(const SourcePtr& source) {
  if (has_antlr_header(source)) {
    return Notation::Antlr;
  }
  Diagnostics unused;
  Cursor cursor(source, unused);
  bool has_compiler = false;
  bool has_separator = false;
  for (cursor.seek(0); !cursor.at_end(); cursor.skip_line()) {
    cursor.skip_white_space();
    has_separator = has_separator || cursor.looking_at("%%");
    has_compiler = has_compiler || cursor.accept_word("COMPILER");
    if (has_compiler && cursor.accept_word("PRODUCTIONS")) {
      return Notation::Coco;
    }
  }
  return has_separator ? std::optional(Notation::Bison) : std::nullopt;
}

/// For `name = ...`.
Notation equals_notation(const Survey& survey, const std::string& extension) {
  if (survey.abnf_marks > 0 && (survey.bars == 0 || survey.abnf_marks > survey.bars) &&
      !survey.is_terminated()) {
    return Notation::Abnf;
  }
  if (survey.commas > survey.juxtapositions && (survey.is_terminated() || survey.quotes > 0)) {
    return Notation::Iso;
  }
  if (extension == ".abnf") {
    return Notation::Abnf;
  }
  if (survey.is_terminated() &&
      (survey.quotes > 0 || survey.has_ebnf_operators() || survey.braces > 0 || survey.options > 0)) {
    return survey.juxtapositions == 0 && survey.semicolon_ends > 0 && survey.postfixes == 0 &&
                   survey.classes == 0
               ? Notation::Iso
               : Notation::Wirth;
  }
  if (!survey.is_terminated() && survey.bars == 0 && survey.quotes > 0 &&
      survey.braces + survey.postfixes + survey.single_quotes == 0) {
    return Notation::Abnf;
  }
  return survey.has_ebnf_operators() ? Notation::Wirth : Notation::Textbook;
}

/// For every other arrow.
Notation arrow_notation(const Survey& survey, const std::string& extension) {
  if (survey.has_w3c_sections) {
    return Notation::W3c;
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
  if (survey.commas > survey.juxtapositions) {
    return Notation::Iso;
  }
  return survey.has_bnf_arrow && survey.braces == 0 && survey.options <= survey.classes ? Notation::W3c
                                                                                        : Notation::Wirth;
}

}  // namespace

Notation detect_notation(const SourcePtr& source, Diagnostics& diagnostics) {
  if (const std::optional<Notation> notation = generator_notation(source)) {
    return *notation;
  }
  const std::string extension = lower_case(std::filesystem::path(source->path()).extension().string());
  const Survey survey = survey_rules(source);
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
  const Notation notation =
      survey.arrow == Arrow::Equals ? equals_notation(survey, extension) : arrow_notation(survey, extension);
  const bool is_doubtful = survey.quotes == 0 || 4 * survey.stray_signs > survey.quoted_signs;
  if (notation != Notation::Textbook && notation != Notation::Abnf && is_doubtful && survey.first_operator &&
      !survey.has_w3c_sections) {
    Guesses(diagnostics)
        .tell("notation", survey.first_operator,
              fmt::format("this was read as an operator of EBNF (notation `{}`)", name_of(notation)),
              "if brackets, `*`, `+` and `?` are terminals here, pass `--notation textbook`");
  }
  return notation;
}

}  // namespace gramprobe
