/// Keeping several inputs in flight, without blaming the wrong one.
///
/// Waiting for each answer costs a fast parser far more than parsing. So inputs go out in a *burst*, while
/// the next are being made. But a burst can only acquit: an input whose answer is wrong, or whose output
/// might change the verdict, is heard again alone. If the parser dies or stalls, the whole burst is. So for a
/// parser whose answer depends on the input alone, the outcomes do not depend on the sizes of the bursts.
/// A failure that does not recur is kept as the burst showed it.
///
/// A parser that turns out not to cope, as when it drops what it has read ahead, gets no more of them.
#pragma once

#include <functional>
#include <span>

#include "gramprobe/fuzz/examiner.hpp"

namespace gramprobe {

/// Each thread has its own.
class BurstJudge {
 public:
  using InputMaker = std::function<TestInput(std::size_t)>;

  /// Keeps a reference to `judge`.
  BurstJudge(Judge& judge, std::function<bool()> must_stop);

  /// The most trials to give to `hear` next.
  [[nodiscard]] std::size_t room() const;

  /// Fills in trials from the first on, and returns how many: all, unless one timed out or it must stop.
  std::size_t hear(std::span<Trial> trials, const InputMaker& make, Seconds limit);

 private:
  void hear_alone(Trial& trial, Seconds limit);
  std::size_t settle(std::span<Trial> trials, const Burst& burst, Seconds limit);
  std::size_t hear_again(std::span<Trial> trials, const Burst& burst, Seconds limit);
  void keep(Trial& trial, const Reaction& reaction, Seconds limit);
  void pace(bool was_worth_it);

  Judge& judge_;
  std::function<bool()> must_stop_;
  std::size_t size_;
  std::size_t quick_runs_ = 0;  ///< In a row, since bursts were last put off.
  bool has_coped_ = false;
  bool has_given_up_ = false;
};

}  // namespace gramprobe
