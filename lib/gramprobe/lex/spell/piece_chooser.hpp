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

  /// The first choice of a lexeme for a token; null if the mode has none.
  const Piece* lexeme(std::size_t index, const Boundary& boundary) {
    const Route* route = book_.simple_route_to(order_.tokens[index]);
    if (route == nullptr || is_kept(index) || route->start() != boundary.start(machine_)) {
      return lexeme_by_any_route(index, boundary);
    }
    return draw(*route);
  }

  /// What the spacing would like to see before a token, if anything.
  const Piece* lead(std::size_t index, const Boundary& boundary) {
    if (boundary.is_inside_token() || (order_.spacing == Spacing::Varied && order_.random != nullptr)) {
      return random_lead(boundary);
    }
    return order_.spacing == Spacing::Tight || index == 0 ? nullptr
                                                          : book_.glue(boundary.start(machine_)).space;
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

  const Piece* draw(const Route& route) {
    const LexemeStock& stock = book_.stock(route);
    if (order_.random == nullptr) {
      return &stock.plain.front();
    }
    const std::uint64_t bits = order_.random->bits();
    if (bits % kFreshOdds == 0) [[unlikely]] {
      return draw_afresh(stock);
    }
    const std::uint64_t roll = bits / kFreshOdds;
    const std::uint64_t reach = roll % kFavouriteOdds == 0 ? kFavourites : stock.pool.size();
    return &stock.pool[(favourites_ + ((roll / kFavouriteOdds) & (reach - 1))) & (stock.pool.size() - 1)];
  }

  const Piece* draw_afresh(const LexemeStock& stock);
  const Piece* draw_from(const Routes& routes);
  const Piece* lexeme_by_any_route(std::size_t index, const Boundary& boundary);
  const Piece* random_lead(const Boundary& boundary);
  const Piece* kept_piece(std::size_t index, const Boundary& boundary);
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
