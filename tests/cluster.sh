#!/usr/bin/env bash
# Runs a command on a one-node SLURM cluster of its own. It needs root, and Debian's slurmctld,
# slurmd, slurm-client, munge and iproute2. The cluster sees only loopback, keeps its files in
# private mounts, and ends with the command.
set -euo pipefail

if [ $$ != 1 ]; then
  exec timeout --foreground -s KILL 1500 unshare --net --mount --uts --pid --fork --kill-child --mount-proc bash "$0" "$@"
fi

hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, glibc resolves no name for SLURM
mount -t tmpfs tmpfs /run
mount -t tmpfs -o mode=755 tmpfs /etc/slurm
chmod 755 /run
mkdir /run/munge /run/slurm /run/slurm/state /run/slurm/spool

cat >/etc/slurm/slurm.conf <<END
ClusterName=test
SlurmctldHost=localhost
SlurmUser=root
StateSaveLocation=/run/slurm/state
SlurmdSpoolDir=/run/slurm/spool
SlurmctldPidFile=/run/slurm/slurmctld.pid
SlurmdPidFile=/run/slurm/slurmd.pid
SlurmctldLogFile=/run/slurm/slurmctld.log
SlurmdLogFile=/run/slurm/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
AccountingStorageType=accounting_storage/none
JobAcctGatherType=jobacct_gather/none
MinJobAge=3600 # the test lists every job at its end
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost CPUs=16 RealMemory=200000
PartitionName=main Nodes=localhost Default=YES State=UP
END

mungekey --keyfile /run/munge/key
munged --force --key-file /run/munge/key --log-file /run/munge/log --seed-file /run/munge/seed
slurmctld
slurmd
timeout 30 bash -c 'until [ "$(sinfo --noheader --format %t)" = idle ]; do sleep 0.5; done' || {
  tail /run/slurm/*.log >&2
  exit 1
}

"$@"
