#include "gramprobe/read/bison/symbols.hpp"

#include <unordered_set>

#include "gramprobe/base/words.hpp"

namespace gramprobe {
namespace {

using Kind = BisonToken::Kind;

/// Equal for two spellings that Bison takes for one symbol, aliases apart.
std::string key_of(const BisonToken& symbol) {
  if (symbol.kind == Kind::Name) {
    return symbol.text == "YYerror" ? "error" : symbol.text;
  }
  return (symbol.kind == Kind::Character ? "'" : "\"") + symbol.text;
}

/// An alias is for messages, so many put quotes inside it: `"'loop'"`.
std::string unquoted(const std::string& alias) {
  const bool is_quoted = alias.size() > 2 && has_part("'\"`", alias.front()) &&
                         (alias.back() == alias.front() || (alias.front() == '`' && alias.back() == '\''));
  return is_quoted ? alias.substr(1, alias.size() - 2) : alias;
}

void set_literal(TokenDeclaration& declaration, const BisonToken& literal) {
  declaration.literal = declaration.name.empty() ? literal.text : unquoted(literal.text);
  declaration.literal_spelling = literal.span.text();
}

}  // namespace

void BisonSymbols::use(const BisonToken& symbol) {
  const std::string key = key_of(symbol);
  if (symbol.kind != Kind::Name || key == "error" || key == "YYEOF" || key == "YYUNDEF") {
    declare({.symbol = symbol});
  }
}

void BisonSymbols::resolve(Cursor& cursor) {
  // As in Bison, the first token to claim a string keeps it.
  std::unordered_map<std::string, const BisonToken*> owners;
  for (const Mention& mention : mentions_) {
    if (mention.alias) {
      owners.emplace(key_of(*mention.alias), &mention.symbol);
    }
  }
  for (const Mention& mention : mentions_) {
    const auto owner = owners.find(key_of(mention.symbol));
    add(mention, owner == owners.end() ? mention.symbol : *owner->second, cursor);
    if (mention.alias && owners.at(key_of(*mention.alias)) == &mention.symbol) {
      const std::size_t index = entry_by_key_.at(key_of(mention.symbol));
      entry_by_key_.emplace(key_of(*mention.alias), index);
      TokenDeclaration& declaration = entries_[index].declaration;
      if (!declaration.literal && !declaration.is_error) {
        set_literal(declaration, *mention.alias);
      }
    }
  }
  keep_literals_distinct();
}

void BisonSymbols::add(const Mention& mention, const BisonToken& owner, Cursor& cursor) {
  const std::string key = key_of(owner);
  const auto [place, is_new] = entry_by_key_.emplace(key, entries_.size());
  if (is_new) {
    Entry entry{.declaration = {.is_error = key == "error", .span = owner.span},
                .is_end = key == "YYEOF",
                .is_character = owner.kind == Kind::Character};
    if (owner.kind == Kind::Name) {
      entry.declaration.name = key;
    } else {
      set_literal(entry.declaration, owner);
    }
    entries_.push_back(std::move(entry));
  }
  Entry& entry = entries_[place->second];
  entry.is_end = entry.is_end || mention.is_end;
  if (mention.precedence) {
    if (entry.declaration.precedence) {
      cursor.report(mention.symbol.span, ticked(mention.symbol.span.text()) + " has a precedence already");
    }
    entry.declaration.precedence = mention.precedence;
  }
}

/// In a `Syntax` equal text means one token, but `'+'` and `"+"` are two. The character keeps the text.
void BisonSymbols::keep_literals_distinct() {
  std::unordered_set<std::string> taken{""};
  for (const Entry& entry : entries_) {
    if (entry.is_character && entry.declaration.literal) {
      taken.insert(*entry.declaration.literal);
    }
  }
  for (Entry& entry : entries_) {
    TokenDeclaration& token = entry.declaration;
    if (!entry.is_character && token.literal && !taken.insert(*token.literal).second) {
      if (token.name.empty()) {
        token.name = token.literal_spelling;
      }
      token.literal.reset();
      token.literal_spelling.clear();
    }
  }
}

const BisonSymbols::Entry* BisonSymbols::find(const BisonToken& symbol) const {
  const auto found = entry_by_key_.find(key_of(symbol));
  return found == entry_by_key_.end() ? nullptr : &entries_[found->second];
}

std::optional<Precedence> BisonSymbols::precedence(const BisonToken& symbol) const {
  const Entry* entry = find(symbol);
  return entry != nullptr ? entry->declaration.precedence : std::nullopt;
}

Expression BisonSymbols::expression(const BisonToken& symbol) const {
  const Entry* entry = find(symbol);
  if (entry == nullptr) {
    return {.kind = Expression::Kind::Name, .span = symbol.span, .text = symbol.text};
  }
  if (entry->is_end) {
    return {.kind = Expression::Kind::EndOfInput, .span = symbol.span};
  }
  const TokenDeclaration& token = entry->declaration;
  if (symbol.kind == Kind::Name || !token.literal) {
    return {.kind = Expression::Kind::Name, .span = symbol.span, .text = token.name};
  }
  return {.kind = Expression::Kind::Literal,
          .span = symbol.span,
          .text = *token.literal,
          .spelling = token.literal_spelling};
}

std::vector<TokenDeclaration> BisonSymbols::declarations() const {
  std::vector<TokenDeclaration> tokens;
  for (const Entry& entry : entries_) {
    if (!entry.is_end) {
      tokens.push_back(entry.declaration);
    }
  }
  return tokens;
}

std::vector<std::string> BisonSymbols::end_names() const {
  std::vector<std::string> names;
  for (const Entry& entry : entries_) {
    if (entry.is_end) {
      names.push_back(entry.declaration.name);
    }
  }
  return names;
}

}  // namespace gramprobe
