#include "discovery.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <map>
#include <set>
#include <sstream>
#include <tuple>

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/read/bison/bison.hpp"
#include "gramprobe/read/common/decode.hpp"
#include "gramprobe/read/detect/detect.hpp"
#include "gramprobe/read/git/repository.hpp"

namespace gramprobe::cli {
namespace {

namespace fs = std::filesystem;

using Paths = std::set<std::string>;

/// Four times PostgreSQL's grammar. Larger files are data, and reading them all would take long.
constexpr std::uintmax_t kLargestCandidate = std::uintmax_t{2} << 20U;

std::string from_here(const fs::path& path) {
  return fs::absolute(path).lexically_normal().lexically_proximate(fs::current_path()).string();
}

std::optional<Paths> files_known_to_git(const fs::path& folder) {
  try {
    std::string why_not;
    const std::optional<git::Repository> repository = git::Repository::holding(folder, why_not);
    if (!repository) {
      return std::nullopt;
    }
    std::istringstream names(
        repository->output_of({"ls-files", "-z", "--full-name", "--cached", "--others", "--exclude-standard",
                               "--", ":(literal)" + fs::canonical(folder).string()},
                              "list the files"));
    Paths files;
    for (std::string name; std::getline(names, name, '\0');) {
      files.insert(from_here(repository->top() / name));
    }
    return files;
  } catch (const git::Failure&) {
    return std::nullopt;
  }
}

Paths candidates_under(const fs::path& folder) {
  Paths files = files_known_to_git(folder).value_or(Paths());
  if (!files.empty()) {
    return files;
  }
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, error);
       !error && entry != fs::recursive_directory_iterator(); entry.increment(error)) {
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else {
      files.insert(from_here(entry->path()));
    }
  }
  return files;
}

/// Null unless it is an ordinary file of text.
SourcePtr text_file(const std::string& path) {
  std::error_code error;
  if (path == "-" || !fs::is_regular_file(fs::symlink_status(path, error)) ||
      fs::file_size(path, error) > kLargestCandidate) {
    return nullptr;
  }
  try {
    Diagnostics ignored;
    return decode_source(read_file(path, kLargestCandidate), path, ignored);
  } catch (const InputError&) {
    return nullptr;
  }
}

/// Nothing for the notation of a tool that is not read.
std::optional<Notation> notation_of(const SourcePtr& source) {
  try {
    Diagnostics ignored;
    return detect_notation(source, ignored);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// The detection is asked what it makes of the name alone.
bool has_grammars_extension(const std::string& path) {
  const std::optional<Notation> by_name = notation_of(make_source(path, ""));
  return lower_case(fs::path(path).extension().string()).ends_with("bnf") ||
         (by_name && by_name != notation_of(make_source("", "")));
}

bool may_be_grammar(const SourcePtr& source) {
  if (has_grammars_extension(source->path())) {
    return true;
  }
  const std::optional<Notation> notation = notation_of(source);
  if (!notation) {
    return false;
  }
  const std::string name = lower_case(fs::path(source->path()).filename().string());
  const NotationTraits& traits = traits_of(*notation);
  return traits.has_code || traits.parser != ParserKind::TopDown || name == "grammar" ||
         name == "grammar.txt";
}

std::set<std::string_view> identifiers_in(std::string_view text) {
  std::set<std::string_view> words;
  const auto is_part = [](char byte) {
    return std::isalnum(static_cast<unsigned char>(byte)) != 0 || byte == '_';
  };
  for (auto end = text.begin(); end != text.end();) {
    const auto begin = std::find_if(end, text.end(), is_part);
    end = std::find_if_not(begin, text.end(), is_part);
    const std::string_view word(begin, end);
    words.insert(word);
    // Bison's `api.token.prefix` and `make_NAME` put a word before a token's name.
    words.insert(word.substr(word.find('_') + 1));
  }
  return words;
}

/// The share of the grammar's named tokens that are among `words`; 1 if it has none.
double share_of_tokens(const Grammar& grammar, const std::set<std::string_view>& words) {
  double named = 0;
  double mentioned = 0;
  for (const TerminalInfo& token : grammar.parts().terminals) {
    const auto is_mentioned = [&](const std::string& name) { return words.contains(name); };
    if (token.kind == TerminalInfo::Kind::Named || !token.aliases.empty()) {
      ++named;
      mentioned += is_mentioned(token.name) || std::ranges::any_of(token.aliases, is_mentioned) ? 1 : 0;
    }
  }
  return named == 0 ? 1 : mentioned / named;
}

/// Bison and its kin leave the tokens to another program.
bool takes_scanner(const Language& language) {
  return language.traits().parser == ParserKind::Bison;
}

class Discoverer {
 public:
  explicit Discoverer(const LoadOptions& load) : load_(load) {}

  Discovery run(const std::vector<std::string>& places) && {
    for (const std::string& place : places) {
      std::error_code error;
      if (fs::is_directory(place, error)) {
        std::ranges::for_each(candidates_under(place), [&](const std::string& path) { consider(path); });
      } else {
        named_.insert(from_here(place));
        take(from_here(place));
        look_for_scanners_beside(place);
      }
    }
    Discovery discovery;
    for (auto& [path, grammar] : grammars_) {
      if (!imported_.contains(path) || named_.contains(path)) {
        add_scanner(grammar);
        discovery.grammars.push_back(grammar);
      }
    }
    for (const auto& [path, warning] : failures_) {
      if (!imported_.contains(path)) {
        discovery.left_out.push_back(warning);
      }
    }
    return discovery;
  }

 private:
  void look_for_scanners_beside(const fs::path& file) {
    for (const std::string& path : candidates_under(fs::absolute(file).parent_path())) {
      if (const SourcePtr source = text_file(path); source && has_section_mark(source->text())) {
        scanners_[path] = source;
      }
    }
  }

  void consider(const std::string& path) {
    const SourcePtr source = text_file(path);
    if (!source || !may_be_grammar(source)) {
      return;
    }
    try {
      take(path);
    } catch (const InputError& error) {
      if (has_grammars_extension(path)) {
        failures_[path] =
            diagnose(Severity::Warning, error.diagnostics().front().code, error.diagnostics().front().place(),
                     fmt::format("{} was left out: {}", path, error.message()));
      } else if (has_section_mark(source->text())) {
        scanners_[path] = source;
      }
    }
  }

  void take(const std::string& path) {
    Paths opened;
    LoadOptions load = load_;
    load.files = [&](const std::string& name) -> std::optional<std::string> {
      if (std::error_code error; !fs::exists(name, error)) {
        return std::nullopt;
      }
      opened.insert(from_here(name));
      return read_file(name, kMaxGrammarBytes);
    };
    const Language language = load_language(path, load);
    const bool has_own_rules = std::ranges::any_of(
        language.syntax().rules, [&](const Rule& rule) { return rule.span.source() == language.source(); });
    const bool is_document = language.source()->document() != language.source()->text();
    // ANTLR's lexer grammar loads as its parser does, with the rules of that file.
    if (named_.contains(path) || (has_own_rules && !is_document)) {
      opened.erase(path);
      imported_.merge(opened);
      grammars_.insert({path, {language, load_}});
    }
  }

  /// Any two scanners share a few names, so one in another folder must have half of the grammar's tokens. One
  /// beside it may have far fewer, as when keywords come from a table, unless it fits another grammar better.
  [[nodiscard]] bool fits(const FoundGrammar& grammar, const std::string& scanner, double share) const {
    const auto words = identifiers_in(scanners_.at(scanner)->text());
    const auto fits_better = [&](const auto& other) {
      return takes_scanner(other.second.language) &&
             share_of_tokens(other.second.language.grammar(), words) > share;
    };
    if (!is_beside(grammar, scanner)) {
      return share >= 0.5 && share_of_tokens(grammar.language.grammar(), {}) < 1;
    }
    return share >= 0.5 || (share > 0 && std::ranges::none_of(grammars_, fits_better));
  }

  [[nodiscard]] static bool is_beside(const FoundGrammar& grammar, const fs::path& scanner) {
    return fs::path(grammar.language.source()->path()).parent_path() == scanner.parent_path();
  }

  void add_scanner(FoundGrammar& grammar) const {
    if (!takes_scanner(grammar.language) || !load_.lexer_paths.empty()) {
      return;
    }
    const std::string path = grammar.language.source()->path();
    std::vector<std::tuple<bool, double, bool, std::string>> ranked;
    for (const auto& [scanner, source] : scanners_) {
      const double share = share_of_tokens(grammar.language.grammar(), identifiers_in(source->text()));
      if (!grammars_.contains(scanner) && !has_grammars_extension(scanner) && fits(grammar, scanner, share)) {
        ranked.emplace_back(is_beside(grammar, scanner), share,
                            fs::path(scanner).stem() == fs::path(path).stem(), scanner);
      }
    }
    std::ranges::sort(ranked, std::greater());
    for (const auto& candidate : ranked) {
      LoadOptions load = load_;
      load.lexer_paths = {std::get<std::string>(candidate)};
      try {
        grammar = {load_language(path, load), load};
        return;
      } catch (const InputError&) {
        continue;  // It has `%%`, and is no scanner.
      }
    }
    grammar.lacks_scanner = true;
  }

  const LoadOptions& load_;
  std::map<std::string, FoundGrammar> grammars_;
  std::map<std::string, SourcePtr> scanners_;
  std::map<std::string, Diagnostic> failures_;
  Paths named_;
  Paths imported_;
};

}  // namespace

Discovery discover_grammars(const std::vector<std::string>& places, const LoadOptions& load) {
  return Discoverer(load).run(places);
}

}  // namespace gramprobe::cli
