/// Patterns as a nondeterministic automaton, by Thompson's construction.
///
/// Two things go beyond the textbook. The ways out of a fork are ordered, which gives lazy loops their
/// meaning. And a name is a call, not a copy, so patterns may be recursive and stay linear in size.
/// Only counted repeats are written out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>

#include "gramprobe/automata/alphabet.hpp"
#include "gramprobe/base/char_set.hpp"
#include "gramprobe/base/id.hpp"
#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

inline constexpr std::size_t kMaxPatternNodes = 2'000'000;

using NfaNodeId = Id<struct NfaNodeTag>;

/// One of the patterns that compete for a match. The lower id wins a tie.
using PatternId = Id<struct PatternTag>;

/// The pattern that a name stands for, or null. It must give the same address for a name each time.
using PatternLookup = std::function<const Expression*(const std::string& name)>;

struct NfaNode {
  enum class Kind : std::uint8_t {
    Fail,
    Match,       ///< Reads one of `characters`, then `next`.
    EndOfInput,  ///< Goes to `next` if the text ends here.
    Fork,        ///< `next`, or else `other`.
    LazyFork,    ///< The same, for a lazy loop.
    Call,        ///< Runs from `other` to a Return, then `next`.
    Return,      ///< With no call under way, the pattern has matched.
  };

  Kind kind = Kind::Fail;
  NfaNodeId next{};
  NfaNodeId other{};
  CharSetId characters{};
  std::int32_t rank = 0;  ///< Of a Match: the innermost `Expression::rank` around it.
};

struct Nfa {
  struct Pattern {
    NfaNodeId entry{};
    Span span{};
  };

  IdVector<NfaNodeId, NfaNode> nodes{};
  IdVector<CharSetId, CharSet> sets{};
  IdVector<PatternId, Pattern> patterns{};
  std::size_t callee_count = 0;
};

/// Throws `InputError` for a name that `lookup` does not know, and past `kMaxPatternNodes`.
[[nodiscard]] Nfa compile_patterns(const IdVector<PatternId, const Expression*>& patterns,
                                   const PatternLookup& lookup);

/// The classes of characters that no pattern tells apart. No pattern matches a surrogate. Throws `LimitError`
/// if the sets overlap in too many ways.
[[nodiscard]] Alphabet alphabet_of(const Nfa& nfa);

}  // namespace gramprobe
