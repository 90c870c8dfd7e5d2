# Writes gramprobe.1 from the help of PROGRAM, so that the two cannot differ.

function(read_help result)
  execute_process(COMMAND ${PROGRAM} ${ARGN} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\\" "\\e" text "${text}")
  string(REPLACE "…" "..." text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

# Turns the lines "  NAME   text" into tagged paragraphs.
function(to_paragraphs result text)
  string(REGEX REPLACE "\n   +" "  " text "${text}")
  string(REGEX REPLACE "\n[^ \n][^\n]*" "" text "\n${text}")
  string(REGEX REPLACE "\n  \\\\-h,[^\n]*" "" text "${text}")
  string(REGEX REPLACE "\n+  ([^ \n]+( [^ \n]+)*)  +" "\n.TP\n.B \\1\n" text "${text}")
  string(STRIP "${text}" text)
  set(${result} "${text}\n" PARENT_SCOPE)
endfunction()

read_help(overview)
string(REGEX REPLACE ".*Commands:" "" overview "${overview}")
string(REGEX MATCHALL "\n  [a-z]+" commands "${overview}")
list(TRANSFORM commands STRIP)

foreach(command IN LISTS commands)
  read_help(help ${command})
  string(REGEX MATCH "^([^\n]*)\nUsage: ([^\n]*)\n(.*)Shared options:(.*)" parts "${help}")
  string(APPEND sections ".SS ${CMAKE_MATCH_2}\n${CMAKE_MATCH_1}.\n")
  to_paragraphs(own "${CMAKE_MATCH_3}")
  string(REGEX MATCH "\\\\-\\\\-format ([^= ]*)" format "${CMAKE_MATCH_4}")
  string(APPEND sections "${own}.TP\n.B ${format}\nHow to print the result; the first is the default\n")
endforeach()
string(REGEX REPLACE ".*\n(  \\\\-\\\\-notation)" "\\1" shared "${help}")
to_paragraphs(shared "${shared}")

file(WRITE gramprobe.1 ".TH GRAMPROBE 1 \"\" \"gramprobe ${VERSION}\"
.SH NAME
gramprobe \\- verify context\\-free grammars and fuzz the parsers built from them
.SH SYNOPSIS
.B gramprobe
.I COMMAND GRAMMAR
.RI [ OPTION ...]
.SH DESCRIPTION
Reads grammars in textbook notation, W3C, ISO and Wirth EBNF, ABNF, GBNF, Bison, Lemon, ANTLR 4, JavaCC,
tree-sitter, Lark, Coco/R and pgen, and tells them
apart by itself. Every verdict comes with evidence; where a question cannot be decided, it says how far it looked.
.SH COMMANDS
${sections}.SH SHARED OPTIONS
${shared}.SH EXIT STATUS
0 if all that was asked holds, 1 for a finding, 2 for bad usage or input, 3 if it gave up on something that needs an
answer.
.SH SEE ALSO
The manual, which is installed in share/doc/gramprobe.
")
