#include "invocation.hpp"

#include <algorithm>
#include <cstdlib>
#include <iostream>

#include <fmt/core.h>
#include <unistd.h>

#include "gramprobe/base/parallel.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/findings/scanner_warnings.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/diagnostic_text.hpp"

namespace gramprobe::cli {
namespace {

std::string_view environment(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool is_terminal(int descriptor) {
  return isatty(descriptor) != 0 && environment("TERM") != "dumb";
}

/// Only a grammar can tell that `start = "S"` is wrong, and by then the value is a plain string.
Diagnostics with_stated_places(Diagnostics diagnostics, const std::vector<Label>& stated) {
  for (Diagnostic& diagnostic : diagnostics) {
    for (const Label& value : stated) {
      if (diagnostic.code == Code::Usage && !diagnostic.place() &&
          diagnostic.message.find(ticked(value.text)) != std::string::npos) {
        diagnostic.labels = {{value.span}};
      }
    }
  }
  return diagnostics;
}

}  // namespace

void SharedOptions::declare(Options& options, const std::vector<std::string>& formats) {
  constexpr std::uint64_t kMostJobs = 1024;
  format = formats.front();
  options.section("Shared options");
  options.choice("--format", format, formats, "How to print the result");
  options.text("--notation NAME", load.notation, "The grammar's notation; detected if not given");
  options.texts("--start RULE", load.starts, "A start rule; may be repeated");
  options.texts("--lexer FILE", load.lexer_paths,
                "Take token rules from this file; later ones add and override");
  options.choice("--lexing", lexing, {"auto", "longest", "contextual", "dynamic", "characters"},
                 "Which tokens compete for a text; auto depends on the notation");
  options.text("--overlay FILE", load.overlay_path,
               "Narrow, replace or remove rules and tokens as this file says");
  options.number("--seed N", seed, {}, "Seed of all random choices");
  options.amount("--effort N", effort, "Multiply every search budget by N");
  options.amount("--timeout SECONDS", timeout, "Stop searching then; without --effort, not before");
  options.number("--jobs N", jobs, {1, kMostJobs}, "Threads to use; all cores if not given");
  options.choice("--color", colour, {"auto", "always", "never"}, "Colour the text; auto means on a terminal");
  options.flag("--no-project", ignores_project, "Do not read gramprobe.toml");
}

Invocation::Invocation(SharedOptions options, Batch& batch)
    : options_(std::move(options)),
      batch_(batch),
      effort_{.seed = options_.seed,
              .scale = options_.effort,
              .jobs = static_cast<unsigned>(options_.jobs.value_or(available_cores()))} {
  options_.load.is_character_level = options_.lexing == "characters";
  for (const auto& [name, lexing] :
       {std::pair("longest", Lexing::Longest), std::pair("contextual", Lexing::Contextual),
        std::pair("dynamic", Lexing::Dynamic)}) {
    if (options_.lexing == name) {
      options_.load.lexing = lexing;
    }
  }
  if (options_.timeout) {
    constexpr double kLongest = 1e9;
    const std::chrono::duration<double> seconds(std::min(*options_.timeout, kLongest));
    effort_.deadline = batch.start + std::chrono::ceil<std::chrono::nanoseconds>(seconds);
    effort_ = effort_.first_of(batch.runs_left);
  }
}

Palette Invocation::palette() const {
  return palette_for(STDOUT_FILENO);
}

Palette Invocation::error_palette() const {
  return palette_for(STDERR_FILENO);
}

Palette Invocation::palette_for(int descriptor) const {
  const bool is_welcome = is_terminal(descriptor) && environment("NO_COLOR").empty();
  return {options_.colour == "auto" ? is_welcome : options_.colour == "always"};
}

Language Invocation::load(const std::string& path) const {
  Language language = load_language(path, options_.load);
  tell_noticed(language.diagnostics());
  return language;
}

Language Invocation::load_briefly(const std::string& path) const {
  Language language = load_language(path, options_.load);
  tell_noticed(with_scanner_summed_up(language.diagnostics()));
  return language;
}

void Invocation::tell_noticed(Diagnostics noticed) const {
  for (Diagnostic& diagnostic : noticed) {
    diagnostic.severity = std::min(diagnostic.severity, Severity::Warning);
  }
  tell(noticed);
}

void Invocation::tell(const Diagnostics& diagnostics) const {
  if (!diagnostics.empty()) {
    show_progress("");
    write_diagnostics(std::cerr, with_stated_places(diagnostics, batch_.stated), error_palette());
  }
}

void Invocation::show_progress(std::string_view text) const {
  constexpr std::size_t kNarrowTerminal = 79;
  if (is_terminal(STDERR_FILENO)) {
    std::cerr << fmt::format("\r\x1B[K{}", abridged(text, kNarrowTerminal));
  }
}

}  // namespace gramprobe::cli
