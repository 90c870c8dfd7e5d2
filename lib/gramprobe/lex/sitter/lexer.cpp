#include "gramprobe/lex/sitter/lexer.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe::sitter {
namespace {

/// A name can start with 54 of the 95 printable ASCII characters, and the rest of a line with nearly all.
constexpr std::size_t kMostFirstCharacters = 75;

/// Of the keys of states, which are about a quarter of their memory. Between texts the first limit holds.
constexpr std::size_t kKeyBytesToKeep = 50'000'000;
constexpr std::size_t kMostKeyBytes = 150'000'000;

}  // namespace

Lexer::Lexer(const TokenMachine& machine, const SitterGrammar& grammar)
    : machine_(machine), grammar_(grammar) {
  for (const PatternId id : machine.rules()) {
    const ScanRule& rule = machine.rule(id);
    firsts_.add(first_characters(id));
    if (rule.role != SitterRole::None && rule.action == ScanRule::Action::Emit &&
        rule.terminal == grammar.word) {
      word_ = id;
    }
  }
}

CharSet Lexer::first_characters(PatternId rule) const {
  CharSet characters;
  std::set<NfaNodeId> seen;
  for (std::vector<NfaNodeId> pending{machine_.nfa().patterns[rule].entry}; !pending.empty();) {
    const NfaNode& node = machine_.nfa().nodes[pending.back()];
    const bool is_new = seen.insert(pending.back()).second;
    pending.pop_back();
    if (node.kind == NfaNode::Kind::Match) {
      characters.add(machine_.nfa().sets[node.characters]);
    } else if (node.kind == NfaNode::Kind::Fork && is_new) {
      pending.insert(pending.end(), {node.next, node.other});
    }
  }
  return characters;
}

bool Lexer::is_full() const {
  return state_keys_.bytes() > kKeyBytesToKeep;
}

bool Lexer::allows(Context context, Terminal token) const {
  return std::ranges::binary_search(contexts_[context].tokens, token);
}

Context Lexer::wide_context(Tokens also) {
  Expected expected{{kEndOfInput}};
  for (const PatternId id : machine_.rules()) {
    const ScanRule& rule = machine_.rule(id);
    if (rule.action == ScanRule::Action::Emit && rule.role != SitterRole::Immediate &&
        std::ranges::count(also, rule.terminal) == 0 &&
        firsts_[id].intersection({' ', '~'}).size() <= kMostFirstCharacters) {
      expected.tokens.push_back(rule.terminal);
    }
  }
  sort_distinct(expected.tokens);
  return context_for(expected, also);
}

Context Lexer::context_for(const Expected& expected, Tokens also) {
  const auto [entry, is_new] =
      context_ids_.try_emplace({expected.tokens, expected.reserved}, contexts_.size());
  if (!is_new) {
    return entry->second;
  }
  std::set<Terminal> tokens(expected.tokens.begin(), expected.tokens.end());
  tokens.insert(also.begin(), also.end());
  const bool has_word = grammar_.word && tokens.contains(*grammar_.word);
  if (has_word) {
    tokens.insert(grammar_.reserved[expected.reserved].begin(), grammar_.reserved[expected.reserved].end());
  }
  std::vector<PatternId> rules;
  std::vector<PatternId> keywords;
  bool has_rival = false;
  for (const PatternId id : machine_.rules()) {
    const ScanRule& rule = machine_.rule(id);
    const bool is_wanted = rule.action == ScanRule::Action::Skip || tokens.contains(rule.terminal);
    if (is_wanted && word_ && rule.role == SitterRole::Keyword) {
      keywords.push_back(id);
    } else if (is_wanted && rule.role != SitterRole::None && !is_separator(id)) {
      rules.push_back(id);
      has_rival = has_rival || (word_ && !firsts_[id].intersection(firsts_[*word_]).empty());
    }
  }
  // Where `word` would take text from another token, tree-sitter lets the keywords run as themselves.
  if (has_rival && !has_word) {
    std::ranges::copy(std::exchange(keywords, {}), std::back_inserter(rules));
  } else if (!keywords.empty() && !has_word) {
    rules.push_back(*word_);
  }
  return contexts_.add({expected.tokens, start_for(std::move(rules), tokens.contains(kEndOfInput)),
                        start_for(std::move(keywords), false)});
}

Lexer::LexState Lexer::start_for(std::vector<PatternId> rules, bool can_end) {
  const bool takes_separators = can_end || std::ranges::any_of(rules, [&](PatternId id) {
                                  return machine_.rule(id).role != SitterRole::Immediate;
                                });
  for (const PatternId id : machine_.rules()) {
    if (takes_separators && is_separator(id)) {
      rules.push_back(id);
    }
  }
  std::vector<std::uint32_t> restart;
  std::vector<Thread> threads;
  for (const PatternId id : rules) {
    threads.emplace_back(id, machine_.nfa().patterns[id].entry);
    restart.insert(restart.end(), machine_.rule(id).role == SitterRole::Immediate ? 0 : 1, id.index());
  }
  return close(restarts_.add(restart).number, std::move(threads));
}

Lexer::LexState Lexer::close(std::uint32_t restart, std::vector<Thread> pending) {
  StateInfo state;
  bool has_separator = false;
  for (std::set<Thread> seen; !pending.empty();) {
    const auto [rule, id] = pending.back();
    pending.pop_back();
    const NfaNode& node = machine_.nfa().nodes[id];
    if (!seen.emplace(rule, id).second) {
      continue;
    }
    if (node.kind == NfaNode::Kind::Match) {
      state.threads.emplace_back(rule, id);
      has_separator = has_separator || is_separator(rule);
    } else if (node.kind == NfaNode::Kind::Fork) {
      pending.insert(pending.end(), {{rule, node.next}, {rule, node.other}});
    } else if (node.kind == NfaNode::Kind::Return && is_separator(rule)) {
      for (const std::uint32_t again : restarts_[restart]) {
        pending.emplace_back(again, machine_.nfa().patterns[PatternId(again)].entry);
      }
    } else if (node.kind == NfaNode::Kind::Return &&
               (!state.match || std::pair(machine_.rule(rule).rank, *state.match) >
                                    std::pair(machine_.rule(*state.match).rank, rule))) {
      state.match = rule;
    }
  }
  std::ranges::sort(state.threads);
  state.restart = has_separator ? restart : 0;
  std::vector<std::uint32_t> key{state.restart, state.match ? state.match->index() + 1 : 0};
  for (const auto& [rule, node] : state.threads) {
    key.insert(key.end(), {rule.index(), node.index()});
  }
  if (state_keys_.bytes() > kMostKeyBytes) {
    throw LimitError({}, "the states of the lexer for this text pass the limit of 600 MB",
                     "some token's pattern has no small automaton");
  }
  const auto [number, is_new] = state_keys_.add(key);
  return is_new ? states_.add(std::move(state)) : LexState(number);
}

Lexer::Move Lexer::move_from(LexState state, CharClass on) {
  const StateInfo& from = states_[state];
  std::vector<Thread> moved;
  std::optional<std::int32_t> rank;
  bool has_separator = false;
  for (const auto& [rule, id] : from.threads) {
    const NfaNode& node = machine_.nfa().nodes[id];
    has_separator = has_separator || is_separator(rule);
    if (std::ranges::count(machine_.alphabet().classes_in(node.characters), on) > 0) {
      moved.emplace_back(rule, node.next);
      rank = std::max(rank, std::optional(node.rank));
    }
  }
  const auto separates = [&](const Thread& thread) { return is_separator(thread.first); };
  const bool only_separates = std::ranges::all_of(moved, separates);
  if (from.match) {
    const ScanRule& match = machine_.rule(*from.match);
    const bool goes_on = std::ranges::count(moved, *from.match, &Thread::first) > 0 ||
                         (match.role != SitterRole::Immediate && std::ranges::any_of(moved, separates));
    if (rank < match.rank || (rank == match.rank && (only_separates || (has_separator && !goes_on)))) {
      return {};
    }
  }
  return moved.empty() ? Move() : Move{close(from.restart, std::move(moved)), only_separates};
}

Lexed Lexer::run(LexState state, std::string_view text, std::size_t offset, Budget& budget) {
  Lexed best{.begin = offset, .end = offset};
  for (std::size_t begin = offset; budget.spend();) {
    if (const std::optional<PatternId> match = states_[state].match) {
      best = {match, begin, offset};
    }
    if (offset == text.size()) {
      break;
    }
    const CharClass on = machine_.alphabet().take(text, offset);
    if (!states_[state].moves.contains(on)) {
      const Move made = move_from(state, on);
      states_[state].moves.emplace(on, made);
    }
    const Move move = states_[state].moves.at(on);
    if (!move.target) {
      break;
    }
    state = *move.target;
    begin = move.is_separator ? offset : begin;
    best.begin = best.rule ? best.begin : begin;
  }
  return best;
}

Lexed Lexer::lex(Context context, std::string_view text, std::size_t offset, Budget& budget) {
  Lexed lexed = run(contexts_[context].start, text, offset, budget);
  // A separator that another token could have started with was not passed over.
  while (lexed.rule && lexed.begin < lexed.end && static_cast<unsigned char>(text[lexed.begin]) <= ' ' &&
         !firsts_[*lexed.rule].contains(static_cast<char32_t>(text[lexed.begin]))) {
    ++lexed.begin;
  }
  if (lexed.rule && lexed.rule == word_) {
    const Lexed keyword = run(contexts_[context].keyword_start, text, lexed.begin, budget);
    lexed.rule = keyword.rule && keyword.end == lexed.end ? keyword.rule : lexed.rule;
  }
  return lexed;
}

}  // namespace gramprobe::sitter
