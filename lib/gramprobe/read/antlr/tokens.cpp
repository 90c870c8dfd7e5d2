#include "gramprobe/read/antlr/tokens.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/read/antlr/pieces.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/code.hpp"

namespace gramprobe::antlr {
namespace {

using Kind = Expression::Kind;
using Action = TokenRule::Action;

constexpr std::string_view kDefaultMode = "DEFAULT_MODE";

Expression pattern_of(const WrittenRule& rule) {
  std::vector<Expression> bodies;
  for (const WrittenAlternative& alternative : rule.alternatives) {
    bodies.push_back(alternative.body);
  }
  const Span span = bodies.front().span.through(bodies.back().span);
  return make_choice(std::move(bodies), span);
}

/// One that does more than call commands.
bool is_other_action(const Span& code) {
  return code.text().starts_with('{') && commands_in_action(code).empty();
}

/// Most actions only count or set a text. These words reach the input, or a method of a `superClass`.
bool may_steer(const Span& action) {
  constexpr std::array<std::string_view, 6> kWords{"this", "self", "_input", "InputStream", "emit", "Emit"};
  const std::vector<std::string_view> words = code_tokens(action);
  return std::ranges::find_first_of(words, kWords) != words.end();
}

/// Code between two bodies is the earlier one's, unless a `|` stands before it.
std::size_t alternative_at(const WrittenRule& rule, const Span& code) {
  std::size_t index = 0;
  for (; index + 1 < rule.alternatives.size(); ++index) {
    const std::size_t end = rule.alternatives[index].body.span.end();
    if (code.begin() < end ||
        code.source()->text().substr(end, code.begin() - end).find('|') == std::string_view::npos) {
      break;
    }
  }
  return index;
}

class TokenMaker {
 public:
  TokenMaker(const GrammarFile& file, Syntax& syntax, Diagnostics& diagnostics)
      : file_(file), syntax_(syntax), diagnostics_(diagnostics) {
    walk_rules(std::as_const(syntax.rules), [&](const Expression& node) {
      if ((node.kind == Kind::Literal && used_literals_.insert(node.text).second) ||
          (node.kind == Kind::Name && is_token_name(node.text) && used_names_.insert(node.text).second)) {
        first_uses_.push_back(&node);
      }
    });
    for (const WrittenRule& rule : file.lexer_rules) {
      lexer_rules_.emplace(rule.name.text(), &rule);
    }
    for (const Span& token : file.tokens) {
      listed_tokens_.insert(token.text());
    }
  }

  void run() {
    std::vector<TokenRule> written;
    for (const WrittenRule& rule : file_.lexer_rules) {
      add_written(rule, written);
    }
    choose_aliases(written);
    for (const Expression* use : first_uses_) {
      if (use->kind == Kind::Literal && !aliases_.contains(use->text)) {
        add_literal(*use);
      }
    }
    for (const TokenRule& rule : written) {
      declare(rule);
    }
    std::ranges::move(written, std::back_inserter(syntax_.lexical.rules));
    for (const Expression* use : first_uses_) {
      if (use->kind == Kind::Name && !declared_.contains(use->text)) {
        add_undefined(*use);
      } else {
        check_that_parser_sees(*use);
      }
    }
    syntax_.lexical.skips_white_space = false;
  }

 private:
  void add_written(const WrittenRule& written, std::vector<TokenRule>& rules) {
    const std::string name(written.name.text());
    TokenRule rule{.name = name, .span = written.name, .pattern = pattern_of(written), .emits = {name}};
    check_references(rule.pattern);
    rule.modes = {written.mode == kDefaultMode ? "" : written.mode};
    const auto has_commands = [](const WrittenAlternative& each) { return !each.commands.empty(); };
    const bool is_split =
        written.alternatives.size() > 1 &&
        (std::ranges::any_of(written.alternatives, has_commands) || !written.predicates.empty());
    if (written.is_fragment || is_split) {
      rules.push_back({.name = name, .span = rule.span, .pattern = rule.pattern, .action = Action::Fragment});
    }
    // Commands belong to an alternative, so alternatives that have them become rules of their own.
    const std::size_t count = is_split ? written.alternatives.size() : 1;
    for (std::size_t index = 0; index < count && !written.is_fragment; ++index) {
      const WrittenAlternative& alternative = written.alternatives[index];
      if (is_split) {
        rule.pattern = alternative.body;
      }
      const auto is_here = [&](const Span& code) {
        return count == 1 || alternative_at(written, code) == index;
      };
      const auto is_unfollowed = [&](const Span& code) {
        return is_here(code) && is_other_action(code) && may_steer(code);
      };
      rule.doubt = std::ranges::any_of(written.layout.code, is_unfollowed)
                       ? "its action is taken to change no token"
                       : "";
      add_outcomes(rule, alternative.commands, possible_commands(written, is_here),
                   std::ranges::any_of(written.predicates, is_here), rules);
    }
  }

  /// A rule for each command that its code may call, and then the rule as it is written.
  void add_outcomes(TokenRule rule, const Commands& commands, const Commands& possible, bool has_predicate,
                    std::vector<TokenRule>& rules) {
    rule.doubt = has_predicate ? "a predicate decides whether it matches" : rule.doubt;
    rule.doubt = possible.empty()
                     ? rule.doubt
                     : fmt::format("code decides whether to call {}", ticked(possible.front().name));
    for (std::size_t index = 0; index <= possible.size(); ++index) {
      Commands all = commands;
      if (index < possible.size()) {
        all.push_back(possible[index]);
      }
      TokenRule& outcome = rules.emplace_back(rule);
      outcome.pattern.is_guarded = has_predicate || index < possible.size();
      apply_commands(all, outcome);
      resolve_modes(outcome, all);
    }
  }

  /// Those that stand among other code in an action, and name a mode or a token that exists.
  template <class Predicate>
  [[nodiscard]] Commands possible_commands(const WrittenRule& written, const Predicate& is_here) const {
    Commands possible;
    for (const Span& code : written.layout.code) {
      if (is_here(code) && is_other_action(code)) {
        std::ranges::copy_if(
            commands_among_code(code), std::back_inserter(possible), [&](const Command& each) {
              const std::string_view argument = each.argument.text();
              const bool is_known =
                  each.name == "type"
                      ? lexer_rules_.contains(argument) || listed_tokens_.contains(argument)
                      : argument == kDefaultMode || std::ranges::count(file_.modes, argument) > 0;
              return is_known || argument.empty() || each.name == "channel";
            });
      }
    }
    return possible;
  }

  void check_references(const Expression& pattern) {
    walk(pattern, [&](const Expression& node) {
      if (node.kind == Kind::Name && !lexer_rules_.contains(node.text)) {
        diagnostics_.push_back(
            diagnose(Severity::Error, Code::UndefinedName, node.span,
                     fmt::format("there is no lexer rule {}", ticked(node.text)),
                     is_token_name(node.text) ? "" : "a lexer rule cannot use a parser rule"));
      }
    });
  }

  /// A mode may be given by its number. One that is no mode's name is a constant in the user's code at best.
  void resolve_modes(TokenRule& rule, const Commands& commands) {
    for (TokenRule::ModeChange& change : rule.mode_changes) {
      std::size_t number = file_.modes.size() + 1;
      std::from_chars(change.mode.data(), change.mode.data() + change.mode.size(), number);
      if (change.mode == kDefaultMode || change.mode.empty() || number == 0) {
        change.mode.clear();
      } else if (number <= file_.modes.size()) {
        change.mode = file_.modes[number - 1];
      } else if (std::ranges::find(file_.modes, change.mode) == file_.modes.end()) {
        const auto command = std::ranges::find(commands, change.mode,
                                               [](const Command& each) { return each.argument.text(); });
        const std::optional<std::string> near = nearest_name(change.mode, file_.modes);
        diagnostics_.push_back(diagnose(Severity::Error, Code::UndefinedName, command->argument,
                                        fmt::format("there is no mode {}", ticked(change.mode)),
                                        near ? fmt::format("did you mean {}?", ticked(*near)) : ""));
      }
    }
  }

  /// `PLUS : '+';` makes `'+'` another name for `PLUS`. Of several such rules, the first that gives its own
  /// token. A rule that starts with a predicate is no such rule.
  void choose_aliases(const std::vector<TokenRule>& rules) {
    for (const bool must_emit_itself : {true, false}) {
      for (const TokenRule& rule : rules) {
        const bool emits_itself = rule.action == Action::Emit && rule.emits.text == rule.name;
        const std::vector<WrittenAlternative>& written = lexer_rules_.at(rule.name)->alternatives;
        if (rule.action != Action::Fragment && rule.pattern.kind == Kind::Literal && written.size() == 1 &&
            !written.front().body.is_guarded && (emits_itself || !must_emit_itself)) {
          aliases_.try_emplace(rule.pattern.text, rule.name);
        }
      }
    }
  }

  void add_literal(const Expression& use) {
    if (file_.kind == GrammarFile::Kind::Parser) {
      diagnostics_.push_back(
          diagnose(Code::UndefinedName, use.span,
                   fmt::format("the lexer has no rule for exactly {}, so one was added", use.spelling),
                   "ANTLR refuses this in a parser grammar; add a rule to the lexer"));
      diagnostics_.back().subject = use.spelling;
    }
    TokenRule rule{.name = use.spelling, .span = use.span, .pattern = use, .emits = {use.text, true}};
    rule.pattern.ignores_case = file_.ignores_case;
    rule.pattern.is_guarded = false;
    syntax_.lexical.rules.push_back(std::move(rule));
  }

  /// A token that is skipped exists only if the parser asks for it, so that `.` stands for real tokens alone.
  void declare(const TokenRule& rule) {
    if (rule.action == Action::Fragment) {
      return;
    }
    const auto alias = aliases_.find(rule.pattern.text);
    const bool is_alias =
        rule.pattern.kind == Kind::Literal && alias != aliases_.end() && alias->second == rule.name;
    const bool is_used =
        used_names_.contains(rule.name) || (is_alias && used_literals_.contains(alias->first));
    if (is_used || (rule.action == Action::Emit && rule.emits.text == rule.name)) {
      syntax_.tokens.push_back({.name = rule.name,
                                .literal = is_alias ? std::optional(rule.pattern.text) : std::nullopt,
                                .literal_spelling = is_alias ? rule.pattern.spelling : "",
                                .span = rule.span});
      declared_.insert(rule.name);
    }
    if (rule.action == Action::Emit) {
      declared_.insert(rule.emits.text);
      emitted_.insert(rule.emits.text);
    }
    actions_.try_emplace(rule.name, rule.action);
  }

  void check_that_parser_sees(const Expression& use) {
    const auto alias = aliases_.find(use.text);
    if (use.kind == Kind::Literal && alias == aliases_.end()) {
      return;
    }
    const std::string& name = use.kind == Kind::Literal ? alias->second : use.text;
    if (!emitted_.insert(name).second) {  // One warning serves for its name and its literal.
      return;
    }
    const Action action = actions_.at(name);
    const std::string_view fate = action == Action::Skip   ? "skipped or hidden"
                                  : action == Action::More ? "joined to the next token"
                                                           : "given another type";
    diagnostics_.push_back(diagnose(
        Code::HiddenToken, use.span, fmt::format("{} is {}, so the parser never sees it", ticked(name), fate),
        "remove it from the parser rules, or remove the command from its lexer rule"));
    diagnostics_.back().labels.push_back({.span = lexer_rules_.at(name)->name, .text = "its lexer rule"});
    diagnostics_.back().subject = name;
  }

  void add_undefined(const Expression& use) {
    if (!listed_tokens_.contains(use.text)) {
      const bool is_fragment = lexer_rules_.contains(use.text);
      diagnostics_.push_back(
          diagnose(Code::UndefinedName, use.span,
                   fmt::format("{} is {}, so the lexer never gives it", ticked(use.text),
                               is_fragment ? "a fragment" : "never defined"),
                   is_fragment ? "remove `fragment` from its rule" : advice_for(use.text)));
      diagnostics_.back().subject = use.text;
    }
    const bool is_spelled = file_.lexer_rules.empty();
    TokenRule& rule = syntax_.lexical.rules.emplace_back();
    rule.name = rule.emits.text = use.text;
    rule.pattern = is_spelled ? Expression{.kind = Kind::Literal, .text = use.text} : make_characters({}, {});
    rule.doubt = !is_spelled && listed_tokens_.contains(use.text) ? "only code makes it" : "";
  }

  std::string advice_for(const std::string& name) {
    constexpr std::size_t kMostSuggestions = 20;  // Each looks at every token.
    std::vector<std::string> names;
    if (++suggestions_ <= kMostSuggestions) {
      for (const TokenDeclaration& token : syntax_.tokens) {
        names.push_back(token.name);
      }
    }
    const std::optional<std::string> near = nearest_name(name, names);
    return near ? fmt::format("did you mean {}?", ticked(*near)) : "add a lexer rule for it";
  }

  const GrammarFile& file_;
  Syntax& syntax_;
  Diagnostics& diagnostics_;
  std::vector<const Expression*> first_uses_;
  std::unordered_set<std::string> used_names_;
  std::unordered_set<std::string> used_literals_;
  std::unordered_set<std::string> declared_;
  std::unordered_set<std::string> emitted_;
  std::unordered_map<std::string, Action> actions_;
  std::unordered_set<std::string_view> listed_tokens_;
  std::unordered_map<std::string_view, const WrittenRule*> lexer_rules_;
  std::unordered_map<std::string, std::string> aliases_;  ///< From a literal's text to a token's name.
  std::size_t suggestions_ = 0;
};

}  // namespace

void add_tokens(const GrammarFile& file, Syntax& syntax, Diagnostics& diagnostics) {
  TokenMaker(file, syntax, diagnostics).run();
}

}  // namespace gramprobe::antlr
