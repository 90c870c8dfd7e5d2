// Everything that touches toml++.

#include "project_file.hpp"

#include <algorithm>

#include <fmt/core.h>

// Some of toml++'s assertions are false of malformed files, and under NDEBUG it lets the compiler rely on
// them.
#pragma push_macro("NDEBUG")
#undef NDEBUG
#define TOML_ASSERT(condition) static_assert(true)
#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>
#pragma pop_macro("NDEBUG")

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/read/common/decode.hpp"
#include "gramprobe/read/git/snapshot.hpp"

namespace gramprobe::cli {
namespace {

namespace fs = std::filesystem;

/// toml++ recurses on the parts of a dotted key. Ours have three at most, and a number has one dot.
constexpr std::size_t kMostDots = 1000;

/// Where the string that opens at `begin` ends.
std::size_t end_of_toml_string(std::string_view text, std::size_t begin) {
  const std::string triple(3, text[begin]);
  const std::string_view quote =
      std::string_view(triple).substr(text.substr(begin).starts_with(triple) ? 0 : 2);
  std::size_t at = begin + quote.size();
  while (at < text.size() && !text.substr(at).starts_with(quote) && (quote.size() > 1 || text[at] != '\n')) {
    at += quote[0] == '"' && text[at] == '\\' ? 2U : 1U;
  }
  return std::min(quote.size() > 1 ? text.find_first_not_of(quote, at) : at + 1, text.size());
}

/// Refuses what toml++ 3.3 would crash on. Its tables of characters beyond ASCII have holes.
void screen_toml(const SourcePtr& source) {
  const std::string_view text = source->text();
  std::size_t dots = 0;
  for (std::size_t at = 0; at < text.size();) {
    if (text[at] == '#') {
      at = text.find('\n', at);
    } else if (text[at] == '"' || text[at] == '\'') {
      at = end_of_toml_string(text, at);
    } else if (static_cast<unsigned char>(text[at]) > '\x7F') {
      throw InputError(Code::Syntax, Span(source, at, at), "this character can stand only inside quotes",
                       "a string is written between the plain quotes \" and \"");
    } else if (text[at++] == '.' && ++dots > kMostDots) {
      throw LimitError(
          Span(source, at - 1, at),
          fmt::format("the file passes the limit of {} outside strings", counted(kMostDots, "dot")));
    }
  }
}

class ProjectReader {
 public:
  explicit ProjectReader(SourcePtr source) : source_(std::move(source)) {}

  [[nodiscard]] ProjectFile read(fs::path folder) const {
    const toml::table root = parse();
    ProjectFile file{.folder = std::move(folder), .settings = settings_in(root, "grammar")};
    const toml::node* const grammars = root.get("grammar");
    if (grammars != nullptr && !grammars->is_array_of_tables()) {
      throw InputError(Code::Usage, span_of(root.find("grammar")->first.source()),
                       "each grammar is a table that starts with `[[grammar]]`");
    }
    for (std::size_t index = 0; grammars != nullptr && index < grammars->as_array()->size(); ++index) {
      file.grammars.push_back(grammar_in(*grammars->as_array()->get(index)->as_table()));
    }
    return file;
  }

 private:
  [[nodiscard]] toml::table parse() const {
    screen_toml(source_);
    try {
      return toml::parse(source_->text());
    } catch (const toml::parse_error& error) {
      const std::string_view message = error.description();
      const std::size_t colon = message.starts_with("Error while") ? message.find(": ") : std::string::npos;
      throw InputError(Code::Syntax, span_of(error.source()),
                       std::string(message.substr(colon == std::string::npos ? 0 : colon + 2)));
    }
  }

  [[nodiscard]] std::size_t offset_of(const toml::source_position& position) const {
    const std::string_view text = source_->text();
    const std::size_t line = std::clamp<std::size_t>(position.line, 1, source_->locate(text.size()).line);
    std::size_t offset = source_->line_start(line);
    for (std::size_t column = 1; column < position.column && offset < text.size(); ++column) {
      do {
        ++offset;
      } while (offset < text.size() && (text[offset] & '\xC0') == '\x80');
    }
    return offset;
  }

  [[nodiscard]] Span span_of(const toml::source_region& region) const {
    const std::size_t begin = offset_of(region.begin);
    return {source_, begin, std::max(begin, offset_of(region.end))};
  }

  [[nodiscard]] Setting::Value value_of(const toml::node& node) const {
    using Kind = Setting::Value::Kind;
    const Span place = span_of(node.source());
    if (node.is_boolean()) {
      return {Kind::Boolean, node.as_boolean()->get() ? "true" : "false", place};
    }
    if (node.is_integer()) {
      return {Kind::Number, std::to_string(node.as_integer()->get()), place};
    }
    if (node.is_floating_point()) {
      return {Kind::Number, fmt::format("{}", node.as_floating_point()->get()), place};
    }
    if (!node.is_string() || node.as_string()->get().find('\0') != std::string::npos) {
      throw InputError(Code::Usage, place, "a value is a string with no NUL, a number, `true` or `false`");
    }
    return {Kind::String, node.as_string()->get(), place};
  }

  [[nodiscard]] Setting setting_of(const toml::key& key, const toml::node& node) const {
    Setting setting{
        .key = std::string(key.str()), .place = span_of(key.source()), .is_list = node.is_array()};
    if (node.is_array_of_tables()) {
      throw InputError(
          Code::Usage, setting.place, fmt::format("there is no list of tables {}", ticked(setting.key)),
          "a grammar starts with `[[grammar]]`, and its keys for one command with `[grammar.fuzz]`");
    }
    if (!setting.is_list) {
      setting.values.push_back(value_of(node));
      return setting;
    }
    for (const toml::node& element : *node.as_array()) {
      setting.values.push_back(value_of(element));
    }
    return setting;
  }

  /// In the order of the file, and without the key `left_out`.
  [[nodiscard]] std::vector<Setting> settings_in(const toml::table& table, std::string_view left_out) const {
    std::vector<Setting> settings;
    for (const auto& [key, node] : table) {
      if (key.str() == left_out) {
        continue;
      }
      if (!node.is_table()) {
        settings.push_back(setting_of(key, node));
        continue;
      }
      for (const auto& [inner_key, inner_node] : *node.as_table()) {
        settings.push_back(setting_of(inner_key, inner_node));
        settings.back().command = key.str();
        settings.back().command_place = span_of(key.source());
      }
    }
    std::ranges::sort(settings, {}, [](const Setting& setting) { return setting.place.begin(); });
    return settings;
  }

  [[nodiscard]] ProjectGrammar grammar_in(const toml::table& table) const {
    ProjectGrammar grammar{.place = span_of(table.source()), .settings = settings_in(table, "path")};
    if (const toml::node* const path = table.get("path")) {
      grammar.place = span_of(path->source());
      grammar.path = path->is_string() ? value_of(*path).text : "";
    }
    return grammar;
  }

  SourcePtr source_;
};

}  // namespace

std::string ProjectFile::resolve(const std::string& path) const {
  std::error_code error;
  const fs::path here = fs::current_path(error);
  const fs::path file = (here / folder / path).lexically_normal().lexically_proximate(here);
  if (fs::path(path).is_absolute() || path.empty()) {
    return path;
  }
  return file == "-" ? "./-" : file.string();
}

std::optional<ProjectFile> find_project_file() {
  std::error_code error;
  fs::path upwards;
  for (fs::path folder = fs::current_path(error); !error; folder = folder.parent_path(), upwards /= "..") {
    if (std::error_code absent; fs::is_regular_file(folder / kProjectFileName, absent)) {
      const std::string path = (upwards / kProjectFileName).string();
      Diagnostics ignored;
      return ProjectReader(decode_source(read_file(path, kMaxGrammarBytes), path, ignored)).read(upwards);
    }
    if (!folder.has_relative_path()) {
      break;
    }
  }
  return std::nullopt;
}

std::optional<ProjectFile> project_file_at(const std::string& revision, const ProjectFile& file) {
  const fs::path path = file.folder / kProjectFileName;
  try {
    const std::optional<std::string> bytes = git::Snapshot(revision, path).read(path);
    Diagnostics ignored;
    return bytes ? std::optional(ProjectReader(decode_source(*bytes, path, ignored)).read(file.folder))
                 : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::string toml_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char byte : text) {
    if (static_cast<unsigned char>(byte) < ' ' || byte == '\x7F') {
      quoted += fmt::format("\\u{:04X}", static_cast<int>(byte));
    } else {
      quoted += byte == '"' || byte == '\\' ? std::string{'\\', byte} : std::string{byte};
    }
  }
  return quoted + '"';
}

}  // namespace gramprobe::cli
