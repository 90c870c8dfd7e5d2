/// Judging what the parser does with one input.
///
/// Each `FuzzOracle` looks at the outcome in turn, and may add to it. The first compares the verdict with the
/// grammar's label. The others are the user's choice: a round trip, and a second parser.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gramprobe/fuzz/message.hpp"
#include "gramprobe/fuzz/target.hpp"
#include "gramprobe/generate/oracle.hpp"

namespace gramprobe {

enum class Failure : std::uint8_t { RejectsValid, AcceptsInvalid, Crash, Hang, RoundTrip };

[[nodiscard]] Code code_of(Failure failure);

/// Of the grammar, the parser and a reference, the one that the other two contradict.
enum class Loner : std::uint8_t { Unknown, Parser, Grammar };

/// The identity of a failure: what must stay the same while its input shrinks.
struct Symptom {
  Failure failure = Failure::Crash;
  std::string manner{};  ///< "SIGSEGV"; or of a round trip, what went wrong.
  std::string frames{};  ///< Of a crash; see `top_frames`.
  std::string gist{};    ///< Of the parser's message; see `gist_of`.
  Loner loner = Loner::Unknown;

  friend auto operator<=>(const Symptom&, const Symptom&) = default;
};

struct Outcome {
  Reaction reaction{Reaction::Kind::Interrupted};
  std::optional<Symptom> symptom{};  ///< Nothing if the parser did right, or gave no verdict.
  Seconds time{};                    ///< Of the parser's first run.
  std::string reprinted{};           ///< What it printed for its own output, if that differs.

  [[nodiscard]] bool has_passed() const { return !symptom && reaction.is_verdict(); }
};

/// One input on its way past the oracles.
struct Hearing {
  std::string_view text{};
  bool is_valid = true;
  Seconds limit{};
  Target& parser;
  Outcome outcome{};
};

class FuzzOracle {
 public:
  virtual ~FuzzOracle() = default;
  virtual void judge(Hearing& hearing) = 0;
};

using TargetMaker = std::function<std::unique_ptr<Target>()>;

/// The parser under test, and what to hold it to besides the grammar's labels.
struct Contest {
  TargetMaker parser{};
  TargetMaker reference{};  ///< May be empty.
  bool is_round_trip = false;
};

/// Each thread has its own.
class Judge {
 public:
  /// Keeps a reference to `oracle`.
  Judge(const Oracle& oracle, const Contest& contest);

  [[nodiscard]] Outcome hear(std::string_view text, bool is_valid, Seconds limit);

  /// The same, for a reaction that the parser has already shown.
  [[nodiscard]] Outcome weigh(std::string_view text, bool is_valid, Reaction reaction, Seconds limit);

  [[nodiscard]] Target& parser() { return *parser_; }

  /// Whether an answer that agrees with the label is all that an input needs to pass.
  [[nodiscard]] bool takes_bursts() const { return !is_round_trip_ && parser_->takes_bursts(); }

  /// Whether the message about `text` has the symptom's gist, but for the tokens that it names.
  [[nodiscard]] bool is_worded_alike(const Reaction& reaction, std::string_view text,
                                     const Symptom& symptom) const;

 private:
  Keywords keywords_;
  std::string token_words_;  ///< The keywords, and the names of all tokens.
  std::unique_ptr<Target> parser_;
  bool is_round_trip_;
  std::vector<std::unique_ptr<FuzzOracle>> oracles_;
};

}  // namespace gramprobe
