#include "gramprobe/read/lark/imports.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"

namespace gramprobe::lark {
namespace {

constexpr std::size_t kMostImportedFiles = 100;  ///< Also ends a circle of imports.

/// The same texts as Lark's terminals of these names match.
constexpr std::string_view kCommonTerminals = R"lark(
DIGIT: /[0-9]/
HEXDIGIT: /[0-9A-Fa-f]/
INT: /[0-9]+/
SIGNED_INT: /[-+]?[0-9]+/
DECIMAL: /[0-9]+\.[0-9]*|\.[0-9]+/
_EXP: /[Ee][-+]?[0-9]+/
FLOAT: DECIMAL _EXP? | INT _EXP
SIGNED_FLOAT: /[-+]?/ FLOAT
NUMBER: (DECIMAL | INT) _EXP?
SIGNED_NUMBER: /[-+]?/ NUMBER
ESCAPED_STRING: /"([^"\\\n]|\\.)*"/
_STRING_INNER: /.*?/
_STRING_ESC_INNER: /([^\\\n]|\\.)*?/
LCASE_LETTER: /[a-z]/
UCASE_LETTER: /[A-Z]/
LETTER: /[A-Za-z]/
WORD: /[A-Za-z]+/
CNAME: /[A-Za-z_][A-Za-z_0-9]*/
WS_INLINE: /[ \t]+/
WS: /[ \t\f\r\n]+/
CR: /\r/
LF: /\n/
NEWLINE: /(\r?\n)+/
SH_COMMENT: /#.*/
CPP_COMMENT: /\/\/.*/
C_COMMENT: /\/\*.*?\*\//s
SQL_COMMENT: /--.*/
)lark";

class Importer {
 public:
  explicit Importer(ReadContext& context) : context_(context) {}

  File read(const SourcePtr& source) {
    File written = read_file(source, context_.diagnostics);
    File whole{.ignored = std::move(written.ignored)};
    std::map<std::string, std::vector<Import>> by_path;
    for (const Import& each : written.imports) {
      by_path[each.path].push_back(each);
    }
    std::vector<Definition> imported;
    for (const auto& [path, imports] : by_path) {
      std::ranges::move(take_from(imports), std::back_inserter(imported));
    }
    std::map<std::string, std::size_t> positions;
    for (std::vector<Definition>* definitions : {&imported, &written.definitions}) {
      for (Definition& definition : *definitions) {
        const auto [known, is_new] = positions.try_emplace(definition.name, whole.definitions.size());
        if (is_new) {
          require_first(definition);
          whole.definitions.push_back(std::move(definition));
        } else {
          redefine(std::move(definition), whole.definitions[known->second]);
        }
      }
    }
    std::stable_partition(whole.definitions.begin(), whole.definitions.end(),
                          [&](const Definition& each) { return each.span.source() == source; });
    return whole;
  }

 private:
  void refuse(const Definition& definition, std::string_view fault, std::string help) {
    context_.diagnostics.push_back(diagnose(Code::Syntax, definition.span,
                                            fmt::format("{} {}", ticked(definition.name), fault),
                                            std::move(help)));
  }

  void require_first(const Definition& definition) {
    if (definition.kind == Definition::Kind::Override || definition.kind == Definition::Kind::Extend) {
      refuse(definition, "is not defined before this line, so there is nothing to change",
             "define or import it first");
    }
  }

  void redefine(Definition later, Definition& earlier) {
    if (later.kind == Definition::Kind::Override) {
      earlier = std::move(later);
      earlier.kind = Definition::Kind::New;  // It is, to a file that imports this one.
    } else if (later.kind != Definition::Kind::Extend) {
      refuse(later, "is defined already", "write `%override` or `%extend` before it");
    } else if (earlier.kind == Definition::Kind::Declare) {
      refuse(later, "is only declared, so it has nothing to extend", "write `%override`");
    } else if (earlier.parameters != later.parameters) {
      refuse(later, "was defined with other parameters", "an extension repeats them as they are");
    } else {
      std::ranges::move(later.bodies, std::back_inserter(earlier.bodies));
    }
  }

  SourcePtr open(const Import& first) {
    if (++files_ > kMostImportedFiles) {
      throw LimitError(first.span, "the imports pass the limit of " + counted(kMostImportedFiles, "file"),
                       "do they go in a circle?");
    }
    if (first.path == "common") {
      return make_source("<Lark's common terminals>", std::string(kCommonTerminals));
    }
    std::string name = first.path.substr(first.path.starts_with('.') ? 1 : 0);
    std::ranges::replace(name, '.', '/');
    SourcePtr source = context_.open_beside(*first.span.source(), name + ".lark");
    if (!source) {
      context_.diagnostics.push_back(
          diagnose(Code::Io, first.span, fmt::format("cannot find `{}.lark` to import", name),
                   "put it in the folder of this file; only `common` is built in"));
    }
    return source;
  }

  /// What those imports name, all from one file, and what that needs.
  std::vector<Definition> take_from(const std::vector<Import>& imports) {
    const SourcePtr source = open(imports.front());
    File file = source ? read(source) : File();
    const std::string prefix = imports.front().path.substr(imports.front().path.rfind('.') + 1) + "__";
    std::map<std::string, std::string> names;
    std::vector<std::pair<std::string, std::string>> waiting;
    for (const Import& each : imports) {
      names.emplace(each.name, each.alias);
      waiting.emplace_back(each.name, each.alias);
      if (source && std::ranges::count(file.definitions, each.name, &Definition::name) == 0) {
        context_.diagnostics.push_back(diagnose(Severity::Error, Code::UndefinedName, each.span,
                                                fmt::format("that file has no {}", ticked(each.name))));
      }
    }
    std::vector<Definition> taken;
    for (std::set<std::string> done; !waiting.empty();) {
      const auto [name, alias] = waiting.back();
      waiting.pop_back();
      const auto found = std::ranges::find(file.definitions, name, &Definition::name);
      if (found == file.definitions.end() || !done.insert(alias).second) {
        continue;
      }
      Definition& definition = taken.emplace_back(*found);
      definition.name = alias;
      for (Expression& body : definition.bodies) {
        walk(body, [&](Expression& node) {
          if (node.kind == Expression::Kind::Name &&
              std::ranges::count(definition.parameters, node.text) == 0) {
            node.text = waiting.emplace_back(*names.emplace(node.text, prefix + node.text).first).second;
          }
        });
      }
    }
    return taken;
  }

  ReadContext& context_;
  std::size_t files_ = 0;
};

}  // namespace

File read_with_imports(const SourcePtr& source, ReadContext& context) {
  return Importer(context).read(source);
}

}  // namespace gramprobe::lark
