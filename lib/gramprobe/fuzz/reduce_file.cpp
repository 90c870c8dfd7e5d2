#include "gramprobe/fuzz/reduce_file.hpp"

#include <iterator>
#include <sstream>

namespace gramprobe {
namespace {

/// For the user's file. A real one may take far longer than the inputs of `fuzz`; a script may build things.
constexpr Seconds kLimitOfProgram{10};
constexpr Seconds kLimitOfScript{3600};

/// For the others, which are smaller but may share the machine.
constexpr Seconds kLeastLimitOfCandidate{2};
constexpr double kTimesTheFirst = 10;

std::string without_blanks(std::string text) {
  std::erase_if(text, [](char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); });
  return text;
}

/// A line that only repeats the input, as a formatter's does, says nothing of the failure.
std::vector<std::string> words_of_message(const Reaction& reaction, const std::string& input) {
  if (without_blanks(input).find(without_blanks(reaction.output)) != std::string::npos) {
    return {};
  }
  std::istringstream gist(gist_of(reaction.output, "", {}));
  return {std::istream_iterator<std::string>(gist), {}};
}

}  // namespace

FailureTest::FailureTest(const Oracle& oracle, const std::string& text, TargetMaker program, Options options)
    : text_(text),
      program_(std::move(program)),
      options_(options),
      validity_(oracle.judge_text(text)),
      limit_(options.hang_limit.value_or(options.kind == Kind::Script ? kLimitOfScript : kLimitOfProgram)) {
  const auto begin = std::chrono::steady_clock::now();
  first_ = run(text);
  if (!options.hang_limit && first_.kind != Reaction::Kind::Hung) {
    const Seconds time = std::chrono::steady_clock::now() - begin;
    limit_ = std::max(kLeastLimitOfCandidate, kTimesTheFirst * time);
  }
}

bool FailureTest::holds() const {
  if (options_.kind == Kind::Script) {
    return first_.kind == Reaction::Kind::Accepted;
  }
  return first_.kind == Reaction::Kind::Rejected || first_.kind == Reaction::Kind::Crashed ||
         first_.kind == Reaction::Kind::Hung || needs_invalid();
}

bool FailureTest::needs_invalid() const {
  return options_.kind == Kind::SameFailure && first_.kind == Reaction::Kind::Accepted &&
         validity_ == Validity::Invalid;
}

bool FailureTest::is_interesting(const std::string& text) {
  const Reaction reaction = run(text);
  if (reaction.kind != first_.kind || reaction.manner != first_.manner || reaction.frames != first_.frames) {
    return false;
  }
  if (reaction.kind == Reaction::Kind::Rejected) {
    return reaction.exit_code == first_.exit_code && is_worded_alike(reaction, text);
  }
  return reaction.kind != Reaction::Kind::Crashed || !reaction.frames.empty() ||
         is_worded_alike(reaction, text);
}

Reaction FailureTest::run(const std::string& text) {
  std::unique_ptr<Target> target;
  if (const std::scoped_lock lock(mutex_); !idle_.empty()) {
    target = std::move(idle_.back());
    idle_.pop_back();
  }
  target = target ? std::move(target) : program_();
  const Seconds left = options_.deadline ? *options_.deadline - std::chrono::steady_clock::now() : limit_;
  Reaction reaction = target->run(text, std::min(limit_, left));
  const std::scoped_lock lock(mutex_);
  idle_.push_back(std::move(target));
  return reaction.kind == Reaction::Kind::Hung && left < limit_ ? Reaction{Reaction::Kind::Interrupted}
                                                                : reaction;
}

bool FailureTest::is_worded_alike(const Reaction& reaction, const std::string& text) const {
  const std::vector<std::string> words = words_of_message(reaction, text);
  const std::vector<std::string> first_words = words_of_message(first_, text_);
  auto next = words.begin();
  for (const std::string& word : first_words) {
    if (next != words.end() && *next == word) {
      ++next;
    } else if (text_.find(word) == std::string::npos || text.find(word) != std::string::npos) {
      return false;
    }
  }
  return next == words.end() && words.empty() == first_words.empty();
}

}  // namespace gramprobe
