/// What a grammar for tree-sitter says besides its rules and tokens.
///
/// In `prec.left(2, seq($.e, '+', $.e))` the sequence is an ordinary `Expression`, and what is around it is a
/// *mark*. Code that knows nothing of marks sees the plain rules.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// A number, or a name from `precedences`. With neither, it counts as 0.
struct SitterLevel {
  std::optional<std::int32_t> number{};
  std::string name{};
  friend auto operator<=>(const SitterLevel&, const SitterLevel&) = default;
};

struct SitterMark {
  SitterLevel level{};
  Associativity side = Associativity::Unstated;
  std::int32_t dynamic = 0;                 ///< `prec.dynamic`: of two trees, the higher sum wins.
  std::optional<std::uint32_t> reserved{};  ///< Which of `SitterSyntax::reserved` applies.

  /// These only name nodes, but alternatives that differ in them are two to the parser.
  std::string alias{};
  std::string field{};
};

/// An entry of `precedences`: the name of a level, or of a rule.
struct SitterRank {
  std::string name{};
  bool is_rule = false;
};

struct SitterSyntax {
  std::string name{};
  std::vector<SitterMark> marks{1};                    ///< The first stands for none.
  std::vector<std::vector<SitterRank>> precedences{};  ///< In each list, the tightest first.
  std::vector<std::vector<Expression>> conflicts{};    ///< Names of rules. The parser tries each way there.
  std::vector<std::string> inlined{};
  std::vector<std::string> loops{};  ///< Hidden rules that are one `repeat1`, and so serve as its helper.
  std::string word{};
  std::vector<std::vector<Expression>>
      reserved{};                       ///< Sets of tokens. The first applies where no other does.
  std::vector<Expression> externals{};  ///< The names of those that have no pattern.

  /// The names of the `extras` that are rules or external tokens; the others are skipped by token rules.
  std::vector<Expression> extras{};
  std::vector<Rule> extra_rules{};  ///< Those that only `extras` use. No sentence holds them.
};

}  // namespace gramprobe
