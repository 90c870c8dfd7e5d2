/// How often each of ANTLR's decisions is made on some inputs, and how far it must look ahead.
///
/// The parse is replayed. Where one token does not decide, the alternatives race over the tokens that follow,
/// each on top of the parser's real stack, as in ANTLR's full-LL mode. An alternative drops out when it
/// cannot read a token, or when an earlier one has come to the same place on the stack. The *depth* is the
/// number of tokens read until one is left. Time: the sum of the depths, which can be quadratic in the input.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "gramprobe/analysis/ll/prefix_automaton.hpp"
#include "gramprobe/parse/antlr/rewrite.hpp"
#include "gramprobe/parse/engines/result.hpp"
#include "gramprobe/parse/input.hpp"

namespace gramprobe {

struct DecisionProfile {
  std::string name{};
  Nonterminal rule{};
  Span span{};
  std::uint64_t count = 0;
  std::uint64_t lookahead = 0;  ///< The sum of the depths.
  std::size_t deepest = 0;
  Span deepest_place{};  ///< The token at which the deepest began.
};

struct Profile {
  std::size_t inputs = 0;
  std::vector<std::string> left_out{};       ///< Inputs that are invalid, or on which a search gave up.
  std::vector<DecisionProfile> decisions{};  ///< First those that read most tokens beyond their first.
};

class Profiler {
 public:
  /// Keeps a reference to `rewrite`.
  Profiler(const AntlrRewrite& rewrite, const Effort& effort);

  void add(const std::string& name, const Input& input, Verdict verdict);
  [[nodiscard]] Profile profile() const;

 private:
  bool measure(const Input& input);

  const AntlrRewrite& rewrite_;
  Effort effort_;
  PrefixAutomaton automaton_;
  Profile profile_;
  IdVector<Nonterminal, DecisionProfile> decisions_;
};

}  // namespace gramprobe
