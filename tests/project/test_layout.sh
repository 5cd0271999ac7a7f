#!/bin/bash
# The tree is what the docs say it is.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/project/dependencies.sh
source "$ROOT/tests/project/dependencies.sh"

SIGNAL_CALLS='\b(signal|signalfd|sigaction|sigprocmask|pthread_sigmask|sigwait\w*|sigtimedwait|raise)\('
LOCALE_CALLS='\b(v?(f|s|sn|as|d)?printf|v?[fs]?scanf|strto(d|f|ld)|atof|strfrom[dfl]|strn?casecmp'
LOCALE_CALLS+='|strcasestr|strftime|fnmatch|setlocale|tow?(lower|upper)'
LOCALE_CALLS+='|isw?(alnum|alpha|blank|cntrl|x?digit|graph|lower|print|punct|space|upper))\(|<w?ctype\.h>'
LOCALE_CALLS+='|\b(strcoll|alphasort)\b' # usually passed to a sort, not called
MESSAGE_COMPARISONS='(cmp|strstr|strcasestr|fnmatch|_with)\([^;{]*(\.|->)message\b(?!\.|->)'

expect_none() { # WHAT COMMAND...: it prints nothing.
    "${@:2}" >found
    [[ ! -s found ]] || fail "$1:"$'\n'"$(cat found)"
}

# matching PATTERN ROOT FOLDER...: the C files that match. A match can span lines.
matching() (
    cd "$2"
    grep -rlzP --include='*.[ch]' "$1" "${@:3}" || (($? == 1))
)

# except PATTERN COMMAND...: its output without the lines that the pattern matches in full.
except() {
    "${@:2}" | { grep -vxE "$1" || (($? == 1)); }
}

dependencies() { # SOURCE_FOLDER OBJECT_FOLDER
    include_dependencies "$1"
    symbol_dependencies "$1" "$2"
}

# Prints the names that more than one typedef, or more than one tagged definition, gives to a type.
repeated_type_names() { # FOLDER...
    find "$@" -name '*.[ch]' -exec cat {} + | awk '
        function define(name) { if (++count[name] == 2) print name }
        /^typedef (struct|union|enum) [A-Za-z_0-9]+ [A-Za-z_0-9]+;/ { next } # only declares
        /^typedef (struct|union|enum).*\{/ && !/\} *[A-Za-z_0-9]+;/ { is_open = 1; next }
        is_open && /^}/ { is_open = 0; sub(/;.*/, ""); define($NF); next }
        /^(struct|union|enum) [A-Za-z_0-9]+ \{/ { define($2) }
        /^typedef / {
            sub(/ *(__attribute__|\[|;).*/, "")
            if (!sub(/^[^(]*\(\*/, "")) sub(/\(.*/, "")
            sub(/\).*/, ""); sub(/.*[ *]/, "")
            define($0)
        }'
}

pages() {
    find "$ROOT"/{README.md,CONTRIBUTING.md,models,docs} -name '*.md'
}

test_dependencies_run_one_way_in_the_order_of_the_architecture_page() {
    # shellcheck disable=SC2016 # the backquotes are Markdown's
    sed -n 's/^| `\([a-z_]*\)` |.*/\1/p' "$ROOT/docs/internals/architecture.md" >folders
    expect_equal "$(sort folders | xargs)" "$(cd "$ROOT/src" && echo *)"
    dependencies "$ROOT/src" "$BUILD/obj/src" | sort -u >edges
    # shellcheck disable=SC2016 # the fields are awk's
    expect_none "these use a later folder" awk 'NR == FNR { rank[$1] = NR; next }
        { split($1, user, "/"); split($2, used, "/") }
        rank[used[1]] > rank[user[1]]' folders edges
}

test_no_modules_depend_on_each_other_in_a_circle() {
    dependencies "$ROOT/src" "$BUILD/obj/src" >edges
    expect_contains edges 'daemon/main daemon/daemon'
    expect_none circles circles <edges
}

planted_circles() {
    local source
    for source in x/*.c x/y/*.c; do
        cc -I. -c "$source" -o "${source%.c}.o"
    done
    dependencies . . | circles | xargs -rn 1 | sort | xargs
}

test_a_planted_circle_is_found_whether_of_includes_or_of_symbols() {
    mkdir -p x/y
    touch x/{a,b}.h x/y/c.h
    printf '#include "x/%s.h"\n' a b >x/a.c
    echo 'int a;' >>x/a.c
    echo '#include "x/y/c.h"' >x/b.h
    echo 'int c;' >x/y/c.c
    expect_equal "$(planted_circles)" ""
    echo '#include "x/a.h"' >x/y/c.c
    expect_equal "$(planted_circles)" "x/a x/b x/y/c"
    echo 'int c; extern int a; int *to_a = &a;' >x/y/c.c
    echo 'int a; extern int c; int *to_c = &c;' >x/a.c
    expect_equal "$(planted_circles)" "x/a x/y/c"
}

test_no_two_types_have_one_name() {
    expect_none "names of several types" repeated_type_names "$ROOT"/{src,include,tools}
}

test_planted_types_of_one_name_are_found() {
    printf '%s\n' 'typedef struct {' '} A;' 'typedef enum { X } B;' 'typedef void (*C)(int);' \
        'typedef struct D D;' 'struct D {' '};' 'typedef bool E(int *e);' 'typedef float F[2];' >a.h
    echo 'typedef struct D D;' >b.h
    expect_equal "$(repeated_type_names .)" ""
    printf 'typedef int %s;\n' {A..G} >c.c
    expect_equal "$(repeated_type_names . | sort | xargs)" "A B C D E F"
}

test_no_folder_holds_50_files() {
    find "$ROOT"/{src,include,tools,tests,docs,bench,scripts} -type f -printf '%h\n' | sort | uniq -c >counts
    # shellcheck disable=SC2016 # the field is awk's
    expect_none "crowded folders" awk '$1 >= 50' counts
}

test_only_the_set_up_of_a_program_touches_signals() {
    expect_none "signal functions in" except 'src/cli/signals\.c' \
        matching "$SIGNAL_CALLS" "$ROOT" src
}

test_no_text_function_depends_on_the_locale() {
    expect_none "functions that follow the locale in" except 'src/base/c_locale\.c' \
        matching "$LOCALE_CALLS" "$ROOT" src
}

test_nothing_compares_the_text_of_an_error() {
    expect_none "messages are compared in" matching "$MESSAGE_COMPARISONS" "$ROOT" src tools
}

test_planted_calls_are_found() {
    mkdir src
    echo 'send_signal(x); c_snprintf(x); c_isdigit(x); puts(error->message);' >src/good.c
    echo '(void)signal(SIGPIPE, SIG_IGN);' >src/signal.c
    echo '(void)snprintf(text, size, "%g", x);' >src/locale.c
    echo 'scandir(folder, &entries, NULL, alphasort);' >src/sort.c
    printf 'if (strcmp(name(x),\n error->message) == 0) {\n' >src/message.c
    expect_equal "$(matching "$SIGNAL_CALLS" . src)" src/signal.c
    expect_equal "$(matching "$LOCALE_CALLS" . src | sort | xargs)" "src/locale.c src/sort.c"
    expect_equal "$(matching "$MESSAGE_COMPARISONS" . src)" src/message.c
}

test_only_the_daemon_knows_jack_and_opens_sockets() {
    expect_equal "$(cd "$ROOT" && grep -rlE '<jack/|[ (]socket\(' src include tools |
        cut -d/ -f1,2 | sort -u)" src/daemon
}

test_every_link_in_the_docs_leads_somewhere() {
    local page link target count=0
    while read -r page; do
        while read -r link; do
            target=$(dirname "$page")/${link%#*}
            [[ $link != '#'* ]] || target=$page
            [[ -e $target ]] || fail "$page links to the missing $link"
            if [[ $link == *'#'* ]]; then
                sed -n 's/^#\+ //p' "$target" | tr -cd '[:alnum:] _\n-' | tr 'A-Z ' 'a-z-' >anchors
                grep -qxF -- "${link#*#}" anchors || fail "$page links to the missing $link"
            fi
            count=$((count + 1))
        done < <(grep -oP '\]\(\K(?!https?:)[^)]+' "$page")
    done < <(pages)
    expect_between "$count" 50 1000
}

test_the_readme_leads_to_every_page() {
    local page
    while read -r page; do
        expect_contains "$ROOT/README.md" "(docs/$page)"
    done < <(find "$ROOT/docs" -name '*.md' -printf '%P\n')
}

run_tests
