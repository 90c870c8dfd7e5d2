#include "gramprobe/analysis/prefix/futures.hpp"

namespace gramprobe {

Futures::Future Futures::of(std::span<const Place> places) {
  words_.clear();
  for (const Place& place : places) {
    words_.push_back(place.step.index());
    words_.push_back(place.then.index());
  }
  return Future(sets_.add(words_).number);
}

bool Futures::covers(Future larger, Future smaller) {
  Answer answer = look_up(larger, smaller);
  while (!open_questions_.empty()) {
    const std::uint32_t question = open_questions_.back();
    answer = try_to_answer(question);
    if (answer != Answer::Unknown) {
      answers_[question] = answer;
      open_questions_.pop_back();
    }
  }
  return answer == Answer::Yes;
}

/// Opens the question if it is new. A future holds only older ones, so no question waits for itself.
Futures::Answer Futures::look_up(Future larger, Future smaller) {
  ++comparisons_;
  if (larger == smaller) {
    return Answer::Yes;
  }
  const auto [question, is_new] = questions_.add({larger.index(), smaller.index()});
  if (is_new) {
    answers_.push_back(Answer::Unknown);
    open_questions_.push_back(question);
  }
  return answers_[question];
}

/// Unknown if it has opened another question first.
Futures::Answer Futures::try_to_answer(std::uint32_t question) {
  const TupleSet::Tuple larger = sets_[questions_[question][0]];
  const TupleSet::Tuple smaller = sets_[questions_[question][1]];
  if (larger.size() > 2 * kMostPlaces || smaller.size() > 2 * kMostPlaces) {
    return Answer::No;
  }
  for (std::size_t place = 0; place < smaller.size(); place += 2) {
    Answer answer = Answer::No;
    for (std::size_t rival = 0; rival < larger.size() && answer == Answer::No; rival += 2) {
      if (larger[rival] == smaller[place]) {
        answer = look_up(Future(larger[rival + 1]), Future(smaller[place + 1]));
      }
    }
    if (answer != Answer::Yes) {
      return answer;
    }
  }
  return Answer::Yes;
}

}  // namespace gramprobe
