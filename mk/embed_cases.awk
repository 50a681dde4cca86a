# Turns case files into the table that verify/report/case_files.h declares. A fluid file that a case
# names is copied in after it, since an installed program may not find that either.

function print_line(line) {
    sub(/\r$/, "", line)
    gsub(/[\\"?]/, "\\\\&", line)
    printf "     \"%s\\n\"\n", line
}

function end_file(    line, status) {
    while (fluid != "" && (status = (getline line < fluid)) > 0)
        print_line(line)
    if (status < 0) {
        printf "%s cannot be read\n", fluid > "/dev/stderr"
        exit 1
    }
    if (fluid != "")
        close(fluid)
    fluid = ""
    print "    },"
}

BEGIN { print "#include \"verify/report/case_files.h\"\n\nconst ecf_case_file ecf_case_files[] = {" }

FNR == 1 {
    if (NR > 1)
        end_file()
    printf "    {\"%s\",\n", FILENAME
}

/^fluid = \.\.\// {
    fluid = substr($3, 4)
    next
}

{ print_line($0) }

END {
    end_file()
    print "    {0},\n};"
}
