#include "gramprobe/lex/sitter/speller.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace gramprobe::sitter {
namespace {

constexpr std::size_t kBytesAhead = 128;  ///< A lexer that reads farther is caught when the whole is scanned.
constexpr std::size_t kRandomTries = 4;   ///< Before the plain lexemes have their turn.
constexpr std::size_t kMostPlainTries = 12;
constexpr std::uint64_t kStepsPerTry = 1'000'000;

class BackwardSpeller {
 public:
  BackwardSpeller(Reader& reader, const TokenMachine& machine, const LexemeBook& book,
                  const SpellingOrder& order)
      : reader_(reader),
        book_(book),
        glue_(book.glue(machine.start(kInitialMode, false))),
        order_(order),
        contexts_(reader.contexts_of(order.tokens)) {}

  bool run(std::string& text) {
    for (std::size_t left = order_.tokens.size(); left > 0; --left) {
      if (contexts_.empty() || !prepend(left - 1)) {
        return false;
      }
    }
    text.assign(reversed_.rbegin(), reversed_.rend());
    return true;
  }

 private:
  [[nodiscard]] std::vector<std::string> lexemes_for(std::size_t index) const {
    if (index < order_.kept.size() && !order_.kept[index].empty()) {
      return {std::string(order_.kept[index])};
    }
    const Routes& routes = book_.routes_to(order_.tokens[index]);
    std::vector<std::string> lexemes;
    for (std::size_t tries = 0; order_.random != nullptr && !routes.empty() && tries < kRandomTries;
         ++tries) {
      const std::string& drawn = order_.random->pick(book_.stock(*order_.random->pick(routes)).pool).text;
      lexemes.insert(lexemes.end(), std::ranges::count(lexemes, drawn) == 0 ? 1 : 0, drawn);
    }
    for (const Route* route : routes) {
      const LexemeStock& stock = book_.stock(*route);
      for (const std::vector<Piece>* pieces : {&stock.plain, &stock.pool}) {
        for (const Piece& piece : std::span(*pieces).first(std::min(pieces->size(), kMostPlainTries))) {
          lexemes.insert(lexemes.end(), std::ranges::count(lexemes, piece.text) == 0 ? 1 : 0, piece.text);
        }
      }
    }
    lexemes.emplace_back();
    return lexemes;
  }

  /// What may stand before a token, the most wanted first.
  [[nodiscard]] std::vector<std::string> leads_for(std::size_t index) const {
    const bool varies = order_.spacing == Spacing::Varied && order_.random != nullptr;
    const std::size_t roll = varies ? order_.random->below(8) : 0;  // The odds of the usual speller.
    std::vector<std::string> leads{" ", "", "\n"};
    if (order_.spacing == Spacing::Tight || index == order_.tokens.size() || roll >= 3) {
      std::swap(leads[0], leads[1]);
    }
    if (varies && roll == 0 && !glue_.separators.empty()) {
      const std::string& drawn =
          order_.random->pick(book_.stock(*order_.random->pick(glue_.separators)).pool).text;
      leads.insert(leads.begin(), {drawn, drawn + '\n'});
    }
    for (const Piece* piece :
         std::span(glue_.plain_separators).first(std::min(glue_.plain_separators.size(), kRandomTries))) {
      leads.push_back(piece->text);
    }
    return leads;
  }

  /// Whether `text` starts with the token, after `lead` bytes and with `size` of its own.
  bool reads_as(std::size_t index, const std::string& text, std::size_t lead, std::size_t size) {
    Budget budget(kStepsPerTry);
    const std::optional<Token> token = reader_.any_token(contexts_[index], text, 0, budget);
    return token && token->terminal == (index < order_.tokens.size() ? order_.tokens[index] : kEndOfInput) &&
           token->end == lead + size && (token->begin == lead || is_lax_);
  }

  bool prepend(std::size_t index) {
    const std::vector<std::string> lexemes = lexemes_for(index);
    const std::vector<std::string> leads = leads_for(index + 1);
    const std::string ahead(reversed_.rbegin(),
                            reversed_.rbegin() + static_cast<std::ptrdiff_t>(
                                                     std::min(reversed_.size(), last_size_ + kBytesAhead)));
    for (const bool is_lax : {false, true}) {
      for (const std::string& lexeme : lexemes) {
        const auto fits = [&](const std::string& lead) {
          is_lax_ = is_lax && lead.size() == 1;
          return reads_as(index + 1, lead + ahead, lead.size(), last_size_) &&
                 reads_as(index, lexeme + lead + ahead, 0, lexeme.size());
        };
        if (const auto lead = std::ranges::find_if(leads, fits); lead != leads.end()) {
          reversed_.append(lead->rbegin(), lead->rend()).append(lexeme.rbegin(), lexeme.rend());
          last_size_ = lexeme.size();
          return true;
        }
      }
    }
    return false;
  }

  Reader& reader_;
  const LexemeBook& book_;
  const Glue& glue_;
  const SpellingOrder& order_;
  std::vector<Context> contexts_;
  std::string reversed_;
  std::size_t last_size_ = 0;  ///< Of the lexeme that the text so far starts with.
  bool is_lax_ = false;        ///< A token may take the blank before it for its own.
};

}  // namespace

bool spell(Reader& reader, const TokenMachine& machine, const LexemeBook& book, const SpellingOrder& order,
           std::string& text) {
  if (BackwardSpeller(reader, machine, book, order).run(text)) {
    const ScannedText scanned = reader.scan(text);
    if (!scanned.error_offset && scanned.assumed.empty() &&
        std::ranges::equal(scanned.tokens, order.tokens)) {
      return true;
    }
  }
  text.clear();
  return false;
}

}  // namespace gramprobe::sitter
