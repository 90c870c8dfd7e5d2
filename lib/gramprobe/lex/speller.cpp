#include "gramprobe/lex/speller.hpp"

#include <algorithm>
#include <array>
#include <forward_list>
#include <initializer_list>
#include <optional>
#include <queue>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/lex/seam.hpp"

namespace gramprobe {
namespace {

/// One random lexeme in this many is made afresh, so that the pools set no bound on what can come.
constexpr std::uint64_t kFreshOdds = 128;

/// The most pieces in a row that give no token.
constexpr std::uint32_t kMostDetours = 5;

constexpr std::uint64_t kSearchSteps = 50'000;
constexpr std::uint64_t kSearchStepsForEachToken = 200;

/// Up to three pieces, filled up with null, and the seam after them.
struct Step {
  std::array<const Piece*, 3> pieces{};
  Seam seam{};

  void append_to(std::string& text) const {
    for (const Piece* piece : pieces) {
      if (piece != nullptr) {
        text += piece->text;
      }
    }
  }
};

/// Chooses pieces for one sentence.
class Chooser {
 public:
  Chooser(const TokenMachine& machine, const LexemeBook& book, const SpellingOrder& order)
      : machine_(machine), book_(book), order_(order), random_(order.random) {}

  [[nodiscard]] bool can_end(const Seam& seam) const { return seam.can_end(machine_); }

  /// The first choice of a lexeme for a token; null if the mode has none.
  const Piece* lexeme(std::size_t index, const Seam& seam) {
    if (is_kept(index)) {
      return kept_piece(index, seam);
    }
    const Routes& routes = book_.routes_to(order_.tokens[index]);
    const DfaState start = seam.start(machine_);
    if (routes.size() == 1) {
      return routes.front()->start() == start ? draw(*routes.front()) : nullptr;
    }
    const Route* chosen = nullptr;
    std::size_t seen = 0;
    for (const Route* route : routes) {
      if (route->start() == start && (++seen == 1 || (random_ != nullptr && random_->one_in(seen)))) {
        chosen = route;
      }
    }
    return chosen != nullptr ? draw(*chosen) : nullptr;
  }

  /// What the spacing would like to see before a token, if anything.
  const Piece* lead(std::size_t index, const Seam& seam) {
    if (order_.spacing == Spacing::Tight && !seam.is_inside_token()) {
      return nullptr;
    }
    const Glue& glue = book_.glue(seam.start(machine_));
    if (seam.is_inside_token()) {
      return random_ != nullptr && !random_->one_in(4) ? draw_from(glue.fillers) : nullptr;
    }
    if (order_.spacing == Spacing::Readable || random_ == nullptr) {
      return index > 0 ? glue.space : nullptr;
    }
    const std::size_t roll = random_->below(8);
    if (roll == 0) {
      return draw_from(glue.separators);
    }
    return roll < 3 ? glue.space : nullptr;
  }

  /// Adds `piece`, after `wanted` if that fits, and after a separator if it needs one.
  std::optional<Step> join(const Seam& seam, const Piece* wanted, const Piece& piece) {
    std::optional<Step> step = wanted != nullptr ? try_pieces(seam, {wanted, &piece}) : std::nullopt;
    if (!step && wanted != nullptr && order_.spacing == Spacing::Varied) {
      step = separate(seam, wanted, piece);  // A line comment needs its line break.
    }
    step = step ? step : try_pieces(seam, {&piece});
    return step ? step : separate(seam, nullptr, piece);
  }

  std::optional<Step> greedy_step(std::size_t index, const Seam& seam) {
    const Piece* piece = lexeme(index, seam);
    return piece != nullptr ? join(seam, lead(index, seam), *piece) : std::nullopt;
  }

  std::optional<Step> try_pieces(const Seam& seam, const std::array<const Piece*, 3>& pieces) {
    Step step{pieces, seam};
    for (const Piece* piece : pieces) {
      if (piece != nullptr && !step.seam.add(*piece, machine_, stacks_)) {
        return std::nullopt;
      }
    }
    return step;
  }

  /// Every piece that is worth trying next: lexemes of the token, if there is one, and glue.
  std::vector<const Piece*> candidates(std::size_t index, const Seam& seam) {
    std::vector<const Piece*> pieces;
    const DfaState start = seam.start(machine_);
    if (is_kept(index)) {
      pieces.push_back(kept_piece(index, seam));
    } else if (index < order_.tokens.size()) {
      add_candidates(book_.routes_to(order_.tokens[index]), start, pieces);
    }
    const Glue& glue = book_.glue(start);
    pieces.push_back(glue.space);
    add_candidates(glue.all, start, pieces);
    std::erase(pieces, nullptr);
    return pieces;
  }

 private:
  [[nodiscard]] bool is_kept(std::size_t index) const {
    return index < order_.kept.size() && !order_.kept[index].empty();
  }

  const Piece* keep(Piece piece) { return &made_.emplace_front(std::move(piece)); }

  const Piece* draw(const Route& route) {
    const LexemeStock& stock = book_.stock(route);
    if (random_ == nullptr) {
      return &stock.plain.front();
    }
    const std::uint64_t bits = random_->bits();
    if (bits % kFreshOdds == 0 && stock.is_varied) {
      return keep(stock.paths->random_piece(*random_));
    }
    return &stock.pool[(bits / kFreshOdds) & (stock.pool.size() - 1)];
  }

  const Piece* draw_from(const Routes& routes) {
    return routes.empty() ? nullptr : draw(*random_->pick(routes));
  }

  /// A lexeme that is not one match in the built states (it may be several, joined by `more`) is unproven.
  const Piece* kept_piece(std::size_t index, const Seam& seam) {
    static const ScanRule unknown_rule;
    if (seam.is_inside_token()) {
      return nullptr;
    }
    const std::string_view text = order_.kept[index];
    const DfaState start = seam.start(machine_);
    const DfaState end = state_after(machine_, start, text).value_or(kDeadState);
    const std::optional<PatternId> winner = machine_.winner(end);
    if (winner && machine_.rule(*winner).terminal == order_.tokens[index] &&
        !machine_.rule(*winner).trailing) {
      return keep(make_piece(machine_, machine_.rule(*winner), std::string(text), start, end));
    }
    return keep(make_piece(machine_, unknown_rule, std::string(text), start, kDeadState));
  }

  std::optional<Step> separate(const Seam& seam, const Piece* before, const Piece& piece) {
    if (seam.is_inside_token()) {
      return std::nullopt;
    }
    for (const Piece* separator : book_.glue(seam.start(machine_)).plain_separators) {
      if (std::optional<Step> step = try_pieces(seam, {before, separator, &piece})) {
        return step;
      }
    }
    return std::nullopt;
  }

  void add_candidates(const Routes& routes, DfaState start, std::vector<const Piece*>& pieces) {
    for (const Route* route : routes) {
      if (route->start() != start) {
        continue;
      }
      if (random_ != nullptr) {
        pieces.push_back(draw(*route));
      }
      for (const Piece& piece : book_.stock(*route).plain) {
        pieces.push_back(&piece);
      }
    }
  }

  const TokenMachine& machine_;
  const LexemeBook& book_;
  const SpellingOrder& order_;
  Random* random_;
  ModeStacks stacks_;
  std::forward_list<Piece> made_;
};

/// Returns the last seam, unless it got stuck.
std::optional<Seam> spell_greedily(Chooser& chooser, std::size_t token_count, std::string& text) {
  Seam seam;
  for (std::size_t index = 0; index < token_count; ++index) {
    const Piece* piece = chooser.lexeme(index, seam);
    if (piece == nullptr) {
      return std::nullopt;
    }
    const Piece* lead = chooser.lead(index, seam);
    if (lead == nullptr && seam.add_quickly(*piece)) {
      text += piece->text;
      continue;
    }
    const std::optional<Step> step = chooser.join(seam, lead, *piece);
    if (!step) {
      return std::nullopt;
    }
    step->append_to(text);
    seam = step->seam;
  }
  return chooser.can_end(seam) ? std::optional(seam) : std::nullopt;
}

/// Goes on from the place that is farthest along, by the greedy step first and by every other step only if
/// that leads nowhere.
class SpellingSearch {
 public:
  SpellingSearch(Chooser& chooser, std::size_t token_count)
      : chooser_(chooser),
        token_count_(token_count),
        budget_(kSearchSteps + kSearchStepsForEachToken * token_count) {
    reach({});
  }

  /// Writes the next spelling and returns its last seam; nothing if there are no more.
  std::optional<Seam> next(std::string& text) {
    while (!tasks_.empty() && budget_.spend()) {
      const Task task = tasks_.top();
      tasks_.pop();
      const Place place = places_[task.place];
      if (task.tries_all) {
        try_all(task.place, place);
        continue;
      }
      tasks_.push({place.index, place.detours, true, task.place});
      if (place.index < token_count_) {
        if (const std::optional<Step> step = chooser_.greedy_step(place.index, place.step.seam)) {
          reach({*step, task.place, place.index + 1, 0});
        }
      } else if (chooser_.can_end(place.step.seam)) {
        write(task.place, text);
        return place.step.seam;
      }
    }
    return std::nullopt;
  }

 private:
  using PlaceId = Id<struct PlaceTag>;

  struct Place {
    Step step{};
    PlaceId previous{};
    std::uint32_t index = 0;  ///< Of the next token.
    std::uint32_t detours = 0;
  };

  struct Task {
    std::uint32_t index;
    std::uint32_t detours;
    bool tries_all;
    PlaceId place;

    /// Less urgent.
    bool operator<(const Task& other) const {
      return std::tie(index, other.detours, other.tries_all, other.place) <
             std::tie(other.index, detours, tries_all, place);
    }
  };

  void reach(const Place& place) {
    if (place.detours <= kMostDetours && seen_.emplace(place.index, place.step.seam).second) {
      budget_.spend(10);
      tasks_.push({place.index, place.detours, false, places_.add(place)});
    }
  }

  void try_all(PlaceId id, const Place& place) {
    for (const Piece* piece : chooser_.candidates(place.index, place.step.seam)) {
      budget_.spend();
      if (const std::optional<Step> step = chooser_.try_pieces(place.step.seam, {piece})) {
        const bool gives_token = piece->rule->action == ScanRule::Action::Emit;
        reach({*step, id, place.index + (gives_token ? 1 : 0), gives_token ? 0 : place.detours + 1});
      }
    }
  }

  void write(PlaceId last, std::string& text) {
    std::vector<PlaceId> path;
    for (PlaceId id = last; id != PlaceId(); id = places_[id].previous) {
      path.push_back(id);
    }
    budget_.spend(10 * path.size());
    text.clear();
    std::for_each(path.rbegin(), path.rend(), [&](PlaceId id) { places_[id].step.append_to(text); });
  }

  Chooser& chooser_;
  std::size_t token_count_;
  Budget budget_;
  IdVector<PlaceId, Place> places_;
  std::priority_queue<Task> tasks_;
  std::set<std::pair<std::uint32_t, Seam>> seen_;
};

}  // namespace

bool spell_tokens(const TokenMachine& machine, const Scanner& scanner, const LexemeBook& book,
                  const SpellingOrder& order, std::string& text) {
  const auto is_right = [&](const Seam& last) {
    if (last.is_proven()) {
      return true;
    }
    const ScannedText scanned = scanner.scan(text, Lexemes::Drop);
    return !scanned.error_offset && std::ranges::equal(scanned.tokens, order.tokens);
  };
  text.clear();
  Chooser chooser(machine, book, order);
  if (const std::optional<Seam> last = spell_greedily(chooser, order.tokens.size(), text);
      last && is_right(*last)) {
    return true;
  }
  if (std::ranges::none_of(order.tokens, [&](Terminal token) { return book.routes_to(token).empty(); })) {
    SpellingSearch search(chooser, order.tokens.size());
    while (const std::optional<Seam> last = search.next(text)) {
      if (is_right(*last)) {
        return true;
      }
    }
  }
  text.clear();
  return false;
}

}  // namespace gramprobe
