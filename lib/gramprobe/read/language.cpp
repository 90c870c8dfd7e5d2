#include "gramprobe/read/language.hpp"

#include <algorithm>
#include <filesystem>
#include <mutex>
#include <unordered_set>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/lower/lower.hpp"
#include "gramprobe/read/common/character_level.hpp"
#include "gramprobe/read/common/cursor.hpp"
#include "gramprobe/read/common/decode.hpp"
#include "gramprobe/read/common/rule_head.hpp"
#include "gramprobe/read/common/start_rule.hpp"
#include "gramprobe/read/common/undefined_names.hpp"
#include "gramprobe/read/common/unfollowed.hpp"
#include "gramprobe/read/detect/detect.hpp"
#include "gramprobe/read/detect/documents.hpp"
#include "gramprobe/read/overlay/overlay.hpp"
#include "gramprobe/read/overlay/places.hpp"
#include "gramprobe/read/scanner/lexer_files.hpp"
#include "gramprobe/read/sitter/sitter.hpp"

namespace gramprobe {
namespace {

std::optional<std::string> read_from_disk(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) {
    return std::nullopt;
  }
  return read_file(path, kMaxGrammarBytes);
}

/// A file that the user named, and so must exist.
std::string read_named_file(const std::string& path, const FileReader& files) {
  if (!files) {
    return read_file(path, kMaxGrammarBytes);
  }
  if (std::optional<std::string> bytes = files(path)) {
    return std::move(*bytes);
  }
  throw InputError(Code::Io, {}, fmt::format("cannot read {}: No such file or directory", path));
}

/// Passes over a file find their mistakes in different orders.
void sort_by_place(Diagnostics& diagnostics, const SourcePtr& first) {
  std::ranges::stable_sort(diagnostics, {}, [&](const Diagnostic& diagnostic) {
    const Span place = diagnostic.place();
    return place.source() == first ? place.begin() : first->text().size() + 1;
  });
}

Syntax read_syntax(const SourcePtr& source, ReadContext& context) {
  const Notation notation = context.notation;
  Syntax syntax;
  try {
    syntax = traits_of(notation).read(source, context);
    if (!has_errors(context.diagnostics)) {
      read_lexer_files(source, syntax, context);
    }
  } catch (const ReadFailure&) {
    syntax.rules.clear();  // The error is among the diagnostics.
  }
  syntax.notation = notation;
  if (has_errors(context.diagnostics)) {
    std::erase_if(context.diagnostics, [](const Diagnostic& each) {
      return each.severity != Severity::Error && each.code != Code::Encoding;
    });
    sort_by_place(context.diagnostics, source);
    const auto error = std::ranges::find(context.diagnostics, Severity::Error, &Diagnostic::severity);
    const SourcePtr file = error->place().source();
    if (std::ranges::count(context.lexers, file) == 0) {
      error->notes.push_back(
          {.text = fmt::format("the file was read as `--notation {}`", name_of(notation))});
    }
    throw InputError(std::move(context.diagnostics));
  }
  if (syntax.rules.empty()) {
    std::erase_if(context.diagnostics, [](const Diagnostic& each) { return each.code != Code::Encoding; });
    context.diagnostics.push_back(diagnose(Code::Syntax, Span(source, 0, 0), "the file has no grammar rules",
                                           "a rule looks like `S -> a S b | ε`"));
    throw InputError(std::move(context.diagnostics));
  }
  return syntax;
}

/// Also finds `<expr>` for `expr` and the reverse; in ABNF, whatever the case.
std::string rule_called(const std::string& wanted, const Syntax& syntax, const Span& place) {
  std::vector<std::string> names;
  for (const Rule& rule : syntax.rules) {
    names.push_back(rule.name);
  }
  const std::string angled = '<' + wanted + '>';
  const bool has_angles = wanted.starts_with('<') && wanted.ends_with('>');
  for (const std::string& spelling : {wanted, has_angles ? wanted.substr(1, wanted.size() - 2) : angled}) {
    if (std::ranges::count(names, spelling) > 0) {
      return spelling;
    }
  }
  std::optional<std::string> near = nearest_name(wanted, names);
  near = near ? near : nearest_name(angled, names);
  if (near && traits_of(syntax.notation).names_ignore_case && lower_case(*near) == lower_case(wanted)) {
    return *near;
  }
  names.erase(std::unique(names.begin(), names.end()), names.end());
  throw InputError(
      place ? Code::Syntax : Code::Usage, place,
      fmt::format("there is no rule {} to start from", ticked(wanted)),
      near ? fmt::format("did you mean {}?", ticked(*near)) : fmt::format("the rules are {}", listed(names)));
}

void choose_starts(const std::vector<std::string>& asked, Syntax& syntax) {
  if (!asked.empty()) {
    syntax.starts = asked;
  }
  std::unordered_set<std::string_view> rules;
  for (const Rule& rule : syntax.rules) {
    rules.insert(rule.name);
  }
  for (std::string& start : syntax.starts) {
    if (!rules.contains(start)) {
      start = rule_called(start, syntax, asked.empty() ? syntax.start_places[start] : Span());
    }
  }
}

}  // namespace

struct Language::State {
  SourcePtr source;
  Syntax syntax;
  Grammar grammar;
  Diagnostics diagnostics;
  std::mutex lexicon_mutex{};
  std::optional<Lexicon> lexicon{};
};

Language::Language(SourcePtr source, Syntax syntax, Grammar grammar, Diagnostics diagnostics)
    : state_(new State{std::move(source), std::move(syntax), std::move(grammar), std::move(diagnostics)}) {}

const SourcePtr& Language::source() const {
  return state_->source;
}

const Syntax& Language::syntax() const {
  return state_->syntax;
}

const Grammar& Language::grammar() const {
  return state_->grammar;
}

const Lexicon& Language::lexicon() const {
  const std::lock_guard lock(state_->lexicon_mutex);
  if (!state_->lexicon) {
    state_->lexicon.emplace(state_->grammar, state_->syntax.lexical);
  }
  return *state_->lexicon;
}

const Diagnostics& Language::diagnostics() const {
  return state_->diagnostics;
}

Language Language::assuming(const Assumptions& more) const {
  if (more.empty()) {
    return *this;
  }
  Syntax tree = syntax();
  tree.assumptions.insert(tree.assumptions.end(), more.begin(), more.end());
  return {source(), std::move(tree), grammar(), diagnostics()};
}

bool Language::has_rule(const std::string& name) const {
  return std::ranges::count(syntax().rules, name, &Rule::name) > 0;
}

Language Language::started_at(std::vector<std::string> starts) const {
  Syntax tree = syntax();
  tree.starts = std::move(starts);
  Diagnostics repeated;
  Grammar flat = lower(tree, repeated);
  return {source(), std::move(tree), std::move(flat), diagnostics()};
}

Language load_language(const std::string& path, const LoadOptions& options) {
  return read_language(read_named_file(path, options.files), path, options);
}

Language read_language(std::string_view bytes, const std::string& path, const LoadOptions& options) {
  ReadContext context{.files = options.files ? options.files : read_from_disk,
                      .starts = options.starts,
                      .wants_character_level = options.is_character_level};
  const SourcePtr source =
      grammar_in_document(decode_source(bytes, path, context.diagnostics), context.diagnostics);
  for (const std::string& lexer : options.lexer_paths) {
    if (!lexer.empty()) {
      context.lexers.push_back(
          decode_source(read_named_file(lexer, options.files), lexer, context.diagnostics));
    }
  }
  context.notation = options.notation.empty() ? detect_notation(source, context.diagnostics)
                                              : notation_named(options.notation);
  Syntax syntax = read_syntax(source, context);
  if (options.is_character_level) {
    read_at_character_level(traits_of(context.notation), syntax);
  }
  syntax.lexical.lexing = options.lexing.value_or(syntax.lexical.lexing);
  if (syntax.lexical.lexing == Lexing::Dynamic) {
    syntax.assumptions.push_back(
        {Assumption::About::Run, "no text can be cut into tokens in two ways that both fit"});
  }
  Diagnostics diagnostics = std::move(context.diagnostics);
  if (options.starts.empty()) {
    guess_start_rule(syntax, diagnostics);
  }
  if (const std::string& file = options.overlay_path; !file.empty()) {
    std::error_code ignored;
    const FileReader files = std::filesystem::exists(file, ignored) ? FileReader() : options.files;
    apply_overlay(read_overlay(decode_source(read_named_file(file, files), file, diagnostics)),
                  options.starts, syntax);
  }
  if (syntax.sitter) {
    leave_out_externals(syntax, diagnostics);
  }
  // Whether a rule is in use depends on the file's own starts, not on which of them is asked for.
  std::ranges::move(find_undefined_names(syntax), std::back_inserter(diagnostics));
  choose_starts(options.starts, syntax);
  Grammar grammar = lower(syntax, diagnostics);
  check_places(grammar, syntax.constraints);
  note_what_is_not_followed(source, syntax, diagnostics);
  sort_by_place(diagnostics, source);
  return {source, std::move(syntax), std::move(grammar), std::move(diagnostics)};
}

}  // namespace gramprobe
