// Each way to mend the input suggests *guesses*: productions that the parser might read too loosely. `[1,]`
// may show that a value can be left out, or that a comma can stand before `]`. A guess is tried in other
// sentences, and `[1,,2]` soon refutes the first.

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/fuzz/blame.hpp"
#include "gramprobe/generate/mutate/strangers.hpp"
#include "gramprobe/generate/sample/usable_rules.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kMostMends = 100;
constexpr std::size_t kMostGuesses = 80;  ///< Most are refuted in two runs.
constexpr std::size_t kMostRefutals = 2;  ///< More would only rank the guesses that are wrong.
constexpr std::size_t kLongMisspelling = 100;
constexpr std::string_view kTrailingKey = "text after a whole sentence";
constexpr std::string_view kStrayName = "a character that the grammar never names";

/// The parser takes `inserted` for the children [begin, end) of a production.
struct Guess {
  Production production{};
  std::size_t begin = 0;
  std::size_t end = 0;
  WrittenTokens inserted{};
  std::vector<Draft> hits{};      ///< The input itself, and then others that failed alike.
  std::vector<Draft> harmless{};  ///< Where the flaw leaves the sentence valid.
  std::size_t refutals = 0;

  [[nodiscard]] bool is_confirmed() const { return refutals == 0 && hits.size() > 1; }
};

std::string site_key(const ErrorSite& site, std::string_view found) {
  std::uint64_t hash = site.previous.index();
  for (const Terminal token : site.expected) {
    hash = mix_bits(hash + token.index() + 1);
  }
  return fmt::format("site {:x} {}", hash, found);
}

std::string token_name(const Grammar& grammar, Terminal token) {
  return token == kEndOfInput ? std::string(kStrayName) : ticked(shown_name(grammar, token));
}

/// The step back into a loop does not count.
bool is_whole(const Grammar& grammar, const Guess& guess) {
  const bool is_round = grammar.info(grammar.lhs(guess.production)).construct == Construct::Loop;
  return guess.begin == 0 && guess.end > 0 &&
         guess.end + (is_round ? 1 : 0) >= grammar.rhs(guess.production).size();
}

std::string key_of(const Grammar& grammar, const Guess& guess) {
  const std::string place = place_name(grammar, grammar.lhs(guess.production));
  const Symbols rhs = grammar.rhs(guess.production);
  std::vector<std::string> names;
  for (const WrittenToken& token : guess.inserted) {
    names.push_back(token_name(grammar, token.terminal));
  }
  const std::string taken = names.empty() ? "nothing" : joined(names, " ");
  if (is_whole(grammar, guess)) {
    return fmt::format("{} for {}", taken, place);
  }
  const auto shown = [&](Symbols symbols) { return ticked(shown_symbols(grammar, symbols)); };
  return fmt::format(
      "{}{} {} {}", taken,
      guess.begin == guess.end ? "" : " for " + shown(rhs.subspan(guess.begin, guess.end - guess.begin)),
      guess.begin == 0 ? "at the start of" : "after " + shown(rhs.first(guess.begin)) + " in", place);
}

Draft with_flaw(const Drafter& drafter, const TestInput& sentence, const WrittenTokens& tokens) {
  const Edit& edit = *sentence.edit;
  const WrittenToken* const removed = tokens.data() + edit.begin;
  Draft draft = drafter.plain(sentence.sample.derivation);
  std::copy(tokens.data(), removed, draft.tokens.data());
  std::copy(removed + edit.inserted.size(), tokens.data() + tokens.size(), draft.tokens.data() + edit.end);
  draft.flaw = {edit.begin, edit.end, {removed, removed + edit.inserted.size()}};
  for (WrittenToken& token : draft.flaw->inserted) {
    token.gap.reset();
  }
  return draft;
}

/// One for each node that has the flaw in place of some of its children, the lowest first.
void add_guesses(const Grammar& grammar, const Draft& draft, std::set<std::string>& keys,
                 std::vector<Guess>& guesses) {
  const Draft::Flaw& flaw = *draft.flaw;
  const std::vector<Extent> extents = extents_of(grammar, draft.derivation);
  for (std::size_t node = extents.size(); node-- > 0 && guesses.size() < kMostGuesses;) {
    const Extent& extent = extents[node];
    if (extent.first_token > flaw.begin || extent.end_token < flaw.end ||
        (extent.first_token == extent.end_token && node > 0)) {
      continue;
    }
    const std::vector<std::size_t> gaps = child_boundaries(grammar, draft.derivation, node);
    const auto begin = std::ranges::upper_bound(gaps, flaw.begin) - 1;
    const auto end = std::lower_bound(begin, gaps.end(), flaw.end);
    Guess guess{draft.derivation[node], static_cast<std::size_t>(begin - gaps.begin()),
                static_cast<std::size_t>(end - gaps.begin()), flaw.inserted};
    if (*begin == flaw.begin && *end == flaw.end && keys.insert(key_of(grammar, guess)).second) {
      guesses.emplace_back(std::move(guess)).hits.push_back(draft);
    }
  }
}

class GuessTester {
 public:
  GuessTester(Lab& lab, const WrittenTokens& tokens, ErrorSite site)
      : lab_(lab),
        drafter_(lab.drafter()),
        grammar_(lab.grammar()),
        tokens_(tokens),
        site_(std::move(site)) {}

  Blame run() {
    std::set<std::string> keys;
    for (const TestInput& sentence :
         nearest_sentences(drafter_.oracle(), terminals_of(tokens_), kMostMends)) {
      add_guesses(grammar_, with_flaw(drafter_, sentence, tokens_), keys, guesses_);
    }
    std::ranges::for_each(guesses_, [&](Guess& guess) { test(guess); });
    std::ranges::stable_sort(guesses_, std::greater(), [&](const Guess& guess) { return merit(guess); });
    if (guesses_.empty()) {
      blame_.subject =
          fmt::format("{} after {}", site_.found ? token_name(grammar_, *site_.found) : "the end",
                      site_.position == 0 ? "nothing" : token_name(grammar_, site_.previous));
    } else {
      take_best();
    }
    return std::move(blame_);
  }

 private:
  /// Of the guesses that hold, the one that explains most: a whole rule that is used in many places.
  [[nodiscard]] std::tuple<bool, bool, std::size_t, std::size_t> merit(const Guess& guess) const {
    const Nonterminal rule = grammar_.info(grammar_.lhs(guess.production)).rule;
    const bool is_exact = guess.is_confirmed() && guess.harmless.empty();
    const bool is_wide = is_exact && is_whole(grammar_, guess) && grammar_.is_character_level();
    return {guess.is_confirmed(), is_exact, is_wide ? grammar_.uses(rule).size() : 0, guess.hits.size()};
  }

  [[nodiscard]] bool is_valid(const Draft& draft) const {
    const std::optional<std::string> text = drafter_.spell(draft.written());
    return text && drafter_.oracle().judge_text(*text) == Validity::Valid;
  }

  void test(Guess& guess) {
    std::set<Sentence> seen{terminals_of(tokens_)};
    for (auto& [draft, node] : lab_.spots_of(guess.production)) {
      const std::vector<std::size_t> gaps = child_boundaries(grammar_, draft.derivation, node);
      Draft flawed = draft;
      flawed.flaw = {gaps[guess.begin], gaps[guess.end], guess.inserted};
      if (guess.refutals == kMostRefutals || !seen.insert(terminals_of(flawed.written())).second) {
        continue;
      }
      // A rejection says nothing if the sentence is rejected without the flaw too.
      const Answer answer = lab_.ask(flawed);
      if (answer == Answer::FailsAlike) {
        guess.hits.push_back(std::move(flawed));
      } else if (is_valid(flawed)) {
        guess.harmless.push_back(std::move(flawed));
      } else if (answer != Answer::Unclear && lab_.ask(draft) == Answer::Passes) {
        ++guess.refutals;
      }
    }
  }

  void take_best() {
    Guess& best = guesses_.front();
    blame_.suspect = best.production;
    blame_.is_sure = best.is_confirmed();
    blame_.subject = key_of(grammar_, best);
    for (const Guess& guess : guesses_) {
      if (guess.is_confirmed()) {
        blame_.keys.insert(key_of(grammar_, guess));
      }
    }
    add_sharers(best);
    if (site_.follows_sentence && site_.found && takes_any_tail()) {
      const Sentence sentence = terminals_of(tokens_);
      blame_.trigger = Trigger::Trailing;
      blame_.suspect =
          drafter_.oracle().parse(Tokens(sentence).first(site_.position), Want::Tree).derivation.at(0);
      blame_.subject = kTrailingKey;
      blame_.is_sure = true;
      blame_.sharers.clear();
    }
  }

  [[nodiscard]] WrittenTokens other_tokens() const {
    WrittenTokens others;
    for (const Terminal token : input_tokens(drafter_.generator().sets())) {
      others.push_back(drafter_.plain(token));
    }
    others.resize(std::min(others.size(), kMostSharersTried));
    if (grammar_.is_character_level()) {
      for (const char32_t stranger : foreign_characters(drafter_.oracle().language())) {
        append_utf8(stranger, others.emplace_back().lexeme);
      }
    }
    return others;
  }

  /// Whether the grammar treats the token of `guess` as it does the input's own. If not, and the parser takes
  /// it, that is for a reason of its own.
  [[nodiscard]] bool is_wrong_alike(const Guess& guess) const {
    const auto site = error_site(drafter_.oracle(), terminals_of(guess.hits.front().written()));
    const auto valid = [&](const Draft& draft) { return is_valid(draft); };
    return site && site->position == site_.position && std::ranges::none_of(guess.hits, valid) &&
           std::ranges::all_of(guess.harmless, valid);
  }

  /// By their keys, the tokens that share the cause in place of the inserted one at `index`: they fail in the
  /// input, and in the last other sentence that did.
  std::map<std::string, Blame::Sharer> sharers_at(Guess guess, std::size_t index) {
    std::map<std::string, Blame::Sharer> sharers;
    const std::string own = key_of(grammar_, guess);
    for (const WrittenToken& token : other_tokens()) {
      guess.inserted[index] = token;
      for (std::vector<Draft>* drafts : {&guess.hits, &guess.harmless}) {
        std::ranges::for_each(*drafts, [&](Draft& draft) { draft.flaw->inserted = guess.inserted; });
      }
      const std::string key = key_of(grammar_, guess);
      const auto text =
          key == own || sharers.contains(key) ? std::nullopt : lab_.failing_text(guess.hits.front());
      if (text && is_wrong_alike(guess) && lab_.ask(guess.hits.back()) == Answer::FailsAlike) {
        sharers[key] = {token_name(grammar_, token.terminal), *text};
      }
    }
    return sharers;
  }

  void add_sharers(const Guess& guess) {
    if (guess.inserted.size() == 1 && guess.is_confirmed()) {
      std::map<std::string, Blame::Sharer> sharers = sharers_at(guess, 0);
      if (sharers.size() + 1 >= kLeastSharing || grammar_.is_character_level()) {
        for (auto& [key, sharer] : sharers) {
          blame_.keys.insert(key);
          blame_.sharers.push_back(std::move(sharer));
        }
      }
      return;
    }
    // The grammar may cut the digits into several classes, and a stray `.0` is then no other bug than `.1`.
    for (std::size_t index = 0; grammar_.is_character_level() && index < guess.inserted.size(); ++index) {
      for (const auto& [key, sharer] : sharers_at(guess, index)) {
        blame_.keys.insert(key);
      }
    }
  }

  /// Whether most tokens that cannot go on with the sentence are taken after it.
  bool takes_any_tail() {
    constexpr std::size_t kTails = 12;
    WrittenTokens tails = other_tokens();
    std::erase_if(tails, [&](const WrittenToken& tail) {
      return std::ranges::count(site_.expected, tail.terminal) > 0;
    });
    Random(0).shuffle(tails);
    tails.resize(std::min(tails.size(), kTails));
    WrittenTokens tokens(tokens_.data(), tokens_.data() + site_.position);
    tokens.resize(tokens.size() + 2, {kEndOfInput, "", ""});
    const auto taken = std::ranges::count_if(tails, [&](const WrittenToken& tail) {
      tokens[site_.position] = tail;
      const std::optional<std::string> text = drafter_.spell(tokens);
      return text && drafter_.oracle().judge_text(*text) == Validity::Invalid &&
             lab_.ask(*text, false) == Answer::FailsAlike;
    });
    return 2 * static_cast<std::size_t>(taken) > tails.size();
  }

  Lab& lab_;
  const Drafter& drafter_;
  const Grammar& grammar_;
  const WrittenTokens& tokens_;
  ErrorSite site_;
  std::vector<Guess> guesses_;
  Blame blame_;
};

/// The token of a valid text that has the byte at `offset` in it or just before it.
std::optional<Terminal> token_around(const Oracle& oracle, const std::string& text, std::size_t offset) {
  const ScannedText scanned = oracle.lexicon().scan(text);
  for (std::size_t position = 0; position < scanned.tokens.size(); ++position) {
    if (scanned.lexemes[position].begin <= offset && offset <= scanned.lexemes[position].end) {
      return scanned.tokens[position];
    }
  }
  return std::nullopt;
}

/// By each character without which the text would be valid.
Blame blame_misspelling(const Oracle& oracle, const std::string& text) {
  Blame blame{.trigger = Trigger::Lexeme, .subject = "text that is no token"};
  for (std::size_t end = 0; end < std::min(text.size(), kLongMisspelling);) {
    const std::size_t begin = end;
    const char32_t mark = mark_of(next_code_point(text, end));
    const std::string mended = text.substr(0, begin) + text.substr(end);
    if (oracle.judge_text(mended) == Validity::Valid) {
      blame.odd_token = token_around(oracle, mended, begin);
      const char32_t filed = mark < ' ' ? kControlMark : mark;
      blame.subject = fmt::format(
          "{} too many at {}", is_alphanumeric(mark) ? "a letter or digit" : shown_marks({&filed, 1}),
          blame.odd_token ? token_phrase(oracle.grammar(), *blame.odd_token) : "a gap");
      blame.keys.insert(blame.subject);
    }
  }
  return blame;
}

Blame blame_precedence(const Oracle& oracle, Tokens tokens) {
  Blame blame{.subject = "what precedence forbids"};
  for (const Production production : oracle.parse(tokens, Want::Tree).derivation) {
    const std::optional<Precedence>& precedence = oracle.grammar().info(production).precedence;
    if (precedence && precedence->associativity == Associativity::Forbidden) {
      blame.suspect = production;
    }
  }
  return blame;
}

/// Whether the parser does right with the same tokens, plainly spelled.
bool is_misspelling(Lab& lab, const WrittenTokens& tokens) {
  if (lab.grammar().is_character_level()) {
    return false;
  }
  const bool is_tight = lab.drafter().usual_gap().empty();
  const auto plain = lab.drafter().oracle().lexicon().spell(terminals_of(tokens),
                                                            is_tight ? Spacing::Tight : Spacing::Readable);
  return plain && lab.ask(*plain, false) == Answer::Passes;
}

}  // namespace

std::vector<std::string> keys_of(const ErrorSite& site) {
  std::vector keys{site_key(site, site.found ? std::to_string(site.found->index()) : "")};
  if (site.follows_sentence) {
    keys.emplace_back(kTrailingKey);
  }
  return keys;
}

std::set<std::string> guessed_keys(const Drafter& drafter, const TestInput& input) {
  std::set<std::string> keys;
  std::vector<Guess> guesses;
  if (const std::optional<Draft> draft = drafter.read(input)) {
    add_guesses(drafter.grammar(), *draft, keys, guesses);
  }
  return keys;
}

Blame blame_invalid(Lab& lab, const std::string& text) {
  const Oracle& oracle = lab.drafter().oracle();
  const std::optional<WrittenTokens> tokens = lab.drafter().scan(text);
  if (!tokens || is_misspelling(lab, *tokens)) {
    return blame_misspelling(oracle, text);
  }
  const Sentence terminals = terminals_of(*tokens);
  std::optional<ErrorSite> site = error_site(oracle, terminals);
  return site ? GuessTester(lab, *tokens, std::move(*site)).run() : blame_precedence(oracle, terminals);
}

}  // namespace gramprobe
