# shellcheck shell=bash
# The whole job on the simulated cabin, through the command line and a board on this computer.

# Usage: run_demo_job PROGRAMS_FOLDER RESULTS_FOLDER
run_demo_job() (
    programs=$1 results=$2 tries=0
    cli() {
        say "evenseat-cli $*"
        "$programs/evenseat-cli" "$@"
    }
    mkdir -p "$results"
    cd "$results" || exit

    cli simulate -o demo.evenseat
    cli analyze demo.evenseat | tee analysis.txt
    # The first row of numbers is the worst peak.
    pick=$(awk '/^ +[0-9]+\.[0-9] / { print $1; exit }' analysis.txt)
    cli design demo.evenseat --pick "${pick:-none}" -o demo.evenseat | tee design.txt
    cli export demo.evenseat --format wav -o filters

    say "evenseat-board --state board --pty port"
    "$programs/evenseat-board" --state board --pty port >board.log 2>&1 &
    board=$!
    trap 'kill "$board" 2>/dev/null && wait "$board"' EXIT
    until "$programs/evenseat-cli" board status --port ./port >/dev/null 2>&1; do
        if ! kill -0 "$board" 2>/dev/null || ((++tries > 100)); then
            fail "The local board did not start. $(<board.log)"
        fi
        sleep 0.1
    done
    cli push demo.evenseat --port ./port
    cli board status --port ./port

    cat <<END

The demo job is done, on a simulated cabin. The results are in $results:
  demo.evenseat   the project, which the app opens
  analysis.txt    the problem frequencies
  design.txt      the scores before and after
  filters/        the filters as WAV files
  board/          what the local board has stored
END
)
