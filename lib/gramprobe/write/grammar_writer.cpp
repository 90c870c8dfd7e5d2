#include "gramprobe/write/grammar_writer.hpp"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/core.h>

#include "gramprobe/analysis/lr/fallback.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/descent.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/lower/lower.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/start_rule.hpp"
#include "gramprobe/read/ebnf/brackets.hpp"
#include "gramprobe/write/fitting.hpp"
#include "gramprobe/write/gbnf_writer.hpp"
#include "gramprobe/write/regex_writer.hpp"
#include "gramprobe/write/rule_writer.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kListWidth = 100;

/// `%token A B C`, on as many lines as it takes.
std::string wrapped(std::string_view directive, const std::vector<std::string>& words) {
  std::string text;
  std::size_t line_start = 0;
  for (const std::string& word : words) {
    if (text.empty() || text.size() - line_start + word.size() >= kListWidth) {
      text += text.empty() ? "" : "\n";
      line_start = text.size();
      text += directive;
    }
    text += " " + word;
  }
  return text.empty() ? text : text + "\n";
}

/// The sections that are not empty, with a blank line between them.
std::string in_sections(std::vector<std::string> sections) {
  std::erase(sections, "");
  return joined(sections, "\n");
}

std::string rules_of(const Syntax& syntax) {
  const RuleWriter writer(syntax);
  std::string text;
  for (const Rule& rule : syntax.rules) {
    text += !text.empty() && traits_of(syntax.notation).is_yacc ? "\n" : "";
    text += writer.write(rule) + "\n";
  }
  return text;
}

std::string start_line(const Syntax& syntax) {
  return syntax.starts == std::vector{syntax.rules.front().name} && !likelier_start(syntax.rules)
             ? ""
             : "%start " + joined(syntax.starts, " ") + "\n";
}

std::string token_lines(const Syntax& syntax) {
  std::vector<std::string> plain;
  std::string aliased;
  for (const TokenDeclaration& token : syntax.tokens) {
    if (!token.name.empty() && token.literal) {
      aliased += fmt::format("%token {} {}\n", token.name, c_quoted(*token.literal, '"'));
    } else if (!token.name.empty() && !token.is_error) {
      plain.push_back(token.name);
    }
  }
  return wrapped("%token", plain) + aliased;
}

std::string as_textbook(const Syntax& syntax) {
  std::string patterns;
  for (const TokenRule& rule : syntax.lexical.rules) {
    patterns += rule.action == TokenRule::Action::Skip ? "%skip " : "%token " + rule.emits.text + " ";
    patterns += write_regex(rule.pattern) + "\n";
  }
  return in_sections({start_line(syntax), rules_of(syntax), token_lines(syntax) + patterns});
}

/// Where `ab` is a rule, `[ab]` would be read back as an option.
void spell_doubtful_classes(Syntax& syntax) {
  Survey survey;
  for (const Rule& rule : syntax.rules) {
    survey.names.insert(rule.name);
  }
  for (const TokenRule& rule : syntax.lexical.rules) {
    survey.names.insert(rule.name);
  }
  const RuleWriter writer(syntax);
  const auto spell = [&](Expression& node) {
    if (node.kind == Expression::Kind::Characters &&
        bracket_content(Cursor(make_source("", writer.write(node))), survey) == BracketContent::Symbols) {
      node.spelling = w3c_class_of_codes(node.characters);
    }
  };
  walk_rules(syntax.rules, spell);
  for (TokenRule& rule : syntax.lexical.rules) {
    walk(rule.pattern, spell);
  }
}

std::string as_w3c(Syntax syntax) {
  spell_doubtful_classes(syntax);
  const RuleWriter writer(syntax);
  std::string patterns;
  for (const TokenRule& rule : syntax.lexical.rules) {
    const Expression& pattern = rule.pattern;
    const bool is_choice = pattern.kind == Expression::Kind::Choice;
    patterns +=
        writer.write(make_rule(rule.name, {}, is_choice ? pattern.items : std::vector{pattern})) + "\n";
  }
  // W3C's notation has no `%start`, so it is written only where a reader would guess another rule.
  const std::string start =
      likelier_start(syntax.rules) ? fmt::format("%start {}\n", syntax.starts.front()) : "";
  // Without a scanner every rule speaks of characters, as a token's does.
  return patterns.empty() ? in_sections({start, "@terminals\n", rules_of(syntax)})
                          : in_sections({start, rules_of(syntax), "@terminals\n", patterns});
}

std::string precedence_lines(const Syntax& syntax) {
  constexpr std::array<std::string_view, 4> kDirectives{"%left", "%right", "%nonassoc", "%precedence"};
  const RuleWriter writer(syntax);
  std::map<std::uint32_t, std::string> lines;
  for (const TokenDeclaration& token : syntax.tokens) {
    if (token.precedence) {
      const std::string_view directive =
          kDirectives.at(static_cast<std::size_t>(token.precedence->associativity));
      lines.emplace(token.precedence->level, directive).first->second += ' ' + writer.write(token);
    }
  }
  std::string text;
  for (const auto& [level, line] : lines) {
    text += line + "\n";
  }
  return text;
}

std::string parser_lines(const LrOptions& options) {
  std::string text = options.is_glr ? "%glr-parser\n" : "";
  if (options.type != LrType::Lalr) {
    text += fmt::format("%define lr.type {}\n", options.type == LrType::Ielr ? "ielr" : "canonical-lr");
  }
  return options.keeps_unreachable_states ? text + "%define lr.keep-unreachable-state\n" : text;
}

std::string as_bison(const Syntax& syntax, const Syntax& source) {
  std::string settings = start_line(syntax) + parser_lines(source.lr);
  if (source.expected_shift_reduce) {
    settings += fmt::format("%expect {}\n", *source.expected_shift_reduce);
  }
  if (source.expected_reduce_reduce) {
    settings += fmt::format("%expect-rr {}\n", *source.expected_reduce_reduce);
  }
  return in_sections({token_lines(syntax), precedence_lines(syntax), settings, "%%\n", rules_of(syntax)});
}

/// What only JavaCC, Lemon or tree-sitter has.
void note_losses_of_generators(bool keeps_precedence, Fitting& fitting) {
  const Grammar& grammar = fitting.grammar;
  if (const auto& descent = fitting.source.descent;
      descent && (!descent->lookaheads.empty() || descent->usual_tokens > 1)) {
    fitting.lose(descent->lookaheads.empty() ? Span() : descent->lookaheads.front().span, "`LOOKAHEAD`",
                 "the conflicts that it settled are open");
  }
  if (has_fallbacks(grammar)) {
    fitting.lose({}, "`%fallback` and `%wildcard`", "each token now stands only for itself");
  }
  if (grammar.lr().is_lemon && keeps_precedence) {
    fitting.lose({}, "Lemon's precedence between two reductions",
                 "where it settled one, there is now a conflict");
  }
  if (grammar.sitter() != nullptr) {
    fitting.lose({}, "tree-sitter's `prec`, immediate tokens, keywords, and extras that are rules",
                 "the rules may be ambiguous, and a text may be cut into other tokens");
  }
}

void note_losses_in_rules(Fitting& fitting) {
  const Grammar& grammar = fitting.grammar;
  const bool keeps_precedence = fitting.target.is_yacc && grammar.precedence_style() == PrecedenceStyle::Yacc;
  for (const ProductionInfo& production : grammar.parts().productions) {
    if (production.precedence && !keeps_precedence) {
      fitting.lose(production.span, fitting.target.is_yacc ? "precedence by order" : "precedence",
                   "what it settled is ambiguous, and what it forbade is allowed");
    }
    if (grammar.lr().is_glr && production.glr != GlrChoice() && !fitting.target.is_yacc) {
      fitting.lose(production.span, "`%dprec` and `%merge`", "what they settled is ambiguous");
    }
    if (production.is_guarded) {
      fitting.lose(production.span, "this predicate or resolver", "the conflicts that it settled are open");
    }
  }
  note_losses_of_generators(keeps_precedence, fitting);
  if (fitting.target.is_ebnf() && grammar.starts().size() > 1) {
    fitting.lose(grammar.info(grammar.starts()[1]).span, "a second start rule", "name it with `--start`");
  }
  if (fitting.target.is_ebnf() && fitting.source.rules_are_automata) {
    fitting.lose({}, "pgen's reading of a rule as an automaton",
                 "alternatives that start alike now conflict");
  }
}

}  // namespace

void Fitting::lose(const Span& place, const std::string& what, const std::string& consequence) {
  if (std::ranges::count(losses, what, &Diagnostic::subject) > 0) {
    return;
  }
  losses.push_back(
      diagnose(Code::NotConverted, place, fmt::format("{} cannot hold {}: {}", title, what, consequence)));
  losses.back().subject = what;
}

WrittenGrammar write_grammar(const Syntax& syntax, Notation target) {
  const NotationTraits& style = traits_of(target);
  // pgen's automata suit a target without loops, but in EBNF the rules read better as they were written.
  const bool keeps_loops = syntax.rules_are_automata && style.is_ebnf();
  Syntax as_written = keeps_loops ? syntax : Syntax();
  as_written.rules_are_automata = false;
  const Grammar grammar = lower(keeps_loops ? as_written : syntax);

  Fitting fitting{.source = syntax,
                  .grammar = grammar,
                  .result = {.notation = target == Notation::Gbnf ? Notation::W3c : target},
                  .title = style.title};
  for (const Rule& rule : syntax.rules) {
    fitting.names.reserve(rule.name);
  }
  note_losses_in_rules(fitting);
  fit_rules(fitting, fit_tokens(fitting));
  if (target == Notation::Gbnf) {
    return {.text = write_gbnf(fitting), .losses = std::move(fitting.losses)};
  }
  const Syntax& fitted = fitting.result;
  std::string text =
      style.is_yacc ? as_bison(fitted, syntax) : (style.is_ebnf() ? as_w3c(fitted) : as_textbook(fitted));
  return {.text = std::move(text), .losses = std::move(fitting.losses)};
}

}  // namespace gramprobe
