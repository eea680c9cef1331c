# shellcheck shell=bash
# Turns README.md and docs/ into web pages, since Windows has no viewer for Markdown.

: "${root:?}"

# Usage: html_page_of MARKDOWN_FILE
html_page_of() {
    printf '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n<title>%s</title>\n' \
        "$(sed -n '1s/^# //p' "$1")"
    printf '<style>\n%s\n</style>\n' "$(<"$root/resources/windows/manual.css")"
    # Links go to the other web pages, and headings get the anchors that GitHub would give them.
    cmark-gfm --extension table "$1" | perl -CS -pe '
        s/(href="[^":#]*)\.md\b/$1.html/g;
        if (my ($heading) = /^<h\d>(.*)<\/h\d>$/) {
            my $anchor = lc($heading =~ s/<[^>]*>|&\w+;|[^\w -]//gr) =~ tr/ /-/r;
            my $repeats = $seen{$anchor}++;
            $anchor .= "-$repeats" if $repeats;
            s/>/ id="$anchor">/;
        }'
}

# Usage: write_html_manual FOLDER
write_html_manual() {
    local page
    mkdir -p "$1"
    cp -r "$root/README.md" "$root/docs" "$1"
    while read -r page; do
        html_page_of "$page" >"${page%.md}.html"
        rm "$page"
    done < <(find "$1" -name '*.md')
}
