# Turns the --help of a program, followed by that of its commands, into a man page.
# Each help starts with "Usage:", and has the layout that src/cli/help.c gives it.

function escaped(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    gsub(/'/, "\\(aq", text)
    gsub(/`/, "\\(ga", text)
    gsub(/\^/, "\\(ha", text)
    gsub(/~/, "\\(ti", text)
    return text ~ /^\./ ? "\\&" text : text
}

function trimmed(text) {
    sub(/^ +/, "", text)
    return text
}

function enter(name) {
    if (part == "examples")
        print ".EE"
    part = name
}

# The program's own parts are sections, and a command's are subsections of its own.
function heading(title) {
    print (helps == 1 ? ".SH " toupper(title) : ".SS " title)
}

function print_usage() {
    print ".nf\n" usage ".fi"
}

# The first paragraph is the summary, which NAME needs before the synopsis.
function end_summary() {
    if (helps == 1) {
        sub(/\.$/, "", summary)
        print ".SH NAME\n" escaped(program) " \\- " tolower(substr(summary, 1, 1)) substr(summary, 2)
        print ".SH SYNOPSIS"
        print_usage()
        pending = ".SH DESCRIPTION"
    } else {
        print ".SH \"" escaped(toupper(command)) "\""
        print_usage()
        print ".PP\n" summary
        pending = ".PP"
    }
    enter("description")
}

function print_row(line,    term, gap) {
    if (line ~ /^  [^ ]/) {
        term = trimmed(line)
        gap = index(term, "  ")
        line = gap ? substr(term, gap) : ""
        print ".TP\n\\fB" escaped(gap ? substr(term, 1, gap - 1) : term) "\\fR"
    }
    if (line != "")
        print escaped(trimmed(line))
}

BEGIN {
    print ".\\\" -*- coding: UTF-8 -*-"
    print ".TH " toupper(program) " 1 \"\" \"ecflux " version "\" \"User Commands\""
    print ".nr HY 0\n.nh\n.ds AD l\n.ad l"
}

/^Usage: / {
    helps++
    command = $2 " " $3
    usage = summary = ""
    enter("usage")
}

part == "usage" {
    if ($0 == "")
        enter("summary")
    else
        usage = usage "\\fB" escaped(trimmed(substr($0, 7))) "\\fR\n"
    next
}

part == "summary" {
    if ($0 == "")
        end_summary()
    else
        summary = summary (summary == "" ? "" : " ") escaped($0)
    next
}

/^(Commands|Options):$/ { enter("rows"); heading(substr($0, 1, length($0) - 1)); next }
/^Examples:$/ { heading("Examples"); print ".EX"; part = "examples"; next }
/^Exit status:$/ { enter("exit"); exit_status = ""; next }

$0 == "" { if (pending == "") pending = ".PP"; next }
part == "description" { if (pending != "") print pending; pending = ""; print escaped($0) }
part == "rows" && /^ / { print_row($0) }
part == "examples" { print escaped(trimmed($0)) }
part == "exit" { exit_status = exit_status escaped($0) "\n" }

END {
    printf ".SH \"EXIT STATUS\"\n%s.SH \"SEE ALSO\"\n", exit_status
    count = split("ecflux ecflux-verify ecflux-bench", others)
    for (i = 1; i <= count; i++)
        if (others[i] != program)
            print ".BR " escaped(others[i]) " (1),"
    print "and the manual in share/doc/ecflux under the prefix of the installation."
}
