/// gramprobe as a library: load a grammar, ask about it, and draw inputs from it. Needs C++17.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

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
};

/// Some questions about grammars cannot always be decided, so there are three answers.
struct ProbeAnswer {
  enum class Kind { Yes, No, Unknown };

  Kind kind = Kind::Unknown;
  std::string explanation{};  ///< For people to read; its wording may change.

  explicit operator bool() const { return kind == Kind::Yes; }
};

/// A loaded grammar. Copies are cheap, and any number of threads may use one.
class Probe {
 public:
  /// The size of a sample unless one is given.
  static constexpr std::size_t kUsualSize = 200;

  [[nodiscard]] static Probe from_file(const std::string& path, const ProbeOptions& options = {});
  [[nodiscard]] static Probe from_text(std::string_view text, const ProbeOptions& options = {});

  /// The path of the grammar, or `<text>`.
  [[nodiscard]] const std::string& name() const;

  /// A "no" says where the text goes wrong.
  [[nodiscard]] ProbeAnswer accepts(std::string_view text) const;

  /// A parse tree of the text, as `[E [T id] + [T id]]`. Throws `ProbeError` unless it is accepted.
  [[nodiscard]] std::string tree(std::string_view text) const;

  [[nodiscard]] ProbeAnswer is_ll(std::size_t k = 1) const;
  [[nodiscard]] ProbeAnswer is_unambiguous() const;

  /// Whether `gramprobe check` passes, with its whole report.
  [[nodiscard]] ProbeAnswer passes_check() const;

  /// An input with about `size` tokens more than the shortest at most. From `kUsualSize` on, the mix is that
  /// of `gramprobe generate`. In one version of gramprobe, a seed and a size give one text.
  [[nodiscard]] std::string valid(std::uint64_t seed, std::size_t size = kUsualSize) const;
  [[nodiscard]] std::string invalid(std::uint64_t seed, std::size_t size = kUsualSize) const;

  /// Simpler texts that are valid if `text` is, and invalid if it is not. Following them always ends.
  [[nodiscard]] std::vector<std::string> smaller(const std::string& text) const;

 private:
  struct State;
  explicit Probe(std::shared_ptr<const State> state);

  std::shared_ptr<const State> state_;
};

}  // namespace gramprobe
