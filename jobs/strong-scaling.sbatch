#!/usr/bin/env bash
# The same graphs on 1, 2, 4, ... ranks, up to the whole allocation. It takes the arguments of
# mewc-study and leaves that command's report.
#
#   sbatch --nodes=4 jobs/strong-scaling.sbatch GRAPH... [--threads 1 4] -- [OPTION...]
#
#SBATCH --job-name=mewc-strong
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --time=1:00:00
set -euo pipefail
# SLURM runs a copy of this file, but knows where the original is. A filter would hide the job.
unset "${!SQUEUE_@}"
script=$(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%o | tail -n 1)
# shellcheck source=jobs/common.sh
source "$(dirname "${script%.sbatch*}")/common.sh"

study "$@"
