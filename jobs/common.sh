# shellcheck shell=bash
# What the job scripts share. docs/cluster.md lists the MEWC_ variables that they obey.

jobs=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
out=${MEWC_OUT:-mewc-${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}}

fail() {
  echo "$SLURM_JOB_NAME: $*" >&2
  exit 2
}

# By default, the program that these scripts were built or installed with.
program=${MEWC_PAR:-}
for folder in ../build .. ../../../bin; do
  if [[ -z $program && -f $jobs/$folder/mewc-par ]]; then program=$jobs/$folder/mewc-par; fi
done
program=$(command -v "${program:-mewc-par}") ||
  fail "${MEWC_PAR:-mewc-par}: no such program; build it, or set MEWC_PAR to its path"

# How many L3 caches this node has, or sockets if it reports none. It asks the kernel, since the
# columns of lscpu differ from release to release. MEWC_SYSFS lets the tests describe another node.
l3_groups() {
  local cpu level group
  local -A groups=()
  for cpu in "${MEWC_SYSFS:-/sys}"/devices/system/cpu/cpu[0-9]*; do
    # A processor that is offline has no topology.
    [[ -r $cpu/topology/physical_package_id ]] || continue
    group="socket $(<"$cpu/topology/physical_package_id")"
    for level in "$cpu"/cache/index*/level; do
      if [[ -r $level && $(<"$level") == 3 ]]; then group=$(<"${level%/*}/shared_cpu_map"); fi
    done
    groups[$group]=1
  done
  echo $((${#groups[@]} > 0 ? ${#groups[@]} : 1))
}

# sbatch passes on the variables of a job that it is run in, and overwrites only some of them. So
# SLURM's record of this job says what was asked for, and the variables only where it cannot: it
# shows one task a node, and one processor a task, both if that was asked for and if nothing was.
asked_tasks='' asked_threads=''
read_request() {
  local tasks threads per_node nodes=$SLURM_JOB_NUM_NODES
  read -r tasks threads per_node < <(squeue --noheader --jobs="$SLURM_JOB_ID" \
    --Format=NumTasks,cpus-per-task,NTPerNode | tail -n 1) || fail "squeue does not know this job"
  if ((tasks > nodes && tasks == ${SLURM_NTASKS:-0})); then
    asked_tasks=$tasks
  elif ((per_node > 0)); then
    asked_tasks=$((per_node * nodes))
  elif [[ ${SLURM_TASKS_PER_NODE%%[(,]*} == 1 ]]; then
    asked_tasks=$nodes
  fi
  # Only a job that was submitted from a step of another has SLURM_STEP_ID.
  if ((threads > 1)) || [[ -n ${SLURM_CPUS_PER_TASK:-} && -z ${SLURM_STEP_ID:-} ]]; then
    asked_threads=$threads
  fi
}

# srun, mpirun and the solver would take these for this job's.
forget_other_job() {
  unset SLURM_NTASKS SLURM_NPROCS SLURM_CPUS_PER_TASK SRUN_CPUS_PER_TASK SLURM_TRES_PER_TASK \
    SLURM_DISTRIBUTION "${!SLURM_NTASKS_PER_@}" "${!SLURM_MEM_PER_@}" "${!SLURM_CPU_BIND@}" \
    "${!SLURM_STEP@}" "${!SLURM_PTY_@}" PMI_RANK PMI_SIZE PMI_FD PMIX_RANK PMIX_NAMESPACE
}

# Sets `ranks` and `threads`: what sbatch was asked for, or else one rank for each L3 group.
choose_layout() {
  local cpus=$SLURM_CPUS_ON_NODE nodes=$SLURM_JOB_NUM_NODES per_node
  read_request
  if [[ -n $asked_tasks ]]; then
    per_node=$(((asked_tasks + nodes - 1) / nodes))
  elif [[ -n $asked_threads ]]; then
    per_node=$((cpus / asked_threads))
  else
    per_node=$(l3_groups)
    ((per_node <= cpus)) || per_node=$cpus
  fi
  ranks=${asked_tasks:-$((per_node * nodes))}
  threads=${asked_threads:-$((cpus > per_node ? cpus / per_node : 1))}
}

# SLURM warns only this shell that time is running out. A launcher that is still starting its
# ranks loses the signal, so it is repeated.
warned=false solver='' reminder=''
pass_warning_on() {
  warned=true
  [[ -n $solver && -z $reminder ]] || return 0
  while kill -USR1 "$solver" 2>/dev/null; do sleep 10; done &
  reminder=$!
}
trap pass_warning_on USR1

# solve NAME ARGUMENT...: runs the solver, which leaves NAME.json and NAME.solution in `out`.
solve() {
  local name=$out/$1 status=0 word
  shift
  local output=(--output "$name.solution")
  # A count has nothing to write.
  for word in "$@"; do [[ $word != --count ]] || output=(); done
  mkdir -p -- "$out"
  choose_layout
  forget_other_job
  echo "$(date '+%F %T'): $ranks ranks of $threads threads; the result goes to $name.json"
  "$jobs/launch" "$ranks" "$threads" "$program" "$@" \
    --threads "$threads" "${output[@]}" --json >"$name.json" &
  solver=$!
  if $warned; then pass_warning_on; fi
  # A signal interrupts `wait`.
  while kill -0 "$solver" 2>/dev/null; do wait "$solver" || true; done
  wait "$solver" || status=$?
  solver=''
  [[ -z $reminder ]] || kill "$reminder" 2>/dev/null || true
  return "$status"
}

# study ARGUMENT...: runs mewc-study inside this allocation, by default on 1, 2, 4, ... ranks.
study() {
  local runner
  runner=$(command -v "${MEWC_STUDY:-${program%/*}/mewc-study}" || command -v mewc-study) ||
    fail "${MEWC_STUDY:-mewc-study}: no such program; set MEWC_STUDY to its path"
  forget_other_job
  MEWC_JOBS=$jobs exec "$runner" --launcher=sbatch --in-job --solver="$program" --output="$out" \
    --ranks=auto --seeds=3 "$@"
}
