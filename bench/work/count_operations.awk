# Joins a disassembly with a Callgrind profile by address; see count_operations.sh.

/^ob=/ { object = $0 }

# The disassembly: a multiply-add is two operations in each lane.
NR == FNR {
    if ($2 ~ /^v?(add|sub|mul|div|sqrt|fn?m(add|sub)[123]+)[sp]d$/) {
        lanes = $2 ~ /sd$/ ? 1 : $3 ~ /ymm/ ? 4 : 2
        address = "0x" substr($1, 1, length($1) - 1)
        weight[object, address] = lanes * ($2 ~ /^vf/ ? 2 : 1)
        slow[object, address] = $2 ~ /div|sqrt/ ? lanes : 0
    }
    next
}

# The line after a call holds the callee's cost, which is counted in the callee.
/^calls=/ { getline; next }

/^0x/ {
    flops += $2 * weight[object, $1]
    divisions += $2 * slow[object, $1]
}

END {
    if (flops == 0) {
        print "no arithmetic was counted for " flux > "/dev/stderr"
        exit 3
    }
    printf "    {\"flux/%s\", %.0f, RK4_BYTES}, /* %.1f divisions and roots */\n", flux, flops / units,
        divisions / units
}
