# Reads QEMU's log (-d in_asm,exec,nochain), which lists each block of AArch64 code once and then
# names it at each run. Prints the percentage of executed float multiplications with four lanes.

function address(text) {
    sub(/^(0x)?0*/, "", text)
    sub(/:$/, "", text)
    return text
}

$1 == "Trace" {
    split($4, fields, "/")
    ++runs[fields[2]]
    next
}
$1 == "IN:" { block = "" }
/^0x/ {
    if (block == "") {
        block = address($1)
        wide[block] = all[block] = 0
    }
    if ($3 ~ /^fn?(mul|mla|mls|madd|msub)$/ && $4 ~ /^(s[0-9]+|v[0-9]+\.[24]s),$/) {
        ++all[block]
        wide[block] += $4 ~ /\.4s/
    }
}

END {
    for (start in runs) {
        wide_total += runs[start] * wide[address(start)]
        total += runs[start] * all[address(start)]
    }
    print total ? int(100 * wide_total / total) : 0
}
