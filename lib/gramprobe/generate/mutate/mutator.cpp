#include "gramprobe/generate/mutate/mutator.hpp"

#include <utility>

#include "gramprobe/generate/mutate/meet_constraints.hpp"
#include "gramprobe/generate/sample/usable_rules.hpp"

namespace gramprobe {
namespace {

constexpr std::uint64_t kParseSteps = 3'000'000;  ///< Of one parse: some tens of milliseconds.
constexpr std::size_t kKnownBytesLimit = std::size_t{128} << 20U;  ///< Of remembered trees.
constexpr int kMutationTries = 6;             ///< A mutation may not apply; then bytes are mutated instead.
constexpr std::size_t kLexemesOfAToken = 32;  ///< Few, so that names meet.
constexpr std::size_t kRenewalOdds = 1024;    ///< Yet over a long run, the pool changes.
constexpr std::size_t kLexemeRoom = 16;       ///< The bytes that one mutation may add to a token.

/// Mutations of a tree, in percent; the rest start afresh. Most keep to the grammar, to get past the parser.
constexpr std::size_t kWrapPercent = 25;
constexpr std::size_t kRegrowPercent = 25;
constexpr std::size_t kBorrowPercent = 8;
constexpr std::size_t kHoistOrNestPercent = 16;
constexpr std::size_t kTokenPercent = 12;
constexpr std::size_t kNearMissPercent = 7;
constexpr std::size_t kTextPercent = 5;

/// Mutations of plain text, in eighths; the rest are the fuzzer's own. Starting afresh leads back to trees.
constexpr std::size_t kAfreshEighths = 1;
constexpr std::size_t kSpliceEighths = 2;
constexpr std::size_t kLongestCut = 4;

/// Tokens over the shortest in a new subtree: mostly few, so that most of the input stays as it was.
constexpr std::size_t kSmallSlack = 8;
constexpr std::size_t kLargeSlack = 24;
constexpr std::size_t kSlackToWrap = 2;  ///< The shortest tree has no place for the old one.

/// One time in so many comes the unusual choice: a large subtree, an awkward lexeme, no space at a splice.
constexpr std::size_t kUnusualOdds = 4;

/// The first node in [begin, end) that fits, going round from a random one.
template <class Fits>
std::optional<std::size_t> find_node(const TextTree& tree, std::size_t begin, std::size_t end, Random& random,
                                     Fits fits) {
  const std::span<const TextTree::Node> nodes = tree.nodes();
  const std::size_t first = begin + random.below(end - begin);
  for (const auto& [from, to] : {std::pair(first, end), std::pair(begin, first)}) {
    for (std::size_t node = from; node < to; ++node) {
      if (fits(nodes[node].symbol)) {
        return node;
      }
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> find_symbol(const TextTree& tree, std::size_t begin, std::size_t end,
                                       Symbol symbol, Random& random) {
  return find_node(tree, begin, end, random, [&](Symbol each) { return each == symbol; });
}

std::size_t random_rule(const TextTree& tree, Random& random) {
  return *find_node(tree, 0, tree.nodes().size(), random,
                    [](Symbol symbol) { return symbol.is_nonterminal(); });
}

}  // namespace

Mutator::Mutator(const Generator& generator, ByteMutator mutate_bytes)
    : generator_(generator),
      oracle_(generator.oracle()),
      mutate_bytes_(std::move(mutate_bytes)),
      awkward_(oracle_.language()),
      alphabet_(input_tokens(generator.sets())),
      lexemes_(oracle_.grammar().terminals().size()) {
  const ScannedText space = oracle_.lexicon().scan(" ");
  separator_ = space.tokens.empty() && !space.error_offset ? " " : "";
  const auto changes_mode = [](const TokenRule& rule) { return !rule.mode_changes.empty(); };
  has_fragile_seams_ =
      !oracle_.grammar().is_character_level() &&
      (separator_.empty() || std::ranges::any_of(oracle_.language().syntax().lexical.rules, changes_mode));
}

std::string_view Mutator::mutate(std::string_view input, std::size_t most_bytes, std::uint64_t seed) {
  begin(most_bytes, seed);
  const TextTree& tree = tree_of(input);
  for (int tries = 0; tries < kMutationTries; ++tries) {
    if ((tree.nodes().empty() ? mutate_text(tree) : mutate_tree(tree)) && is_usable(input)) {
      return finish();
    }
  }
  bytes_ = input.substr(0, most_bytes);
  mutate_bytes_(bytes_, most_bytes);
  next_.assign_unparsed(bytes_);
  return finish();
}

std::string_view Mutator::cross(std::string_view input, std::string_view other, std::size_t most_bytes,
                                std::uint64_t seed) {
  begin(most_bytes, seed);
  const TextTree& host = tree_of(input);
  const TextTree& donor = tree_of(other);
  for (int tries = 0; tries < kMutationTries && !host.nodes().empty() && !donor.nodes().empty(); ++tries) {
    if (borrow(host, donor) && is_usable(input)) {
      return finish();
    }
  }
  return mutate(input, most_bytes, random_.bits());
}

void Mutator::begin(std::size_t most_bytes, std::uint64_t seed) {
  random_ = Random(seed);
  most_bytes_ = most_bytes;
  if (known_bytes_ > kKnownBytesLimit) {
    known_.clear();
    known_bytes_ = 0;
  }
}

const TextTree& Mutator::tree_of(std::string_view text) {
  if (text == last_.text() && !text.empty()) {
    return last_;
  }
  TextTree& tree = known_[std::hash<std::string_view>()(text)];
  if (tree.text() == text && !text.empty()) {
    return tree;
  }
  tree.assign_unparsed(text);
  try {
    const ScannedText scanned = oracle_.lexicon().scan(text);
    const ParseResult result =
        scanned.error_offset ? ParseResult() : oracle_.parse(scanned.tokens, Want::Tree, kParseSteps);
    if (result.verdict == Verdict::Accepted) {
      token_ends_.clear();
      std::ranges::transform(scanned.lexemes, std::back_inserter(token_ends_), &Lexeme::end);
      tree.assign(oracle_.grammar(), result.derivation, text, token_ends_);
    }
  } catch (const LimitError&) {
    // It stays plain bytes.
  }
  known_bytes_ += sizeof(TextTree) + text.size() + (2 * tree.nodes().size_bytes());
  return tree;
}

bool Mutator::is_usable(std::string_view input) const {
  return next_.text().size() <= most_bytes_ && next_.text() != input;
}

std::string_view Mutator::finish() {
  std::swap(last_, next_);
  if (last_.nodes().empty()) {
    return last_.text();
  }
  const bool is_respelled = has_fragile_seams_ && respell(last_);
  if (mend(is_respelled ? bytes_ : last_.text()) || is_respelled) {
    // Its tree will come from parsing it.
    last_.assign_unparsed({});
    return bytes_;
  }
  return last_.text();
}

/// Writes to `bytes_` a text that meets the constraints, if this one does not and such a one fits.
bool Mutator::mend(const std::string& text) {
  if (oracle_.constraints().empty()) {
    return false;
  }
  TestInput input{text};
  if (!meet_constraints(generator_, MayChange::Tree, random_, input) || input.text == text ||
      input.text.size() > most_bytes_) {
    return false;
  }
  bytes_ = std::move(input.text);
  return true;
}

/// Writes to `bytes_` a text with the tokens that the tree was meant to have, if its own has others. The
/// lexemes at both ends that did scan as meant are kept.
bool Mutator::respell(const TextTree& tree) {
  const Sentence meant = tree.tokens();
  const ScannedText scanned = oracle_.lexicon().scan(tree.text());
  if (!scanned.error_offset && scanned.tokens == meant) {
    return false;
  }
  std::vector<std::string_view> kept(meant.size());
  const auto keep = [&](std::size_t position, std::size_t found) {
    const auto [begin, end] = scanned.lexemes[found];
    kept[position] = scanned.tokens[found] == meant[position]
                         ? std::string_view(tree.text()).substr(begin, end - begin)
                         : "";
    return !kept[position].empty();
  };
  const std::size_t common = std::min(meant.size(), scanned.tokens.size());
  for (std::size_t step = 0; step < common && keep(step, step);) {
    ++step;
  }
  for (std::size_t step = 1; step <= common && keep(meant.size() - step, scanned.tokens.size() - step);) {
    ++step;
  }
  return oracle_.lexicon().spell_randomly(meant, Spacing::Tight, random_, bytes_, kept) &&
         bytes_.size() <= most_bytes_;
}

bool Mutator::mutate_tree(const TextTree& tree) {
  std::size_t roll = random_.below(100);
  const auto takes = [&](std::size_t percent) { return std::exchange(roll, roll - percent) < percent; };
  if (const bool wraps = takes(kWrapPercent); wraps || takes(kRegrowPercent)) {
    return regrow(tree, wraps);
  }
  if (takes(kBorrowPercent)) {
    return borrow(tree, tree);
  }
  if (takes(kHoistOrNestPercent)) {
    return hoist_or_nest(tree);
  }
  if (takes(kTokenPercent)) {
    return change_token(tree);
  }
  if (takes(kNearMissPercent)) {
    return miss_narrowly(tree);
  }
  return takes(kTextPercent) ? mutate_text(tree) : start_afresh();
}

bool Mutator::mutate_text(const TextTree& tree) {
  const std::string_view text = tree.text();
  const std::size_t roll = random_.below(8);
  if (roll < kAfreshEighths || text.empty()) {
    return start_afresh();
  }
  if (roll < kAfreshEighths + kSpliceEighths) {
    const std::size_t begin = random_.between(0, text.size());
    return splice_text(text, begin, begin + random_.between(0, std::min(text.size() - begin, kLongestCut)),
                       any_lexeme());
  }
  bytes_ = text.substr(0, most_bytes_);
  mutate_bytes_(bytes_, most_bytes_);
  next_.assign_unparsed(bytes_);
  return true;
}

bool Mutator::start_afresh() {
  if (!random_.pick(generator_.samplers()).sample(random_, sample_)) {
    return false;
  }
  spell_sample(next_);
  return true;
}

/// Keeping the old subtree inside the new one is what lengthens a list or deepens a nest.
bool Mutator::regrow(const TextTree& tree, bool keeps_old) {
  const std::size_t place = random_rule(tree, random_);
  const Symbol symbol = tree.nodes()[place].symbol;
  const std::size_t slack = random_.below(random_.one_in(kUnusualOdds) ? kLargeSlack : kSmallSlack);
  if (!grow(symbol.nonterminal(), slack + (keeps_old ? kSlackToWrap : 0))) {
    return false;
  }
  const auto hole = keeps_old ? find_symbol(grown_, 1, grown_.nodes().size(), symbol, random_) : std::nullopt;
  if (hole) {
    wrapped_.assign_graft(grown_, *hole, tree, place, separator_);
  }
  next_.assign_graft(tree, place, hole ? wrapped_ : grown_, 0, separator_);
  return true;
}

bool Mutator::borrow(const TextTree& host, const TextTree& donor) {
  const std::size_t root = random_rule(donor, random_);
  const auto place = find_symbol(host, 0, host.nodes().size(), donor.nodes()[root].symbol, random_);
  if (place) {
    next_.assign_graft(host, *place, donor, root, separator_);
  }
  return place.has_value();
}

bool Mutator::hoist_or_nest(const TextTree& tree) {
  const std::size_t outer = random_rule(tree, random_);
  const TextTree::Node node = tree.nodes()[outer];
  const auto inner = find_symbol(tree, outer + 1, outer + node.size, node.symbol, random_);
  if (!inner) {
    return false;
  }
  const bool hoists = random_.one_in(2);
  next_.assign_graft(tree, hoists ? outer : *inner, tree, hoists ? *inner : outer, separator_);
  return true;
}

bool Mutator::change_token(const TextTree& tree) {
  const auto varies = [&](Symbol symbol) {
    return symbol.is_terminal() && awkward_.varies(symbol.terminal());
  };
  const auto place = find_node(tree, 0, tree.nodes().size(), random_, varies);
  if (!place) {
    return false;
  }
  const Terminal terminal = tree.nodes()[*place].symbol.terminal();
  if (random_.one_in(kUnusualOdds)) {
    bytes_ = awkward_.valid(terminal, random_).value_or(std::string(random_lexeme(terminal)));
  } else {
    bytes_ = tree.text_of(*place).substr(0, most_bytes_);
    mutate_bytes_(bytes_, std::min(bytes_.size() + kLexemeRoom, most_bytes_));
    const ScannedText scanned = oracle_.lexicon().scan(bytes_, Lexemes::Drop);
    if (scanned.error_offset || scanned.tokens != Sentence{terminal}) {
      return false;
    }
  }
  grown_.assign_token(terminal, bytes_);
  next_.assign_graft(tree, *place, grown_, 0, separator_);
  return true;
}

/// Drops a node, doubles it, replaces it with a token, or adds one after it.
bool Mutator::miss_narrowly(const TextTree& tree) {
  const std::size_t node = random_.below(tree.nodes().size());
  const std::string_view phrase = tree.text_of(node);
  const std::size_t end = tree.nodes()[node].begin + phrase.size();
  const bool drops = random_.one_in(2);
  const std::string_view own = drops ? "" : phrase;
  return splice_text(tree.text(), drops ? end - phrase.size() : end, end,
                     random_.one_in(2) ? own : any_lexeme());
}

bool Mutator::splice_text(std::string_view text, std::size_t begin, std::size_t end,
                          std::string_view inserted) {
  const std::string_view separator = random_.one_in(kUnusualOdds) ? std::string_view() : separator_;
  bytes_.assign(text.substr(0, begin))
      .append(separator)
      .append(inserted)
      .append(separator)
      .append(text.substr(end));
  next_.assign_unparsed(bytes_);
  return true;
}

bool Mutator::grow(Nonterminal symbol, std::size_t slack) {
  const Expander& expander = generator_.samplers().front().expander();
  const TreeSize shortest = generator_.sets().yields().of(symbol);
  sample_.clear();
  if (shortest.tokens > most_bytes_ || !shortest.can_build() ||
      !expander.append(symbol, expander.lengths().round_down(symbol, slack), Lean::None, random_, sample_)) {
    return false;
  }
  spell_sample(grown_);
  return true;
}

void Mutator::spell_sample(TextTree& out) {
  bytes_.clear();
  token_ends_.clear();
  for (const Terminal token : sample_.tokens) {
    bytes_.append(bytes_.empty() ? std::string_view() : separator_).append(random_lexeme(token));
    token_ends_.push_back(static_cast<std::uint32_t>(bytes_.size()));
  }
  out.assign(oracle_.grammar(), sample_.derivation, bytes_, token_ends_);
}

/// Drawing from a small pool is fast, and makes names meet, which is what reaches a compiler's later passes.
std::string_view Mutator::random_lexeme(Terminal terminal) {
  std::vector<std::string>& pool = lexemes_[terminal];
  const std::size_t index = random_.below(kLexemesOfAToken);
  if (index >= pool.size()) {
    return pool.emplace_back(oracle_.lexicon().random_lexeme(terminal, random_).value_or(""));
  }
  if (random_.one_in(kRenewalOdds)) {
    pool[index] = oracle_.lexicon().random_lexeme(terminal, random_).value_or("");
  }
  return pool[index];
}

std::string_view Mutator::any_lexeme() {
  return alphabet_.empty() ? "" : random_lexeme(random_.pick(alphabet_));
}

}  // namespace gramprobe
