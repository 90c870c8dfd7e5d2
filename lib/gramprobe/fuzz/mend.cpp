#include "gramprobe/fuzz/mend.hpp"

#include <deque>

namespace gramprobe {
namespace {

constexpr std::size_t kMendReach = 2;       ///< A mistake shows at most so many tokens after it was made,
constexpr std::size_t kWidestMend = 3;      ///< and has at most so many.
constexpr std::size_t kMostExpected = 100;  ///< A grammar may have a thousand keywords.
constexpr std::uint64_t kTokensToParse = 40'000;  ///< In all candidates together.

Tokens before_stray(Tokens tokens) {
  return {tokens.begin(), std::ranges::find(tokens, kEndOfInput)};
}

class Mender {
 public:
  Mender(const Oracle& oracle, Tokens tokens, std::size_t most)
      : oracle_(oracle), tokens_(tokens), most_(most) {}

  std::vector<TestInput> run(const ErrorSite& site) {
    for (std::size_t back = 0; back <= std::min(kMendReach, site.position); ++back) {
      mend_at(site.position - back, back == 0 ? site.expected : followers(site.position - back));
    }
    add_phrase(site);
    return std::move(sentences_);
  }

 private:
  [[nodiscard]] bool goes_on() const { return sentences_.size() < most_ && !budget_.exhausted(); }

  /// A parser says what it expects only where it fails, so it is given a token that it may not take.
  [[nodiscard]] Sentence followers(std::size_t position) const {
    Sentence prefix(tokens_.data(), tokens_.data() + position);
    prefix.push_back(kEndOfInput);
    return error_site(oracle_, prefix).value_or(ErrorSite()).expected;
  }

  void mend_at(std::size_t at, const Sentence& expected) {
    for (std::size_t end = at; end <= std::min(at + kWidestMend, tokens_.size()); ++end) {
      for (std::size_t index = 0; end <= at + 1 && index < std::min(expected.size(), kMostExpected);
           ++index) {
        attempt({Edit::Kind::Add, at, end, {expected[index]}});
      }
      if (end > at) {
        attempt({Edit::Kind::Drop, at, end});
      }
    }
  }

  /// Breadth first, for the shortest run of tokens that is missing.
  void add_phrase(const ErrorSite& site) {
    const auto adds = [](const TestInput& sentence) { return sentence.edit->inserted.empty(); };
    std::deque<Sentence> waiting{{}};
    for (; !waiting.empty() && goes_on() && std::ranges::none_of(sentences_, adds); waiting.pop_front()) {
      Edit edit{Edit::Kind::Add, site.position, site.position, waiting.front()};
      const std::optional<ErrorSite> next = error_site(oracle_, edited(tokens_, edit));
      budget_.spend(tokens_.size() + kMostExpected);
      if (!next) {
        attempt(edit);
      } else if (edit.inserted.size() < kWidestMend &&
                 next->position == site.position + edit.inserted.size()) {
        for (const Terminal token : next->expected) {
          waiting.emplace_back(edit.inserted).push_back(token);
        }
      }
    }
  }

  void attempt(const Edit& mend) {
    Sentence mended = edited(tokens_, mend);
    if (!goes_on() || std::ranges::count(mended, kEndOfInput) > 0 || !budget_.spend(mended.size())) {
      return;
    }
    if (ParseResult result = oracle_.parse(mended, Want::Tree); result.verdict == Verdict::Accepted) {
      sentences_.push_back({.sample = {std::move(result.derivation), std::move(mended)},
                            .edit = Edit{Edit::Kind::Replace,
                                         mend.begin,
                                         mend.begin + mend.inserted.size(),
                                         {tokens_.data() + mend.begin, tokens_.data() + mend.end}}});
    }
  }

  const Oracle& oracle_;
  Tokens tokens_;
  std::size_t most_;
  Budget budget_{kTokensToParse};
  std::vector<TestInput> sentences_;
};

/// What can follow a whole sentence.
Sentence expected_after(const Oracle& oracle, Tokens sentence) {
  Sentence longer(sentence.begin(), sentence.end());
  longer.emplace_back();
  for (const Terminal token : oracle.grammar().terminals()) {
    longer.back() = token;
    if (token != kEndOfInput) {
      ParseResult result = oracle.parse(longer, Want::Tree);
      if (result.verdict == Verdict::Rejected && result.position == sentence.size()) {
        return std::move(result.expected);
      }
    }
  }
  return {kEndOfInput};
}

}  // namespace

std::optional<ErrorSite> error_site(const Oracle& oracle, Tokens tokens) {
  const Tokens readable = before_stray(tokens);
  ParseResult result = oracle.parse(readable, Want::Tree);
  if (result.verdict == Verdict::Accepted && readable.size() < tokens.size()) {
    result = {.position = readable.size(), .expected = expected_after(oracle, readable)};
  }
  if (result.verdict != Verdict::Rejected) {
    return std::nullopt;
  }
  const std::size_t at = result.position;
  const bool follows_sentence = std::ranges::count(result.expected, kEndOfInput) > 0;
  return ErrorSite{at, at > 0 ? tokens[at - 1] : kEndOfInput,
                   at < tokens.size() ? std::optional(tokens[at]) : std::nullopt, std::move(result.expected),
                   follows_sentence};
}

std::vector<TestInput> nearest_sentences(const Oracle& oracle, Tokens tokens, std::size_t most) {
  const std::optional<ErrorSite> site = error_site(oracle, tokens);
  return site ? Mender(oracle, tokens, most).run(*site) : std::vector<TestInput>();
}

}  // namespace gramprobe
