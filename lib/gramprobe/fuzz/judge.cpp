#include "gramprobe/fuzz/judge.hpp"

#include <array>

namespace gramprobe {
namespace {

using Kind = Reaction::Kind;

/// The parser accepts just what the grammar does, and always answers.
class LabelOracle : public FuzzOracle {
 public:
  void judge(Hearing& hearing) override {
    const Reaction& reaction = hearing.outcome.reaction;
    std::optional<Symptom>& symptom = hearing.outcome.symptom;
    if (reaction.kind == Kind::Accepted && !hearing.is_valid) {
      symptom = {Failure::AcceptsInvalid};
    } else if (reaction.kind == Kind::Rejected && hearing.is_valid) {
      symptom = {Failure::RejectsValid};
    } else if (reaction.kind == Kind::Crashed) {
      symptom = {Failure::Crash, reaction.manner, reaction.frames};
    } else if (reaction.kind == Kind::Hung) {
      symptom = {Failure::Hang};
    }
  }
};

/// What the program prints for a valid input is valid, and printing it again changes nothing.
class RoundTripOracle : public FuzzOracle {
 public:
  explicit RoundTripOracle(const Oracle& oracle) : oracle_(oracle) {}

  void judge(Hearing& hearing) override {
    Outcome& outcome = hearing.outcome;
    if (hearing.is_valid && outcome.reaction.kind == Kind::Accepted && outcome.reaction.printed) {
      if (const std::string_view fault = fault_in(*outcome.reaction.printed, hearing); !fault.empty()) {
        outcome.symptom = {Failure::RoundTrip, std::string(fault)};
      }
    }
  }

 private:
  std::string_view fault_in(const std::string& printed, Hearing& hearing) const {
    // Programs end their output with a line break, which not every language allows.
    std::string_view text = printed;
    Validity validity = oracle_.judge_text(text);
    if (validity == Validity::Invalid && text.ends_with('\n')) {
      text.remove_suffix(1);
      validity = oracle_.judge_text(text);
    }
    if (validity != Validity::Valid) {
      return validity == Validity::Invalid ? "is invalid" : "";
    }
    const Reaction again = hearing.parser.run(text, hearing.limit);
    if (again.kind == Kind::Rejected || again.kind == Kind::Crashed) {
      return again.kind == Kind::Rejected ? "it then rejects" : "it then crashes on";
    }
    if (again.kind != Kind::Accepted || !again.printed || *again.printed == printed) {
      return "";
    }
    hearing.outcome.reprinted = *again.printed;
    return "changes when it is printed again";
  }

  const Oracle& oracle_;
};

/// Where the parser and the grammar disagree, a second parser casts the deciding vote.
class ReferenceOracle : public FuzzOracle {
 public:
  explicit ReferenceOracle(std::unique_ptr<Target> reference) : reference_(std::move(reference)) {}

  void judge(Hearing& hearing) override {
    constexpr Seconds kLeastLimit{
        10};  // The reference may be far slower than the parser, and is not on trial.
    Outcome& outcome = hearing.outcome;
    if (!outcome.symptom || !outcome.reaction.is_verdict() ||
        outcome.symptom->failure == Failure::RoundTrip) {
      return;
    }
    const Reaction vote = reference_->run(hearing.text, std::max(hearing.limit, kLeastLimit));
    if (vote.is_verdict()) {
      outcome.symptom->loner = vote.kind == outcome.reaction.kind ? Loner::Grammar : Loner::Parser;
    }
  }

 private:
  std::unique_ptr<Target> reference_;
};

Keywords keywords_of(const Oracle& oracle) {
  Keywords keywords;
  for (const Terminal token : oracle.grammar().terminals()) {
    if (token != kEndOfInput) {
      keywords.insert(oracle.lexicon().plain_lexeme(token).value_or(""));
    }
  }
  return keywords;
}

}  // namespace

Code code_of(Failure failure) {
  constexpr std::array kCodes{Code::RejectsValid, Code::AcceptsInvalid, Code::Crash, Code::Hang,
                              Code::RoundTrip};
  return kCodes.at(static_cast<std::size_t>(failure));
}

Judge::Judge(const Oracle& oracle, const Contest& contest)
    : keywords_(keywords_of(oracle)), parser_(contest.parser()), is_round_trip_(contest.is_round_trip) {
  for (const Terminal token : oracle.grammar().terminals()) {
    token_words_ += oracle.grammar().name(token) + " " + oracle.grammar().info(token).text + " ";
  }
  oracles_.push_back(std::make_unique<LabelOracle>());
  if (contest.is_round_trip) {
    oracles_.push_back(std::make_unique<RoundTripOracle>(oracle));
  }
  if (contest.reference) {
    oracles_.push_back(std::make_unique<ReferenceOracle>(contest.reference()));
  }
}

bool Judge::is_worded_alike(const Reaction& reaction, std::string_view text, const Symptom& symptom) const {
  return gist_of(gist_of(reaction.output, text, keywords_), token_words_, {}) ==
         gist_of(symptom.gist, token_words_, {});
}

Outcome Judge::hear(std::string_view text, bool is_valid, Seconds limit) {
  parser_->prepare(limit);
  const auto begin = std::chrono::steady_clock::now();
  Reaction reaction = parser_->run(text, limit);
  const Seconds time = std::chrono::steady_clock::now() - begin;
  Outcome outcome = weigh(text, is_valid, std::move(reaction), limit);
  outcome.time = time;
  return outcome;
}

Outcome Judge::weigh(std::string_view text, bool is_valid, Reaction reaction, Seconds limit) {
  Hearing hearing{text, is_valid, limit, *parser_, {std::move(reaction)}};
  Outcome& outcome = hearing.outcome;
  for (const std::unique_ptr<FuzzOracle>& oracle : oracles_) {
    oracle->judge(hearing);
  }
  if (!outcome.symptom) {
    outcome.reaction.printed.reset();
  } else if (outcome.reaction.kind == Kind::Rejected ||
             (outcome.reaction.kind == Kind::Crashed && outcome.reaction.frames.empty())) {
    outcome.symptom->gist = gist_of(outcome.reaction.output, text, keywords_);
  }
  return std::move(outcome);
}

}  // namespace gramprobe
