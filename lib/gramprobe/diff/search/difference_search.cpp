#include "gramprobe/diff/search/difference_search.hpp"

#include <algorithm>

#include "gramprobe/diff/search/tree_paths.hpp"
#include "gramprobe/generate/sample/enumerator.hpp"
#include "gramprobe/generate/sample/usable_rules.hpp"
#include "gramprobe/generate/shrink/by_cause.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe::diff {
namespace {

constexpr std::uint64_t kCandidateShare = 2;  ///< One very ambiguous sentence must not take the whole budget.
constexpr std::size_t kProbedSentences = 8;   ///< Few, as skipped text acts alike in most places.
constexpr std::size_t kProbedGaps = 4;
constexpr std::size_t kMostProbes = 300;      ///< For one disputed text; fewer if there are many texts.
constexpr std::uint64_t kDrawSteps = 100;     ///< So that draws that give nothing still end.
constexpr std::size_t kSmallForEachFull = 4;  ///< Small trees are cheap, and need little shrinking.
constexpr std::size_t kLongestDirected = 60;

/// Contextual lexing costs up to about twenty times the parsing, and should hardly shorten an early search.
constexpr std::uint64_t kLexingDiscount = 64;

/// For each token the useful productions that have it, those in the shortest sentences first.
IdVector<Terminal, std::vector<Production>> users_of_tokens(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  std::vector<Production> productions = useful_productions(sets);
  std::ranges::stable_sort(productions, {}, [&](Production production) {
    return size_through(sets, sets.contexts(), {}, production);
  });
  IdVector<Terminal, std::vector<Production>> users(grammar.terminals().size());
  for (const Production production : productions) {
    for (const Symbol symbol : grammar.rhs(production)) {
      if (symbol.is_terminal()) {
        users[symbol.terminal()].push_back(production);
      }
    }
  }
  return users;
}

}  // namespace

void add_find(Finds& finds, const Difference& difference) {
  keep_shorter(finds, key_of(difference.cause), difference, [](const Difference& each) {
    return std::pair(each.tokens.size(), each.text ? each.text->size() : 0);
  });
}

std::vector<Difference> shortest_finds(const Finds& finds, std::size_t most) {
  return shortest_first(finds, most, [](const Difference& each) {
    return std::pair(each.tokens.size(), each.cause.place.begin());
  });
}

DifferenceSearch::DifferenceSearch(const Examiner& examiner, Budget budget, LexingCharge charge,
                                   std::atomic<bool>* is_answered)
    : examiner_(examiner),
      own_(examiner.own()),
      tokens_(examiner.pair().tokens()),
      suspects_(examiner.pair().changes(examiner.version()).suspects),
      budget_(budget),
      charge_(charge),
      is_answered_(is_answered) {}

void DifferenceSearch::pay_for_lexing() {
  budget_.spend(std::exchange(lexing_, Budget()).spent() /
                (charge_ == LexingCharge::Discounted ? kLexingDiscount : 1));
}

Difference DifferenceSearch::candidate_of(DerivationView tree) const {
  return {.start = own_.grammar().lhs(tree.front()), .tokens = yield_of(own_.grammar(), tree)};
}

bool DifferenceSearch::offer(Difference candidate) {
  pay_for_lexing();
  BudgetShare budget(budget_, std::max<std::uint64_t>(budget_.remaining() / kCandidateShare, 1'000'000));
  const std::optional<Difference> found = examiner_.examine(std::move(candidate), budget, lexing_);
  has_given_up_ = has_given_up_ || budget.exhausted();
  checked_ += budget.exhausted() ? 0U : 1U;
  if (!found) {
    return false;
  }
  add_find(finds_, *found);
  if (is_answered_ != nullptr) {
    *is_answered_ = true;
  }
  return true;
}

void DifferenceSearch::try_near_changes(std::size_t count) {
  // Each suspect gets its plainest sentence before any gets more.
  for (const std::size_t most : {std::size_t{1}, count / std::max<std::size_t>(suspects_.size(), 1) + 1}) {
    for (auto suspect = suspects_.begin(); suspect != suspects_.end() && goes_on(); ++suspect) {
      visit_trees_around(own_.sets(), *suspect, most, budget_,
                         [&](const Derivation& tree) { offer(candidate_of(tree)); });
    }
  }
}

void DifferenceSearch::probe() {
  if (tokens_.disputed_texts.empty()) {
    return;
  }
  const IdVector<Terminal, std::vector<Production>> users = users_of_tokens(own_.sets());
  for (const std::string& disputed : tokens_.disputed_texts) {
    const ScannedText scanned = own_.lexicon().scan(disputed);
    if (scanned.error_offset || !goes_on()) {
      continue;
    }
    if (scanned.tokens.empty()) {
      probe_skipped(disputed);
    } else {
      probe_tokens(disputed, scanned.tokens, users[scanned.tokens.front()]);
    }
  }
}

/// Before, after and between the tokens of a few short sentences.
void DifferenceSearch::probe_skipped(const std::string& disputed) {
  const auto insert = [&](const Derivation& tree) {
    const Difference plain = candidate_of(tree);
    const std::string text = own_.spell(plain.tokens, lexing_).value_or("");
    offer({.start = plain.start, .text = disputed + text});
    const std::vector<Lexeme> lexemes = own_.lexicon().scan(text).lexemes;
    for (std::size_t gap = 0; gap < std::min(lexemes.size(), kProbedGaps); ++gap) {
      offer({.start = plain.start, .text = std::string(text).insert(lexemes[gap].end, disputed)});
    }
    offer({.start = plain.start, .text = text + disputed});
  };
  for (const Nonterminal start : own_.grammar().starts()) {
    if (own_.sets().yields().of(start).exists()) {
      visit_trees_around(own_.sets(), own_.sets().yields().best_production(start), kProbedSentences, budget_,
                         insert);
    }
  }
}

/// The plainest place of each use, and if none of those tells, places further out.
void DifferenceSearch::probe_tokens(const std::string& disputed, Tokens tokens,
                                    std::span<const Production> users) {
  const std::size_t share = std::max<std::size_t>(kMostProbes * 8 / (tokens_.disputed_texts.size() + 7), 4);
  users = users.first(std::min(users.size(), share));
  bool is_found = false;
  for (const std::size_t most : {std::size_t{1}, share / std::max<std::size_t>(users.size(), 1)}) {
    for (auto user = users.begin(); user != users.end() && !is_found && goes_on(); ++user) {
      visit_trees_around(own_.sets(), *user, most, budget_, [&](const Derivation& tree) {
        is_found = offer_with(disputed, tokens, candidate_of(tree)) || is_found;
      });
    }
  }
}

/// Writes the disputed text over each place where the sentence has its first token, and any more of them.
bool DifferenceSearch::offer_with(const std::string& disputed, Tokens tokens, Difference candidate) {
  const std::optional<std::string> text = own_.spell(candidate.tokens, lexing_);
  pay_for_lexing();
  const std::vector<Lexeme> lexemes = text ? own_.lexicon().scan(*text).lexemes : std::vector<Lexeme>();
  for (std::size_t first = 0; first < lexemes.size() && goes_on(); ++first) {
    const Tokens rest = Tokens(candidate.tokens).subspan(first);
    const auto count = static_cast<std::size_t>(std::ranges::mismatch(tokens, rest).in1 - tokens.begin());
    if (count > 0) {
      const std::size_t begin = lexemes[first].begin;
      std::string changed =
          std::string(*text).replace(begin, lexemes[first + count - 1].end - begin, disputed);
      if (offer({.start = candidate.start, .text = std::move(changed)})) {
        return true;
      }
    }
  }
  return false;
}

void DifferenceSearch::follow_up(Nonterminal start, Tokens letters) {
  Difference candidate{.start = start};
  std::vector<std::string_view> kept;
  for (const Terminal number : letters) {
    const Letter& letter = tokens_.letters[number.index() - 1];
    const std::optional<Terminal> token = letter.tokens[examiner_.version()];
    if (!token) {
      return;
    }
    candidate.tokens.push_back(*token);
    kept.emplace_back(letter.lexeme);
  }
  if (!offer(candidate) && !tokens_.is_one_to_one()) {
    candidate.text = own_.lexicon().spell(candidate.tokens, Spacing::Readable, kept);
    offer(std::move(candidate));
  }
}

std::size_t DifferenceSearch::enumerate(const LengthSets& lengths, std::size_t length) {
  for (; length <= lengths.most_slack(); ++length) {
    for (const Nonterminal start : own_.grammar().starts()) {
      const auto visit = [&](Tokens tokens) {
        offer({.start = start, .tokens = Sentence(tokens.begin(), tokens.end())});
        return goes_on();
      };
      if (!enumerate_sentences(lengths, start, length, budget_, visit) || has_given_up_) {
        return length;
      }
    }
  }
  return length;
}

void DifferenceSearch::offer_randomly_spelled(Difference candidate, Random& random) {
  if (!tokens_.is_one_to_one()) {
    constexpr std::array kSpacings{Spacing::Tight, Spacing::Readable, Spacing::Varied};
    if (std::string text;
        own_.lexicon().spell_randomly(candidate.tokens, random.pick(kSpacings), random, text, {}, &lexing_)) {
      budget_.spend(text.size());
      candidate.text = std::move(text);
    }
  }
  offer(std::move(candidate));
}

void DifferenceSearch::sample(const Sampler& sampler, Nonterminal start, Random& random) {
  Sample full;
  while (goes_on() && budget_.spend(kDrawSteps)) {
    const bool is_directed = !suspects_.empty() && !random.one_in(kSmallForEachFull * 4);
    const TreePath path = is_directed ? random_path(own_.sets(), random.pick(suspects_), random) : TreePath();
    if (is_directed && !random.one_in(kSmallForEachFull)) {
      if (const std::optional<Derivation> tree = shortest_tree(own_.sets(), path, budget_)) {
        offer_randomly_spelled(candidate_of(*tree), random);
      }
      continue;
    }
    const bool is_drawn = is_directed ? sampler.sample_through(path.above, path.last,
                                                               random.below(kLongestDirected), random, full)
                                      : sampler.sample(random, full);
    if (budget_.spend(4 * full.derivation.size()) && is_drawn &&
        full.tokens.size() <= CykParser::kTokenLimit) {
      offer_randomly_spelled({.start = start, .tokens = full.tokens}, random);
    }
  }
}

}  // namespace gramprobe::diff
