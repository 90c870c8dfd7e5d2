/// Finding out what it is about a shrunk input that the parser gets wrong, by asking it about other inputs.
///
/// No choice here depends on `--seed` or on the inputs of the run. So one input and one parser give one
/// blame, which is what lets a baseline keep inputs and know their causes again.
#pragma once

#include <functional>
#include <set>
#include <string>

#include "gramprobe/fuzz/mend.hpp"
#include "gramprobe/fuzz/patterns.hpp"

namespace gramprobe {

/// What it is about a shrunk input that matters.
enum class Trigger : std::uint8_t {
  Structure,
  Size,      ///< It stayed long.
  Lexeme,    ///< The text of one token.
  Spacing,   ///< What stands between tokens.
  Trailing,  ///< It goes on after a whole sentence.
};

struct Blame {
  /// An alternative or a token that fails in the same place, and an input that shows it.
  struct Sharer {
    std::string name{};
    std::string text{};
  };

  Trigger trigger = Trigger::Structure;
  std::optional<Production> suspect{};  ///< One that the input uses, or would use if it were mended.
  std::optional<Terminal> odd_token{};
  bool is_sure = false;  ///< Every other input that was made on this guess failed too.

  /// The message is none of the parser's syntax errors, so it alone tells the cause.
  bool has_own_message = false;

  std::string subject{};         ///< The cause, in the grammar's names. Baselines store it.
  std::set<std::string> keys{};  ///< Two failures with one symptom and a key in common have one cause.
  std::vector<Sharer> sharers{};
  std::vector<Pattern> patterns{};
};

enum class Answer : std::uint8_t {
  Passes,
  FailsAlike,
  FailsOtherwise,
  RejectsAlike,  ///< It rightly rejects an invalid input, with the message of the failure.
  Unclear,       ///< It was skipped, or could not be asked.
};

/// Where the questions about one failure are put.
class Lab {
 public:
  using Ask = std::function<Answer(const std::string& text, bool is_valid)>;

  /// A sentence, and one of its nodes.
  struct Spot {
    Draft draft{};
    std::size_t node = 0;
  };

  /// Keeps references to the first two.
  Lab(const Drafter& drafter, const KnownPatterns& known, Ask ask)
      : drafter_(drafter), known_(known), ask_(std::move(ask)) {}

  [[nodiscard]] const Drafter& drafter() const { return drafter_; }
  [[nodiscard]] const Grammar& grammar() const { return drafter_.grammar(); }

  Answer ask(const std::string& text, bool is_valid);
  Answer ask(const Draft& draft);

  /// Its text, if it fails alike and for no cause that is known.
  std::optional<std::string> failing_text(const Draft& draft);

  /// Short sentences that use a production, in as many different contexts as it has.
  [[nodiscard]] std::vector<Spot> spots_of(Production production) const;

  /// Whether no syntax error gets the message of the failure. Errors are put among the tokens [begin, end) of
  /// the failing draft, and around `begin` in one that passes.
  bool has_own_message(const Draft& failing, std::size_t begin, std::size_t end,
                       const Draft* passing = nullptr);

 private:
  [[nodiscard]] std::optional<Spot> spot_under(const Spine& path, Production production, std::size_t slack,
                                               Random& random) const;

  std::set<Answer> answers_to_errors(const Draft& draft, std::size_t begin, std::size_t end);

  const Drafter& drafter_;
  const KnownPatterns& known_;
  Ask ask_;
  std::map<std::string, Answer> answers_;
};

/// For a valid input, where a lexeme or a gap is at fault.
[[nodiscard]] std::optional<Blame> blame_text(Lab& lab, const Draft& draft);

/// For any other valid input.
[[nodiscard]] Blame blame_tree(Lab& lab, const Draft& draft);

[[nodiscard]] Blame blame_invalid(Lab& lab, const std::string& text);

/// The keys that an invalid input has for its error alone. A cause with one of them needs no shrinking.
[[nodiscard]] std::vector<std::string> keys_of(const ErrorSite& site);

/// The keys of all that the parser might be reading too loosely, if it takes this invalid input. Nothing is
/// run.
[[nodiscard]] std::set<std::string> guessed_keys(const Drafter& drafter, const TestInput& input);

/// "`list`", or "part 2 of `list`". It stays the same when comments or the layout change.
[[nodiscard]] std::string place_name(const Grammar& grammar, Nonterminal symbol);

/// "`\z`", or "a control character".
[[nodiscard]] std::string shown_marks(std::u32string_view marks);

/// Two alternatives or tokens that fail in one place may be two bugs, but so many are one.
inline constexpr std::size_t kLeastSharing = 3;
inline constexpr std::size_t kMostSharersTried = 200;

}  // namespace gramprobe
