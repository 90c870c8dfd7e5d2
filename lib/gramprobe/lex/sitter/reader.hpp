/// From text to tokens, as the parser that tree-sitter builds does it: its state says which tokens compete.
///
/// Rules that a `--lexer` file adds stand for the external scanner, and so have the first try. An extra that
/// is a rule is parsed on its own and passed over. After a syntax error there is no state, so the context is
/// whatever can follow the tokens since the error in any sentence. Time: that of the parser. For one thread.
#pragma once

#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "gramprobe/analysis/prefix/prefix_parser.hpp"
#include "gramprobe/analysis/sitter/run.hpp"
#include "gramprobe/lex/scan/scanned_text.hpp"
#include "gramprobe/lex/sitter/lexer.hpp"

namespace gramprobe::sitter {

/// False if the scanner was given what this cannot follow: modes, indentation or another kind of lexing.
[[nodiscard]] bool can_read(const TokenMachine& machine, const Grammar& grammar);

class Reader {
 public:
  /// Keeps both references.
  Reader(const TokenMachine& machine, const Sets& sets);

  [[nodiscard]] bool is_full() const { return automaton_.is_full() || lexer_.is_full(); }

  /// The tokens are a sentence that the parser accepts just if it accepts the text.
  [[nodiscard]] ScannedText scan(std::string_view text);

  /// In which each token would be read, and then the end. Empty if that passes a limit.
  [[nodiscard]] std::vector<Context> contexts_of(Tokens tokens);

  /// The token that the context allows there, or else any.
  [[nodiscard]] std::optional<Token> any_token(Context context, std::string_view text, std::size_t offset,
                                               Budget& budget);

 private:
  /// The contexts after a syntax error.
  class Aftermath {
   public:
    Aftermath(Reader& reader, Budget& budget) : reader_(reader), parser_(reader.sets_, budget) {}
    Context after(Terminal token);

   private:
    Reader& reader_;
    PrefixParser parser_;
    EarleySet items_;
  };

  struct Found {
    std::optional<Token> token{};
    std::size_t stop = 0;  ///< After what was passed over.
  };

  Context context_of(State state);
  Found next(Context context, std::string_view text, std::size_t offset, Budget& budget);
  Lexed next_match(Context context, std::string_view text, std::size_t offset, Budget& budget);
  Lexed external_match(Context context, std::string_view text, std::size_t offset, bool is_empty,
                       Budget& budget);
  std::optional<std::size_t> end_of_extra(const Token& first, std::string_view text, Budget& budget);
  void scan_after_error(const Run& run, std::string_view text, Budget& budget, ScannedText& scanned);

  const TokenMachine& machine_;
  const Sets& sets_;
  Automaton automaton_;
  Lexer lexer_;
  std::vector<State> starts_;
  std::vector<Terminal>
      extra_tokens_;  ///< The external extras, and the first tokens of those that are rules.
  State extra_start_;
  Context wide_;

  /// The token `'\0'`. Some states of a generated lexer take the end of the text for it, and which do depends
  /// on how their code is laid out. So that is assumed wherever it helps.
  std::optional<Terminal> null_;
  bool has_externals_ = false;
  std::unordered_map<std::uint32_t, Context> contexts_;  ///< By the number of what is expected.
  std::size_t depth_ = 0;                                ///< Of extras inside extras.
};

}  // namespace gramprobe::sitter
