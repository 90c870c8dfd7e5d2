/// The choices that spelling one sentence takes: which lexeme for a token, and what to put before it.
///
/// The steps taken for every token are inline; they are most of the time that generating text takes.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <forward_list>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/base/random.hpp"
#include "gramprobe/lex/spell/boundary.hpp"
#include "gramprobe/lex/spell/lexeme_book.hpp"
#include "gramprobe/lex/spell/spacing.hpp"

namespace gramprobe {

struct SpellingOrder {
  Tokens tokens{};
  std::span<const std::string_view> kept{};  ///< The lexeme that a token must have, where one is not empty.
  Spacing spacing = Spacing::Readable;
  Random* random = nullptr;  ///< Null for plain lexemes.
  Budget* tally = nullptr;   ///< Pays for searching, unless it is null.

  void charge(std::uint64_t steps) const {
    if (tally != nullptr) {
      tally->spend(steps);
    }
  }
};

/// Up to three pieces, filled up with null, and the boundary after them.
struct SpellingStep {
  using Pieces = std::array<const Piece*, 3>;

  Pieces pieces{};
  Boundary boundary{};
};

/// The pieces that it gives stay valid while it lives.
class PieceChooser {
 public:
  PieceChooser(const TokenMachine& machine, const LexemeBook& book, const SpellingOrder& order)
      : machine_(machine),
        book_(book),
        order_(order),
        favourites_(order.random != nullptr ? order.random->bits() : 0) {}

  [[nodiscard]] bool can_end(const Boundary& boundary) const { return boundary.can_end(machine_); }

  /// All of a boundary that matters to what is drawn.
  struct Spot {
    DfaState start{};
    bool is_inside_token = false;
    bool has_random_lead = false;
    const Piece* usual_lead = nullptr;
  };

  [[nodiscard]] Spot spot(const Boundary& boundary) const {
    const DfaState start = boundary.start(machine_);
    return {
        start, boundary.is_inside_token(),
        order_.random != nullptr && (boundary.is_inside_token() || order_.spacing == Spacing::Varied),
        order_.spacing == Spacing::Tight || boundary.is_inside_token() ? nullptr : book_.glue(start).space};
  }

  /// The first choice of a lexeme for a token; null if the mode has none.
  [[gnu::always_inline]] const Piece* lexeme(std::size_t index, const Spot& spot) {
    const Route* route = book_.simple_route_to(order_.tokens[index]);
    if (route == nullptr || is_kept(index) || route->start() != spot.start) [[unlikely]] {
      return lexeme_by_any_route(index, spot);
    }
    return draw(*route);
  }

  /// What the spacing would like to see before a token, if anything.
  [[gnu::always_inline]] const Piece* lead(std::size_t index, const Spot& spot) {
    if (!spot.has_random_lead) {
      return index == 0 ? nullptr : spot.usual_lead;
    }
    const Glue& glue = book_.glue(spot.start);
    const std::size_t roll = order_.random->below(8);
    if (spot.is_inside_token) {
      return roll < 6 ? draw_from(glue.fillers) : nullptr;
    }
    if (roll == 0) {
      return draw_from(glue.separators);
    }
    return roll < 3 ? glue.space : nullptr;
  }

  /// Adds `piece`: after `wanted` if that fits, and after a separator if it needs one.
  std::optional<SpellingStep> join(const Boundary& boundary, const Piece* wanted, const Piece& piece);

  std::optional<SpellingStep> greedy_step(std::size_t index, const Boundary& boundary);
  std::optional<SpellingStep> try_pieces(const Boundary& boundary, const SpellingStep::Pieces& pieces);

  /// Every piece that is worth trying next: lexemes of the token, if there is one, and glue.
  std::vector<const Piece*> candidates(std::size_t index, const Boundary& boundary);

 private:
  /// One random lexeme in this many is made afresh, so that the pools set no bound on what can come.
  static constexpr std::uint64_t kFreshOdds = 128;

  /// And one in so many is among the few favourites of this sentence, so that names come again.
  static constexpr std::uint64_t kFavouriteOdds = 4;
  static constexpr std::uint64_t kFavourites = 2;

  [[nodiscard]] bool is_kept(std::size_t index) const {
    return index < order_.kept.size() && !order_.kept[index].empty();
  }

  [[gnu::always_inline]] const Piece* draw(const Route& route) {
    const LexemeStock& stock = book_.stock(route);
    if (order_.random == nullptr) {
      return &stock.plain.front();
    }
    const std::uint64_t bits = order_.random->bits();
    if (bits % kFreshOdds == 0) [[unlikely]] {
      return draw_afresh(stock);
    }
    const std::uint64_t roll = bits / kFreshOdds;
    const std::uint64_t is_free = roll % kFavouriteOdds != 0 ? 1 : 0;
    const std::uint64_t reach = (0 - is_free) | (kFavourites - 1);  // A branch here could not be predicted.
    return &stock.pool[(favourites_ + ((roll / kFavouriteOdds) & reach)) & stock.pool_mask];
  }

  const Piece* draw_afresh(const LexemeStock& stock);
  const Piece* draw_from(const Routes& routes);
  const Piece* lexeme_by_any_route(std::size_t index, Spot spot);
  const Piece* kept_piece(std::size_t index, const Spot& spot);
  std::optional<SpellingStep> separate(const Boundary& boundary, const Piece* before, const Piece& piece);
  void add_candidates(const Routes& routes, DfaState start, std::vector<const Piece*>& pieces);

  const TokenMachine& machine_;
  const LexemeBook& book_;
  SpellingOrder order_;
  std::uint64_t favourites_;  ///< Where they begin in every pool.
  ModeStacks stacks_;
  std::forward_list<Piece> made_;
};

}  // namespace gramprobe
