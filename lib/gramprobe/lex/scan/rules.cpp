#include "gramprobe/lex/scan/rules.hpp"

#include <algorithm>
#include <deque>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/lex/patterns/look_around.hpp"

namespace gramprobe {
namespace {

using TerminalKind = TerminalInfo::Kind;

/// `yyless(2)` keeps a head of two characters, whatever the tail.
TrailingContext context_of(const TokenRule::Cut& cut) {
  const auto any_text = [](std::uint32_t least, std::uint32_t most) {
    const Expression any{.kind = Expression::Kind::Characters, .characters = CharSet::any()};
    return Automaton({.kind = Expression::Kind::Repeat, .items = {any}, .least = least, .most = most});
  };
  TrailingContext context{any_text(cut.characters, cut.characters), any_text(0, kUnbounded)};
  if (cut.kind == TokenRule::Cut::Kind::GiveBack) {
    std::swap(context.head, context.tail);
  }
  return context;
}

class RuleGatherer {
 public:
  RuleGatherer(const Grammar& grammar, const LexicalSyntax& syntax) : grammar_(grammar), syntax_(syntax) {
    mode_named("");
    for (const TokenRule& rule : syntax.rules) {
      const auto [entry, is_new] = rules_by_name_.try_emplace(rule.name, &rule);
      if (!is_new && is_fragment(rule) && !is_fragment(*entry->second)) {
        entry->second = &rule;
      }
    }
    for (const Terminal terminal : grammar.terminals()) {
      const TerminalInfo& info = grammar.info(terminal);
      if (info.kind == TerminalKind::Literal) {
        terminals_by_text_.insert_or_assign(info.text, terminal);
      } else if (info.kind == TerminalKind::Named && info.text != info.name) {
        terminals_by_text_.try_emplace(info.text, terminal);
      }
    }
  }

  ScanRules run() {
    for (const Terminal terminal : undefined_terminals()) {
      add_terminal(terminal);
    }
    for (const TokenRule& rule : syntax_.rules) {
      if (!is_fragment(rule)) {
        add_rule(rule);
      }
    }
    if (syntax_.skips_white_space && !grammar_.is_character_level()) {
      add_white_space();
    }
    gathered_.nfa = compile_patterns(patterns_, lookup_);
    if (std::ranges::any_of(syntax_.rules, &TokenRule::needs_line_start)) {
      gathered_.nfa.sets.add(CharSet('\n'));  // As a class of its own, it is among what the speller tries.
    }
    gathered_.lexing = grammar_.is_character_level() ? Lexing::Longest : syntax_.lexing;
    gathered_.first_rule_wins = syntax_.first_rule_wins;
    gathered_.rejects_unfinished_token = syntax_.rejects_unfinished_token;
    if (const std::optional<Indentation>& written = syntax_.indentation) {
      const auto token = [&](const std::string& name) { return terminal_named(name).value_or(kEndOfInput); };
      gathered_.indentation = {*written, token(written->indent), token(written->dedent),
                               token(written->newline)};
    }
    return std::move(gathered_);
  }

 private:
  static bool is_fragment(const TokenRule& rule) { return rule.action == TokenRule::Action::Fragment; }

  Mode mode_named(const std::string& name) {
    const auto [entry, is_new] = modes_by_name_.try_emplace(name, gathered_.modes.size());
    if (is_new) {
      gathered_.modes.add({});
      gathered_.textless.add({});
    }
    return entry->second;
  }

  [[nodiscard]] std::optional<Terminal> terminal_named(const std::string& name) const {
    const std::optional<Symbol> symbol = grammar_.find(name);
    if (!symbol || !symbol->is_terminal() || *symbol == kEndOfInput ||
        grammar_.info(symbol->terminal()).kind == TerminalKind::Error) {
      return std::nullopt;
    }
    return symbol->terminal();
  }

  [[nodiscard]] std::optional<Terminal> emitted_by(const TokenRule& rule) const {
    if (rule.action != TokenRule::Action::Emit) {
      return std::nullopt;
    }
    if (!rule.emits.is_literal) {
      return terminal_named(rule.emits.text.empty() ? rule.name : rule.emits.text);
    }
    const auto found = terminals_by_text_.find(rule.emits.text);
    return found == terminals_by_text_.end() ? std::nullopt : std::optional(found->second);
  }

  /// A token whose own rule skips it, or gives it another type, is defined all the same.
  [[nodiscard]] std::vector<Terminal> undefined_terminals() const {
    IdVector<Terminal, bool> is_defined(grammar_.terminals().size());
    for (const TokenRule& rule : syntax_.rules) {
      if (!is_fragment(rule)) {
        is_defined[emitted_by(rule).value_or(kEndOfInput)] = true;
        is_defined[terminal_named(rule.name).value_or(kEndOfInput)] = true;
      }
    }
    std::vector<Terminal> undefined;
    for (const Terminal terminal : grammar_.terminals()) {
      const TerminalKind kind = grammar_.info(terminal).kind;
      if (!is_defined[terminal] && kind != TerminalKind::End && kind != TerminalKind::Error) {
        undefined.push_back(terminal);
      }
    }
    std::ranges::stable_sort(undefined, {}, [&](Terminal terminal) {
      const TerminalInfo& info = grammar_.info(terminal);
      return std::tuple(info.kind == TerminalKind::Named, info.ignores_case);
    });
    return undefined;
  }

  void add(ScanRule rule, const Expression& pattern, const std::vector<Mode>& modes, bool needs_line_start) {
    const PatternId id = gathered_.rules.add(std::move(rule));
    patterns_.add(&pattern);
    for (const Mode mode : modes) {
      gathered_.modes[mode][1].push_back(id);
      if (!needs_line_start) {
        gathered_.modes[mode][0].push_back(id);
      }
    }
  }

  void add_terminal(Terminal terminal) {
    const TerminalInfo& info = grammar_.info(terminal);
    const bool is_set = info.kind == TerminalKind::Characters;
    made_patterns_.push_back({.kind = is_set ? Expression::Kind::Characters : Expression::Kind::Literal,
                              .span = info.span,
                              .text = info.text.empty() ? info.name : info.text,
                              .characters = info.characters,
                              .ignores_case = info.ignores_case});
    add({.terminal = terminal,
         .name = info.name,
         .span = is_set ? Span() : info.span,
         .role = grammar_.sitter() != nullptr ? SitterRole::Token : SitterRole::None},
        made_patterns_.back(), {kInitialMode}, false);
  }

  void add_white_space() {
    const auto skip = [&](std::u32string_view members, bool is_written) {
      CharSet characters;
      std::ranges::for_each(members, [&](char32_t member) { characters.add(member, member); });
      made_patterns_.push_back({.kind = Expression::Kind::Characters, .characters = characters});
      add({.action = ScanRule::Action::Skip, .is_written = is_written}, made_patterns_.back(), {kInitialMode},
          false);
    };
    skip(U"\t\n\r ", true);
    skip(U"\v\f", false);  // Many parsers do not take these for white space.
  }

  [[nodiscard]] ScanRule::Action action_of(const TokenRule& rule) const {
    if (rule.action == TokenRule::Action::Emit) {
      return emitted_by(rule) ? ScanRule::Action::Emit : ScanRule::Action::Reject;
    }
    if (rule.action == TokenRule::Action::Reject) {
      return ScanRule::Action::Reject;
    }
    return rule.action == TokenRule::Action::More ? ScanRule::Action::More : ScanRule::Action::Skip;
  }

  void add_rule(const TokenRule& written) {
    ScanRule rule{.action = action_of(written),
                  .terminal = emitted_by(written).value_or(kEndOfInput),
                  .name = written.name,
                  .span = written.span,
                  .is_guarded = written.pattern.is_guarded,
                  .is_checked = written.is_checked,
                  .is_for_end = written.when == TokenRule::When::End,
                  .is_literal = written.pattern.kind == Expression::Kind::Literal};
    rule.role = written.role;
    rule.rank = written.pattern.rank.value_or(0);
    for (const TokenRule::ModeChange& change : written.mode_changes) {
      rule.mode_steps.push_back({change.kind, mode_named(change.mode)});
    }
    std::vector<Mode> modes(written.modes.empty() ? 1 : 0, kInitialMode);
    for (const std::string& name : written.modes) {
      modes.push_back(mode_named(name));
    }
    if (written.when == TokenRule::When::Match) {
      const Expression& pattern = pattern_for(written, rule);
      add(std::move(rule), pattern, modes, written.needs_line_start);
      return;
    }
    for (const Mode mode : modes) {
      TextlessRules& textless = gathered_.textless[mode];
      (rule.is_for_end ? textless.at_end : textless.between).emplace_back(gathered_.rules.size());
    }
    add(std::move(rule), written.pattern, {}, false);
  }

  /// What the automaton is to match. `rule` gets what must be done about a match afterwards.
  const Expression& pattern_for(const TokenRule& written, ScanRule& rule) {
    const Expression* pattern = &written.pattern;
    if (written.followed_by) {
      rule.trailing = {Automaton(written.pattern, lookup_), Automaton(*written.followed_by, lookup_)};
      pattern = &made_patterns_.emplace_back(
          Expression{.span = written.span, .items = {written.pattern, *written.followed_by}});
    } else if (looks_around(written.pattern)) {
      rule.look_around = written.pattern;
      Expression& wider = made_patterns_.emplace_back(written.pattern);
      walk(wider, [](Expression& node) { node.is_greedy = true; });
      pattern = &wider;
    }
    if (written.cut) {
      const bool is_known = written.cut->kind != TokenRule::Cut::Kind::Unknown;
      const bool counts_from_tail =
          written.followed_by && written.cut->kind == TokenRule::Cut::Kind::GiveBack;
      rule.is_cut_anywhere = !is_known || counts_from_tail;
      if (!rule.is_cut_anywhere) {
        rule.trailing = context_of(*written.cut);
      }
    }
    return *pattern;
  }

  const Grammar& grammar_;
  const LexicalSyntax& syntax_;
  ScanRules gathered_;
  IdVector<PatternId, const Expression*> patterns_;
  std::deque<Expression> made_patterns_;
  std::unordered_map<std::string, const TokenRule*> rules_by_name_;
  std::unordered_map<std::string, Terminal> terminals_by_text_;
  std::unordered_map<std::string, Mode> modes_by_name_;
  PatternLookup lookup_ = [this](const std::string& name) {
    const auto found = rules_by_name_.find(name);
    return found == rules_by_name_.end() ? nullptr : &found->second->pattern;
  };
};

}  // namespace

std::size_t TrailingContext::head_length(std::string_view match) const {
  const std::vector<std::size_t> lengths = head.matching_prefixes(match);
  const auto longest = std::find_if(lengths.rbegin(), lengths.rend(),
                                    [&](std::size_t length) { return tail.matches(match.substr(length)); });
  return longest == lengths.rend() ? match.size() : *longest;
}

ScanRules gather_scan_rules(const Grammar& grammar, const LexicalSyntax& syntax) {
  return RuleGatherer(grammar, syntax).run();
}

}  // namespace gramprobe
