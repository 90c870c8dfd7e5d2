#include "gramprobe/lex/spell/speller.hpp"

#include <algorithm>
#include <cstring>
#include <optional>
#include <queue>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/lex/spell/piece_chooser.hpp"

namespace gramprobe {
namespace {

constexpr std::uint32_t kMostDetours = 5;       ///< Pieces in a row with no token; they could go on for ever.
constexpr std::uint64_t kSearchSteps = 50'000;  ///< Some sentences have no spelling, so the search must end,
constexpr std::uint64_t kSearchStepsForEachToken = 200;  ///< and in linear time.
constexpr std::uint64_t kStepsPerPlace = 10;  ///< Storing or writing a place costs more than trying a piece.
constexpr std::size_t kMostTriesInContext = 4;  ///< Each takes a parse, and they differ only near the end.
constexpr std::uint64_t kParserStepsForEachStep =
    6;  ///< Trying a piece takes as long as so many of a parser.

/// Appends to a string that it keeps longer than the text, so that a short piece is one copy of fixed size.
class TextWriter {
 public:
  explicit TextWriter(std::string& text) : text_(text), place_(text.data()), end_(place_ + text.size()) {}
  TextWriter(const TextWriter&) = delete;
  TextWriter& operator=(const TextWriter&) = delete;
  ~TextWriter() { text_.resize(static_cast<std::size_t>(place_ - text_.data())); }

  [[gnu::always_inline]] void append(const Piece& piece) {
    const std::size_t bytes = piece.text.size();
    if (bytes + Piece::kHeadBytes > static_cast<std::size_t>(end_ - place_)) [[unlikely]] {
      const auto size = static_cast<std::size_t>(place_ - text_.data());
      text_.resize(2 * (size + bytes) + kSpareBytes);
      place_ = text_.data() + size;
      end_ = text_.data() + text_.size();
    }
    std::memcpy(place_, piece.head.data(), Piece::kHeadBytes);
    if (bytes > Piece::kHeadBytes) [[unlikely]] {
      std::memcpy(place_, piece.text.data(), bytes);
    }
    place_ += bytes;
  }

  [[gnu::always_inline]] void append(const SpellingStep& step) {
    for (const Piece* piece : step.pieces) {
      if (piece != nullptr) {
        append(*piece);
      }
    }
  }

 private:
  static constexpr std::size_t kSpareBytes = 256;

  std::string& text_;
  char* place_;
  char* end_;
};

/// A token's lexeme, which is null if it has none, and what the spacing wants before it.
struct Drawn {
  const Piece* piece = nullptr;
  const Piece* lead = nullptr;
};

/// Writes tokens from `index` on, as long as one AND shows that each piece fits. The scanner then keeps its
/// start state, so all that changes of the boundary fits a register. Returns the first that did not fit.
Drawn write_plainly(const TokenMachine& machine, PieceChooser& chooser, std::size_t token_count,
                    std::size_t& index, Boundary& boundary, TextWriter& writer) {
  const PieceChooser::Spot spot = chooser.spot(boundary);
  const DfaState within_line = machine.start(boundary.mode(), false);
  const bool heeds_lines = machine.start(boundary.mode(), true) != within_line;
  const auto fits = [&](const Piece& piece, ClassBits open) {
    return (open & piece.first) == 0 && piece.is_simple && !(heeds_lines && piece.ends_line);
  };
  ClassBits open = spot.start == within_line && !spot.is_inside_token ? boundary.open() : kAllClasses;
  const Piece* last = nullptr;
  Drawn unfit;
  for (; index < token_count; ++index) {
    const Piece* const piece = chooser.lexeme(index, spot);
    if (piece == nullptr) {
      break;
    }
    const Piece* const lead = chooser.lead(index, spot);
    if (lead == nullptr ? !fits(*piece, open) : !fits(*lead, open) || !fits(*piece, lead->open)) {
      unfit = {piece, lead};
      break;
    }
    if (lead != nullptr) {
      writer.append(*lead);
    }
    writer.append(*piece);
    open = piece->open;
    last = piece;
  }
  if (last != nullptr) {
    boundary.move_past(*last);
  }
  return unfit;
}

/// Returns the last boundary, unless it got stuck.
std::optional<Boundary> spell_greedily(const TokenMachine& machine, PieceChooser& chooser,
                                       std::size_t token_count, std::string& text) {
  TextWriter writer(text);
  Boundary boundary;
  for (std::size_t index = 0;; ++index) {
    const auto [piece, lead] = write_plainly(machine, chooser, token_count, index, boundary, writer);
    if (index == token_count) {
      return chooser.can_end(boundary) ? std::optional(boundary) : std::nullopt;
    }
    const std::optional<SpellingStep> step =
        piece != nullptr ? chooser.join(boundary, lead, *piece) : std::nullopt;
    if (!step) {
      return std::nullopt;
    }
    writer.append(*step);
    boundary = step->boundary;
  }
}

/// Goes on from the place that is farthest along, by the greedy step first and by every other step only if
/// that leads nowhere.
class SpellingSearch {
 public:
  SpellingSearch(PieceChooser& chooser, std::size_t token_count)
      : chooser_(chooser),
        token_count_(token_count),
        budget_(kSearchSteps + kSearchStepsForEachToken * token_count) {
    reach({});
  }

  [[nodiscard]] std::uint64_t steps() const { return budget_.spent(); }

  /// Writes the next spelling and returns its last boundary; nothing if there are no more.
  std::optional<Boundary> next(std::string& text) {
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
        if (const std::optional<SpellingStep> step = chooser_.greedy_step(place.index, place.step.boundary)) {
          reach({*step, task.place, place.index + 1, 0});
        }
      } else if (chooser_.can_end(place.step.boundary)) {
        write(task.place, text);
        return place.step.boundary;
      }
    }
    return std::nullopt;
  }

 private:
  using PlaceId = Id<struct PlaceTag>;

  struct Place {
    SpellingStep step{};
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
    if (place.detours <= kMostDetours && seen_.emplace(place.index, place.step.boundary).second) {
      budget_.spend(kStepsPerPlace);
      tasks_.push({place.index, place.detours, false, places_.add(place)});
    }
  }

  void try_all(PlaceId id, const Place& place) {
    for (const Piece* piece : chooser_.candidates(place.index, place.step.boundary)) {
      budget_.spend();
      if (const std::optional<SpellingStep> step = chooser_.try_pieces(place.step.boundary, {piece})) {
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
    budget_.spend(kStepsPerPlace * path.size());
    TextWriter writer(text);
    std::for_each(path.rbegin(), path.rend(), [&](PlaceId id) { writer.append(places_[id].step); });
  }

  PieceChooser& chooser_;
  std::size_t token_count_;
  Budget budget_;
  IdVector<PlaceId, Place> places_;
  std::priority_queue<Task> tasks_;
  std::set<std::pair<std::uint32_t, Boundary>> seen_;
};

template <class IsRight>
bool spell_by_search(const TokenMachine& machine, PieceChooser& chooser, const SpellingOrder& order,
                     const IsRight& is_right, std::string& text) {
  SpellingSearch search(chooser, order.tokens.size());
  bool is_found = false;
  for (std::size_t tries = 0; !is_found && (machine.is_self_contained() || tries < kMostTriesInContext);
       ++tries) {
    const std::optional<Boundary> last = search.next(text);
    if (!last) {
      break;
    }
    is_found = is_right(*last);
  }
  order.charge(kParserStepsForEachStep * search.steps());
  return is_found;
}

/// A longer match that the parser cannot take does no harm, but a `Boundary` refuses it all the same.
bool spell_without_care(PieceChooser& chooser, std::size_t token_count, std::string& text) {
  text.clear();
  for (std::size_t index = 0; index < token_count; ++index) {
    const Piece* piece = chooser.lexeme(index, chooser.spot(Boundary()));
    if (piece == nullptr) {
      return false;
    }
    text += piece->text;
  }
  return true;
}

}  // namespace

bool spell_tokens(const TokenMachine& machine, const LexemeBook& book, const SpellingOrder& order,
                  const SpellingCheck& scans_back, std::string& text) {
  const auto is_right = [&](const Boundary& last) {
    return (last.is_proven() && machine.is_self_contained()) || scans_back();
  };
  PieceChooser chooser(machine, book, order);
  if (const std::optional<Boundary> last = spell_greedily(machine, chooser, order.tokens.size(), text);
      last && is_right(*last)) {
    return true;
  }
  if (std::ranges::none_of(order.tokens, [&](Terminal token) { return book.routes_to(token).empty(); })) {
    if (book.has_an_end() && spell_by_search(machine, chooser, order, is_right, text)) {
      return true;
    }
    if (machine.lexing() != Lexing::Longest && spell_without_care(chooser, order.tokens.size(), text) &&
        scans_back()) {
      return true;
    }
  }
  text.clear();
  return false;
}

}  // namespace gramprobe
