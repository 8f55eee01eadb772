# shellcheck shell=bash
# shellcheck disable=SC2154  # utils/campaign sets the variables
# The steps of utils/campaign: what is left to do, and the three ways to do it.

# What mamp-plan-runs reads.
describe_runs() { printf '%s\n' "${flags[@]}" "" "${names[@]}"; }

# Ask the records. Sets pending, stale, inputs, finished and unchecked.
plan() {
    local answer kind rest
    answer=$(describe_runs | "${planner[@]}") || exit
    pending=() stale=() inputs=() unchecked=false
    while IFS=$'\t' read -r kind rest; do
        case $kind in
        done) export finished=$rest ;;
        unchecked) unchecked=true ;;
        pending) pending+=("$rest") ;;
        stale) stale+=("$rest") ;;
        input) inputs+=("$rest") ;;
        esac
    done <<<"$answer"
}

# Print the files that are the whole value of a flag.
list_flag_files() {
    local flag
    for flag in "${flags[@]}"; do
        if [[ $flag == --*=* && -f ${flag#*=} ]]; then echo "${flag#*=}"; fi
    done
}

# All that is known of runs without records. Releases without a version wrote no last line.
describe_command() {
    local files
    mapfile -t files < <(list_flag_files)
    printf '%q ' "$program" "${flags[@]}"
    if ((${#files[@]} > 0)); then cksum "${files[@]}"; else echo; fi
    echo "mamp $(<"$root/VERSION") $(cksum <"$executable")"
}

# Runs without records are out of date after another command, and can be joined only by their own release.
check_unrecorded() {
    $unchecked || return 0
    local earlier table reason="is a run of another command or of other input files"
    earlier=$(cat "$directory/command" 2>/dev/null) || true
    [[ $earlier != "$(describe_command)" ]] || return 0
    if [[ $(grep -v '^mamp [0-9. ]*$' <<<"$earlier") == "$(describe_command | sed '$d')" ]]; then
        reason="is from an earlier release or another build, whose results cannot be mixed with this one's"
        if [[ $earlier == *$'\n'"mamp $(<"$root/VERSION") "* ]]; then
            [[ ,$ignored, != *,build,* ]] || return 0
        elif ((${#pending[@]} == 0)) && ! $redo; then
            exec "${merger[@]}"
        fi
    fi
    stale=()
    for table in "$directory"/*RngRun=*.csv; do stale+=("$table"$'\t'"$reason"); done
}

# Move the stale runs away, with their records.
set_aside() {
    local line table place
    mkdir -p "$directory/stale"
    place=$(mktemp -d "$directory/stale/$(date +%F)-XXX")
    cp "$directory/command" "$place" 2>/dev/null || true
    for line in "${stale[@]}"; do
        table=${line%%$'\t'*}
        mv "$table" "$place"
        [[ ! -e $table.record ]] || mv "$table.record" "$place"
    done
    say "moved ${#stale[@]} runs to $place"
}

# describe_job COMMAND... prints the shell code that makes the run named in $name.
describe_job() {
    local options=("$@" "${flags[@]}" --MampRecord=true)
    # There is a run for each core, so a run takes one thread.
    [[ "${names[0]} ${flags[*]}" == *[Tt]hreads=* ]] || options+=(--ns3::MampCodebookHelper::Threads=1)
    printf 'out=%q; ' "$directory"
    # shellcheck disable=SC2016
    printf '%s' 'IFS=, read -ra swept <<<"${name//%2F//}"; table=$out/running/$name.csv; mkdir -p "$out/running" && rm -f "$table.record" && '
    printf '%q ' "${options[@]}"
    # The table joins the others only when its run has ended well, so its presence marks the run as done.
    # shellcheck disable=SC2016
    echo '"${swept[@]/#/--}" --csv="$table" >/dev/null && { [[ ! -e $table.record ]] || mv "$table.record" "$out"; } && mv "$table" "$out"'
}

# run_parallel JOB OPTION... makes the runs whose names are on standard input.
run_parallel() {
    need parallel:parallel
    PARALLEL_SHELL=bash parallel --joblog "+$directory/joblog" -I @NAME@ "${@:2}" "name=@NAME@; $1" 8>&- ||
        die "some runs failed; see $directory/joblog, and run this again to retry them"
}

# Merge, if every run has arrived.
finish() {
    rmdir "$directory/running" 2>/dev/null || true
    plan
    if ((${#stale[@]} > 0)); then die "${stale[0]/$'\t'/ }; nothing was merged"; fi
    ((${#pending[@]} == 0)) || die "${#pending[@]} runs did not arrive, such as ${pending[0]}; give the campaign's command again to retry them"
    "${merger[@]}"
}

launch_here() {
    printf '%s\n' "${pending[@]}" | run_parallel "$(describe_job "$executable")"
    finish
}

# Each host needs this checkout at the same path. Inputs go out, and tables and records come back.
launch_on_hosts() {
    need rsync:rsync
    local -A seen=()
    local name kind path scouts=() remote=.mamp-campaign-$$
    # A run here says which files the others will read. Those can change with any value but a number.
    for name in "${pending[@]}"; do
        kind=$(sed -E 's/=[-+]?[0-9.]+(,|$)/\1/g' <<<"$name")
        [[ -n ${seen[$kind]:-} ]] || scouts+=("$name")
        seen[$kind]=1
    done
    printf '%s\n' "${scouts[@]}" | run_parallel "$(describe_job "$executable")"
    plan
    ! $unchecked || mapfile -t inputs < <(list_flag_files)

    local options=(--sshloginfile "$MAMP_HOSTS" --workdir "$remote" --cleanup --return "$directory/@NAME@.csv")
    $unchecked || options+=(--return "$directory/@NAME@.csv.record")
    # The copies are removed afterwards, which on a shared disk must not reach the originals.
    [[ $directory != /* && /$directory/ != */../* ]] || die "with MAMP_HOSTS, $directory must be a relative path below this directory"
    for path in "${inputs[@]}"; do
        [[ $path != /* && $path != */ ]] || continue
        [[ /$path/ != */../* ]] || die "with MAMP_HOSTS, $path must be an absolute path, or lie below this directory"
        options+=(--basefile "$path")
    done
    export RSYNC_OLD_ARGS=1 # parallel quotes the names already, and newer rsyncs would do it again
    # shellcheck disable=SC2064
    trap "rmdir $remote 2>/dev/null || true" EXIT
    if ((${#pending[@]} > 0)); then
        # The login ":" is this machine, to which parallel copies nothing.
        printf '%s\n' "${pending[@]}" | run_parallel \
            "[ \"\$PARALLEL_SSHLOGIN\" != : ] || cd $(printf %q "$PWD") || exit; $(describe_job "$root/utils/run" "$program")" "${options[@]}"
    fi
    finish
}

# Stop if jobs of an earlier submission are still in Slurm's queue.
refuse_if_queued() {
    [[ -s $directory/slurm/jobs ]] && command -v squeue >/dev/null || return 0
    local queue
    queue=$(squeue --noheader --user="$(id -un)" --format=%F) || die "cannot ask Slurm whether the last jobs of $directory have ended"
    if grep -qxFf "$directory/slurm/jobs" <<<"$queue"; then
        die "jobs of $directory are still in the queue; wait for them, or run: scancel $(xargs <"$directory/slurm/jobs")"
    fi
    rm "$directory/slurm/jobs"
}

# The jobs build and install nothing. They need this directory and the build at the same paths.
launch_on_slurm() {
    command -v sbatch >/dev/null || die "--slurm needs sbatch, which is not on the PATH"
    local work=$directory/slurm most first last id ids=()
    mkdir -p "$work"
    printf '%s\n' "${pending[@]}" >"$work/pending"
    # shellcheck disable=SC2016
    printf '#!/usr/bin/env bash\nexport LD_LIBRARY_PATH=%q\nname=$(sed -n "$(($1 + SLURM_ARRAY_TASK_ID + 1))p" %q)\necho "$name"\n%s\n' \
        "${LD_LIBRARY_PATH:-}" "$work/pending" "$(describe_job "$executable")" >"$work/run"
    {
        printf '#!/usr/bin/env bash\nset -euo pipefail\nexport LD_LIBRARY_PATH=%q\n' "${LD_LIBRARY_PATH:-}"
        declare -p directory flags names planner merger
        declare -f say die describe_runs plan finish
        echo finish
    } >"$work/merge"

    # submit OPTION... SCRIPT ARGUMENT... sets id.
    submit() {
        id=$(sbatch --parsable --job-name="$program" "${sbatch_options[@]}" "$@") || die "sbatch refused a job"
        id=${id%%;*}
        echo "$id" >>"$work/jobs"
    }
    most=$(scontrol show config | sed -n 's/^MaxArraySize *= *//p')
    ((${most:-0} > 0)) || die "this Slurm does not answer, or allows no job arrays"
    for ((first = 0; first < ${#pending[@]}; first += most)); do
        last=$((${#pending[@]} - first < most ? ${#pending[@]} - first - 1 : most - 1))
        submit --array="0-$last" --output="${work//%/%%}/%A-%a.log" "$work/run" "$first"
        ids+=("$id")
    done
    submit --dependency="afterany$(printf ':%s' "${ids[@]}")" --output="${work//%/%%}/merge.log" "$work/merge"
    say "submitted the runs as job ${ids[*]}. Job $id then writes $directory/merged.csv, or says in $work/merge.log what is missing"
}
