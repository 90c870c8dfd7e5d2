#include "gramprobe/lex/spell/piece_chooser.hpp"

#include <string>

namespace gramprobe {

std::optional<SpellingStep> PieceChooser::join(const Boundary& boundary, const Piece* wanted,
                                               const Piece& piece) {
  wanted = piece.rule->is_for_end ? nullptr : wanted;
  std::optional<SpellingStep> step =
      wanted != nullptr ? try_pieces(boundary, {wanted, &piece}) : std::nullopt;
  if (!step && wanted != nullptr && order_.spacing == Spacing::Varied) {
    step = separate(boundary, wanted, piece);  // A line comment needs its line break.
  }
  if (!step) {
    step = try_pieces(boundary, {&piece});
  }
  return step ? step : separate(boundary, nullptr, piece);
}

std::optional<SpellingStep> PieceChooser::greedy_step(std::size_t index, const Boundary& boundary) {
  const Piece* piece = lexeme(index, spot(boundary));
  return piece != nullptr ? join(boundary, lead(index, spot(boundary)), *piece) : std::nullopt;
}

std::optional<SpellingStep> PieceChooser::try_pieces(const Boundary& boundary,
                                                     const SpellingStep::Pieces& pieces) {
  SpellingStep step{pieces, boundary};
  for (const Piece* piece : pieces) {
    if (piece != nullptr && !step.boundary.add(*piece, machine_, stacks_)) {
      return std::nullopt;
    }
  }
  return step;
}

std::vector<const Piece*> PieceChooser::candidates(std::size_t index, const Boundary& boundary) {
  std::vector<const Piece*> pieces;
  const DfaState start = boundary.start(machine_);
  if (index < order_.tokens.size() && is_kept(index)) {
    pieces.push_back(kept_piece(index, spot(boundary)));
  } else if (index < order_.tokens.size()) {
    add_candidates(book_.routes_to(order_.tokens[index]), start, pieces);
  }
  const Glue& glue = book_.glue(start);
  pieces.push_back(glue.space);
  add_candidates(glue.all, start, pieces);
  std::erase(pieces, nullptr);
  return pieces;
}

const Piece* PieceChooser::draw_afresh(const LexemeStock& stock) {
  return stock.is_varied ? &made_.emplace_front(stock.paths->random_piece(*order_.random))
                         : &stock.plain.front();
}

const Piece* PieceChooser::draw_from(const Routes& routes) {
  return routes.empty() ? nullptr : draw(*order_.random->pick(routes));
}

const Piece* PieceChooser::lexeme_by_any_route(std::size_t index, Spot spot) {
  if (is_kept(index)) {
    return kept_piece(index, spot);
  }
  const Route* chosen = nullptr;
  std::size_t seen = 0;
  for (const Route* route : book_.routes_to(order_.tokens[index])) {
    if (route->start() == spot.start &&
        (++seen == 1 || (order_.random != nullptr && order_.random->one_in(seen)))) {
      chosen = route;
    }
  }
  return chosen != nullptr ? draw(*chosen) : nullptr;
}

/// A lexeme that is not one match in the built states (it may be several, joined by `more`) is unproven.
const Piece* PieceChooser::kept_piece(std::size_t index, const Spot& spot) {
  static const ScanRule unknown_rule;
  if (spot.is_inside_token) {
    return nullptr;
  }
  const std::string text(order_.kept[index]);
  const DfaState start = spot.start;
  const DfaState end = state_after(machine_, start, text).value_or(kDeadState);
  const std::optional<PatternId> winner = machine_.winner(end);
  const ScanRule& rule = winner ? machine_.rule(*winner) : unknown_rule;
  const bool is_proven =
      winner && rule.terminal == order_.tokens[index] && !rule.trailing && !rule.leaves_a_choice();
  return &made_.emplace_front(
      make_piece(machine_, is_proven ? rule : unknown_rule, text, start, is_proven ? end : kDeadState));
}

std::optional<SpellingStep> PieceChooser::separate(const Boundary& boundary, const Piece* before,
                                                   const Piece& piece) {
  if (boundary.is_inside_token()) {
    return std::nullopt;
  }
  for (const Piece* separator : book_.glue(boundary.start(machine_)).plain_separators) {
    if (std::optional<SpellingStep> step = try_pieces(boundary, {before, separator, &piece})) {
      return step;
    }
  }
  return std::nullopt;
}

void PieceChooser::add_candidates(const Routes& routes, DfaState start, std::vector<const Piece*>& pieces) {
  for (const Route* route : routes) {
    if (route->start() != start) {
      continue;
    }
    if (order_.random != nullptr) {
      pieces.push_back(draw(*route));
    }
    for (const Piece& piece : book_.stock(*route).plain) {
      pieces.push_back(&piece);
    }
  }
}

}  // namespace gramprobe
