#include "gramprobe/lex/sitter/reader.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/lex/patterns/look_around.hpp"
#include "gramprobe/lex/scan/matcher.hpp"

namespace gramprobe::sitter {
namespace {

/// Some seconds, and for a long text several times what it takes without conflicts.
constexpr std::uint64_t kTextSteps = 100'000'000;
constexpr std::uint64_t kTextStepsForEachByte = 2'000;

constexpr std::size_t kDeepestExtras = 100;  ///< Each takes some frames of the call stack.

Token token_at(Terminal terminal, std::size_t begin, std::size_t end) {
  return {terminal, static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)};
}

void append(const Token& token, ScannedText& scanned) {
  scanned.tokens.push_back(token.terminal);
  scanned.lexemes.push_back({token.begin, token.end});
}

}  // namespace

bool can_read(const TokenMachine& machine, const Grammar& grammar) {
  bool is_plain = grammar.sitter() != nullptr && machine.lexing() == Lexing::Contextual &&
                  !machine.indentation() && machine.modes().size() == 1;
  for (const PatternId id : machine.rules()) {
    const ScanRule& rule = machine.rule(id);
    is_plain = is_plain && rule.action != ScanRule::Action::More && !rule.trailing && !rule.is_uncertain() &&
               !rule.is_for_end;
  }
  return is_plain;
}

Reader::Reader(const TokenMachine& machine, const Sets& sets)
    : machine_(machine),
      sets_(sets),
      automaton_(*sets.grammar().sitter()),
      lexer_(machine, automaton_.grammar()) {
  for (const Nonterminal& start : automaton_.grammar().starts) {
    starts_.push_back(automaton_.initial({&start, 1}));
  }
  std::vector<Nonterminal> rules;
  for (const Symbol extra : automaton_.grammar().extras) {
    if (extra.is_terminal()) {
      extra_tokens_.push_back(extra.terminal());
    } else {
      rules.push_back(extra.nonterminal());
    }
  }
  extra_start_ = automaton_.initial(rules);
  std::ranges::copy(automaton_.expected(automaton_.expected_number(extra_start_)).tokens,
                    std::back_inserter(extra_tokens_));
  const std::optional<TokenMachine::Match> null = machine.longest_match(kInitialMode, std::string(1, '\0'));
  if (null && machine.rule(null->rule).is_literal &&
      machine.rule(null->rule).action == ScanRule::Action::Emit) {
    null_ = machine.rule(null->rule).terminal;
  }
  wide_ = lexer_.wide_context(extra_tokens_);
  for (const PatternId id : machine.rules()) {
    const ScanRule& rule = machine.rule(id);
    has_externals_ =
        has_externals_ || (rule.role == SitterRole::None && (!rule.name.empty() || lexer_.can_start(id)));
  }
}

Context Reader::context_of(State state) {
  const auto [entry, is_new] = contexts_.try_emplace(automaton_.expected_number(state));
  if (is_new) {
    entry->second = lexer_.context_for(automaton_.expected(entry->first), extra_tokens_);
  }
  return entry->second;
}

Lexed Reader::external_match(Context context, std::string_view text, std::size_t offset, bool is_empty,
                             Budget& budget) {
  const bool at_line_start = offset == 0 || text[offset - 1] == '\n';
  std::vector<Match> matches;
  if (is_empty) {
    for (const PatternId id : machine_.dfa().matches(machine_.start(kInitialMode, at_line_start))) {
      matches.push_back({id, offset});
    }
  } else if (offset < text.size()) {
    matches = Matcher(machine_, text).all(offset, kInitialMode, at_line_start);
  }
  budget.spend(matches.size());
  for (const Match& match : matches) {
    const ScanRule& rule = machine_.rule(*match.rule);
    const bool is_passed =
        rule.action == ScanRule::Action::Skip || std::ranges::count(extra_tokens_, rule.terminal) > 0;
    const bool is_wanted = (rule.action == ScanRule::Action::Emit && lexer_.allows(context, rule.terminal)) ||
                           (is_passed && !is_empty);
    if (rule.role == SitterRole::None && is_wanted &&
        (!rule.look_around ||
         std::ranges::binary_search(ends_of_match(*rule.look_around, text, offset, budget), match.end))) {
      return {match.rule, offset, match.end};
    }
  }
  return {};
}

// An external scanner may pass over white space. Its empty tokens are taken only where no other fits.
Lexed Reader::next_match(Context context, std::string_view text, std::size_t offset, Budget& budget) {
  const Lexed own = lexer_.lex(context, text, offset, budget);
  const bool fits = own.rule ? machine_.rule(*own.rule).action == ScanRule::Action::Skip ||
                                   lexer_.allows(context, machine_.rule(*own.rule).terminal)
                             : own.begin == text.size() && lexer_.allows(context, kEndOfInput);
  for (const bool is_empty : {false, true}) {
    for (std::size_t at = offset; has_externals_ && !(is_empty && fits) && at <= own.begin && budget.spend();
         ++at) {
      if (const Lexed external = external_match(context, text, at, is_empty, budget); external.rule) {
        return external;
      }
    }
  }
  return own;
}

std::optional<std::size_t> Reader::end_of_extra(const Token& first, std::string_view text, Budget& budget) {
  if (!automaton_.has_transition(extra_start_, first.terminal)) {
    return first.end;
  }
  if (++depth_ > kDeepestExtras) {
    throw LimitError({}, fmt::format("at byte {} of the text, extras nest past the limit of {}", first.begin,
                                     kDeepestExtras));
  }
  const auto next_inside = [&](State state, std::uint32_t offset) {
    if (state == extra_start_) {
      return std::optional(first);
    }
    const Context context = context_of(state);
    return lexer_.allows(context, kEndOfInput) ? Token{kEndOfInput, offset, offset}
                                               : next(context, text, offset, budget).token;
  };
  const Run run = run_parser(automaton_, {&extra_start_, 1}, first.begin, next_inside, budget);
  --depth_;
  return run.is_accepted ? std::optional(run.tokens.back().end) : std::nullopt;
}

Reader::Found Reader::next(Context context, std::string_view text, std::size_t offset, Budget& budget) {
  while (true) {
    const Lexed lexed = next_match(context, text, offset, budget);
    const bool is_external = lexed.rule && machine_.rule(*lexed.rule).role == SitterRole::None;
    if (lexed.begin == text.size() && !lexed.rule && null_ && !lexer_.allows(context, kEndOfInput) &&
        lexer_.allows(context, *null_)) {
      return {token_at(*null_, text.size(), text.size()), text.size()};
    }
    if (lexed.begin == text.size() && !is_external && (!lexed.rule || lexer_.allows(context, kEndOfInput))) {
      return {token_at(kEndOfInput, text.size(), text.size()), text.size()};
    }
    if (!lexed.rule) {
      return {.stop = lexed.begin};
    }
    const ScanRule& rule = machine_.rule(*lexed.rule);
    const Token token = token_at(rule.terminal, lexed.begin, lexed.end);
    const bool is_skipped = rule.action == ScanRule::Action::Skip;
    if (!is_skipped &&
        (lexer_.allows(context, rule.terminal) || std::ranges::count(extra_tokens_, rule.terminal) == 0)) {
      return {token, lexed.begin};
    }
    const std::size_t end = is_skipped ? lexed.end : end_of_extra(token, text, budget).value_or(offset);
    if (std::exchange(offset, end) == end) {
      return {.stop = lexed.begin};
    }
  }
}

std::optional<Token> Reader::any_token(Context context, std::string_view text, std::size_t offset,
                                       Budget& budget) {
  const std::optional<Token> token = next(context, text, offset, budget).token;
  return token && lexer_.allows(context, token->terminal) ? token : next(wide_, text, offset, budget).token;
}

Context Reader::Aftermath::after(Terminal token) {
  items_ = items_.empty() ? items_ : parser_.read(items_, token);
  if (items_.empty()) {
    items_ = parser_.read(parser_.anywhere(), token);
  }
  return items_.empty() ? reader_.wide_
                        : reader_.lexer_.context_for({parser_.expected(items_)}, reader_.extra_tokens_);
}

ScannedText Reader::scan(std::string_view text) {
  if (text.size() >= std::numeric_limits<std::uint32_t>::max()) {
    throw LimitError({}, "a text to scan must be smaller than 4 GB");
  }
  Budget budget(kTextSteps + kTextStepsForEachByte * text.size());
  const auto next_token = [&](State state, std::uint32_t offset) {
    return next(context_of(state), text, offset, budget).token;
  };
  const Run run = run_parser(automaton_, starts_, 0, next_token, budget);
  ScannedText scanned{.has_given_up = budget.exhausted()};
  std::ranges::for_each(run.tokens, [&](const Token& token) { append(token, scanned); });
  if (!run.tokens.empty() && run.tokens.back().terminal == null_ && run.tokens.back().begin == text.size()) {
    scanned.assumed.push_back({scanned.lexemes.back(), *null_});
  }
  if (scanned.has_given_up) {
    scanned.error_offset = run.tokens.empty() ? 0 : run.tokens.back().end;
  } else if (!run.is_accepted) {
    scan_after_error(run, text, budget, scanned);
  }
  return scanned;
}

void Reader::scan_after_error(const Run& run, std::string_view text, Budget& budget, ScannedText& scanned) {
  const std::size_t failure = run.tokens.empty() ? 0 : run.tokens.back().end;
  const std::size_t stop = next(context_of(run.states.back()), text, failure, budget).stop;
  Budget share(kTextSteps);
  Aftermath aftermath(*this, share);
  Context context = context_of(run.states.back());
  for (std::size_t offset = failure;;) {
    std::optional<Token> token = any_token(context, text, offset, budget);
    if (token && token->terminal != kEndOfInput && token->end == offset) {  // It would come again and again.
      token = next(wide_, text, offset, budget).token;
    }
    if (token && token->terminal == kEndOfInput) {
      break;
    }
    if (!token || token->end == offset) {
      scanned.error_offset = std::min(next(wide_, text, offset, budget).stop, text.size());
      break;
    }
    append(*token, scanned);
    offset = token->end;
    context = aftermath.after(token->terminal);
  }
  // The parser could have gone on with a token that its lexer did not give there.
  Budget checking(kTextSteps + kTextStepsForEachByte * text.size());
  const Run again = run_parser(automaton_, starts_, scanned.tokens, checking);
  if (again.is_accepted || checking.exhausted() || again.tokens.size() > run.tokens.size()) {
    scanned.tokens.resize(run.tokens.size());
    scanned.lexemes.resize(run.tokens.size());
    scanned.error_offset = stop;
  }
}

std::vector<Context> Reader::contexts_of(Tokens tokens) {
  Budget budget(kTextSteps + kTextStepsForEachByte * tokens.size());
  std::vector<Context> contexts;
  for (const State state : run_parser(automaton_, starts_, tokens, budget).states) {
    contexts.push_back(context_of(state));
  }
  if (contexts.size() <= tokens.size()) {
    Aftermath aftermath(*this, budget);
    while (contexts.size() <= tokens.size()) {
      contexts.push_back(aftermath.after(tokens[contexts.size() - 1]));
    }
  }
  return budget.exhausted() ? std::vector<Context>() : contexts;
}

}  // namespace gramprobe::sitter
