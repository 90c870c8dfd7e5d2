#include "gramprobe/lex/scan/lost_match.hpp"

#include <algorithm>
#include <vector>

namespace gramprobe {
namespace {

struct Contest {
  std::optional<PatternId> winner{};
  std::optional<LostMatch> lost{};
};

Contest contest_for(const TokenMachine& machine, DfaState state, std::string_view lexeme, Tokens wanted) {
  const Dfa& dfa = machine.dfa();
  const auto is_wanted = [&](PatternId id) {
    const ScanRule& rule = machine.rule(id);
    return rule.action == ScanRule::Action::Emit && !rule.trailing &&
           std::ranges::find(wanted, rule.terminal) != wanted.end();
  };
  Contest contest;
  for (std::size_t offset = 0; offset < lexeme.size();) {
    if (state == kDeadState || !dfa.is_expanded(state)) {
      return {};
    }
    state = dfa.next(state, machine.alphabet().take(lexeme, offset));
    const std::span<const PatternId> matches = dfa.matches(state);
    if (const auto found = std::ranges::find_if(matches, is_wanted); found != matches.end()) {
      contest.lost = LostMatch{machine.rule(*found).terminal, offset};
    }
  }
  contest.winner = machine.winner(state);
  return contest;
}

}  // namespace

std::optional<LostMatch> find_lost_match(const TokenMachine& machine, std::string_view text,
                                         std::size_t begin, std::size_t end, Terminal token, Tokens wanted) {
  const bool at_line_start = begin == 0 || text[begin - 1] == '\n';
  std::vector<std::optional<LostMatch>> by_mode;
  for (const Mode mode : machine.modes()) {
    const Contest contest =
        contest_for(machine, machine.start(mode, at_line_start), text.substr(begin, end - begin), wanted);
    if (contest.winner && machine.rule(*contest.winner).action == ScanRule::Action::Emit &&
        machine.rule(*contest.winner).terminal == token) {
      by_mode.push_back(contest.lost);
    }
  }
  const auto agrees = [&](const std::optional<LostMatch>& lost) { return lost == by_mode.front(); };
  return !by_mode.empty() && std::ranges::all_of(by_mode, agrees) ? by_mode.front() : std::nullopt;
}

}  // namespace gramprobe
