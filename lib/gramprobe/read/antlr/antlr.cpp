#include "gramprobe/read/antlr/antlr.hpp"

#include <algorithm>
#include <filesystem>
#include <iterator>
#include <unordered_set>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/read/antlr/assumptions.hpp"
#include "gramprobe/read/antlr/file.hpp"
#include "gramprobe/read/antlr/pieces.hpp"
#include "gramprobe/read/antlr/tokens.hpp"

namespace gramprobe {
namespace {

using antlr::GrammarFile;
using antlr::WrittenRule;
using Kind = Expression::Kind;

std::string stem_of(const Source& source) {
  return std::filesystem::path(source.path()).stem().string();
}

/// `CLexer` becomes `CParser`, and `c_lexer` becomes `c_parser`.
std::string with_role(std::string name, std::string_view from, std::string_view to) {
  const std::size_t tail = name.rfind(from.substr(1));
  if (tail == std::string::npos || tail == 0) {
    return name + std::string(to);
  }
  const bool is_small = name[tail - 1] != from.front();
  name.replace(tail - 1, from.size(), to);
  if (is_small && !to.empty()) {
    name[tail - 1] = static_cast<char>(to.front() | ' ');
  }
  return name;
}

void add_new_rules(std::vector<WrittenRule>& rules, std::vector<WrittenRule> others) {
  std::unordered_set<std::string_view> names;
  for (const WrittenRule& rule : rules) {
    names.insert(rule.name.text());
  }
  for (WrittenRule& rule : others) {
    if (!names.contains(rule.name.text())) {
      rules.push_back(std::move(rule));
    }
  }
}

void add_lexer(GrammarFile& whole, GrammarFile& part) {
  add_new_rules(whole.lexer_rules, std::move(part.lexer_rules));
  std::ranges::move(part.tokens, std::back_inserter(whole.tokens));
  std::ranges::move(part.modes, std::back_inserter(whole.modes));
}

/// A rule replaces the one of its name, in that place and mode. New ones go first.
void lay_over(GrammarFile later, GrammarFile& whole) {
  std::vector<WrittenRule> added;
  for (WrittenRule& rule : later.lexer_rules) {
    const auto old = std::ranges::find(whole.lexer_rules, rule.name.text(),
                                       [](const WrittenRule& each) { return each.name.text(); });
    if (old == whole.lexer_rules.end()) {
      added.push_back(std::move(rule));
    } else {
      rule.mode = old->mode;
      *old = std::move(rule);
    }
  }
  whole.lexer_rules.insert(whole.lexer_rules.begin(), added.begin(), added.end());
  later.lexer_rules.clear();
  add_lexer(whole, later);
}

/// Finds and joins the files of one grammar.
class Gatherer {
 public:
  explicit Gatherer(ReadContext& context) : context_(context) {}

  GrammarFile gather(const SourcePtr& source) {
    GrammarFile whole = read_with_imports(source);
    std::optional<GrammarFile> lexer;
    if (whole.kind == GrammarFile::Kind::Lexer) {
      lexer = std::move(whole);
      whole = read_with_imports(parser_of(*lexer));
    } else if (const SourcePtr lexer_source = lexer_of(whole)) {
      lexer = read_with_imports(lexer_source);
    }
    if (lexer) {
      whole.ignores_case = whole.ignores_case || lexer->ignores_case;
      whole.kind = lexer->kind == GrammarFile::Kind::Lexer ? whole.kind : GrammarFile::Kind::Combined;
      add_lexer(whole, *lexer);
    }
    while (const SourcePtr later = take_given_lexer()) {
      lay_over(read_with_imports(later), whole);
    }
    return whole;
  }

 private:
  /// Beside the file, or where the build tools keep imports.
  SourcePtr find(const Source& neighbour, std::string_view name) {
    for (const std::string_view folder : {"", "imports/", "../", "../imports/"}) {
      if (SourcePtr found = context_.open_beside(neighbour, fmt::format("{}{}.g4", folder, name))) {
        return found;
      }
    }
    return nullptr;
  }

  GrammarFile read_with_imports(const SourcePtr& source) {
    GrammarFile whole = antlr::read_grammar_file(source, std::nullopt, context_.diagnostics);
    std::unordered_set<std::string> seen{stem_of(*source)};
    std::vector<Span> waiting(whole.imports.rbegin(), whole.imports.rend());
    while (!waiting.empty()) {
      const Span name = waiting.back();
      waiting.pop_back();
      if (!seen.emplace(name.text()).second) {
        continue;
      }
      const SourcePtr found = find(*name.source(), name.text());
      if (!found) {
        context_.diagnostics.push_back(diagnose(Code::Io, name,
                                                fmt::format("cannot find `{}.g4` to import", name.text()),
                                                "put it in the folder of this file"));
        continue;
      }
      GrammarFile part = antlr::read_grammar_file(found, whole.ignores_case, context_.diagnostics);
      waiting.insert(waiting.end(), part.imports.rbegin(), part.imports.rend());
      whole.token_vocabulary = whole.token_vocabulary ? whole.token_vocabulary : part.token_vocabulary;
      add_new_rules(whole.parser_rules, std::move(part.parser_rules));
      add_lexer(whole, part);
    }
    return whole;
  }

  SourcePtr parser_of(const GrammarFile& lexer) {
    const Source& source = *lexer.name.source();
    for (const std::string_view role : {"Parser", ""}) {
      const std::string name = with_role(stem_of(source), "Lexer", role);
      if (SourcePtr found = name == stem_of(source) ? nullptr : context_.open_beside(source, name + ".g4")) {
        context_.diagnostics.push_back(
            diagnose(Code::CompanionFile, lexer.name,
                     fmt::format("this is a lexer grammar; its parser was read from `{}.g4`", name)));
        return found;
      }
    }
    context_.diagnostics.push_back(diagnose(Code::Usage, lexer.name,
                                            "this is a lexer grammar, which has no parser rules",
                                            "name the parser grammar, and pass this file with `--lexer`"));
    throw InputError(context_.diagnostics);
  }

  SourcePtr take_given_lexer() {
    const auto found = std::ranges::find_if(context_.lexers, [](const SourcePtr& each) {
      return each->path().ends_with(".g4") || has_antlr_header(each);
    });
    if (found == context_.lexers.end()) {
      return nullptr;
    }
    SourcePtr lexer = *found;
    context_.lexers.erase(found);
    return lexer;
  }

  SourcePtr lexer_of(const GrammarFile& parser) {
    if (SourcePtr given = parser.lexer_rules.empty() ? take_given_lexer() : nullptr) {
      return given;
    }
    // In a combined grammar with lexer rules, `tokenVocab` only fixes the numbers of tokens.
    const bool has_lexer = parser.kind == GrammarFile::Kind::Combined &&
                           (!parser.token_vocabulary || !parser.lexer_rules.empty());
    if (has_lexer) {
      return nullptr;
    }
    const Span place = parser.token_vocabulary ? parser.token_vocabulary : parser.name;
    const Source& source = *place.source();
    const std::string name =
        parser.token_vocabulary ? std::string(place.text()) : with_role(stem_of(source), "Parser", "Lexer");
    for (const std::string& each :
         {name, std::filesystem::path(name).filename().string(), with_role(name, "Lexer", "")}) {
      if (SourcePtr found = each == stem_of(source) ? nullptr : find(source, each)) {
        return found;
      }
    }
    if (!context_.lexers.empty()) {
      return nullptr;
    }
    context_.diagnostics.push_back(
        diagnose(Code::MissingLexer, place,
                 fmt::format("cannot find the lexer `{}.g4`, so tokens are spelled as their names", name),
                 "put it in the folder of this file, or name it with `--lexer`"));
    return nullptr;
  }

  ReadContext& context_;
};

bool starts_with_name(const Expression& body, std::string_view name) {
  const Expression& first = body.kind == Kind::Sequence && !body.items.empty() ? body.items.front() : body;
  return first.kind == Kind::Name && first.text == name;
}

/// Whether the last symbol is `name`, but in parentheses.
bool ends_with_enclosed_name(const Expression& body, std::string_view name) {
  const Expression* last = &body;
  while (last->kind == Kind::Sequence && !last->items.empty()) {
    last = &last->items.back();
  }
  return last->kind == Kind::Name && last->text == name && last->span.end() < body.span.end();
}

Associativity associativity_of(const antlr::WrittenAlternative& alternative, std::string_view rule) {
  if (ends_with_enclosed_name(alternative.body, rule)) {
    return Associativity::Unstated;
  }
  return alternative.is_right_associative ? Associativity::Right : Associativity::Left;
}

Rule to_rule(WrittenRule written) {
  Rule rule{
      .name = std::string(written.name.text()), .span = written.name, .layout = std::move(written.layout)};
  const bool is_left_recursive = std::ranges::any_of(written.alternatives, [&](const auto& alternative) {
    return starts_with_name(alternative.body, rule.name);
  });
  auto level = static_cast<std::uint32_t>(written.alternatives.size());
  for (antlr::WrittenAlternative& alternative : written.alternatives) {
    const Precedence precedence{level--, associativity_of(alternative, rule.name)};
    rule.alternatives.push_back(
        {std::move(alternative.body), is_left_recursive ? std::optional(precedence) : std::nullopt});
  }
  return rule;
}

bool can_end_in_eof(const Expression& body) {
  if (body.kind == Kind::Sequence) {
    return !body.items.empty() && can_end_in_eof(body.items.back());
  }
  return body.kind == Kind::EndOfInput || std::ranges::any_of(body.items, can_end_in_eof);
}

/// The first rule that ends in `EOF` and that no other uses, if there is one.
std::vector<std::string> default_starts(const std::vector<Rule>& rules) {
  std::unordered_set<std::string_view> used;
  for (const Rule& rule : rules) {
    walk_rule(rule, [&](const Expression& node) {
      if (node.kind == Kind::Name && node.text != rule.name) {
        used.insert(node.text);
      }
    });
  }
  const auto start = std::ranges::find_if(rules, [&](const Rule& rule) {
    return !used.contains(rule.name) &&
           std::ranges::any_of(rule.alternatives, can_end_in_eof, &Alternative::body);
  });
  return start == rules.end() ? std::vector<std::string>() : std::vector{start->name};
}

void warn_of_predicates(const GrammarFile& file, Diagnostics& diagnostics) {
  std::vector<Span> predicates;
  for (const WrittenRule& rule : file.parser_rules) {
    predicates.insert(predicates.end(), rule.predicates.begin(), rule.predicates.end());
  }
  for (const WrittenRule& rule : file.lexer_rules) {
    if (rule.is_fragment) {
      predicates.insert(predicates.end(), rule.predicates.begin(), rule.predicates.end());
    }
  }
  if (!predicates.empty()) {
    diagnostics.push_back(diagnose(
        Code::Predicate, predicates.front(),
        fmt::format("predicates are taken to be true, so results may include input that they would forbid; "
                    "this grammar has {}",
                    counted(predicates.size(), "predicate"))));
    diagnostics.back().subject = "predicates";
  }
}

}  // namespace

Syntax read_antlr(const SourcePtr& source, ReadContext& context) {
  GrammarFile file = Gatherer(context).gather(source);
  Syntax syntax{.precedence_style = PrecedenceStyle::Antlr};
  if (has_errors(context.diagnostics)) {
    return syntax;  // Rules that were lost to errors would be reported again, as undefined.
  }
  warn_of_predicates(file, context.diagnostics);
  syntax.assumptions = antlr::assumptions_of(file, context.diagnostics);
  for (WrittenRule& rule : file.parser_rules) {
    syntax.rules.push_back(to_rule(std::move(rule)));
  }
  syntax.starts = default_starts(syntax.rules);
  if (!file.lexer_rules.empty() ||
      (file.kind == GrammarFile::Kind::Combined && !file.token_vocabulary && context.lexers.empty())) {
    antlr::add_tokens(file, syntax, context.diagnostics);
  }
  return syntax;
}

bool has_antlr_header(const SourcePtr& source) {
  Cursor cursor(source);
  const auto accept_next_word = [&](std::string_view word) {
    cursor.skip_c_trivia();
    return cursor.accept_word(word);
  };
  if (!accept_next_word("lexer")) {
    accept_next_word("parser");
  }
  if (!accept_next_word("grammar")) {
    return false;
  }
  cursor.skip_c_trivia();
  return !cursor.take_while(is_word_character).empty() && antlr::accept_next(cursor, ";");
}

}  // namespace gramprobe
