#include "gramprobe/lex/spell/lexeme_book.hpp"

#include <algorithm>
#include <bit>
#include <cctype>
#include <map>
#include <set>
#include <tuple>
#include <unordered_set>
#include <utility>

namespace gramprobe {
namespace {

constexpr std::size_t kSmallPool = 16;        ///< Enough to tell whether a rule's lexemes vary.
constexpr std::size_t kLargePool = 1024;      ///< For one that does. A power of two, so a mask can pick.
constexpr std::size_t kAllPools = 1U << 20U;  ///< Pools shrink, down to the small size, to about this in all.
constexpr std::size_t kMostPlainPieces = 32;  ///< The speller may have to try each, at every token.

bool differ_beyond_case(const Piece& left, const Piece& right) {
  return !std::ranges::equal(left.text, right.text, [](char a, char b) { return (a | ' ') == (b | ' '); });
}

void fill_pool(LexemeStock& stock, std::size_t large_size, Random random) {
  if (stock.paths->has_one_lexeme()) {
    stock.pool = {stock.plain.front()};
    return;
  }
  const auto fill_to = [&](std::size_t size) {
    while (stock.pool.size() < size) {
      stock.pool.push_back(stock.paths->random_piece(random));
    }
  };
  const auto is_unusual = [&](const Piece& piece) { return differ_beyond_case(piece, stock.plain.front()); };
  fill_to(kSmallPool);
  stock.is_varied =
      std::ranges::any_of(stock.pool, is_unusual) || std::ranges::any_of(stock.plain, is_unusual);
  if (stock.is_varied) {
    fill_to(large_size);
  }
}

/// What can follow a lexeme depends on how it ends. And an earlier match that reads on, as from `<` in hope
/// of a `>`, may be stopped only by some character inside it. So the speller wants lexemes that differ in
/// both.
void add_other_shapes(const Alphabet& alphabet, LexemeStock& stock) {
  std::vector<const Piece*> by_length;
  for (const Piece& piece : stock.pool) {
    by_length.push_back(&piece);
  }
  std::ranges::stable_sort(by_length, {}, [](const Piece* piece) { return piece->text.size(); });
  for (const Piece* piece : by_length) {
    const auto ends_alike = [&](const Piece& other) { return other.open == piece->open; };
    if (stock.plain.size() < kMostPlainPieces && std::ranges::none_of(stock.plain, ends_alike)) {
      stock.plain.push_back(*piece);
    }
  }
  std::set<CharClass> used;
  for (const Piece* piece : by_length) {
    bool is_new = false;
    for (std::size_t offset = 0; offset < piece->text.size();) {
      const bool is_punctuation = std::ispunct(static_cast<unsigned char>(piece->text[offset])) != 0;
      const CharClass id = alphabet.take(piece->text, offset);
      is_new = (is_punctuation && used.insert(id).second) || is_new;
    }
    if (is_new && stock.is_varied) {
      stock.plain.push_back(*piece);
    }
  }
}

/// The states in which each rule gets the text, whatever the scanner's code decides.
struct Ends {
  std::map<PatternId, std::vector<DfaState>> won;
  std::map<PatternId, std::vector<DfaState>> shared;  ///< Only where the context keeps a better rule out.

  void add(const TokenMachine& machine, DfaState state) {
    const std::span<const PatternId> matches = machine.dfa().matches(state);
    const auto literal =
        std::ranges::find_if(matches, [&](PatternId id) { return machine.rule(id).is_literal; });
    const std::optional<PatternId> winner =
        machine.first_rule_wins() && literal != matches.end() &&
                machine.rule(matches.front()).action != ScanRule::Action::Skip
            ? *literal
            : machine.winner(state);
    for (const PatternId id : matches) {
      const ScanRule& rule = machine.rule(id);
      (id == winner || rule.role != SitterRole::None ? won : shared)[id].push_back(state);
      if (rule.is_uncertain() ||
          (!rule.look_around && !machine.first_rule_wins() && machine.lexing() == Lexing::Longest)) {
        return;
      }
    }
  }
};

/// A check in the scanner, as for overflow, is likeliest to pass the plainest lexemes.
void fill_pool_plainly(LexemeStock& stock) {
  for (std::size_t index = 0; index < kSmallPool; ++index) {
    stock.pool.push_back(stock.plain[index % stock.plain.size()]);
  }
}

}  // namespace

LexemeBook::LexemeBook(const TokenMachine& machine, std::size_t terminal_count)
    : machine_(machine), reversed_(machine), routes_to_(terminal_count), simple_routes_(terminal_count) {
  DfaState last_start;
  for (const Mode mode : machine.modes()) {
    last_start = std::max({last_start, machine.start(mode, false), machine.start(mode, true)});
  }
  glue_ = IdVector<DfaState, Glue>(last_start.next().index());

  std::set<DfaState> reached;
  const auto reach = [&](Mode mode) {
    has_an_end_ = has_an_end_ || machine.textless(mode).at_end.empty();
    for (const bool at_line_start : {false, true}) {
      if (reached.insert(machine.start(mode, at_line_start)).second) {
        add_routes(machine.start(mode, at_line_start));
      }
    }
  };
  reach(kInitialMode);
  for (std::size_t done = 0; done < routes_.size();) {  // Reaching a mode adds routes.
    for (const ModeStep& step : machine.rule(routes_[done++].rule()).mode_steps) {
      reach(step.mode);
    }
  }
  for (Glue& glue : glue_) {
    choose_plain_separators(glue);
  }
}

void LexemeBook::add_routes(DfaState start) {
  const Dfa& dfa = machine_.dfa();
  Ends ends;
  std::unordered_set<DfaState> seen;
  std::vector<DfaState> waiting;
  const auto follow_edges = [&](DfaState state, bool has_text) {
    for (const Dfa::Edge& edge : dfa.edges(state)) {
      if (edge.on == kEndClass && has_text) {
        ends.add(machine_, edge.target);
      } else if (edge.on != kEndClass && dfa.is_expanded(edge.target) && seen.insert(edge.target).second) {
        waiting.push_back(edge.target);
      }
    }
  };
  follow_edges(start, false);
  while (!waiting.empty()) {
    const DfaState state = waiting.back();
    waiting.pop_back();
    ends.add(machine_, state);
    follow_edges(state, true);
  }
  ends.won.merge(ends.shared);
  for (auto& [id, states] : ends.won) {
    add_route(id, start, std::move(states));
  }
  if (const std::optional<PatternId> id = machine_.empty_match(start)) {
    add_route(*id, start, {});
  }
  if (const std::vector<PatternId>& at_end = machine_.textless(machine_.mode_of(start)).at_end;
      !at_end.empty()) {
    add_route(at_end.front(), start, {});
  }
}

void LexemeBook::add_route(PatternId id, DfaState start, std::vector<DfaState> ends) {
  const ScanRule& rule = machine_.rule(id);
  if (rule.action == ScanRule::Action::Reject || rule.is_uncertain() || !rule.is_written) {
    return;
  }
  const Route* route = &routes_.emplace_back(id, start, std::move(ends));
  has_an_end_ = has_an_end_ || (rule.is_for_end && rule.mode_steps.empty());
  if (rule.action == ScanRule::Action::Emit) {
    simple_routes_[rule.terminal] = routes_to_[rule.terminal].empty() && rule.is_simple() ? route : nullptr;
    routes_to_[rule.terminal].push_back(route);
    return;
  }
  Glue& glue = glue_[start];
  glue.all.push_back(route);
  if (rule.mode_steps.empty() && !rule.trailing && !rule.is_for_end) {
    (rule.action == ScanRule::Action::Skip ? glue.separators : glue.fillers).push_back(route);
  }
}

void LexemeBook::choose_plain_separators(Glue& glue) const {
  std::vector<const Piece*>& pieces = glue.plain_separators;
  for (const Route* route : glue.separators) {
    for (const Piece& piece : stock(*route).plain) {
      pieces.push_back(&piece);
    }
  }
  std::ranges::stable_sort(pieces, {}, [](const Piece* piece) {
    return std::tuple(piece->text != " ", piece->text != "\n", piece->text.size());
  });
  pieces.resize(std::min(pieces.size(), kMostPlainPieces));
  glue.space = !pieces.empty() && pieces.front()->text == " " ? pieces.front() : nullptr;
}

const LexemeStock& LexemeBook::make_stock(const Route& route) const {
  const std::scoped_lock lock(mutex_);
  if (const LexemeStock* made_meanwhile = route.stock_.load()) {
    return *made_meanwhile;
  }
  LexemeStock& stock = stocks_.emplace_back();
  if (route.ends_.empty()) {
    const ScanRule& rule = machine_.rule(route.rule_);
    stock.plain = {make_piece(machine_, rule, "", route.start_, rule.is_for_end ? kDeadState : route.start_,
                              rule.is_for_end)};
    stock.pool = stock.plain;
  } else {
    stock.paths.emplace(machine_, reversed_, route.rule_, route.start_, route.ends_);
    stock.plain = stock.paths->plain_pieces();
    const std::size_t pool_size = std::bit_floor(std::min(kLargePool, kAllPools / routes_.size()));
    if (machine_.rule(route.rule_).is_checked) {
      fill_pool_plainly(stock);
    } else {
      fill_pool(stock, pool_size, Random(route.rule_.index(), route.start_.index()));
    }
    add_other_shapes(machine_.alphabet(), stock);
  }
  stock.pool_mask = stock.pool.size() - 1;
  route.stock_.store(&stock, std::memory_order_release);
  return stock;
}

}  // namespace gramprobe
