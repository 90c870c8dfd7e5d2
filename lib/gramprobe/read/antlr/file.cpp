#include "gramprobe/read/antlr/file.hpp"

#include <unordered_set>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/antlr/pieces.hpp"
#include "gramprobe/read/common/code.hpp"

namespace gramprobe::antlr {
namespace {

Span without_quotes(const Span& value) {
  const bool is_quoted =
      value.text().size() >= 2 && straight_quote(static_cast<char32_t>(value.text().front())) != 0;
  return is_quoted ? Span(value.source(), value.begin() + 1, value.end() - 1) : value;
}

std::optional<bool> case_option(const Options& options) {
  const auto found = options.find("caseInsensitive");
  return found == options.end() ? std::nullopt
                                : std::optional(without_quotes(found->second).text() == "true");
}

class DeclarationReader {
 public:
  DeclarationReader(const SourcePtr& source, std::optional<bool> ignores_case, Diagnostics& diagnostics)
      : cursor_(source, diagnostics), inherited_case_(ignores_case) {
    file_.name = Span(source, 0, 0);
    file_.ignores_case = ignores_case.value_or(false);
  }

  GrammarFile read() {
    const auto recover = [&] { skip_to_next_rule(); };
    cursor_.attempt([&] { read_header(); }, recover);
    for (cursor_.skip_c_trivia(); !cursor_.at_end(); cursor_.skip_c_trivia()) {
      cursor_.attempt([&] { read_declaration(); }, recover);
    }
    return std::move(file_);
  }

 private:
  /// A keyword that is followed by a colon is the name of a rule.
  bool accept_keyword(std::string_view word) {
    cursor_.skip_c_trivia();
    const std::size_t begin = cursor_.offset();
    if (cursor_.accept_word(word) && !accept_next(cursor_, ":")) {
      return true;
    }
    cursor_.seek(begin);
    return false;
  }

  /// Past the next semicolon, or up to a name with a colon, whichever is first.
  void skip_to_next_rule() {
    for (cursor_.skip_c_trivia(); !cursor_.at_end(); cursor_.skip_c_trivia()) {
      const std::size_t begin = cursor_.offset();
      const bool is_name = is_letter(cursor_.peek());
      if (take_code_token(cursor_) == ";") {
        return;
      }
      if (is_name && accept_next(cursor_, ":") && cursor_.peek() != ':') {
        cursor_.seek(begin);
        return;
      }
    }
  }

  /// A file of bare rules, as pasted from a page, needs none.
  void read_header() {
    if (accept_keyword("lexer")) {
      file_.kind = GrammarFile::Kind::Lexer;
    } else if (accept_keyword("parser")) {
      file_.kind = GrammarFile::Kind::Parser;
    }
    if (accept_keyword("grammar")) {
      file_.name = take_name(cursor_, "the grammar's name");
      expect_next(cursor_, ";");
    } else if (file_.kind != GrammarFile::Kind::Combined) {
      cursor_.fail_expecting("`grammar`");
    }
  }

  void read_declaration() {
    const std::size_t begin = cursor_.offset();
    use_options(take_prequel(cursor_));
    if (cursor_.offset() != begin) {
      return;
    }
    if (accept_block(cursor_, "tokens")) {
      read_names(file_.tokens);
    } else if (accept_block(cursor_, "channels")) {
      std::vector<Span> unused;
      read_names(unused);
    } else if (accept_keyword("import")) {
      read_imports();
    } else if (accept_keyword("mode")) {
      mode_ = take_name(cursor_, "the mode's name").text();
      file_.modes.push_back(mode_);
      expect_next(cursor_, ";");
    } else {
      read_rule();
    }
  }

  void use_options(const Options& options) {
    if (const auto vocabulary = options.find("tokenVocab"); vocabulary != options.end()) {
      file_.token_vocabulary = without_quotes(vocabulary->second);
    }
    file_.ignores_case = inherited_case_.value_or(case_option(options).value_or(file_.ignores_case));
  }

  void read_names(std::vector<Span>& names) {
    while (!accept_next(cursor_, "}")) {
      names.push_back(take_name(cursor_, "a name or `}`"));
      if (!accept_next(cursor_, ",")) {
        cursor_.accept(";");
      }
    }
  }

  void read_imports() {
    do {
      const Span name = take_name(cursor_, "the name of a grammar");
      file_.imports.push_back(accept_next(cursor_, "=") ? take_name(cursor_, "the name of a grammar") : name);
    } while (accept_next(cursor_, ","));
    expect_next(cursor_, ";");
  }

  void read_rule() {
    WrittenRule rule{.mode = mode_};
    for (const std::string_view modifier : {"public", "private", "protected"}) {
      accept_keyword(modifier);
    }
    rule.is_fragment = accept_keyword("fragment");
    rule.name = take_name(cursor_, "a rule");
    const bool is_lexer_rule = is_token_name(rule.name.text());
    skip_signature();
    const bool ignores_case = case_option(take_prequel(cursor_)).value_or(file_.ignores_case);
    expect_next(cursor_, ":");
    rule.layout.arrow = cursor_.span_from(cursor_.offset() - 1);
    rule.alternatives = take_alternatives(cursor_, {is_lexer_rule, is_lexer_rule && ignores_case},
                                          rule.predicates, rule.layout.code);
    expect_next(cursor_, ";");
    rule.layout.body_limit = cursor_.offset() - 1;
    skip_handlers();
    if (!defined_.insert(rule.name.text()).second) {
      cursor_.report(rule.name, fmt::format("the rule {} is defined twice", ticked(rule.name.text())),
                     "join the two with `|`");
    }
    (is_lexer_rule ? file_.lexer_rules : file_.parser_rules).push_back(std::move(rule));
  }

  void skip_signature() {
    skip_arguments(cursor_);
    for (;;) {
      if (accept_keyword("returns") || accept_keyword("locals")) {
        skip_arguments(cursor_);
      } else if (accept_keyword("throws")) {
        do {
          take_name(cursor_, "the name of an exception");
        } while (accept_next(cursor_, ",") || cursor_.accept("."));
      } else {
        return;
      }
    }
  }

  void skip_handlers() {
    while (accept_keyword("catch") || accept_keyword("finally")) {
      skip_arguments(cursor_);
      skip_action(cursor_);
    }
  }

  Cursor cursor_;
  std::optional<bool> inherited_case_;
  GrammarFile file_;
  std::string mode_;
  std::unordered_set<std::string_view> defined_;
};

}  // namespace

GrammarFile read_grammar_file(const SourcePtr& source, std::optional<bool> ignores_case,
                              Diagnostics& diagnostics) {
  return DeclarationReader(source, ignores_case, diagnostics).read();
}

}  // namespace gramprobe::antlr
