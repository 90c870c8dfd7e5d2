#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/read/common/reached.hpp"
#include "gramprobe/read/overlay/overlay.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;
using Names = std::set<std::string>;

/// What is to go.
struct Gone {
  Names names{};
  Names literals{};

  [[nodiscard]] bool has(const Expression& leaf) const {
    return (leaf.kind == Kind::Name && names.contains(leaf.text)) ||
           (leaf.kind == Kind::Literal && literals.contains(leaf.text));
  }
};

/// Takes out the parts that need what is gone. False if the whole does.
bool prune(Expression& expression, const Gone& gone) {
  std::vector<Expression>& items = expression.items;
  if (expression.kind == Kind::Except) {
    return prune(items.front(), gone);
  }
  const std::size_t before = items.size();
  std::vector<Expression> kept;
  for (Expression& item : items) {
    if (prune(item, gone)) {
      kept.push_back(std::move(item));
    }
  }
  items = std::move(kept);
  if (expression.kind == Kind::Repeat && items.empty() && expression.least == 0) {
    expression = {.span = expression.span};
    return true;
  }
  return expression.kind == Kind::Choice ? !items.empty() : items.size() == before && !gone.has(expression);
}

void prune(Rule& rule, const Gone& gone) {
  for (Alternative& alternative : std::exchange(rule.alternatives, {})) {
    if (prune(alternative.body, gone)) {
      rule.alternatives.push_back(std::move(alternative));
    }
  }
}

/// The names and literals of an alternative, in order.
std::vector<std::string> leaves_of(const Expression& body) {
  std::vector<std::string> leaves;
  walk(body, [&](const Expression& part) {
    if (part.kind == Kind::Name || part.kind == Kind::Literal) {
      leaves.push_back(part.text);
    }
  });
  return leaves;
}

bool defines(const TokenRule& rule, const std::string& name) {
  return rule.name == name || (!rule.emits.is_literal && rule.emits.text == name);
}

std::vector<Constraint::Word*> words_of(std::vector<Constraint>& constraints) {
  std::vector<Constraint::Word*> words;
  for (Constraint& each : constraints) {
    for (auto* places : {&each.places, &each.definitions, &each.scopes, &each.barriers}) {
      for (Constraint::Place& place : *places) {
        for (Constraint::Step& step : place.path) {
          words.push_back(&step.symbol);
          std::ranges::for_each(step.with_one_of, [&](Constraint::Word& word) { words.push_back(&word); });
        }
      }
    }
  }
  return words;
}

/// A literal that only the scanner knows, as in `"break" return BREAK;`, stands for the token that it gives.
void name_scanned_literal(const Syntax& syntax, Constraint::Word& word) {
  bool is_known = std::ranges::count(syntax.tokens, word.text, &TokenDeclaration::literal) > 0;
  walk_rules(syntax.rules, [&](const Expression& part) {
    is_known = is_known || (part.kind == Kind::Literal && part.text == word.text);
  });
  if (is_known) {
    return;
  }
  const auto rule = std::ranges::find_if(syntax.lexical.rules, [&](const TokenRule& each) {
    return each.action == TokenRule::Action::Emit && leaves_of(each.pattern) == std::vector{word.text};
  });
  if (rule == syntax.lexical.rules.end()) {
    throw InputError(Code::UndefinedName, word.span,
                     fmt::format("{} is no token of its own", ticked(word.span.text())),
                     "name the token that it is part of");
  }
  word = {rule->emits.text, rule->emits.is_literal, word.span};
}

class OverlayApplier {
 public:
  OverlayApplier(const Overlay& overlay, Syntax& syntax) : overlay_(overlay), syntax_(syntax) {}

  void run(const std::vector<std::string>& more_starts) {
    syntax_.constraints = overlay_.definitions.constraints;
    check_names();
    Names starts = syntax_.starts.empty() ? Names{syntax_.rules.front().name}
                                          : Names(syntax_.starts.begin(), syntax_.starts.end());
    starts.insert(more_starts.begin(), more_starts.end());
    const Names reached_before = names_reached(syntax_.rules, starts);
    define_rules();
    define_tokens();
    for (Constraint::Word* word : words_of(syntax_.constraints)) {
      if (word->is_literal) {
        name_scanned_literal(syntax_, *word);
      }
    }
    for (const Overlay::Removal& removal : overlay_.removals) {
      remove(removal);
      for (const std::string& start : starts) {
        if (reached_before.contains(start) && std::ranges::count(syntax_.rules, start, &Rule::name) == 0) {
          throw InputError(Code::Syntax, removal.symbols.front().span,
                           fmt::format("this leaves nothing of the start rule {}", ticked(start)));
        }
      }
    }
    Names kept = starts;
    for (const Rule& rule : syntax_.rules) {
      if (!reached_before.contains(rule.name)) {
        kept.insert(rule.name);
      }
    }
    kept = names_reached(syntax_.rules, kept);
    std::erase_if(syntax_.rules, [&](const Rule& rule) { return !kept.contains(rule.name); });
  }

 private:
  static Gone symbols_of(const Syntax& syntax) {
    Gone all;
    const auto add = [&](const Expression& part) {
      if (part.kind == Kind::Name || part.kind == Kind::Literal) {
        (part.kind == Kind::Name ? all.names : all.literals).insert(part.text);
      }
    };
    walk_rules(syntax.rules, add);
    for (const TokenRule& rule : syntax.lexical.rules) {
      walk(rule.pattern, add);
    }
    return all;
  }

  [[nodiscard]] std::vector<Expression> symbols_in_constraints() const {
    std::vector<Expression> symbols;
    for (const Constraint::Word* each : words_of(syntax_.constraints)) {
      const Constraint::Word& word = *each;
      if (word.is_literal && syntax_.is_character_level) {
        throw InputError(Code::Syntax, word.span,
                         "this grammar has no tokens, so a place cannot be a literal",
                         "give the text a rule of its own, and name that");
      }
      symbols.push_back(
          {.kind = word.is_literal ? Kind::Literal : Kind::Name, .span = word.span, .text = word.text});
    }
    return symbols;
  }

  /// A misspelt name would change nothing, and the user would trust a run on the wrong grammar.
  void check_names() const {
    Gone known = symbols_of(syntax_);
    std::ranges::for_each(syntax_.rules, [&](const Rule& rule) { known.names.insert(rule.name); });
    std::ranges::for_each(syntax_.lexical.rules,
                          [&](const TokenRule& rule) { known.names.insert(rule.name); });
    for (const TokenDeclaration& token : syntax_.tokens) {
      known.names.insert(token.name);
      known.literals.insert(token.literal.value_or(""));
    }
    const auto require = [&](const Expression& symbol) {
      if (!known.has(symbol)) {
        const auto near = nearest_name(symbol.text, std::vector(known.names.begin(), known.names.end()));
        throw InputError(Code::UndefinedName, symbol.span,
                         fmt::format("the grammar has no {}", ticked(symbol.span.text())),
                         near ? fmt::format("did you mean {}?", ticked(*near)) : "");
      }
    };
    const Syntax& definitions = overlay_.definitions;
    const Names used = symbols_of(definitions).names;
    const auto define = [&](const std::string& name, const Span& span) {
      used.contains(name) ? void(known.names.insert(name))
                          : require({.kind = Kind::Name, .span = span, .text = name});
    };
    std::ranges::for_each(definitions.rules, [&](const Rule& rule) { define(rule.name, rule.span); });
    std::ranges::for_each(definitions.tokens,
                          [&](const TokenDeclaration& token) { define(token.name, token.span); });
    for (const TokenRule& rule : definitions.lexical.rules) {
      if (rule.action != TokenRule::Action::Skip) {
        define(rule.name, rule.span);
      }
    }
    walk_rules(definitions.rules, [&](const Expression& part) {
      if (part.kind == Kind::Name) {
        require(part);
      } else if (part.kind == Kind::Characters && !syntax_.is_character_level) {
        throw InputError(Code::Syntax, part.span, "this grammar has tokens, so a rule cannot hold a class",
                         "define a token for it: `%token NAME /[a-z]/`");
      }
    });
    for (const Overlay::Removal& removal : overlay_.removals) {
      std::ranges::for_each(removal.symbols, require);
    }
    std::ranges::for_each(symbols_in_constraints(), require);
  }

  /// That of the old alternative with the same symbols; or else that of its last token, as in Bison.
  void give_precedence(Alternative& alternative, const std::string& name) const {
    const std::vector<std::string> leaves = leaves_of(alternative.body);
    for (const std::string& leaf : leaves) {
      for (const TokenDeclaration& token : syntax_.tokens) {
        alternative.precedence =
            token.name == leaf || token.literal == leaf ? token.precedence : alternative.precedence;
      }
    }
    for (const Rule& rule : syntax_.rules) {
      for (const Alternative& old : rule.alternatives) {
        if (rule.name == name && leaves_of(old.body) == leaves) {
          alternative = {alternative.body, old.precedence, old.glr, old.expected, old.has_default_precedence};
        }
      }
    }
  }

  /// A rule keeps its place, since the first one is the start.
  void define_rules() {
    std::vector<Rule> rules = overlay_.definitions.rules;
    for (Rule& rule : rules) {
      if (std::ranges::any_of(syntax_.lexical.rules,
                              [&](const TokenRule& token) { return defines(token, rule.name); })) {
        throw InputError(Code::Syntax, rule.span, fmt::format("{} is a token", ticked(rule.name)),
                         fmt::format("write `%token {} /pattern/`", rule.name));
      }
      std::ranges::for_each(rule.alternatives, [&](Alternative& each) { give_precedence(each, rule.name); });
    }
    Names replaced;
    for (Rule& rule : rules) {
      const auto place = std::ranges::find(syntax_.rules, rule.name, &Rule::name) - syntax_.rules.begin();
      if (replaced.insert(rule.name).second) {
        std::erase_if(syntax_.rules, [&](const Rule& old) { return old.name == rule.name; });
      }
      syntax_.rules.insert(syntax_.rules.begin() + place, std::move(rule));
    }
  }

  /// A token keeps its rank, its modes and its action.
  void define_tokens() {
    const Syntax& definitions = overlay_.definitions;
    std::vector<TokenRule>& rules = syntax_.lexical.rules;
    for (const TokenRule& rule : definitions.lexical.rules) {
      if (syntax_.is_character_level || std::ranges::count(syntax_.rules, rule.name, &Rule::name) > 0) {
        throw InputError(
            Code::Syntax, rule.span,
            syntax_.is_character_level ? "this grammar has no tokens" : ticked(rule.name) + " is a rule",
            "write `name ::= …`");
      }
      const auto is_old = [&](const TokenRule& old) {
        return rule.action != TokenRule::Action::Skip && defines(old, rule.name);
      };
      syntax_.lexical.program.reset();
      if (const auto first = std::ranges::find_if(rules, is_old); first == rules.end()) {
        rules.push_back(rule);
      } else {
        first->pattern = rule.pattern;
        first->span = rule.span;
        rules.erase(std::remove_if(first + 1, rules.end(), is_old), rules.end());
      }
    }
    for (const TokenDeclaration& token : definitions.tokens) {
      if (std::ranges::count(syntax_.tokens, token.name, &TokenDeclaration::name) > 0 ||
          std::ranges::any_of(rules, [&](const TokenRule& old) { return defines(old, token.name); })) {
        throw InputError(Code::Syntax, token.span, "a token is replaced with a pattern",
                         "write `%token NAME /pattern/`");
      }
      syntax_.tokens.push_back(token);
    }
    syntax_.lexical.skips_white_space =
        syntax_.lexical.skips_white_space && definitions.lexical.skips_white_space;
  }

  /// With the other spelling of each token that has both a name and a literal.
  [[nodiscard]] Gone gone_by(const Overlay::Removal& removal) const {
    Gone gone;
    for (const Expression& symbol : removal.symbols) {
      (symbol.kind == Kind::Name ? gone.names : gone.literals).insert(symbol.text);
    }
    const auto join = [&](const std::string& name, const std::string& literal) {
      if (!name.empty() && (gone.names.contains(name) || gone.literals.contains(literal))) {
        gone.names.insert(name);
        gone.literals.insert(literal);
      }
    };
    for (const TokenDeclaration& token : syntax_.tokens) {
      token.literal ? join(token.name, *token.literal) : void();
    }
    return gone;
  }

  void remove(const Overlay::Removal& removal) {
    Gone gone = gone_by(removal);
    if (removal.from) {
      bool has_changed = false;
      for (Rule& rule : syntax_.rules) {
        if (rule.name == removal.from->text) {
          walk_rule(rule, [&](const Expression& part) { has_changed = has_changed || gone.has(part); });
          prune(rule, gone);
        }
      }
      if (!has_changed) {
        throw InputError(Code::UndefinedName, removal.from->span,
                         fmt::format("no rule {} uses {}", ticked(removal.from->text),
                                     ticked(removal.symbols.front().span.text())));
      }
      gone = {};
    }
    std::size_t known = 0;
    do {
      known = gone.names.size();
      std::ranges::for_each(syntax_.rules, [&](Rule& rule) { prune(rule, gone); });
      remove_tokens(gone);
      add_emptied(gone);
    } while (gone.names.size() > known);
    std::erase_if(syntax_.rules, [&](const Rule& rule) {
      return rule.alternatives.empty() || gone.names.contains(rule.name);
    });
  }

  /// The rules of which no alternative is left.
  void add_emptied(Gone& gone) const {
    std::map<std::string, std::size_t> alternatives;
    for (const Rule& rule : syntax_.rules) {
      alternatives[rule.name] += rule.alternatives.size();
    }
    for (const auto& [name, count] : alternatives) {
      if (count == 0) {
        gone.names.insert(name);
      }
    }
  }

  /// A token that is gone is no longer scanned, so a keyword becomes a name.
  void remove_tokens(Gone& gone) {
    std::erase_if(syntax_.tokens, [&](const TokenDeclaration& token) {
      return gone.names.contains(token.name) || (token.literal && gone.literals.contains(*token.literal));
    });
    Names lost;
    for (TokenRule& rule : std::exchange(syntax_.lexical.rules, {})) {
      const bool is_named = gone.names.contains(rule.name) ||
                            (rule.emits.is_literal ? gone.literals : gone.names).contains(rule.emits.text);
      if (!is_named && prune(rule.pattern, {gone.names})) {
        syntax_.lexical.rules.push_back(std::move(rule));
      } else {
        lost.insert(rule.name);
        syntax_.lexical.program.reset();
      }
    }
    for (const std::string& name : lost) {
      if (!name.empty() && std::ranges::count(syntax_.lexical.rules, name, &TokenRule::name) == 0) {
        gone.names.insert(name);
      }
    }
  }

  const Overlay& overlay_;
  Syntax& syntax_;
};

}  // namespace

void apply_overlay(const Overlay& overlay, const std::vector<std::string>& more_starts, Syntax& syntax) {
  OverlayApplier(overlay, syntax).run(more_starts);
}

}  // namespace gramprobe
