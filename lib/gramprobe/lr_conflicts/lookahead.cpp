#include "gramprobe/lr_conflicts/lookahead.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "gramprobe/lower/marked_grammar.hpp"

namespace gramprobe::lr_conflicts {
namespace {

using ambiguity::LrBranches;

/// A conflict that needs more mostly needs to see past a whole phrase, and no number serves.
constexpr std::size_t kMostDecidingTokens = 4;

/// Both sides, after a string that each has read.
struct SharedString {
  LrBranches::Branches rival;
  LrBranches::Branches reduction;
  Terminal last;
  std::size_t length;
};

/// The length of the longest, or nothing if that is too long.
std::optional<std::size_t> longest_shared(const Grammar& grammar, LrBranches& parser, SharedString first) {
  std::size_t longest = 0;
  std::vector<SharedString> open{std::move(first)};
  while (!open.empty() && parser.is_complete()) {
    const SharedString string = std::move(open.back());
    open.pop_back();
    if (string.rival.empty() || string.reduction.empty()) {
      continue;
    }
    if (string.last == end_token_of(grammar) || string.length == kMostDecidingTokens) {
      return std::nullopt;
    }
    longest = std::max(longest, string.length);
    for (const Terminal token : grammar.terminals()) {
      if (LrBranches::Branches rival = parser.read(string.rival, token); !rival.empty()) {
        open.push_back({std::move(rival), parser.read(string.reduction, token), token, string.length + 1});
      }
    }
  }
  return parser.is_complete() ? std::optional(longest) : std::nullopt;
}

}  // namespace

std::optional<std::size_t> deciding_tokens(const LrTable& table, ambiguity::LrOrigins& origins,
                                           const Clashes& clashes, Budget& budget) {
  LrBranches parser(table, LrTable::Declarations::Applied, origins, budget);
  std::size_t longest = 1;
  for (const Clash& clash : clashes) {
    for (const LrState state : clash.states) {
      const std::array stack{state};
      const std::optional<std::size_t> shared =
          longest_shared(table.automaton().grammar(), parser,
                         {parser.start(stack, clash.rival, clash.token),
                          parser.start(stack, clash.reduction, clash.token), clash.token, 1});
      if (!shared) {
        return std::nullopt;
      }
      longest = std::max(longest, *shared);
    }
  }
  return longest + 1;
}

}  // namespace gramprobe::lr_conflicts
