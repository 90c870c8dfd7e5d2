/// What is behind a `Probe`. All that it builds on first use is built once, under a lock, and then only read.
#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "gramprobe/generate/generator.hpp"
#include "gramprobe/gramprobe.hpp"
#include "gramprobe/parse/antlr/antlr_parser.hpp"
#include "gramprobe/parse/input_parser.hpp"

namespace gramprobe {

namespace api {

template <class Value>
class OnFirstUse {
 public:
  template <class... Arguments>
  const Value& get(const Arguments&... arguments) const {
    const std::scoped_lock lock(mutex_);
    return value_ ? *value_ : value_.emplace(arguments...);
  }

 private:
  mutable std::mutex mutex_;
  mutable std::optional<Value> value_;
};

/// What the copies of a `Probe` share, whatever their limits.
struct Loaded {
  Loaded(Language language, LoadOptions options) : oracle(std::move(language)), load(std::move(options)) {}

  Oracle oracle;
  LoadOptions load;
  OnFirstUse<LlTable> table;
  OnFirstUse<Generator> generator;
};

}  // namespace api

struct Probe::State {
  State(std::shared_ptr<const api::Loaded> shared, const ProbeLimits& bounds)
      : loaded(std::move(shared)), limits(bounds) {}

  [[nodiscard]] const Oracle& oracle() const { return loaded->oracle; }
  [[nodiscard]] const Language& language() const { return oracle().language(); }
  [[nodiscard]] const Grammar& grammar() const { return oracle().grammar(); }
  [[nodiscard]] const Sets& sets() const { return oracle().sets(); }
  [[nodiscard]] const LlTable& table() const { return loaded->table.get(sets()); }
  [[nodiscard]] const Generator& generator() const;

  /// For one call, whose clock starts here.
  [[nodiscard]] Effort effort() const;

  /// As `gramprobe parse` does it.
  [[nodiscard]] ParseOutcome parse(const Input& input, std::optional<Engine> engine) const;

  std::shared_ptr<const api::Loaded> loaded;
  ProbeLimits limits;  ///< Its effort is always set.
  api::OnFirstUse<InputParser> parser;
  mutable std::mutex antlr_mutex;
  mutable AntlrParser antlr{grammar()};
};

}  // namespace gramprobe
