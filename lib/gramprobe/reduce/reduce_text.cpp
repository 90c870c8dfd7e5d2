#include "gramprobe/reduce/reduce_text.hpp"

#include <unordered_map>

#include "gramprobe/base/parallel.hpp"
#include "gramprobe/reduce/search.hpp"

namespace gramprobe {
namespace {

using Answers = std::unordered_map<Digest, bool>;

/// Up to `most` texts with no answer yet: `offered`, and those that the search would offer after each no.
std::vector<std::string> batch_from(const CutSearch& search, const std::string& offered,
                                    const Answers& answers, std::size_t most) {
  std::vector<std::string> batch{offered};
  if (most == 1) {
    return batch;
  }
  for (CutSearch ahead = search; batch.size() < most;) {
    ahead.answer(false);
    std::optional<std::string> candidate = ahead.next();
    const auto known = candidate ? answers.find(digest_of(*candidate)) : answers.end();
    if (!candidate || (known != answers.end() && known->second)) {
      break;
    }
    if (known == answers.end()) {
      batch.push_back(std::move(*candidate));
    }
  }
  return batch;
}

}  // namespace

Reduction reduce_text(const Oracle& oracle, std::string text,
                      const std::function<bool(const std::string&)>& is_interesting,
                      const ReduceOptions& options) {
  TreeCutter cutter(oracle);
  Reduction best{text};
  CutSearch search(cutter, std::move(text),
                   {.keeps_invalid = options.keeps_invalid, .must_stop = options.must_stop});
  Answers answers;
  while (const std::optional<std::string> candidate = search.next()) {
    if (!answers.contains(digest_of(*candidate))) {
      const std::vector<std::string> batch = batch_from(search, *candidate, answers, options.jobs);
      std::vector<char> results(batch.size());
      parallel_for(batch.size(), options.jobs,
                   [&](std::size_t index) { results[index] = is_interesting(batch[index]) ? 1 : 0; });
      for (std::size_t index = 0; index < batch.size(); ++index) {
        answers[digest_of(batch[index])] = results[index] != 0;
      }
      best.runs += batch.size();
    }
    const bool is_better = answers.at(digest_of(*candidate));
    if (is_better) {
      best.text = *candidate;
    }
    if (options.on_progress) {
      options.on_progress(best);
    }
    search.answer(is_better);
  }
  best.is_finished = !(options.must_stop && options.must_stop());
  return best;
}

}  // namespace gramprobe
