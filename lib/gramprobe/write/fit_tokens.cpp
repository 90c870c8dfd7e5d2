#include <algorithm>
#include <unordered_map>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/lex/patterns/look_around.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/write/fitting.hpp"
#include "gramprobe/write/rule_writer.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;
using TerminalKind = TerminalInfo::Kind;
using Action = TokenRule::Action;

Expression literal_for(const std::string& text) {
  return {.kind = Kind::Literal, .text = text};
}

Expression literal_for(char32_t character) {
  std::string text;
  append_utf8(character, text);
  return literal_for(text);
}

bool is_in_first_mode(const TokenRule& rule) {
  return rule.modes.empty() || std::ranges::count(rule.modes, "") > 0;
}

/// What the source says of one terminal.
struct TokenFacts {
  std::string name{};  ///< Empty for a bare literal.
  bool is_used = false;
  bool has_pattern = false;  ///< It matches other text than its own.
};

class TokenFitter {
 public:
  explicit TokenFitter(Fitting& fitting)
      : fitting_(fitting),
        grammar_(fitting.grammar),
        facts_(grammar_.terminals().size()),
        spellings_(facts_.size()) {
    gather_facts();
  }

  TerminalSpellings run() && {
    for (const Terminal terminal : IdRange<Terminal>(kEndOfInput.next(), Terminal(facts_.size()))) {
      spellings_[terminal] = fitting_.target.is_yacc ? for_bison(terminal) : with_patterns(terminal);
    }
    if (fitting_.target.is_yacc) {
      lose_scanner();
    } else if (!fitting_.target.is_ebnf() || !grammar_.is_character_level()) {
      add_token_rules();
      fit_patterns(fitting_);
    }
    return std::move(spellings_);
  }

 private:
  [[nodiscard]] std::optional<Terminal> terminal_named(const std::string& name) const {
    const std::optional<Symbol> symbol = grammar_.find(name);
    return symbol && symbol->is_terminal() ? std::optional(symbol->terminal()) : std::nullopt;
  }

  [[nodiscard]] std::optional<Terminal> emitted_by(const TokenRule& rule) const {
    if (rule.action != Action::Emit) {
      return std::nullopt;
    }
    if (!rule.emits.is_literal) {
      return terminal_named(rule.emits.text.empty() ? rule.name : rule.emits.text);
    }
    const auto found = literals_.find(rule.emits.text);
    return found == literals_.end() ? std::nullopt : std::optional(found->second);
  }

  void gather_facts() {
    for (const Terminal terminal : grammar_.terminals()) {
      const TerminalInfo& info = grammar_.info(terminal);
      if (info.kind == TerminalKind::Literal) {
        literals_.emplace(info.text, terminal);
      } else if (info.kind == TerminalKind::Named) {
        facts_[terminal].name = info.name;
      }
    }
    for (const Item item : grammar_.items()) {
      if (const Symbol symbol = grammar_.symbol_at(item); symbol.is_terminal()) {
        facts_[symbol.terminal()].is_used = true;
      }
    }
    for (const TokenDeclaration& token : fitting_.source.tokens) {
      if (const std::optional<Terminal> terminal = terminal_named(token.name)) {
        facts_[*terminal].name = token.name;
      }
    }
    for (const TokenRule& rule : fitting_.source.lexical.rules) {
      if (const std::optional<Terminal> terminal = emitted_by(rule); terminal && is_in_first_mode(rule)) {
        const TerminalInfo& info = grammar_.info(*terminal);
        const bool is_own_text = info.kind == TerminalKind::Literal && rule.pattern.kind == Kind::Literal &&
                                 rule.pattern.text == info.text && !rule.pattern.ignores_case;
        facts_[*terminal].has_pattern = facts_[*terminal].has_pattern || !is_own_text;
      }
    }
    for (const TokenFacts& facts : facts_) {
      fitting_.names.reserve(facts.name);
    }
  }

  std::string name_for(Terminal terminal) {
    const TerminalInfo& info = grammar_.info(terminal);
    const std::string& name = facts_[terminal].name;
    if (fitting_.names.is_valid(name) || !plain_name(name).empty()) {
      return fitting_.names.take_reserved(name);
    }
    return fitting_.names.take(info.characters.size() > 1 ? "CHARS" : token_name_for(info.text));
  }

  Expression for_bison(Terminal terminal) {
    const TerminalInfo& info = grammar_.info(terminal);
    if (info.kind == TerminalKind::Characters) {
      return characters_for_bison(terminal);
    }
    const bool is_yacc = grammar_.precedence_style() == PrecedenceStyle::Yacc;
    TokenDeclaration token{.precedence = is_yacc ? info.precedence : std::nullopt};
    const bool can_quote = info.text.find('\0') == std::string::npos;
    const bool is_literal = info.kind == TerminalKind::Literal && can_quote;
    if (info.kind == TerminalKind::Error) {
      token.name = "error";
      token.is_error = true;
    } else if (is_literal && info.text.size() == 1 && facts_[terminal].name.empty()) {
      token.literal = info.text;
    } else {
      token.name = name_for(terminal);
      // A token that is spelled as its name keeps that spelling when it is renamed.
      if (is_literal || (can_quote && token.name != info.text && !facts_[terminal].has_pattern &&
                         !literals_.contains(info.text))) {
        token.literal = info.text;
        token.literal_spelling = c_quoted(info.text, '"');
      }
    }
    fitting_.result.tokens.push_back(token);
    if (!token.literal || info.name == facts_[terminal].name) {
      return make_name(token.name, {});
    }
    return {.kind = Kind::Literal, .text = info.text, .spelling = token.literal_spelling};
  }

  Expression characters_for_bison(Terminal terminal) {
    const CharSet& characters = grammar_.info(terminal).characters;
    const CharSet quotable = characters.intersection(CharSet(1, 0x7F));
    std::vector<Expression> choices;
    for (const CharSet::Range& range : quotable.ranges()) {
      for (char32_t character = range.first; character <= range.last; ++character) {
        choices.push_back(literal_for(character));
      }
    }
    if (const CharSet rest = characters.without(quotable); !rest.empty()) {
      const std::string first = token_name_for(literal_for(rest.ranges().front().first).text);
      fitting_.result.tokens.push_back(
          {.name = fitting_.names.take(first + (rest.size() > 1 ? "_ETC" : ""))});
      choices.push_back(make_name(fitting_.result.tokens.back().name, {}));
      fitting_.lose(grammar_.info(terminal).span, "characters beyond ASCII",
                    "each set of them is a token, named after its first character");
    }
    return make_choice(std::move(choices), {});
  }

  void lose_scanner() {
    const std::vector<TokenRule>& rules = fitting_.source.lexical.rules;
    const auto& terminals = grammar_.parts().terminals;
    if (grammar_.is_character_level()) {
      fitting_.lose({}, "a grammar without a scanner",
                    "the scanner must return each character, white space too");
    } else if (!rules.empty() || std::ranges::any_of(terminals, &TerminalInfo::ignores_case)) {
      fitting_.lose(rules.empty() ? Span() : rules.front().span, "token patterns",
                    "the tokens are only declared, and need a scanner");
    }
  }

  /// For the notations that can define a token by a pattern.
  Expression with_patterns(Terminal terminal) {
    const TerminalInfo& info = grammar_.info(terminal);
    const TokenFacts& facts = facts_[terminal];
    const bool is_w3c = fitting_.target.is_ebnf();
    const bool is_set = info.characters.size() > 1;
    const bool can_quote = !is_set && !info.ignores_case && (!is_w3c || is_w3c_literal(info.text));
    if (is_w3c && grammar_.is_character_level()) {
      return can_quote ? literal_for(info.text) : make_characters(info.characters, {});
    }
    if (info.kind == TerminalKind::Error ||
        (!facts.is_used && info.kind == TerminalKind::Named && !facts.has_pattern)) {
      return {};
    }
    const bool is_literal = info.kind != TerminalKind::Named && can_quote && !facts.has_pattern;
    if (is_literal && (is_w3c || (facts.is_used && facts.name.empty()))) {
      return literal_for(info.text);
    }
    const std::string name = name_for(terminal);
    if (is_literal) {
      fitting_.result.tokens.push_back({.name = name, .literal = info.text});
      return info.name == facts.name ? make_name(name, {}) : literal_for(info.text);
    }
    if (facts.has_pattern) {
      return make_name(name, {});
    }
    if (!is_w3c && info.kind == TerminalKind::Named && name == info.text) {
      fitting_.result.tokens.push_back({.name = name});
    } else {
      Expression pattern = is_set ? make_characters(info.characters, {}) : literal_for(info.text);
      pattern.ignores_case = info.ignores_case;
      fitting_.result.lexical.rules.push_back({.pattern = std::move(pattern), .emits = {.text = name}});
    }
    return make_name(name, {});
  }

  /// They come after the rules made for tokens without a pattern, which the scanner also prefers.
  void add_token_rules() {
    if (fitting_.source.lexical.indentation) {
      fitting_.lose({}, "the tokens that indentation makes", "they are spelled as their names");
    }
    for (const TokenRule& rule : fitting_.source.lexical.rules) {
      if (rule.action == Action::Fragment ||
          (rule.pattern.kind == Kind::Characters && rule.pattern.characters.empty())) {
        continue;
      }
      note_losses(rule);
      const std::optional<Terminal> terminal = emitted_by(rule);
      const bool is_kept = rule.action == Action::Skip || (terminal && facts_[*terminal].has_pattern);
      if (is_kept && is_in_first_mode(rule)) {
        fitting_.result.lexical.rules.push_back(
            {.name = rule.name,
             .span = rule.span,
             .pattern = rule.pattern,
             .action = rule.action,
             .emits = {.text = terminal ? spellings_[*terminal].text : ""}});
      }
    }
    fitting_.result.lexical.skips_white_space =
        fitting_.source.lexical.skips_white_space && !grammar_.is_character_level();
  }

  void note_losses(const TokenRule& rule) {
    if (!rule.mode_changes.empty() || rule.action == Action::More) {
      fitting_.lose(rule.span, "scanner modes", "only the rules of the first mode are kept");
    }
    if (rule.pattern.is_guarded) {
      fitting_.lose(rule.span, "a choice that the scanner's code makes", "the first outcome is kept");
    }
    if (rule.needs_line_start || rule.followed_by || rule.cut || looks_around(rule.pattern)) {
      fitting_.lose(rule.span, "the context of a token", "it matches anywhere");
    }
    const std::optional<Terminal> terminal = emitted_by(rule);
    if (fitting_.target.is_ebnf() && terminal && !facts_[*terminal].is_used) {
      fitting_.lose(rule.span, "a token that no rule uses", "its text may now scan as other tokens");
    }
  }

  Fitting& fitting_;
  const Grammar& grammar_;
  IdVector<Terminal, TokenFacts> facts_;
  TerminalSpellings spellings_;
  std::unordered_map<std::string, Terminal> literals_;
};

}  // namespace

TerminalSpellings fit_tokens(Fitting& fitting) {
  return TokenFitter(fitting).run();
}

}  // namespace gramprobe
