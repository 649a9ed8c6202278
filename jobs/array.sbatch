#!/usr/bin/env bash
# Independent runs over graphs, seeds or both. Tasks count from 1 and take the graphs in turn; the
# first round has seed 1, the next seed 2, and so on. With --runs N, each round takes N seeds.
#
#   sbatch --array=1-3 jobs/array.sbatch a.clq b.clq c.clq -- [OPTION...]
#   sbatch --array=1-20 --cpus-per-task=4 jobs/array.sbatch a.clq -- -a tabu -t 10m
#
#SBATCH --job-name=mewc-array
#SBATCH --ntasks=1
#SBATCH --time=1:00:00
#SBATCH --signal=B:USR1@60
set -euo pipefail
# SLURM runs a copy of this file, but knows where the original is. A filter would hide the job.
unset "${!SQUEUE_@}"
script=$(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%o | tail -n 1)
# shellcheck source=jobs/common.sh
source "$(dirname "${script%.sbatch*}")/common.sh"

graphs=()
while (($# > 0)) && [[ $1 != -* ]]; do
  graphs+=("$1")
  shift
done
[[ ${1:-} != -- ]] || shift
task=${SLURM_ARRAY_TASK_ID:-0}
((task >= 1 && ${#graphs[@]} > 0)) ||
  fail "usage: sbatch --array=1-N array.sbatch GRAPH... -- [OPTION...]"

# Tasks must share neither seeds nor files.
runs=1 options=()
while (($# > 0)); do
  case $1 in
    --runs=* | --trace=* | --checkpoint=* | --certificate=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" ;;
  esac
  case $1 in
    # The solver takes 1e3 for a number too, and says what is wrong with anything else.
    --runs) runs=$(LC_ALL=C printf %.0f "${2:-1}" 2>/dev/null) || runs=1 ;;
    --trace | --checkpoint | --certificate)
      (($# < 2)) || [[ $2 == /dev/* ]] || set -- "$1" "$(dirname -- "$2")/$task-${2##*/}" "${@:3}"
      ;;
  esac
  options+=("$1")
  shift
done

graph=${graphs[(task - 1) % ${#graphs[@]}]}
round=$(((task - 1) / ${#graphs[@]}))
seed=$((round * runs + 1))
solve "$task-${graph##*/}-seed$seed" "$graph" "${options[@]}" --seed "$seed"
