#include "gramprobe/fuzz/reduce.hpp"

#include <map>
#include <unordered_map>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/fuzz/mend.hpp"
#include "gramprobe/generate/mutate/strangers.hpp"
#include "gramprobe/generate/shrink/shrink.hpp"

namespace gramprobe {
namespace {

constexpr std::uint64_t kJudgingLimit = 100'000'000;  ///< Bytes of candidates that the oracle may judge.
constexpr int kMostRounds = 3;  ///< Shrinking the tree and dropping tokens each make room for the other.

/// Runs of tokens that come many times are dropped in bulk. Counting them costs their width at each place.
constexpr std::size_t kBulkInput = 100;
constexpr std::size_t kManyRepeats = 16;
constexpr std::size_t kWidestRun = 24;
constexpr std::size_t kLookedAt = 3000;

/// For each token. The speller searches that much before it gives up.
constexpr std::size_t kCostOfNoSpelling = 50;

/// A token with its text, which points into the input. An empty lexeme stands for the plain one.
struct Word {
  Terminal terminal{};
  std::string_view lexeme{};
  std::string_view gap{};  ///< What was skipped before it.
};

using Words = std::vector<Word>;
using Positions = std::vector<std::size_t>;

Words words_in(std::string_view text, const ScannedText& scanned) {
  Words words;
  std::size_t offset = 0;
  for (std::size_t position = 0; position < scanned.tokens.size(); ++position) {
    const auto [begin, end] = scanned.lexemes[position];
    words.push_back(
        {scanned.tokens[position], text.substr(begin, end - begin), text.substr(offset, begin - offset)});
    offset = end;
  }
  return words;
}

Sentence tokens_of(const Words& words) {
  Sentence tokens;
  std::ranges::transform(words, std::back_inserter(tokens), &Word::terminal);
  return tokens;
}

bool is_odd(const Word& word) {
  return !word.lexeme.empty();
}

/// The runs of `width` tokens that come many times, among the first few thousand.
std::vector<Sentence> repeated_runs(Tokens tokens, std::size_t width) {
  std::map<Sentence, std::size_t> counts;
  std::vector<Sentence> runs;
  for (std::size_t begin = 0; begin + width <= std::min(tokens.size(), kLookedAt); ++begin) {
    const Sentence run(tokens.data() + begin, tokens.data() + begin + width);
    if (++counts[run] == kManyRepeats) {
      runs.push_back(run);
    }
  }
  return runs;
}

Words without_run(const Words& words, const Sentence& run) {
  Words rest;
  for (const Word& word : words) {
    rest.push_back(word);
    if (rest.size() >= run.size() &&
        std::ranges::equal(std::span(rest).last(run.size()), run, {}, &Word::terminal)) {
      rest.resize(rest.size() - run.size());
    }
  }
  return rest;
}

/// The tree of valid tokens, or that of the sentence nearest to invalid ones.
std::optional<TestInput> tree_for(const Oracle& oracle, const Sentence& tokens, bool is_valid) {
  if (!is_valid) {
    std::vector<TestInput> nearest = nearest_sentences(oracle, tokens, 1);
    return nearest.empty() ? std::nullopt : std::optional(std::move(nearest.front()));
  }
  return TestInput{.sample = {oracle.parse(tokens, Want::Tree).derivation, tokens}};
}

/// Lays an edit over smaller versions of the sentence that it was made for.
class EditAnchor {
 public:
  /// `words` are the edited sentence.
  EditAnchor(const TestInput& input, const Words& words)
      : edit_(input.edit.value_or(Edit())), size_(input.sample.tokens.size()), words_(words) {}

  /// Nothing if the edit has lost its place.
  [[nodiscard]] std::optional<Words> apply(const TracedSample& sample) const {
    const std::optional<std::size_t> place = place_in(sample.origins);
    if (!place) {
      return std::nullopt;
    }
    Words words;
    for (std::size_t position = 0; position <= sample.tokens.size(); ++position) {
      if (position == *place) {
        words.insert(words.end(), words_.data() + edit_.begin,
                     words_.data() + edit_.begin + edit_.inserted.size());
      }
      if (position == sample.tokens.size()) {
        break;
      }
      const std::size_t origin = sample.origins[position];
      if (origin == TracedSample::kNew) {
        words.push_back({sample.tokens[position]});
      } else if (origin < edit_.begin) {
        words.push_back(words_[origin]);
      } else if (origin >= edit_.end) {
        words.push_back(words_[origin - edit_.end + edit_.begin + edit_.inserted.size()]);
      }
    }
    return words;
  }

 private:
  [[nodiscard]] std::optional<std::size_t> place_in(const std::vector<std::uint32_t>& origins) const {
    if (edit_.inserted.empty() || edit_.end == 0) {
      return 0;
    }
    if (edit_.begin == size_) {
      return origins.size();
    }
    for (std::size_t position = 0; position < origins.size(); ++position) {
      if (std::size_t{origins[position]} + 1 == edit_.begin) {
        return position + 1;
      }
      if (origins[position] >= edit_.begin && origins[position] <= edit_.end) {
        return position;
      }
    }
    return std::nullopt;
  }

  Edit edit_;
  std::size_t size_;
  const Words& words_;
};

class Reducer {
 public:
  Reducer(const Generator& generator, const TestInput& input, Budget& runs,
          const std::function<bool(const std::string&)>& still_fails)
      : generator_(generator),
        oracle_(generator.oracle()),
        input_(input),
        runs_(runs),
        still_fails_(still_fails),
        text_(input.text) {}

  void run() {
    if (read_words()) {
      choose_spelling();
      shrink_words();
      make_lexemes_plain();
      move_odd_word();
      choose_spelling();
    }
    if (!spacing_ || std::ranges::any_of(words_, is_odd)) {
      shrink_characters();
    }
  }

 private:
  /// False for a misspelt input. A wrong character of a character-level one is the lexeme of its token.
  bool read_words() {
    const std::string_view text = input_.text;
    const Sentence tokens = input_.tokens();
    if (oracle_.grammar().is_character_level() && to_code_points(text).size() == tokens.size()) {
      for (std::size_t end = 0; end < text.size();) {
        const std::size_t begin = end;
        next_code_point(text, end);
        words_.push_back({tokens[words_.size()], text.substr(begin, end - begin)});
      }
      return true;
    }
    const ScannedText scanned = oracle_.lexicon().scan(text);
    if (scanned.error_offset || scanned.tokens != tokens) {
      return false;
    }
    words_ = words_in(text, scanned);
    tail_ = text.substr(tokens.empty() ? 0 : scanned.lexemes.back().end);
    return true;
  }

  [[nodiscard]] bool may_use(Spacing spacing) const {
    return std::ranges::any_of(generator_.options().spacings, [&](Spacing allowed) {
      return allowed == spacing || allowed == Spacing::Varied;
    });
  }

  [[nodiscard]] std::optional<std::string> spell(const Words& words, std::optional<Spacing> spacing) const {
    const bool is_character_level = oracle_.grammar().is_character_level();
    if (spacing && !is_character_level) {
      std::vector<std::string_view> kept;
      std::ranges::transform(words, std::back_inserter(kept), &Word::lexeme);
      return oracle_.lexicon().spell(tokens_of(words), *spacing, kept);
    }
    const std::string_view new_gap = may_use(Spacing::Readable) && !is_character_level ? " " : "";
    std::string text;
    for (const Word& word : words) {
      text += word.gap.data() == nullptr ? new_gap : word.gap;
      text += word.lexeme.empty() ? oracle_.lexicon().plain_lexeme(word.terminal).value_or("")
                                  : std::string(word.lexeme);
    }
    return text.append(tail_);
  }

  bool try_text(const std::string& text) {
    const auto [known, is_new] = failing_.try_emplace(std::hash<std::string>()(text), text == text_);
    if (is_new && !known->second && !runs_.exhausted() && judging_.spend(text.size())) {
      const Validity label = input_.is_valid() ? Validity::Valid : Validity::Invalid;
      known->second = oracle_.judge_text(text) == label && runs_.spend() && still_fails_(text);
    }
    if (runs_.exhausted() || judging_.exhausted()) {
      candidates_ = Budget(0);
    }
    if (known->second) {
      text_ = text;
    }
    return known->second;
  }

  bool try_words(Words words, std::optional<Spacing> spacing) {
    const std::optional<std::string> text = spell(words, spacing);
    if (!judging_.spend(words.size() * (text ? 1 : kCostOfNoSpelling))) {
      candidates_ = Budget(0);
    }
    if (!text || !try_text(*text)) {
      return false;
    }
    words_ = std::move(words);
    spacing_ = spacing;
    return true;
  }

  void choose_spelling() {
    Words plain = words_;
    for (Word& word : plain) {
      word.lexeme = {};
    }
    for (const std::optional<Spacing> spacing :
         {std::optional(Spacing::Readable), std::optional(Spacing::Tight), {}}) {
      if ((!spacing || may_use(*spacing)) && (try_words(plain, spacing) || try_words(words_, spacing))) {
        return;
      }
    }
  }

  void shrink_words() {
    const auto tree_of_words = [&] { return tree_for(oracle_, tokens_of(words_), input_.is_valid()); };
    std::optional<TestInput> tree = drop_repeated_runs() ? tree_of_words() : input_;
    for (int round = 0; round < kMostRounds; ++round) {
      const Sentence before = tokens_of(words_);
      if (tree && !tree->sample.derivation.empty()) {
        shrink_on_tree(*tree);
      }
      shrink_list(Words(words_), candidates_,
                  [&](Words kept) { return try_words(std::move(kept), spacing_); });
      if (round > 0 && tokens_of(words_) == before) {
        return;
      }
      tree = tree_of_words();
    }
  }

  /// A deep input repeats the same frills at every level, and dropping them a level at a time would take
  /// hundreds of runs. So each run of tokens that keeps coming back is dropped everywhere at once.
  bool drop_repeated_runs() {
    const std::size_t before = words_.size();
    for (std::size_t width = kWidestRun; width > 0 && words_.size() > kBulkInput; --width) {
      for (const Sentence& run : repeated_runs(tokens_of(words_), width)) {
        if (!candidates_.exhausted()) {
          try_words(without_run(words_, run), spacing_);
        }
      }
    }
    return words_.size() < before;
  }

  /// If one lexeme is all that matters, it may do so in the shortest sentence that has its token.
  void move_odd_word() {
    const auto odd = std::ranges::find_if(words_, is_odd);
    const auto shortest =
        odd == words_.end() ? std::nullopt : shortest_sentence_with(generator_.sets(), odd->terminal);
    if (shortest && shortest->tokens.size() < words_.size()) {
      Words words;
      std::ranges::transform(shortest->tokens, std::back_inserter(words),
                             [](Terminal token) { return Word{token}; });
      *std::ranges::find(words, odd->terminal, &Word::terminal) = *odd;
      try_words(std::move(words), spacing_);
    }
  }

  void shrink_on_tree(const TestInput& tree) {
    const Sets& sets = generator_.can_use(tree.sample.derivation) ? generator_.sets() : oracle_.sets();
    const Words all = words_;
    const EditAnchor anchor(tree, all);
    std::ignore = shrink_tree(sets, tree.sample.derivation, candidates_, [&](const TracedSample& sample) {
      std::optional<Words> words = anchor.apply(sample);
      return words && try_words(std::move(*words), spacing_);
    });
  }

  void make_lexemes_plain() {
    const Words all = words_;
    Positions odd;
    for (std::size_t position = 0; position < all.size(); ++position) {
      if (!all[position].lexeme.empty()) {
        odd.push_back(position);
      }
    }
    shrink_list(odd, candidates_, [&](const Positions& kept) {
      Words words = all;
      for (Word& word : words) {
        word.lexeme = {};
      }
      for (const std::size_t position : kept) {
        words[position] = all[position];
      }
      return try_words(std::move(words), spacing_);
    });
  }

  /// Where the gaps do not matter, they stay as the spacing has them.
  void shrink_characters() {
    shrink_list(to_code_points(text_), candidates_, [&](const std::u32string& kept) {
      const std::string text = to_utf8(kept);
      if (!spacing_ || oracle_.grammar().is_character_level()) {
        return try_text(text);
      }
      const ScannedText scanned = oracle_.lexicon().scan(text);
      const std::optional<std::string> spaced =
          scanned.error_offset ? text : spell(words_in(text, scanned), spacing_);
      return spaced && spaced->size() <= text_.size() && try_text(*spaced);
    });
  }

  const Generator& generator_;
  const Oracle& oracle_;
  const TestInput& input_;
  Budget& runs_;
  const std::function<bool(const std::string&)>& still_fails_;
  Budget judging_{kJudgingLimit};
  Budget candidates_;  ///< Emptied to end the searches, once either of the others has run out.
  std::unordered_map<std::size_t, bool> failing_;

  // The smallest failing input so far.
  std::string text_;
  Words words_;
  std::optional<Spacing> spacing_;  ///< With none, each word keeps its own gap.
  std::string_view tail_;
};

}  // namespace

TestInput labelled(const Oracle& oracle, std::string text, bool is_valid) {
  const ScannedText scanned = oracle.lexicon().scan(text, Lexemes::Drop);
  const TestInput without_tree{.sample = {.tokens = scanned.tokens}, .edit = Edit()};
  TestInput input =
      scanned.error_offset ? without_tree : tree_for(oracle, scanned.tokens, is_valid).value_or(without_tree);
  input.text = std::move(text);
  return input;
}

void reduce(const Generator& generator, const TestInput& input, Budget& runs,
            const std::function<bool(const std::string&)>& still_fails) {
  Reducer(generator, input, runs, still_fails).run();
}

std::vector<std::string> smaller_texts(const Generator& generator, const std::string& text,
                                       std::size_t most) {
  const Oracle& oracle = generator.oracle();
  const Validity validity = oracle.judge_text(text);
  if (validity == Validity::Unknown) {
    return {};
  }
  const TestInput input = labelled(oracle, text, validity == Validity::Valid);
  const auto rank = [&](const std::string& each) {
    return std::tuple(oracle.lexicon().scan(each, Lexemes::Drop).tokens.size(), each.size(), each);
  };
  const auto own_rank = rank(text);
  std::vector<std::string> smaller;
  Budget candidates(most);
  reduce(generator, input, candidates, [&](const std::string& candidate) {
    if (rank(candidate) < own_rank) {
      smaller.push_back(candidate);
    }
    return false;
  });
  return smaller;
}

}  // namespace gramprobe
