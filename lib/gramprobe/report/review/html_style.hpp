/// The style sheet of the HTML page.
#pragma once

#include <string_view>

namespace gramprobe {

inline constexpr std::string_view kHtmlStyle = R"css(
:root { color-scheme: light dark; --ink: #1f2328; --paper: #fff; --panel: #f6f8fa; --line: #d0d7de;
  --bad: #cf222e; --wash: #ffe3e1; --good: #1a7f37; --doubt: #9a6700; --blue: #0969da }
@media (prefers-color-scheme: dark) { :root { --ink: #e6edf3; --paper: #0d1117; --panel: #161b22; --line: #3d444d;
  --bad: #ff7b72; --wash: #4b1c1f; --good: #56d364; --doubt: #e3b341; --blue: #79c0ff } }
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
  max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.5rem; overflow-wrap: anywhere; margin-bottom: 0 }
h2 { font-size: 1.2rem; border-bottom: 1px solid var(--line); margin-top: 2rem }
h3 { font-size: 1rem; margin: .6rem 0 .2rem }
code, pre, .mono, svg text { font: 13px/1.4 ui-monospace, "DejaVu Sans Mono", monospace }
code { background: var(--panel); padding: .1em .3em; border-radius: 4px }
pre { background: var(--panel); padding: .6rem; overflow-x: auto; margin: .4rem 0 }
p { margin: .4rem 0 }
table { border-collapse: collapse }
td, th { padding: .1rem .7rem; text-align: left; vertical-align: top }
.mono td { white-space: pre-wrap }
.grid td, .grid th { border: 1px solid var(--line); white-space: nowrap }
.grid .conflict { background: var(--wash); color: var(--bad); font-weight: bold }
article { border: 1px solid var(--line); border-left: 4px solid var(--tone); border-radius: 4px;
  padding: 0 1rem .5rem; margin: 1rem 0 }
.error, .fails { --tone: var(--bad) } .warning, .unknown { --tone: var(--doubt) }
.note { --tone: var(--blue) } .holds { --tone: var(--good) }
.tone { color: var(--tone, inherit) }
.scroll { overflow-x: auto }
.trees { display: flex; gap: 3rem; align-items: flex-start; overflow-x: auto }
.trees svg { flex: none }
svg path { fill: none; stroke: var(--ink); stroke-width: 1.2 }
svg text { fill: var(--ink); text-anchor: middle }
svg .token { fill: var(--blue); font-weight: bold }
svg rect { fill: var(--panel); stroke: var(--ink) }
svg .literal { stroke: var(--blue) }
svg .marked { fill: var(--wash); stroke: var(--bad); stroke-width: 2 }
)css";

}  // namespace gramprobe
