/// Ready-made lexemes for every token rule, in every mode that the scanner can reach.
///
/// A rule's lexemes are made when first asked for, from a seed of their own, so they are the same whichever
/// thread asks and in whatever order.
#pragma once

#include <atomic>
#include <cstddef>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "gramprobe/lex/spell/lexeme_paths.hpp"

namespace gramprobe {

struct LexemeStock {
  std::optional<LexemePaths> paths{};  ///< None for a match of the empty string.
  std::vector<Piece> plain{};          ///< The plainest first; the others begin or end in other ways.
  std::vector<Piece> pool{};           ///< A power of two of random lexemes.
  std::size_t pool_mask = 0;           ///< Its size, less one.
  bool is_varied = false;              ///< The pool's lexemes differ in more than case.
};

/// A way to get a piece: a rule, and a start state from which it can give the longest match.
class Route {
 public:
  Route(PatternId rule, DfaState start, std::vector<DfaState> ends)
      : rule_(rule), start_(start), ends_(std::move(ends)) {}

  [[nodiscard]] PatternId rule() const { return rule_; }
  [[nodiscard]] DfaState start() const { return start_; }

 private:
  friend class LexemeBook;

  PatternId rule_;
  DfaState start_;
  std::vector<DfaState> ends_;  ///< None for a match of the empty string.
  mutable std::atomic<const LexemeStock*> stock_ = nullptr;
};

using Routes = std::vector<const Route*>;

/// The routes from one start state that give no token, such as those of white space and comments.
struct Glue {
  Routes separators{};  ///< Skipped, and they leave the mode alone.
  Routes fillers{};     ///< `more`, and they leave the mode alone.
  Routes all{};
  std::vector<const Piece*> plain_separators{};  ///< The shortest first, and a space before all.
  const Piece* space = nullptr;
};

class LexemeBook {
 public:
  LexemeBook(const TokenMachine& machine, std::size_t terminal_count);

  [[nodiscard]] const Routes& routes_to(Terminal terminal) const { return routes_to_[terminal]; }
  /// The terminal's route if it has just one, of a simple rule; else null.
  [[nodiscard]] const Route* simple_route_to(Terminal terminal) const { return simple_routes_[terminal]; }

  /// False if no text is certain to end well, as when code decides what the scanner does at the end.
  [[nodiscard]] bool has_an_end() const { return has_an_end_; }

  [[nodiscard]] const Glue& glue(DfaState start) const { return glue_[start]; }

  [[nodiscard]] const LexemeStock& stock(const Route& route) const {
    const LexemeStock* stock = route.stock_.load(std::memory_order_acquire);
    return stock != nullptr ? *stock : make_stock(route);
  }

 private:
  void add_routes(DfaState start);
  void add_route(PatternId id, DfaState start, std::vector<DfaState> ends);
  void choose_plain_separators(Glue& glue) const;
  const LexemeStock& make_stock(const Route& route) const;

  const TokenMachine& machine_;
  ReversedEdges reversed_;
  std::deque<Route> routes_;
  IdVector<Terminal, Routes> routes_to_;
  IdVector<Terminal, const Route*> simple_routes_;
  IdVector<DfaState, Glue> glue_;  ///< Up to the last start state.
  bool has_an_end_ = false;
  mutable std::mutex mutex_;
  mutable std::deque<LexemeStock> stocks_;
};

}  // namespace gramprobe
