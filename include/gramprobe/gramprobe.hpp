/// gramprobe as a library: load a grammar, ask about it, and draw inputs from it. Needs C++17.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/results.hpp"

namespace gramprobe {

/// A grammar that cannot be read, a limit that is passed, or a sample that does not exist. `what()` has the
/// message as the command line prints it.
class ProbeError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Each is the command-line option of the same name.
struct ProbeOptions {
  std::string lexer{};
  std::vector<std::string> starts{};
  std::string notation{};
  double effort = 1;
  std::vector<std::string> more_lexers{};  ///< Each adds to those before it, and wins.
  std::string lexing{};
  std::string overlay{};
};

/// What each call of a `Probe` may use. Searches count steps, so without `seconds` one seed gives one result.
struct ProbeLimits {
  std::optional<double> seconds{};  ///< A search then stops, and answers with what it has.
  std::optional<double> effort{};   ///< Multiplies the steps. If not given, it stays as it is.
  std::uint64_t seed = 1;
  unsigned jobs = 1;  ///< Threads. With more than one, a `ProbeTest` is called from several at once.
};

enum class ProbeEngine { Automatic, Predictive, Backtracking, Cyk, Earley, Lr };

struct ProbeFixOptions {
  bool keep_unreachable = false;
};

/// The options that `generate` and `fuzz` share.
struct ProbeSampling {
  enum class Spacing { Usual, Readable, Tight, Varied };

  /// In tokens; both ends are included.
  struct Length {
    std::size_t least = 0;
    std::size_t most = 0;
  };

  std::optional<Length> length{};
  std::vector<std::string> weights{};  ///< Each is `NAME=W`, as `--weight` takes it.
  Spacing spacing = Spacing::Usual;
  std::vector<std::string> seeds{};  ///< Real inputs to mutate and learn from: the texts, not their paths.
};

/// Each is the option of `gramprobe generate` of the same name.
struct ProbeGenerateOptions {
  std::optional<std::uint64_t> count{};
  bool invalid = false;
  bool uniform = false;
  bool all = false;
  std::size_t cover = 0;
  ProbeSampling sampling{};
};

/// Each is the option of `gramprobe fuzz` of the same name.
struct ProbeFuzzOptions {
  std::uint64_t count = 2000;
  std::size_t max_findings = 10;
  std::size_t depth = 150;
  bool misspell = false;
  ProbeSampling sampling{};
};

/// Your code. It runs in this process, and nothing interrupts it.
using ProbeTest = std::function<bool(const std::string& text)>;

/// A loaded grammar. Copies are cheap, and any number of threads may use one.
class Probe {
 public:
  /// The size of a sample unless one is given.
  static constexpr std::size_t kUsualSize = 200;

  [[nodiscard]] static Probe from_file(const std::string& path, const ProbeOptions& options = {});
  [[nodiscard]] static Probe from_text(std::string_view text, const ProbeOptions& options = {});

  /// The same grammar under other limits. It is not loaded again.
  [[nodiscard]] Probe with(ProbeLimits limits) const;

  /// The path of the grammar, or `<text>`.
  [[nodiscard]] const std::string& name() const;

  /// In the order of their numbers.
  [[nodiscard]] std::vector<ProbeProduction> productions() const;
  [[nodiscard]] std::vector<ProbeSets> sets() const;
  [[nodiscard]] std::vector<ProbeCell> table() const;

  /// A "no" says where the text goes wrong.
  [[nodiscard]] ProbeAnswer accepts(std::string_view text) const;

  /// A parse tree of the text, as `[E [T id] + [T id]]`. Throws `ProbeError` unless it is accepted.
  [[nodiscard]] std::string tree(std::string_view text) const;

  /// The verdict of one engine. `Predictive` and `Lr` settle conflicts as such parsers do, and so may reject
  /// a valid text.
  [[nodiscard]] ProbeParse parse(std::string_view text, ProbeEngine engine = ProbeEngine::Automatic) const;

  /// Runs all engines on many inputs, and compares. The predictive one runs on `table`, if that is given.
  [[nodiscard]] ProbeCrosscheck crosscheck() const;
  [[nodiscard]] ProbeCrosscheck crosscheck(const std::vector<ProbeCell>& table) const;

  [[nodiscard]] ProbeAnswer is_ll(std::size_t k = 1) const;

  /// All of them, in the order of the table, however short the time; that costs only causes and sentences.
  [[nodiscard]] std::vector<ProbeConflict> conflicts() const;

  [[nodiscard]] ProbeAnswer is_unambiguous() const;
  [[nodiscard]] ProbeAmbiguity ambiguity() const;

  /// Whether `gramprobe check` passes, with its whole report.
  [[nodiscard]] ProbeAnswer passes_check() const;

  /// `require` has the words of `--require`, such as `ll2` or `parser`.
  [[nodiscard]] ProbeCheck check(const std::vector<std::string>& require = {}) const;

  /// What the change from `before` to this grammar did to the language.
  [[nodiscard]] ProbeDiff diff_from(const Probe& before) const;

  /// A grammar of the same language, LL(1) if it can be. No file is written.
  [[nodiscard]] ProbeFix fix(const ProbeFixOptions& options = {}) const;

  /// An input with about `size` tokens more than the shortest at most. From `kUsualSize` on, the mix is that
  /// of `gramprobe generate`. In one version of gramprobe, a seed and a size give one text.
  [[nodiscard]] std::string valid(std::uint64_t seed, std::size_t size = kUsualSize) const;
  [[nodiscard]] std::string invalid(std::uint64_t seed, std::size_t size = kUsualSize) const;

  /// Simpler texts that are valid if `text` is, and invalid if it is not. Following them always ends.
  [[nodiscard]] std::vector<std::string> smaller(const std::string& text) const;

  [[nodiscard]] ProbeInputs generate(const ProbeGenerateOptions& options = {}) const;

  /// Tests that `parser` returns true for just the valid texts. An exception that leaves it is a bug too.
  [[nodiscard]] ProbeFuzz fuzz(const ProbeTest& parser, const ProbeFuzzOptions& options = {}) const;

  /// The smallest text found for which `is_interesting` holds, as it must for `text`. A valid text stays
  /// valid. What the function throws is passed on.
  [[nodiscard]] ProbeReduction reduce(const std::string& text, const ProbeTest& is_interesting) const;

 private:
  struct State;
  explicit Probe(std::shared_ptr<const State> state);

  std::shared_ptr<const State> state_;
};

}  // namespace gramprobe
