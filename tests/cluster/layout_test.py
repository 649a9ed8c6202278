#!/usr/bin/python3
"""How the job scripts lay ranks out, which needs neither SLURM nor root."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import ROOT, write_sysfs

# The first line of `mpirun --version` of MPICH 5.0 and of Intel MPI 2021.17.
MPICH = "HYDRA build details:"
INTEL = "Intel(R) MPI Library for Linux* OS, Version 2021.17 Build 20251009 (id: 0345ffb)"


class LayoutTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def call(self, *command, **variables):
        return subprocess.run(command, cwd=self.folder, env={**os.environ, **variables}, text=True,
                              check=True, stdout=subprocess.PIPE).stdout.strip()

    def l3_groups(self, sysfs):
        return int(self.call("bash", "-euc", 'source "$0"; l3_groups', ROOT / "jobs" / "common.sh",
                             MEWC_PAR="true", MEWC_OUT=".", MEWC_SYSFS=str(sysfs)))

    def l3_groups_by_lscpu(self, *options):
        rows = self.call("lscpu", "--caches=NAME,ONE-SIZE,ALL-SIZE", "--bytes", *options)
        sizes = [row.split()[1:] for row in rows.splitlines() if row.startswith("L3")]
        if not sizes:
            self.skipTest("lscpu sees no L3 cache")
        return int(sizes[0][1]) // int(sizes[0][0])

    def test_this_machine_has_the_l3_caches_that_lscpu_counts(self):
        self.assertEqual(self.l3_groups("/sys"), self.l3_groups_by_lscpu())

    def test_two_epyc_7282_have_eight_l3_caches(self):
        write_sysfs(self.folder / "sys", sockets=2, caches_per_socket=4, cores_per_cache=4, smt=2)
        self.assertEqual(self.l3_groups(self.folder / "sys"), 8)
        # The real lscpu must read the same node out of these files.
        for cache in self.folder.glob("sys/devices/system/cpu/cpu*/cache/index*"):
            (cache / "size").write_text("16384K\n")
        (self.folder / "proc").mkdir()
        (self.folder / "proc" / "cpuinfo").write_text(
            "".join(f"processor\t: {cpu}\nvendor_id\t: AuthenticAMD\n\n" for cpu in range(64)))
        self.assertEqual(self.l3_groups_by_lscpu("--sysroot", self.folder), 8)

    def test_without_an_l3_cache_sockets_count(self):
        write_sysfs(self.folder, sockets=2, caches_per_socket=2, cores_per_cache=2, last_level=2)
        (self.folder / "devices/system/cpu/cpu8").mkdir()
        self.assertEqual(self.l3_groups(self.folder), 2)
        self.assertEqual(self.l3_groups(self.folder / "absent"), 1)

    def test_each_launcher_gets_its_own_options(self):
        mpirun = self.folder / "mpirun"
        mpirun.write_text('#!/bin/sh\n[ "$1" = --version ] && echo "$VERSION" ||\n'
                          'echo "$* $I_MPI_PIN $I_MPI_JOB_RESPECT_PROCESS_PLACEMENT"\n')
        mpirun.chmod(0o755)
        for version, expected in [(MPICH, "-n 16 -ppn 8 solver"),
                                  (INTEL, "-n 16 -ppn 8 solver 0 0"), ("other", "-n 16 solver")]:
            shown = self.call(ROOT / "jobs" / "launch", "16", "4", "solver", VERSION=version,
                              PATH=f"{self.folder}:{os.environ['PATH']}", MEWC_LAUNCHER="mpirun",
                              SLURM_CPUS_ON_NODE="32", SLURM_JOB_NUM_NODES="2")
            self.assertEqual(shown, expected)


if __name__ == "__main__":
    unittest.main()
