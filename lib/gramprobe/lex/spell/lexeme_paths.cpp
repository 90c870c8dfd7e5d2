#include "gramprobe/lex/spell/lexeme_paths.hpp"

#include <algorithm>
#include <iterator>
#include <limits>
#include <utility>

#include "gramprobe/base/min_queue.hpp"
#include "gramprobe/lex/patterns/plainness.hpp"
#include "gramprobe/lex/spell/boundary_numbers.hpp"

namespace gramprobe {
namespace {

/// Dearer than any text, so a lexeme takes in the end of the input only if it must.
constexpr std::uint64_t kEndCost = std::uint64_t{1} << 40U;
constexpr std::size_t kMostFirstSteps = 16;   ///< Plain lexemes; the speller may have to try each.
constexpr std::size_t kTriesForEachStep = 6;  ///< Common characters, before the edges are tried in turn.
constexpr std::size_t kLongestLap = 128;      ///< Edges tried in turn; a state can have thousands.
constexpr std::size_t kBoundaryOdds = 4;
constexpr std::size_t kLongestLead = 2;  ///< Before the digits of a number: `-`, `0x`, `1e`.
constexpr char32_t kByteOrderMark = 0xFEFF;

char32_t random_printable(Random& random) {
  constexpr std::string_view kCommon = "abcdefghijklmnopqrstuvwxyz0123456789";
  return static_cast<char32_t>(random.one_in(2) ? static_cast<std::size_t>(random.pick(kCommon))
                                                : random.between(' ', '~'));
}

/// Often the end of a range, where a hand-written scanner is most likely wrong; often near its start, since
/// most of a wide range is unassigned.
char32_t random_member(const CharSet& characters, Random& random) {
  const CharSet::Range range = random.pick(characters.ranges());
  if (random.one_in(4)) {
    return random.one_in(2) ? range.first : range.last;
  }
  const char32_t last = random.one_in(4) ? range.last : std::min<char32_t>(range.last, range.first + 0x400);
  return static_cast<char32_t>(random.between(range.first, last));
}

std::size_t random_length(Random& random) {
  return random.between(1, random.one_in(32) ? 60 : random.between(2, 10));
}

}  // namespace

ReversedEdges::ReversedEdges(const TokenMachine& machine) : arrivals_(machine.dfa().states().size()) {
  for (const CharClass on : machine.alphabet().classes()) {
    const CharSet& members = machine.alphabet().members(on);
    plainest_.add(members.empty() ? 0 : plainest_in(members));
    costs_.add(members.empty() ? kEndCost : oddness_of(plainest_[on]));
  }
  for (const DfaState source : machine.dfa().states()) {
    for (const Dfa::Edge& edge : machine.dfa().edges(source)) {
      std::vector<Arrival>& arrivals = arrivals_[edge.target];
      if (arrivals.empty() || arrivals.back().source != source) {
        arrivals.push_back({source, edge.on});
      } else if (cost(edge.on) < cost(arrivals.back().on)) {
        arrivals.back().on = edge.on;
      }
    }
  }
}

LexemePaths::LexemePaths(const TokenMachine& machine, const ReversedEdges& reversed, PatternId rule,
                         DfaState start, std::span<const DfaState> ends)
    : machine_(machine), reversed_(reversed), rule_(rule), start_(start) {
  MinQueue<std::uint64_t, std::pair<DfaState, CharClass>> offers;
  for (const DfaState end : ends) {
    offers.push(0, {end, kUnmatchedClass});
  }
  while (!offers.empty()) {
    const auto [cost, step] = offers.pop();
    const auto [state, best] = step;
    if (!distances_.try_emplace(state, Distance{cost, best}).second) {
      continue;
    }
    for (const ReversedEdges::Arrival& arrival : reversed.into(state)) {
      if (arrival.on != kEndClass || cost == 0) {
        offers.push(cost + reversed.cost(arrival.on), {arrival.source, arrival.on});
      }
    }
  }
  rank_first_edges();
}

std::optional<std::uint64_t> LexemePaths::cost_from(DfaState state) const {
  const auto found = distances_.find(state);
  return found == distances_.end() ? std::nullopt : std::optional(found->second.cost);
}

void LexemePaths::rank_first_edges() {
  std::ranges::copy_if(
      machine_.dfa().edges(start_), std::back_inserter(first_edges_),
      [&](const Dfa::Edge& edge) { return edge.on != kEndClass && distances_.contains(edge.target); });
  std::ranges::stable_sort(first_edges_, {}, [&](const Dfa::Edge& edge) {
    return reversed_.cost(edge.on) + *cost_from(edge.target);
  });
}

void LexemePaths::step_plainly(Path& path, CharClass on) const {
  path.state = machine_.dfa().next(path.state, on);
  path.ends_text = on == kEndClass;
  if (!path.ends_text) {
    append_utf8(reversed_.plainest(on), path.text);
  }
}

std::vector<Piece> LexemePaths::plain_pieces() const {
  std::vector<Piece> pieces;
  for (const Dfa::Edge& first :
       std::span(first_edges_).first(std::min(first_edges_.size(), kMostFirstSteps))) {
    Path path{.state = start_};
    step_plainly(path, first.on);
    while (cost_from(path.state) != 0) {
      step_plainly(path, distances_.at(path.state).best);
    }
    put_letter_inside(path);
    pieces.push_back(to_piece(std::move(path)));
  }
  return pieces;
}

/// `"a"` reads better than `""`.
void LexemePaths::put_letter_inside(Path& path) const {
  const auto is_punctuation = [](char byte) {
    return byte > ' ' && byte < 'a' && (byte < '0' || byte > '9');
  };
  if (machine_.rule(rule_).action != ScanRule::Action::Emit || path.ends_text || path.text.size() % 2 != 0 ||
      !std::ranges::all_of(path.text, is_punctuation)) {
    return;
  }
  std::string filled = std::string(path.text).insert(path.text.size() / 2, 1, 'a');
  const DfaState end = state_after(machine_, start_, filled).value_or(kDeadState);
  if (cost_from(end) == 0) {
    path = {end, std::move(filled)};
  }
}

/// Tries characters until one leads to a state that costs less than `cost_below`: first common ones, which
/// favours the wide parts of a pattern, then one for each edge, which finds the narrow parts.
bool LexemePaths::step_randomly(Path& path, std::uint64_t cost_below, Random& random) const {
  const std::span<const Dfa::Edge> edges =
      path.text.empty() ? first_edges_ : machine_.dfa().edges(path.state);
  const auto try_step = [&](char32_t character) {
    const DfaState target = machine_.dfa().next(path.state, machine_.alphabet().class_of(character));
    if (target == kDeadState || cost_from(target).value_or(cost_below) >= cost_below) {
      return false;
    }
    path.state = target;
    append_utf8(character, path.text);
    return true;
  };
  if (edges.empty()) {
    return false;
  }
  for (std::size_t left = random.one_in(4) ? 0 : kTriesForEachStep; left > 0; --left) {
    if (try_step(random_printable(random))) {
      return true;
    }
  }
  // Going round from a random edge finds the only way on, too. Odd characters mostly wait for a second lap.
  const std::size_t first = random.below(edges.size());
  const bool allows_odd = random.one_in(3);
  const std::size_t lap = std::min(edges.size(), kLongestLap);
  for (std::size_t turn = allows_odd ? lap : 0; turn < 2 * lap; ++turn) {
    const CharClass on = edges[(first + turn % lap) % edges.size()].on;
    const char32_t character =
        on == kEndClass ? kByteOrderMark : random_member(machine_.alphabet().members(on), random);
    const bool is_odd = character < ' ' || character > '~';
    if (character != kByteOrderMark && (!is_odd || turn >= lap) && try_step(character)) {
      return true;
    }
  }
  return false;
}

/// Following the only way on comes nearer to an end at each step, so this stops.
bool LexemePaths::has_one_lexeme() const {
  const auto leads_on = [&](const Dfa::Edge& edge) { return cost_from(edge.target).has_value(); };
  for (DfaState state = start_;;) {
    const std::span<const Dfa::Edge> edges = machine_.dfa().edges(state);
    const auto ways = std::ranges::count_if(edges, leads_on);
    if (cost_from(state) == 0 || ways != 1) {
      return ways == 0;
    }
    const Dfa::Edge& only = *std::ranges::find_if(edges, leads_on);
    if (only.on == kEndClass || machine_.alphabet().members(only.on).size() != 1) {
      return false;
    }
    state = only.target;
  }
}

std::optional<DfaState> LexemePaths::state_on_the_way(DfaState from, std::string_view text) const {
  const std::optional<DfaState> state = state_after(machine_, from, text);
  return state && cost_from(*state) ? state : std::nullopt;
}

/// Only where digits can come and most letters cannot, so not in a name or a string.
bool LexemePaths::step_over_number(Path& path, Random& random) const {
  if (state_on_the_way(path.state, "z") || state_on_the_way(path.state, "Z")) {
    return false;
  }
  const bool is_hexadecimal = state_on_the_way(path.state, "ab").has_value();
  const std::string number = boundary_number(is_hexadecimal ? Radix::Hexadecimal : Radix::Decimal, random);
  const std::optional<DfaState> end = state_on_the_way(path.state, number);
  if (end) {
    path = {*end, path.text + number};
  }
  return end.has_value();
}

/// The walk wanders up to a length, and from then on each step brings it closer to an end.
Piece LexemePaths::random_piece(Random& random) const {
  Path path{.state = start_};
  const std::uint64_t too_far =
      cost_from(start_) < kEndCost ? kEndCost : std::numeric_limits<std::uint64_t>::max();
  const bool wants_boundary = random.one_in(kBoundaryOdds);
  for (std::size_t lead = wants_boundary && random.one_in(2) ? random.between(1, kLongestLead) : 0; lead > 0;
       --lead) {
    step_randomly(path, too_far, random);
  }
  std::size_t length = wants_boundary && step_over_number(path, random) ? 0 : random_length(random);
  while (length > 0 && step_randomly(path, too_far, random)) {
    --length;
  }
  if (path.text.empty()) {
    step_plainly(path, first_edges_.front().on);
  }
  while (cost_from(path.state) != 0) {
    const Distance distance = distances_.at(path.state);
    if (!step_randomly(path, distance.cost, random)) {
      step_plainly(path, distance.best);
    }
  }
  return to_piece(std::move(path));
}

Piece LexemePaths::to_piece(Path path) const {
  const ScanRule& rule = machine_.rule(rule_);
  if (rule.trailing) {
    path.text.resize(rule.trailing->head_length(path.text));
    const DfaState after_head = state_after(machine_, start_, path.text).value_or(kDeadState);
    Piece piece = make_piece(machine_, rule, std::move(path.text), start_, kDeadState);
    piece.awaits = machine_.winner(after_head) == rule_ ? kDeadState : after_head;
    return piece;
  }
  return make_piece(machine_, rule, std::move(path.text), start_, path.state, path.ends_text);
}

}  // namespace gramprobe
