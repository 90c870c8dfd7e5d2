#include "gramprobe/transform/workbench.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/lower/lower.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;

/// No notation can spell this.
constexpr std::string_view kEndMarkerName = "\n$";

// Lowering copies the rules around an end marker, and those copies could not be written back.
void take_original(const Language& language, Workbench& bench) {
  bool has_marker = false;
  walk_rules(language.syntax().rules,
             [&](const Expression& node) { has_marker = has_marker || node.kind == Kind::EndOfInput; });
  if (!has_marker) {
    bench.original = {std::make_shared<Language>(language), &language.grammar()};
    return;
  }
  Syntax syntax = language.syntax();
  walk_rules(syntax.rules, [](Expression& node) {
    if (node.kind == Kind::EndOfInput) {
      node.kind = Kind::Name;
      node.text = kEndMarkerName;
    }
  });
  bench.original = std::make_shared<const Grammar>(lower(syntax));
  bench.end_marker = bench.original->find(kEndMarkerName).value_or(kEndOfInput).terminal();
}

WorkRule* rule_named(Workbench& bench, const std::string& name) {
  const std::optional<Symbol> symbol = bench.original->find(name);
  return symbol && symbol->is_nonterminal() ? &bench.rules[symbol->nonterminal()] : nullptr;
}

void pin_names_in(const Expression& expression, Workbench& bench) {
  walk(expression, [&](const Expression& node) {
    if (WorkRule* const rule = node.kind == Kind::Name ? rule_named(bench, node.text) : nullptr) {
      rule->is_pinned = true;
      rule->frozen_because = "an exception or a token is defined by it";
    }
  });
}

void freeze_special_rules(const Language& language, Workbench& bench) {
  std::set<std::size_t> ignored_exceptions;
  for (const Diagnostic& diagnostic : language.diagnostics()) {
    if (diagnostic.code == Code::ExceptionIgnored) {
      ignored_exceptions.insert(diagnostic.place().begin());
    }
  }
  for (const Rule& written : language.syntax().rules) {
    WorkRule& rule = *rule_named(bench, written.name);
    if (written.span.source() != language.source()) {
      rule.frozen_because = "it is defined in another file";
    }
    walk_rule(written, [&](const Expression& node) {
      if (node.kind == Kind::Except) {
        pin_names_in(node, bench);
      }
      if (node.is_guarded) {
        rule.frozen_because = "its predicates choose among the alternatives as they stand";
        rule.is_opaque = true;
      } else if (node.kind == Kind::Except && ignored_exceptions.contains(node.span.begin())) {
        rule.frozen_because = "it has an exception that cannot be followed";
        rule.is_opaque = true;
      }
    });
  }
  for (const TokenRule& token : language.syntax().lexical.rules) {
    pin_names_in(token.pattern, bench);
  }
}

}  // namespace

std::string_view name_of(RewriteStep::Kind kind) {
  constexpr std::array<std::string_view, 7> kNames{
      "remove-useless", "remove-left-recursion", "left-factor",  "substitute",
      "pull-follow",    "merge-duplicates",      "remove-unused"};
  return kNames.at(static_cast<std::size_t>(kind));
}

Nonterminal Workbench::add(Nonterminal made_for, Forms forms) {
  return rules.add({.forms = std::move(forms), .owner = rules[made_for].owner});
}

std::string Workbench::shown(Nonterminal symbol) const {
  return ticked(original->name(rules[symbol].owner));
}

std::string Workbench::shown(const std::vector<Nonterminal>& symbols) const {
  std::vector<std::string> names;
  std::set<Nonterminal> seen;
  for (const Nonterminal symbol : symbols) {
    if (seen.insert(rules[symbol].owner).second) {
      names.push_back(shown(symbol));
    }
  }
  return listed(names);
}

Diagnostic Workbench::obstacle(Nonterminal symbol, std::string message, std::string help) const {
  return diagnose(Code::NotFixed, original->info(rules[symbol].owner).span, std::move(message),
                  std::move(help));
}

Form Workbench::original_form(Production production) const {
  Form form;
  for (const Symbol symbol : original->rhs(production)) {
    if (symbol.is_terminal() || !is_midrule_action(original->name(symbol))) {
      form.push_back(symbol);
    }
  }
  return form;
}

Grammar Workbench::flattened() const {
  GrammarParts parts{.terminals = IdVector<Terminal, TerminalInfo>(original->terminals().size()),
                     .starts = original->parts().starts};
  for (const WorkRule& rule : rules) {
    const Nonterminal lhs = parts.add_rule({});
    for (const Form& form : rule.forms) {
      parts.productions.add({.lhs = lhs, .rhs = form});
    }
  }
  return Grammar(std::move(parts));
}

std::size_t Workbench::size() const {
  std::size_t total = 0;
  for (const WorkRule& rule : rules) {
    total += size_of(rule.forms);
  }
  return total;
}

Workbench workbench_for(const Language& language) {
  Workbench bench{.has_loops = language.traits().is_ebnf()};
  take_original(language, bench);
  const Grammar& grammar = *bench.original;
  for (const Nonterminal symbol : grammar.nonterminals()) {
    WorkRule rule{.owner = grammar.info(symbol).rule};
    for (const Production production : grammar.alternatives(symbol)) {
      rule.forms.push_back(bench.original_form(production));
    }
    bench.rules.add(std::move(rule));
  }
  freeze_special_rules(language, bench);
  for (const Nonterminal symbol : grammar.nonterminals()) {
    WorkRule& rule = bench.rules[symbol];
    rule.frozen_because = bench.rules[rule.owner].frozen_because;
    rule.is_opaque = bench.rules[rule.owner].is_opaque;
    if (grammar.info(symbol).construct == Construct::Set) {
      rule.frozen_because = "it is a set of tokens";
      rule.is_opaque = !grammar.is_character_level();
    }
  }
  return bench;
}

std::vector<const Rule*> rules_in_file(const Language& language) {
  std::vector<const Rule*> rules;
  for (const Rule& rule : language.syntax().rules) {
    if (rule.span.source() == language.source() && !is_midrule_action(rule.name)) {
      rules.push_back(&rule);
    }
  }
  std::ranges::stable_sort(rules, {}, [](const Rule* rule) { return rule->span.begin(); });
  return rules;
}

bool is_midrule_action(std::string_view name) {
  return name.starts_with("$@") || (name.size() > 1 && name[0] == '@' && name[1] >= '1' && name[1] <= '9');
}

std::size_t size_of(const Forms& forms) {
  std::size_t total = forms.size();
  for (const Form& form : forms) {
    total += form.size();
  }
  return total;
}

Form concatenated(Symbols front, Symbols back) {
  Form form(front.begin(), front.end());
  form.insert(form.end(), back.begin(), back.end());
  return form;
}

Forms loop_of(Forms bodies, Nonterminal symbol) {
  for (Form& body : bodies) {
    body.emplace_back(symbol);
  }
  bodies.emplace_back();
  return bodies;
}

bool drop_duplicates(Forms& forms) {
  std::set<Form> seen;
  return std::erase_if(forms, [&](const Form& form) { return !seen.insert(form).second; }) > 0;
}

}  // namespace gramprobe
