#include "gramprobe/lex/patterns/nfa.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/lex/patterns/automaton.hpp"
#include "gramprobe/lex/patterns/unicode.hpp"

namespace gramprobe {
namespace {

using Kind = NfaNode::Kind;

constexpr NfaNodeId kFail{0};
constexpr NfaNodeId kReturn{1};
constexpr std::size_t kMostNamesInSet = 8;  ///< `as_set` recurses through names, which can chain without end.
constexpr std::size_t kMaxOverlaps = 20'000'000;  ///< Each of n sets can cover n intervals.

CharSet set_for(char32_t character, const Expression& literal) {
  const CharSet only(character, character);
  return literal.ignores_case ? with_both_cases(only) : only;
}

/// An exception is compiled by a compiler of its own, which may meet further exceptions through names.
/// Those are compiled again at each mention, so their number needs a limit as well as their depth.
class ExceptionDepth {
 public:
  explicit ExceptionDepth(const Span& place) {
    if (depth == kMost) {
      throw LimitError(place, fmt::format("exceptions in patterns may nest at most {} deep", kMost),
                       "neither side of an exception may lead back to the exception itself");
    }
    count = depth == 0 ? 0 : count + 1;
    if (count > kMostWithinOne) {
      throw LimitError(place,
                       fmt::format("with names written out, one exception in a pattern may hold at most {}",
                                   counted(kMostWithinOne, "other")));
    }
    ++depth;
  }
  ExceptionDepth(const ExceptionDepth&) = delete;
  ExceptionDepth& operator=(const ExceptionDepth&) = delete;
  ~ExceptionDepth() { --depth; }

 private:
  static constexpr std::size_t kMost = 32;
  static constexpr std::size_t kMostWithinOne = 10'000;
  static inline thread_local std::size_t depth = 0;
  static inline thread_local std::size_t count = 0;
};

/// Builds from right to left: each step is given the node that follows, and returns the node to enter by.
class PatternCompiler {
 public:
  explicit PatternCompiler(const PatternLookup& lookup) : lookup_(lookup) {
    nfa_.nodes.add({.kind = Kind::Fail});
    nfa_.nodes.add({.kind = Kind::Return});
  }

  Nfa run(const IdVector<PatternId, const Expression*>& patterns) {
    for (const Expression* pattern : patterns) {
      nfa_.patterns.add({entry_of(pattern), pattern->span});
    }
    while (!waiting_.empty()) {  // A list in place of recursion: names can chain without end.
      const Expression* body = waiting_.back();
      waiting_.pop_back();
      place_ = body->span;
      const NfaNodeId first = compile_body(*body);
      nfa_.nodes[entries_.at(body)].next = first;
    }
    nfa_.callee_count = entries_.size();
    return std::move(nfa_);
  }

 private:
  NfaNodeId add(const NfaNode& node) {
    if (nfa_.nodes.size() >= kMaxPatternNodes) {
      throw LimitError(place_, fmt::format("with their counts written out, the patterns have more than {}",
                                           counted(kMaxPatternNodes, "part")));
    }
    return nfa_.nodes.add(node);
  }

  NfaNodeId fork(NfaNodeId first, NfaNodeId second) {
    return add({.kind = Kind::Fork, .next = first, .other = second});
  }

  NfaNodeId match(const CharSet& characters, NfaNodeId next) {
    const auto [entry, is_new] = set_ids_.try_emplace(characters, nfa_.sets.size());
    if (is_new) {
      nfa_.sets.add(characters);
    }
    return add({.kind = Kind::Match, .next = next, .characters = entry->second, .rank = rank_});
  }

  NfaNodeId entry_of(const Expression* body) {
    const auto [entry, is_new] = entries_.try_emplace(body);
    if (is_new) {
      entry->second = fork(kFail, kFail);
      waiting_.push_back(body);
    }
    return entry->second;
  }

  [[nodiscard]] const Expression* resolve(const Expression& name) const {
    const Expression* body = lookup_ ? lookup_(name.text) : nullptr;
    if (body == nullptr) {
      throw InputError(Code::Syntax, name.span,
                       fmt::format("a token's pattern uses {}, which is no pattern", ticked(name.text)));
    }
    return body;
  }

  [[nodiscard]] bool starts_with_itself(const Expression& alternative, const Expression& body) const {
    return alternative.kind == Expression::Kind::Sequence && !alternative.items.empty() &&
           alternative.items.front().kind == Expression::Kind::Name &&
           resolve(alternative.items.front()) == &body;
  }

  /// `A = A x | y` becomes `y x*`.
  NfaNodeId compile_body(const Expression& body) {
    const auto is_recursive = [&](const Expression& item) { return starts_with_itself(item, body); };
    if (body.kind != Expression::Kind::Choice || std::ranges::none_of(body.items, is_recursive)) {
      return compile(body, kReturn);
    }
    const NfaNodeId loop = fork(kFail, kReturn);
    NfaNodeId heads = kFail;
    NfaNodeId tails = kFail;
    for (const Expression& item : body.items) {
      if (is_recursive(item)) {
        tails = fork(tails, compile_sequence(std::span(item.items).subspan(1), loop));
      } else {
        heads = fork(heads, compile(item, loop));
      }
    }
    nfa_.nodes[loop].next = tails;
    return heads;
  }

  /// The characters, if the expression is plainly one of a set. Grammars list whole alphabets as
  /// alternatives, and as one set those cost one thread, not thousands.
  std::optional<CharSet> as_set(const Expression& expression, std::size_t names_passed = 0) {
    if (expression.kind == Expression::Kind::Characters) {
      return expression.characters;
    }
    if (expression.kind == Expression::Kind::Literal) {
      const std::u32string text = to_code_points(expression.text);
      return text.size() == 1 ? std::optional(set_for(text.front(), expression)) : std::nullopt;
    }
    if (expression.kind == Expression::Kind::Name) {
      return names_passed < kMostNamesInSet ? named_set(*resolve(expression), names_passed + 1)
                                            : std::nullopt;
    }
    if (expression.kind != Expression::Kind::Choice &&
        (expression.kind != Expression::Kind::Sequence || expression.items.size() != 1)) {
      return std::nullopt;
    }
    CharSet all;
    for (const Expression& item : expression.items) {
      const std::optional<CharSet> part = item.rank ? std::nullopt : as_set(item, names_passed);
      if (!part) {
        return std::nullopt;
      }
      all.add(*part);
    }
    return all;
  }

  std::optional<CharSet> named_set(const Expression& body, std::size_t names_passed) {
    if (named_sets_.try_emplace(&body).second) {  // Until it is known, a name that recurs is no set.
      named_sets_.at(&body) = as_set(body, names_passed);
    }
    return named_sets_.at(&body);
  }

  NfaNodeId compile(const Expression& expression, NfaNodeId next) {
    const std::int32_t outer = std::exchange(rank_, expression.rank.value_or(rank_));
    const NfaNodeId entry = compile_at_rank(expression, next);
    rank_ = outer;
    return entry;
  }

  NfaNodeId compile_at_rank(const Expression& expression, NfaNodeId next) {
    if (const std::optional<CharSet> characters = as_set(expression)) {
      return match(*characters, next);
    }
    switch (expression.kind) {
      case Expression::Kind::Sequence:
        return compile_sequence(expression.items, next);
      case Expression::Kind::Choice:
        return compile_choice(expression.items, next);
      case Expression::Kind::Repeat:
        return compile_repeat(expression, next);
      case Expression::Kind::Except:
        return add({.kind = Kind::Call, .next = next, .other = entry_of_exception(expression)});
      case Expression::Kind::Name:
        return add({.kind = Kind::Call, .next = next, .other = entry_of(resolve(expression))});
      case Expression::Kind::Literal:
        return compile_literal(expression, next);
      case Expression::Kind::Characters:
        return match(expression.characters, next);
      case Expression::Kind::AnyToken:
        return match(CharSet::any(), next);
      case Expression::Kind::EndOfInput:
        return add({.kind = Kind::EndOfInput, .next = next});
    }
    return kFail;
  }

  NfaNodeId compile_sequence(std::span<const Expression> items, NfaNodeId next) {
    for (std::size_t left = items.size(); left > 0; --left) {
      next = compile(items[left - 1], next);
    }
    return next;
  }

  NfaNodeId compile_choice(std::span<const Expression> items, NfaNodeId next) {
    NfaNodeId rest = kFail;
    for (std::size_t left = items.size(); left > 0; --left) {
      rest = fork(compile(items[left - 1], next), rest);
    }
    return rest;
  }

  NfaNodeId compile_literal(const Expression& literal, NfaNodeId next) {
    const std::u32string text = to_code_points(literal.text);
    for (std::size_t left = text.size(); left > 0; --left) {
      next = match(set_for(text[left - 1], literal), next);
    }
    return next;
  }

  NfaNodeId compile_repeat(const Expression& repeat, NfaNodeId exit) {
    const auto decision = [&](NfaNodeId again) {
      return repeat.is_greedy ? NfaNode{.kind = Kind::Fork, .next = again, .other = exit}
                              : NfaNode{.kind = Kind::LazyFork, .next = exit, .other = again};
    };
    const Expression& item = repeat.items.front();
    NfaNodeId next = exit;
    std::uint32_t required = repeat.least;
    if (repeat.most == kUnbounded) {
      const NfaNodeId loop = add({});
      const NfaNodeId body = compile(item, loop);
      nfa_.nodes[loop] = decision(body);
      next = required > 0 ? body : loop;
      required -= required > 0 ? 1 : 0;
    } else {
      for (std::uint32_t count = repeat.least; count < repeat.most; ++count) {
        next = add(decision(compile(item, next)));
      }
    }
    for (; required > 0; --required) {
      const NfaNodeId after = std::exchange(next, compile(item, next));
      if (next == after) {
        break;  // The item is ε, and made no node to count against the limit.
      }
    }
    return next;
  }

  NfaNodeId entry_of_exception(const Expression& exception) {
    if (const auto known = exceptions_.find(&exception); known != exceptions_.end()) {
      return known->second;
    }
    const ExceptionDepth depth(exception.span);
    const Automaton kept(exception.items.front(), lookup_);
    const NfaNodeId entry = embed(kept.without(Automaton(exception.items.back(), lookup_)));
    exceptions_.emplace(&exception, entry);
    return entry;
  }

  NfaNodeId embed(const Automaton& automaton) {
    IdVector<Automaton::State, NfaNodeId> entries;
    for (const Automaton::State state : automaton.states()) {
      entries.add(fork(kFail, automaton.accepts(state) ? kReturn : kFail));
    }
    for (const Automaton::State state : automaton.states()) {
      NfaNodeId edges = kFail;
      for (const Automaton::Edge& edge : automaton.edges(state)) {
        edges = fork(match(edge.characters, entries[edge.target]), edges);
      }
      nfa_.nodes[entries[state]].next = edges;
    }
    return entries[Automaton::kStart];
  }

  const PatternLookup& lookup_;
  Nfa nfa_;
  std::int32_t rank_ = 0;
  Span place_;
  std::map<CharSet, CharSetId> set_ids_;
  std::unordered_map<const Expression*, NfaNodeId> entries_;
  std::unordered_map<const Expression*, NfaNodeId> exceptions_;
  std::unordered_map<const Expression*, std::optional<CharSet>> named_sets_;
  std::vector<const Expression*> waiting_;
};

}  // namespace

Nfa compile_patterns(const IdVector<PatternId, const Expression*>& patterns, const PatternLookup& lookup) {
  return PatternCompiler(lookup).run(patterns);
}

Alphabet alphabet_of(const Nfa& nfa) {
  const CharSet surrogates(0xD800, 0xDFFF);
  IdVector<CharSetId, CharSet> sets;
  for (const CharSet& set : nfa.sets) {
    sets.add(set.without(surrogates));
  }
  std::size_t overlaps = 0;
  const auto charge = [&](CharSetId, std::size_t intervals) {
    overlaps += intervals;
    if (overlaps > kMaxOverlaps) {
      throw LimitError(nfa.patterns[PatternId(0)].span,
                       fmt::format("the character sets of the patterns overlap in more than {}",
                                   counted(kMaxOverlaps, "place")));
    }
  };
  return {sets, charge};
}

}  // namespace gramprobe
