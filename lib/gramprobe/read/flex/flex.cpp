#include "gramprobe/read/flex/flex.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/flex/file.hpp"
#include "gramprobe/read/flex/unfollowed.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;
using Action = TokenRule::Action;
using ModeChange = TokenRule::ModeChange;

/// Bison's name for a token that no rule can use.
constexpr std::string_view kInvalidToken = "YYUNDEF";

/// What a pattern can match, by length.
struct Matches {
  bool nothing = false;  ///< The empty text.
  CharSet single{};
  bool longer = false;
};

Matches followed_by(const Matches& first, const Matches& second) {
  Matches both{.nothing = first.nothing && second.nothing,
               .single = second.nothing ? first.single : CharSet(),
               .longer = first.longer || second.longer || (!first.single.empty() && !second.single.empty())};
  both.single.add(first.nothing ? second.single : CharSet());
  return both;
}

Matches matches_of(const Expression& pattern) {
  if (pattern.kind == Kind::Characters) {
    return {.single = pattern.characters};
  }
  if (pattern.kind == Kind::Literal) {
    const std::u32string text = to_code_points(pattern.text);
    return text.size() == 1 ? Matches{.single = CharSet(text.front())} : Matches{.longer = true};
  }
  if (pattern.kind == Kind::Repeat) {
    Matches once = matches_of(pattern.items.front());
    Matches all = pattern.least > 1 ? followed_by(once, once) : once;
    all.nothing = all.nothing || pattern.least == 0;
    all.longer = all.longer || pattern.most > 1;
    return all;
  }
  Matches all{.nothing = pattern.kind == Kind::Sequence};
  for (const Expression& item : pattern.items) {
    const Matches part = matches_of(item);
    if (pattern.kind == Kind::Sequence) {
      all = followed_by(all, part);
    } else {
      all.nothing = all.nothing || part.nothing;
      all.single.add(part.single);
      all.longer = all.longer || part.longer;
    }
  }
  return all;
}

/// The character that all matches begin with, if the pattern opens with a literal.
std::optional<char32_t> fixed_start(const Expression& pattern) {
  if (pattern.kind == Kind::Literal) {
    return to_code_points(pattern.text).front();
  }
  const bool opens_with_item =
      pattern.kind == Kind::Sequence || (pattern.kind == Kind::Repeat && pattern.least > 0);
  return opens_with_item && !pattern.items.empty() ? fixed_start(pattern.items.front()) : std::nullopt;
}

bool is_invalid(const TokenRule& rule) {
  return rule.action == Action::Emit && rule.emits.text == kInvalidToken;
}

/// The usual last rule, `. { yyerror(...); }`, says no more than that nothing matches.
void drop_needless_errors(std::vector<TokenRule>& rules) {
  std::map<std::string, CharSet> matched_later;
  std::vector<TokenRule> kept;
  std::ranges::reverse(rules);
  for (TokenRule& rule : rules) {
    const Matches matches = matches_of(rule.pattern);
    const auto overrides = [&](const std::string& mode) {
      return !matched_later[mode].intersection(matches.single).empty();
    };
    if (!is_invalid(rule) || matches.longer || rule.followed_by ||
        std::ranges::any_of(rule.modes, overrides)) {
      for (const std::string& mode : rule.modes) {
        matched_later[mode].add(matches.single);
      }
      kept.push_back(std::move(rule));
    }
  }
  std::ranges::reverse(kept);
  rules = std::move(kept);
}

/// Flex's default rule copies a character that nothing matches to the output, and goes on.
void skip_unmatched(const FlexFile& file, std::vector<TokenRule>& rules) {
  std::map<std::string, CharSet> matched;
  for (const TokenRule& rule : rules) {
    const CharSet single =
        rule.needs_line_start || rule.followed_by ? CharSet() : matches_of(rule.pattern).single;
    for (const std::string& mode : rule.modes) {
      matched[mode].add(single);
    }
  }
  for (const std::string& mode : file.modes) {
    if (CharSet rest = matched[mode].complement().without(CharSet(0xD800, 0xDFFF)); !rest.empty()) {
      TokenRule& skip = rules.emplace_back();
      skip.pattern = make_characters(std::move(rest), {});
      skip.action = Action::Skip;
      skip.modes.push_back(mode);
    }
  }
}

/// A start condition that is left only by returning a token, and returns one only on leaving, collects that
/// token piece by piece, as is usual for strings. Its pieces are then part of the token, and not skipped
/// text.
void join_pieces(std::vector<TokenRule>& rules) {
  std::set<std::string> returning;
  std::set<std::string> irregular{""};
  for (const TokenRule& rule : rules) {
    const bool emits = rule.action == Action::Emit;
    if (emits == rule.mode_changes.empty() && !is_invalid(rule)) {
      irregular.insert(rule.modes.begin(), rule.modes.end());
    } else if (emits && !is_invalid(rule)) {
      returning.insert(rule.modes.begin(), rule.modes.end());
    }
  }
  const auto collects = [&](const std::string& mode) {
    return returning.contains(mode) && !irregular.contains(mode);
  };
  for (TokenRule& rule : rules) {
    if (rule.action == Action::Skip &&
        (rule.mode_changes.empty() ? std::ranges::all_of(rule.modes, collects)
                                   : collects(rule.mode_changes.back().mode))) {
      rule.action = Action::More;
    }
  }
}

/// A token that no rule returns would be spelled as its name. That is the best guess for a keyword from a
/// table, but a token that only lends its precedence must not take a word from the identifiers.
/// Returns the names of the tokens that are guessed.
std::string settle_unreturned(Syntax& syntax, std::vector<TokenRule>& rules, Diagnostics& diagnostics) {
  using Key = std::pair<std::string, bool>;
  std::set<Key> returned;
  std::set<Key> used;
  for (const TokenRule& rule : rules) {
    returned.emplace(rule.emits.text, rule.emits.is_literal);
  }
  walk_rules(syntax.rules,
             [&](const Expression& node) { used.emplace(node.text, node.kind == Kind::Literal); });
  std::vector<std::string> guessed;
  Span first_guessed;
  for (const TokenDeclaration& token : syntax.tokens) {
    const auto is_among = [&](const std::set<Key>& keys) {
      return (!token.name.empty() && keys.contains({token.name, false})) ||
             (token.literal && keys.contains({*token.literal, true}));
    };
    if (token.is_error || is_among(returned)) {
      continue;
    }
    if (is_among(used)) {
      first_guessed = guessed.empty() ? token.span : first_guessed;
      guessed.push_back(ticked(token.name.empty() ? token.literal_spelling : token.name));
    } else {
      TokenRule& never = rules.emplace_back();
      never.pattern = make_characters({}, {});
      never.emits = {.text = token.name.empty() ? token.literal.value_or("") : token.name,
                     .is_literal = token.name.empty()};
    }
  }
  if (!guessed.empty()) {
    diagnostics.push_back(diagnose(Code::TokenNotReturned, first_guessed,
                                   "no rule of the scanner was seen to return " + listed(guessed, "or"),
                                   "such a token is spelled as its alias, or else as its name"));
    syntax.assumptions.push_back(
        {Assumption::About::Text,
         "each token that no rule was seen to return is spelled as its alias or name", first_guessed});
  }
  std::ranges::sort(guessed);
  return joined(guessed, " ");
}

class FlexTranslator {
 public:
  FlexTranslator(const FlexFile& file, const Syntax& syntax, Diagnostics& diagnostics, FlexNames names)
      : file_(file), diagnostics_(diagnostics), actions_(with_tokens(std::move(names), syntax)) {
    for (const Span& code : file.code) {
      actions_.learn(code);
    }
    const auto add_character = [&](const std::string& text) {
      if (const std::u32string characters = to_code_points(text); characters.size() == 1) {
        character_tokens_.add(CharSet(characters.front()));
      }
    };
    for (const TokenDeclaration& token : syntax.tokens) {
      add_character(token.literal.value_or(""));
    }
    walk_rules(syntax.rules,
               [&](const Expression& node) { add_character(node.kind == Kind::Literal ? node.text : ""); });
  }

  [[nodiscard]] const FlexActions& actions() const { return actions_; }

  std::vector<TokenRule> translate() {
    for (const FlexRule& rule : file_.rules) {
      translate(rule);
    }
    return std::move(rules_);
  }

 private:
  static FlexNames with_tokens(FlexNames names, const Syntax& syntax) {
    for (const TokenDeclaration& token : syntax.tokens) {
      names.tokens.insert(token.name);
    }
    walk_rules(syntax.rules, [&](const Expression& node) {
      names.tokens.insert(node.kind == Kind::Name ? node.text : "");
    });
    for (const Rule& rule : syntax.rules) {
      names.tokens.erase(rule.name);
    }
    names.tokens.erase("");
    names.tokens.erase("error");
    return names;
  }

  void translate(const FlexRule& written) {
    FlexAction action = actions_.understand(written.action);
    TokenRule rule;
    rule.span = written.span;
    rule.pattern = written.pattern.expression;
    rule.modes = written.modes;
    rule.mode_changes = known_changes(action);
    rule.needs_line_start = written.pattern.starts_line;
    rule.followed_by = written.pattern.context;
    add_for(std::move(rule), action);
    if (!action.doubts.empty()) {
      action.doubts.erase(std::unique(action.doubts.begin(), action.doubts.end()), action.doubts.end());
      diagnostics_.push_back(diagnose(Code::FlexApproximated, written.span,
                                      "this rule is not read exactly: " + joined(action.doubts, "; ")));
    }
  }

  std::vector<ModeChange> known_changes(FlexAction& action) const {
    for (ModeChange& change : action.mode_changes) {
      if (std::ranges::count(file_.modes, change.mode) == 0) {
        if (change.mode != "INITIAL" && change.mode != "0") {
          action.doubts.push_back(ticked(change.mode) + " is no start condition, and `INITIAL` is taken");
        }
        change.mode.clear();
      }
    }
    return action.mode_changes;
  }

  void add_for(TokenRule rule, FlexAction& action) {
    switch (action.result.kind) {
      case FlexResult::Kind::Nothing:
        rule.action = action.keeps_text ? Action::More : Action::Skip;
        rules_.push_back(std::move(rule));
        break;
      case FlexResult::Kind::Token:
        add_emitting(std::move(rule), {.text = action.result.text});
        break;
      case FlexResult::Kind::Character:
        add_emitting(std::move(rule),
                     token_for(action.result.text.empty() ? 0 : to_code_points(action.result.text).front()));
        break;
      case FlexResult::Kind::FirstCharacter:
        add_for_each_character(std::move(rule), action);
        break;
      case FlexResult::Kind::End:
        // Whatever follows is never scanned, so the match takes it along.
        rule.action = Action::Skip;
        rule.pattern = make_sequence(
            {rule.pattern, make_repeat(make_characters(CharSet::any(), rule.span), 0, kUnbounded, rule.span)},
            rule.span);
        rules_.push_back(std::move(rule));
        break;
      case FlexResult::Kind::Error:
        add_emitting(std::move(rule), {.text = std::string(kInvalidToken)});
        break;
    }
  }

  [[nodiscard]] TokenReference token_for(char32_t character) const {
    if (!character_tokens_.contains(character)) {
      return {.text = std::string(kInvalidToken)};
    }
    TokenReference token{.is_literal = true};
    append_utf8(character, token.text);
    return token;
  }

  void add_emitting(TokenRule rule, TokenReference token) {
    rule.emits = std::move(token);
    rules_.push_back(std::move(rule));
  }

  void add_for_each_character(TokenRule rule, FlexAction& action) {
    if (const auto start = fixed_start(rule.pattern)) {
      add_emitting(std::move(rule), token_for(*start));
      return;
    }
    const Matches matches = matches_of(rule.pattern);
    if (matches.longer) {
      action.doubts.emplace_back("it returns its first character, so only matches of one character are kept");
    }
    const CharSet known = matches.single.intersection(character_tokens_);
    for (const CharSet::Range& range : known.ranges()) {
      for (char32_t character = range.first; character <= range.last; ++character) {
        const TokenReference token = token_for(character);
        rule.pattern = {.kind = Kind::Literal, .span = rule.span, .text = token.text};
        add_emitting(rule, token);
      }
    }
    rule.pattern = make_characters(matches.single.without(known), rule.span);
    add_emitting(std::move(rule), {.text = std::string(kInvalidToken)});
  }

  const FlexFile& file_;
  Diagnostics& diagnostics_;
  FlexActions actions_;
  CharSet character_tokens_;
  std::vector<TokenRule> rules_;
};

}  // namespace

void read_flex(const SourcePtr& source, Syntax& syntax, Diagnostics& diagnostics, FlexNames names) {
  const FlexFile file = read_flex_file(source, diagnostics);
  if (has_errors(diagnostics)) {
    return;
  }
  FlexTranslator translator(file, syntax, diagnostics, std::move(names));
  std::vector<TokenRule> rules = translator.translate();
  if (const auto doubt = std::ranges::find(diagnostics, Code::FlexApproximated, &Diagnostic::code);
      doubt != diagnostics.end()) {
    syntax.assumptions.push_back({Assumption::About::Text,
                                  "each scanner rule that is not read exactly does what its warning says",
                                  doubt->place()});
  }
  std::ranges::move(assumptions_about_other_code(file, translator.actions(), syntax.rules),
                    std::back_inserter(syntax.assumptions));
  if (file.echoes_unmatched) {
    skip_unmatched(file, rules);
  }
  drop_needless_errors(rules);
  join_pieces(rules);
  // A token that is guessed may come from a table of keywords elsewhere, which is a part of the scanner too.
  const std::string guessed = settle_unreturned(syntax, rules, diagnostics);
  syntax.lexical = {.rules = std::move(rules),
                    .skips_white_space = false,
                    .program = digest_of(fmt::format(
                        "{} {}", static_cast<std::uint64_t>(digest_of_scanner(source, file)), guessed))};
}

}  // namespace gramprobe
