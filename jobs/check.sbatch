#!/usr/bin/env bash
# Checks a certificate in as many parts as the array has tasks. The last task to end writes the
# verdict on the whole.
#
#   sbatch --array=1-20 --cpus-per-task=16 jobs/check.sbatch GRAPH CERTIFICATE [OPTION...]
#
#SBATCH --job-name=mewc-check
#SBATCH --ntasks=1
#SBATCH --time=1:00:00
set -euo pipefail

# It does without common.sh, so that it needs nothing of the solver.
fail() {
  echo "$SLURM_JOB_NAME: $*" >&2
  exit 2
}

part=${SLURM_ARRAY_TASK_ID:-1}
parts=${MEWC_PARTS:-${SLURM_ARRAY_TASK_MAX:-1}}
(($# >= 2 && part >= 1 && part <= parts)) ||
  fail "usage: sbatch --array=1-N check.sbatch GRAPH CERTIFICATE [OPTION...]"
# SLURM runs a copy of this file, but knows where the original is. A filter would hide the job.
unset "${!SQUEUE_@}"
script=$(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%o | tail -n 1)
program=${MEWC_CHECK:-$(dirname "${script%.sbatch*}")/../build/mewc-check}
[[ -x $program || -n ${MEWC_CHECK:-} ]] || program=mewc-check
program=$(command -v "$program") ||
  fail "${MEWC_CHECK:-mewc-check}: no such program; build it, or set MEWC_CHECK to its path"
out=${MEWC_OUT:-mewc-${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}}
mkdir -p -- "$out"

# Parts add up only if they are of the same files and options.
subject=$({ sha256sum <"$1" && sha256sum <"$2" && printf '%s\n' "${@:3}"; } | sha256sum)
name=$out/${subject:0:16}-part
status=0
"$program" "$@" --threads "$SLURM_CPUS_ON_NODE" --part "$part/$parts" >"$name-$part.out" || status=$?
cat -- "$name-$part.out"
((status != 1)) || cp -- "$name-$part.out" "$out/verdict"
((status == 0)) || exit "$status"
mv -- "$name-$part.out" "$name-$part-of-$parts.accepted"

missing=()
for ((other = 1; other <= parts; other++)); do
  [[ -e $name-$other-of-$parts.accepted ]] || missing+=("$other")
done
if ((${#missing[@]} > 0)); then
  echo "No verdict yet. These parts are still to be accepted: ${missing[*]}"
else
  { grep -v ^accepted -- "$name-$part-of-$parts.accepted" && echo "accepted    all $parts parts"; } |
    tee -- "$out/verdict"
fi
