#include "gramprobe/read/scanner/lexer_files.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/read/bison/bison.hpp"
#include "gramprobe/read/common/cursor.hpp"
#include "gramprobe/read/flex/flex.hpp"
#include "gramprobe/read/scanner/additions.hpp"
#include "gramprobe/read/scanner/python_tokens.hpp"
#include "gramprobe/read/scanner/settle.hpp"

namespace gramprobe {
namespace {

struct ForeignScanner {
  std::string_view what;
  std::string_view sign;
  std::array<std::string_view, 8> endings;
};

constexpr std::array<ForeignScanner, 7> kForeignScanners{{
    {"a scanner for re2c", "/*!re2c", {".re", ".re2c"}},
    {"a scanner for Ragel", "%%{", {".rl"}},
    {"a scanner for JFlex", "\n%class ", {".jflex"}},
    {"a scanner for ocamllex", "", {".mll"}},
    {"a scanner for Alex", "\n%wrapper ", {".x"}},
    {"a table for gperf", "\n%struct-type", {".gperf"}},
    {"a program's source", "", {".c", ".cc", ".cpp", ".h", ".go", ".java", ".py", ".rs"}},
}};

void refuse_if_foreign(const SourcePtr& source) {
  for (const ForeignScanner& foreign : kForeignScanners) {
    const std::size_t sign =
        foreign.sign.empty() ? std::string_view::npos : source->text().find(foreign.sign);
    const auto is_ending = [&](std::string_view ending) {
      return !ending.empty() && source->path().ends_with(ending);
    };
    const bool is_ours = has_section_mark(source->text()) || has_part(source->text(), "%token");
    if (sign != std::string_view::npos ||
        (std::ranges::any_of(foreign.endings, is_ending) && (!is_ours || foreign.what.ends_with("gperf")))) {
      const std::size_t begin =
          sign == std::string_view::npos ? 0 : sign + (foreign.sign.starts_with('\n') ? 1 : 0);
      throw InputError(
          Code::UnsupportedNotation, Span(source, begin, begin),
          fmt::format("this is {}, and `--lexer` reads only Flex, ANTLR and lines of its own", foreign.what),
          "write the tokens as such lines: `%token NUMBER /[0-9]+/`, `%skip /\\s+/`, `%keywords from "
          "\"FILE\" over NAME`");
    }
  }
}

/// A later scanner's rules go first, and replace all that give the same tokens.
void lay_over(LexicalSyntax later, LexicalSyntax& lexical) {
  std::erase_if(lexical.rules, [&](const TokenRule& old) {
    return old.action == TokenRule::Action::Emit && old.emits.text != kInvalidToken &&
           std::ranges::count(later.rules, old.emits, &TokenRule::emits) > 0;
  });
  lexical.rules.insert(lexical.rules.begin(), later.rules.begin(), later.rules.end());
}

/// What the rules from additions are, whichever file and line they stand in.
Digest digest_with(Digest program, const SourcePtr& addition, const LexicalSyntax& lexical) {
  std::string text = fmt::format("{} {}", static_cast<std::uint64_t>(program),
                                 static_cast<std::uint64_t>(digest_of_words(addition->text())));
  for (const TokenRule& rule : lexical.rules) {
    text += fmt::format(" {} {}", rule.pattern.text, rule.pattern.text.empty() ? "" : rule.emits.text);
  }
  return digest_of(text);
}

}  // namespace

void read_lexer_files(const SourcePtr& grammar, Syntax& syntax, ReadContext& context) {
  std::ranges::for_each(context.lexers, refuse_if_foreign);
  const bool has_doubts =
      std::ranges::any_of(syntax.lexical.rules, [](const TokenRule& rule) { return !rule.doubt.empty(); });
  if (context.lexers.empty() && !has_doubts && context.notation != Notation::Pgen) {
    return;
  }
  const TokenNames names(syntax, context);
  LexicalSyntax& lexical = syntax.lexical;
  for (const SourcePtr& source : context.lexers) {
    if (!has_section_mark(source->text())) {
      read_additions(source, grammar, names, syntax, context);
    } else if (source == context.lexers.front()) {
      lexical = read_flex(source, names, false, syntax, context.diagnostics);
      continue;
    } else {
      lay_over(read_flex(source, names, true, syntax, context.diagnostics), lexical);
    }
    if (lexical.program) {
      lexical.program = digest_with(*lexical.program, source, lexical);
    }
  }
  if (context.notation == Notation::Pgen && !lexical.program) {
    add_python_tokens(names, lexical);
  }
  settle_scanner(names, syntax, context.diagnostics);
}

}  // namespace gramprobe
