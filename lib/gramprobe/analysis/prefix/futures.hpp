/// What a parser can still do, as a value that is quick to compare.
///
/// A *future* is a set of *places*, and a place is a step with the future that follows it. Equal sets get one
/// number. One future *covers* another if it can copy each of the other's steps, and still covers it then.
/// So "one to three closing tags" covers "one or two". This is the simulation order on a graph without
/// cycles.
///
/// Each pair of futures is compared once. Nothing recurses.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gramprobe/base/id.hpp"
#include "gramprobe/base/tuple_set.hpp"

namespace gramprobe {

class Futures {
 public:
  using Future = Id<struct FutureTag>;
  using Step = Id<struct FutureStepTag>;

  static constexpr Future kNothing{0};

  /// A list of lists has a few places. More come of an ambiguity that merging cannot cure, so a larger future
  /// covers only itself.
  static constexpr std::size_t kMostPlaces = 32;

  struct Place {
    Step step{};
    Future then{};
    friend auto operator<=>(const Place&, const Place&) = default;
  };

  Futures() { sets_.add({}); }

  /// `places` must be sorted and distinct.
  [[nodiscard]] Future of(std::span<const Place> places);

  [[nodiscard]] bool covers(Future larger, Future smaller);

  /// The pairs of places that have been compared so far, and the memory that all answers take.
  [[nodiscard]] std::uint64_t comparisons() const { return comparisons_; }
  [[nodiscard]] std::size_t bytes() const { return sets_.bytes() + questions_.bytes(); }

 private:
  enum class Answer : std::uint8_t { Unknown, Yes, No };

  [[nodiscard]] Answer look_up(Future larger, Future smaller);
  [[nodiscard]] Answer try_to_answer(std::uint32_t question);

  TupleSet sets_;       ///< Two words for each place.
  TupleSet questions_;  ///< The larger future and the smaller.
  std::vector<Answer> answers_;
  std::vector<std::uint32_t> open_questions_;  ///< Each waits for the answer to the next.
  std::vector<std::uint32_t> words_;
  std::uint64_t comparisons_ = 0;
};

}  // namespace gramprobe
