/// The distinct bugs that a run of `fuzz` has found.
///
/// Two shrunk inputs are one bug if the parser fails on them in the same way, for the same cause, at the same
/// production or token. A common bug fails on thousands of inputs, so there is also a guess, before
/// shrinking, at whether an input only shows a known one.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/fuzz/blame.hpp"
#include "gramprobe/fuzz/reduce.hpp"
#include "gramprobe/fuzz/target.hpp"

namespace gramprobe {

enum class Failure : std::uint8_t { RejectsValid, AcceptsInvalid, Crash, Hang };

[[nodiscard]] Code code_of(Failure failure);

/// Nothing if the parser did right.
[[nodiscard]] std::optional<Failure> failure_of(const Reaction& reaction, bool is_valid);

/// What it is about a shrunk input that matters.
enum class Trigger : std::uint8_t {
  Structure,
  Size,      ///< It stayed long.
  Lexeme,    ///< The text of one token.
  Spacing,   ///< What stands between tokens.
  Trailing,  ///< It goes on after a whole sentence.
};

/// Where an invalid input goes wrong: the last token that can be read, and the next. Either may be
/// `kEndOfInput`.
using ErrorSite = std::pair<Terminal, Terminal>;

struct FuzzFinding {
  Failure failure = Failure::Crash;
  Reaction reaction{};
  std::string text{};
  Sentence tokens{};
  bool is_valid = true;
  bool is_repeatable = true;
  std::uint64_t inputs = 1;  ///< Those that showed it, or are taken to.

  Trigger trigger = Trigger::Structure;
  std::optional<Production> suspect{};
  std::optional<Terminal> odd_token{};
  ParseResult parse{};
  std::set<ErrorSite> error_sites{};
};

class FindingList {
 public:
  /// Keeps references to both.
  FindingList(const Oracle& oracle, const TrackRecord& record) : oracle_(oracle), record_(record) {}

  [[nodiscard]] std::size_t size() const { return findings_.size(); }

  /// False if it was merged into a known one.
  bool add(const Reduction& reduction, const Reaction& reaction, bool is_valid, bool is_repeatable);

  /// The known bug that a failing input probably shows; null if none. `passes_when_plain` is asked whether
  /// the parser does right with the same tokens plainly spelled.
  [[nodiscard]] FuzzFinding* likely_bug(const TestInput& input, const Reaction& reaction,
                                        const std::function<bool()>& passes_when_plain);

  /// With each suspect chosen again on the whole record.
  [[nodiscard]] std::vector<FuzzFinding> take();

 private:
  void explain(FuzzFinding& finding, const Reduction& reduction) const;
  [[nodiscard]] bool is_trailing(Tokens tokens, const ParseResult& rejection) const;
  bool merge(FuzzFinding finding);
  void review_suspects();

  const Oracle& oracle_;
  const TrackRecord& record_;
  std::vector<FuzzFinding> findings_;
};

}  // namespace gramprobe
