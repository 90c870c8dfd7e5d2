#include "gramprobe/fuzz/blame.hpp"

#include "gramprobe/base/words.hpp"
#include "gramprobe/generate/sample/usable_rules.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kSpots = 10;       ///< A guess that is wrong half the time gets through once in 1,000.
constexpr std::size_t kLongestPath = 4;  ///< Rules above a spot that are chosen; the rest is shortest.
constexpr std::size_t kJunkPositions = 16;  ///< Each costs two runs.

/// The node at the end of `path`, if that begins at `node`.
std::optional<std::size_t> follow(const Grammar& grammar, const Spine& path, DerivationView derivation,
                                  const std::vector<Extent>& extents, std::size_t node) {
  for (const Item item : path) {
    if (derivation[node] != grammar.production_of(item)) {
      return std::nullopt;
    }
    ++node;
    for (const Symbol symbol : grammar.before(item)) {
      node = symbol.is_terminal() ? node : extents[node].end;
    }
  }
  return node;
}

}  // namespace

std::string place_name(const Grammar& grammar, Nonterminal symbol) {
  const std::string& name = grammar.name(symbol);
  const std::string rule = ticked(rule_name(grammar, symbol));
  const bool is_part = grammar.is_helper(symbol) && grammar.info(symbol).construct != Construct::Variant;
  return is_part ? "part " + name.substr(name.rfind('#') + 1) + " of " + rule : rule;
}

Answer Lab::ask(const std::string& text, bool is_valid) {
  const auto [known, is_new] = answers_.try_emplace(text);
  if (is_new) {
    known->second = ask_(text, is_valid);
  }
  return known->second;
}

Answer Lab::ask(const Draft& draft) {
  const std::optional<TestInput> input = drafter_.write(draft);
  return input ? ask(input->text, input->is_valid()) : Answer::Unclear;
}

std::optional<std::string> Lab::failing_text(const Draft& draft) {
  Draft cured = draft;
  if (ask(draft) != Answer::FailsAlike ||
      (!known_.take_out(cured).empty() && ask(cured) != Answer::FailsAlike)) {
    return std::nullopt;
  }
  return drafter_.spell(draft.written());
}

std::vector<Lab::Spot> Lab::spots_of(Production production) const {
  const Sets& sets = drafter_.generator().sets();
  Random random(0);
  std::vector<Spot> spots;
  for (std::size_t count = 0; count < kSpots; ++count) {
    Spine path;
    for (Nonterminal top = grammar().lhs(production); path.size() <= count % kLongestPath;) {
      std::vector<Item> uses;
      std::ranges::copy_if(sets.grammar().uses(top), std::back_inserter(uses), [&](Item use) {
        return sets.contexts().is_useful(sets.grammar().production_of(use));
      });
      if (uses.empty()) {
        break;
      }
      path.insert(path.begin(), path.empty() ? uses[count % uses.size()] : random.pick(uses));
      top = sets.grammar().owner_of(path.front());
    }
    if (std::optional<Spot> spot = spot_under(path, production, count, random)) {
      spots.push_back(std::move(*spot));
    }
  }
  return spots;
}

std::optional<Lab::Spot> Lab::spot_under(const Spine& path, Production production, std::size_t slack,
                                         Random& random) const {
  const Sets& sets = drafter_.generator().sets();
  const TreeSize least = size_through(sets, sets.contexts(), path, production);
  Sample sample;
  const auto samples = [&](const Sampler& sampler) {
    return sampler.sample_through(path, production, least.tokens + slack, random, sample);
  };
  if (!least.can_build() || std::ranges::none_of(drafter_.generator().samplers(), samples)) {
    return std::nullopt;
  }
  const std::vector<Extent> extents = extents_of(grammar(), sample.derivation);
  for (std::size_t top = 0; top < extents.size(); ++top) {
    const std::optional<std::size_t> node = follow(sets.grammar(), path, sample.derivation, extents, top);
    if (node && sample.derivation[*node] == production) {
      return Spot{drafter_.plain(std::move(sample.derivation)), *node};
    }
  }
  return std::nullopt;
}

bool Lab::has_own_message(const Draft& failing, std::size_t begin, std::size_t end, const Draft* passing) {
  constexpr std::size_t kAround = 3;  // A parser that has misread a token notices at one of the next.
  const std::set<Answer> answers = answers_to_errors(failing, begin, end);
  return answers.contains(Answer::Passes) && !answers.contains(Answer::RejectsAlike) &&
         (passing == nullptr ||
          !answers_to_errors(*passing, begin, std::min(begin + kAround, passing->tokens.size() - 1))
               .contains(Answer::RejectsAlike));
}

std::set<Answer> Lab::answers_to_errors(const Draft& draft, std::size_t begin, std::size_t end) {
  constexpr std::size_t kJunkOfAPosition = 2;
  Sentence junk = input_tokens(drafter_.generator().sets());
  Random(0).shuffle(junk);
  junk.resize(std::min(junk.size(), kMostSharersTried));
  std::set<Answer> answers;
  for (std::size_t at = begin; at < std::clamp(end, begin + 1, begin + kJunkPositions); ++at) {
    Draft broken = draft;
    for (std::size_t index = 0, asked = 0; index < junk.size() && asked < kJunkOfAPosition; ++index) {
      broken.flaw = {at, std::min(at + 1, end), {drafter_.plain(junk[index])}};
      const Answer answer = ask(broken);
      asked += answer == Answer::Unclear ? 0 : 1;
      answers.insert(answer);
    }
  }
  return answers;
}

}  // namespace gramprobe
